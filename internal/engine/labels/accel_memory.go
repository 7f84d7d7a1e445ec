package labels

import (
	"math"

	"l1sp/internal/accel"
	"l1sp/internal/index"
	"l1sp/internal/memory"
)

// largePagesBreakEven is in pairs. Fewer are not worth large pages, which take long to clear. It
// should come before much is unpacked, since a block that has small pages keeps large ones from
// the memory round it.
const largePagesBreakEven = 9

// addLargePages registers accel.LargePages for the arrays of the index.
func (e *Engine) addLargePages() *accel.Action {
	return accel.AddAction(e.core.Accelerators, accel.LargePages, largePagesBreakEven, func() {
		h := e.hierarchy
		// Of a large core's arrays, only those of an arranged hierarchy are filled without gaps.
		if !e.core.Large {
			memory.MoveToLargePages(memory.BytesOf(e.labels.all))
		}
		if h != nil && (!e.core.Large || h.numbers != nil) {
			memory.UseLargePages(memory.BytesOf(h.nodes))
			memory.UseLargePages(memory.BytesOf(h.nodesOfG))
			memory.UseLargePages(memory.BytesOf(h.words))
			memory.UseLargePages(memory.BytesOf(h.middles))
		}
		if h != nil && !e.core.Large {
			memory.UseLargePages(e.firstArcs.all)
		}
	})
}

// onlyPrepared is the break-even of what no number of questions repays. A run unpacks the blocks
// that it reads as it goes, so to unpack them beforehand only spares it the wait.
const onlyPrepared = math.MaxInt

// addUnpacking registers accel.Unpacking for all sections.
func (e *Engine) addUnpacking() {
	accel.AddAction(e.core.Accelerators, accel.Unpacking, onlyPrepared, func() {
		unpackAll(&e.labels.loader, memory.BytesOf(e.labels.all))
		if h := e.hierarchy; h != nil {
			unpackAll(&h.arcLoader, memory.BytesOf(h.nodes), memory.BytesOf(h.words))
			unpackAll(&h.numberLoader, memory.BytesOf(h.numbers))
			unpackAll(&h.middleLoader, memory.BytesOf(h.middles))
			unpackAll(&e.firstArcs.loader, e.firstArcs.all)
		}
	})
}

// unpackAll unpacks all blocks of a section, which fill the given arrays, and reports whether
// they are sound. If memory is short it unpacks none, and the section stays in use.
func unpackAll(l *index.Loader, arrays ...[]byte) bool {
	var bytes int64
	for _, array := range arrays {
		bytes += int64(len(array))
	}
	return (l.Complete() || memory.Check(bytes) == nil) && l.All() == nil
}
