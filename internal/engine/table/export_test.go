package table

import (
	"math"
	"math/bits"

	"l1sp/internal/accel"
)

// FlagAllFaces makes the faces of a table of two bytes a number, and has its searchers use
// arc flags for all of them. It counts the flags that are set and those that are clear.
func FlagAllFaces(e Engine) (set, cleared int) {
	t := e.(*table[uint16])
	f := t.faces.For(math.MaxInt32)
	flagged := t.findFlags(f, 1)
	f.withFlags = accel.Add(nil, accel.ArcFlags, 0, func() *faces { return flagged })
	for _, face := range flagged.list[1:] {
		for _, flags := range face.flags {
			set += bits.OnesCount32(flags)
			cleared += bits.OnesCount32(^flags)
		}
	}
	return set, cleared
}

// IsFilled reports whether a table of two bytes a number has no block left to fill.
func IsFilled(e Engine) bool {
	half, err := e.(*table[uint16]).half.Get()
	return err == nil && half.Complete()
}
