package core

import (
	"cmp"

	"l1sp/internal/groups"
)

// A BandIndex lists, for each side, the bands on that side of each junction, from the bottom.
type BandIndex [2]groups.Set[*Band]

func newBandIndex(junctions int, bands []Band) *BandIndex {
	var at BandIndex
	for side := range at {
		at[side] = groups.New(junctions, func(add func(int, *Band)) {
			for i := range bands {
				add(int(bands[i].Ends[1-side]), &bands[i])
			}
		})
		at[side].Sort(func(a, b *Band) int { return cmp.Compare(a.Lo, b.Lo) })
	}
	return &at
}
