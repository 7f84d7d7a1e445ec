package core

import (
	"slices"

	"l1sp/internal/index"
	"l1sp/internal/space"
)

// HeightNumber returns the number by which a large core's file names the height of a node. It
// serves a build, after Sections.
func (c *Core) HeightNumber(y int64) int64 {
	number, _ := slices.BinarySearch(c.heights, y)
	return int64(number)
}

func (c *Core) numberHeights(ys []int64) []int64 {
	numbers := make([]int64, len(ys))
	for i, y := range ys {
		numbers[i] = c.HeightNumber(y)
	}
	return numbers
}

// ToHeights replaces each HeightNumber by its height, and reports whether all have one.
func (c *Core) ToHeights(numbers []int64) bool {
	for i, number := range numbers {
		if uint64(number) >= uint64(len(c.heights)) {
			return false
		}
		numbers[i] = c.heights[number]
	}
	return true
}

func (c *Core) codeHeights(codec *index.Codec) { index.Array(codec, &c.heights) }

// openHeights reads the heights of a large core.
func (c *Core) openHeights(f *index.File) error {
	if !c.Large {
		return nil
	}
	if err := f.Decode(heightSection, c.codeHeights); err != nil {
		return err
	}
	if !space.Rising(c.heights) {
		return index.Invalid("the list of heights")
	}
	return nil
}
