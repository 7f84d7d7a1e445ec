package core

import (
	"cmp"

	"l1sp/internal/groups"
	"l1sp/internal/space"
)

// A BandIndex lists, for each side, the bands on that side of each junction, from the bottom.
type BandIndex [2]groups.Set[*Band]

func newBandIndex(junctions int, bands []Band) *BandIndex {
	return &BandIndex{bandsBeside(junctions, bands, space.Left), bandsBeside(junctions, bands, space.Right)}
}

// bandsBeside lists the bands on one side of each junction, from the bottom.
func bandsBeside(junctions int, bands []Band, side space.Side) groups.Set[*Band] {
	beside := groups.New(junctions, func(add func(int, *Band)) {
		for i := range bands {
			add(int(bands[i].Ends[1-side]), &bands[i])
		}
	})
	beside.Sort(func(a, b *Band) int { return cmp.Compare(a.Lo, b.Lo) })
	return beside
}
