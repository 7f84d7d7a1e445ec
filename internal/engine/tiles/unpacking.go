package tiles

import (
	"math"

	"l1sp/internal/accel"
	"l1sp/internal/index"
	"l1sp/internal/memory"
)

// A table fills each block on first use. To fill all at once saves later reads next to nothing,
// so no number of them repays it. It is for a program that must not stall later, and only
// accel.Set.Prepare does it.
const neverRepaid = math.MaxInt

// fillOnPrepare has Prepare fill the given memory, by all blocks of a loader.
func fillOnPrepare(accelerators *accel.Set, loader *index.Loader, filled []byte) {
	accel.AddAction(accelerators, accel.Unpacking, neverRepaid, func() {
		// The few blocks that a run reads may fit where all do not.
		if memory.Check(int64(len(filled))) == nil {
			_ = loader.All(filled) // the table's Err tells of a failure
		}
	})
}

// OpenOnPrepare has Prepare call open, and then fill the tables which that opens.
func OpenOnPrepare(accelerators *accel.Set, open func()) {
	accel.AddAction(accelerators, accel.Unpacking, neverRepaid, open)
}
