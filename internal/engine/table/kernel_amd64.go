//go:build !purego

package table

import "l1sp/internal/space"

// keepers tells, for each set of idle lanes among eight, the other lanes and their number.
type keepers struct { //nolint:unused // the assembly reads it
	lanes [256][8]uint8
	count [256]uint8
}

var toKeep = newKeepers() //nolint:unused // the assembly reads it

func newKeepers() (k keepers) { //nolint:unused // for toKeep
	for idle := range k.count {
		for lane := range uint8(8) {
			if idle>>lane&1 == 0 {
				k.lanes[idle][k.count[idle]] = lane
				k.count[idle]++
			}
		}
	}
	return k
}

// Both take at least one pair, and at most a batch.

//go:noescape
func locateAVX2(f *faces, b *batch, points *space.Point, n int) (nearBorder bool)

// measureAVX2 returns the number of unusual pairs. It fetches ahead from a large table.
//
//go:noescape
func measureAVX2(f *faces, b *batch, numbers *uint16, shift int64, unused int32, large bool, n int) int
