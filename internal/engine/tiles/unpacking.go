package tiles

import (
	"math"

	"l1sp/internal/accel"
	"l1sp/internal/index"
	"l1sp/internal/memory"
)

// Until all blocks of a table are filled, each read must first ask for its block. That takes
// about as long as it does to fill this many bytes.
const bytesPerRead = 8

// addUnpacking adds the accelerator that fills the given memory at once, by all blocks of a
// loader. Its questions are reads.
func addUnpacking(accelerators *accel.Set, loader *index.Loader, filled []byte) *accel.Action {
	return accel.Add(accelerators, accel.Unpacking, len(filled)/bytesPerRead, func() *struct{} {
		// The few blocks that a run reads may fit where all do not.
		if memory.Check(int64(len(filled))) != nil || loader.All(filled) != nil {
			return nil
		}
		return new(struct{})
	})
}

// Expect announces about so many reads of the table.
func (t *Table[T]) Expect(reads int) {
	if !t.Complete() {
		t.unpacking.For(reads)
	}
}

// OpenOnPrepare has accel.Set.Prepare call open, and then fill the tables which that opens.
// Without Prepare they wait for their first use.
func OpenOnPrepare(accelerators *accel.Set, open func()) {
	accel.AddAction(accelerators, accel.Unpacking, math.MaxInt, open)
}
