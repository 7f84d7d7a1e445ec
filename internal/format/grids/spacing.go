package grids

import (
	"bytes"
	"slices"
	"unicode/utf8"
)

// This file finds mazes that have spaces between their cells, as print(*row) writes them.

// hasWordCells reports whether each word of the maze is a cell: the floor is drawn, and
// all rows have equally many words, of one character or named as free.
func (r *Reader) hasWordCells(m maze) bool {
	width, drawn, long := -1, false, false
	for l := range r.rows(m) {
		words := 0
		for _, word := range l.words() {
			words++
			isNamed := slices.Contains(r.Free, string(word))
			drawn = drawn || isNamed && !slices.Contains(r.Free, " ") || string(word) == "."
			if utf8.RuneCount(word) > 1 {
				if long = true; r.Free == nil {
					return false
				}
			}
		}
		if words < 2 || width >= 0 && words != width {
			return false
		}
		width = words
	}
	namesWord := slices.ContainsFunc(r.Free, func(item string) bool { return hasWord([]byte(item)) })
	return drawn && (!long || namesWord)
}

// findGaps looks for a maze in which every other column is blank, and so is no cell. It
// reports whether that reading is beyond doubt, as it is where the floor is drawn in dots.
func (r *Reader) findGaps(m *maze) (certain bool) {
	var marked [2]bool // the even columns, and the odd ones
	longest := 0       // run of marks with one space between them
	hasFloor := false  // between the marks of a row, or as a mark
	isFree := r.mazeRule(*m)
	for l := range r.rows(*m) {
		x, last, run := 0, 0, 0
		for _, cell := range m.cells(l) {
			if x++; cell == " " {
				continue
			}
			if marked[(x-1)%2] = true; marked[0] && marked[1] {
				return false
			}
			hasFloor = hasFloor || isFree(cell) || x-last > 2
			if x-last != 2 {
				run = 0
			}
			last, run = x, run+1
			longest = max(longest, run)
		}
		hasFloor = hasFloor || run < longest
	}
	certain = bytes.Contains(r.text[m.start:m.end], []byte("."))
	if hasFloor && (longest >= 3 || longest == 2 && certain) {
		m.hasGaps = true
		if marked[1] {
			m.margin = 1
		}
	}
	return certain
}
