package core

import (
	"cmp"

	"l1sp/internal/groups"
	"l1sp/internal/space"
)

// A BandIndex lists, for each side, the bands on that side of each cut-line, from the bottom.
type BandIndex [2]groups.Set[*Band]

func newBandIndex(cutLines int, bands []Band) *BandIndex {
	return &BandIndex{bandsBeside(cutLines, bands, space.Left), bandsBeside(cutLines, bands, space.Right)}
}

// bandsBeside lists the bands on one side of each cut-line, from the bottom.
func bandsBeside(cutLines int, bands []Band, side space.Side) groups.Set[*Band] {
	beside := groups.New(cutLines, func(add func(int, *Band)) {
		for i := range bands {
			add(int(bands[i].Ends[1-side]), &bands[i])
		}
	})
	beside.Sort(func(a, b *Band) int { return cmp.Compare(a.Lo, b.Lo) })
	return beside
}
