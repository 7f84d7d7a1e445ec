package core

import (
	"math/bits"
	"sync/atomic"

	"l1sp/internal/index"
	"l1sp/internal/prefetch"
	"l1sp/internal/space"
)

// The densities of rulers: marks for each node.
const (
	SparseRuler = 4
	FineRuler   = 32
	// The rulers of a graph with more than largeGraph nodes save memory rather than time.
	largeRuler, largeGraph = 2, 1 << 22
)

// rulers is the accelerator in front of the search for a height's slot. A ruler cuts a cut-line
// into equal lengths, so that finding the slot takes a shift and a load where a binary search
// would mispredict at every level. They are filled with the slots, at a fraction of their cost.
//
//	heights   ... base |     |     |     |     | ...
//	nodes              *  *           *  *  *
//	slots         0      1      2       3  4    5
//	marks         0      1     2     2     4     5
type rulers struct {
	all []ruler // by cut-line
	// marks holds the lowest slot that each length of each ruler meets. A ruler's first
	// length is all up to base, its last is all above its nodes, and one more mark closes it.
	marks []SlotID

	density int
	// taken counts the marks that blocks have taken. Each takes the next ones, so that a few blocks
	// touch few pages.
	taken atomic.Int64
}

type ruler struct {
	base        int64
	first, last int32 // in rulers.marks
	shift       uint8
}

// newRulers gives a cut-line up to density marks for each node, but none closer than the
// spacing of the nodes' own coordinates, where no search is left to do.
func newRulers(l *NodeSet, density int) *rulers {
	r := &rulers{all: make([]ruler, len(l.FirstNode)-1), density: density}
	r.marks = r.fill(l, cutLineSpan{0, space.CutLineID(len(r.all))}, nil)
	return r
}

// reserveRulers returns rulers for fillBlock to fill.
func reserveRulers(reserve *index.Reserver, l *NodeSet) *rulers {
	r := &rulers{density: SparseRuler}
	if len(l.Y) > largeGraph {
		r.density = largeRuler
	}
	r.all = index.Reserve[ruler](reserve, len(l.FirstNode)-1)
	r.marks = index.Reserve[SlotID](reserve, r.mostMarks(l, cutLineSpan{0, space.CutLineID(len(l.FirstNode) - 1)}))
	return r
}

// mostMarks bounds the marks of some cut-lines.
func (r *rulers) mostMarks(l *NodeSet, span cutLineSpan) int {
	return r.density*int(l.FirstNode[span.end]-l.FirstNode[span.first]) + 3*int(span.end-span.first)
}

func (r *rulers) fillBlock(l *NodeSet, span cutLineSpan) {
	most := int64(r.mostMarks(l, span))
	r.fill(l, span, r.marks[:r.taken.Add(most)-most])
}

// fill sets the rulers of some cut-lines, and appends their marks.
func (r *rulers) fill(l *NodeSet, span cutLineSpan, marks []SlotID) []SlotID {
	for j := span.first; j < span.end; j++ {
		own, ys, first := &r.all[j], l.Nodes(j), SlotID(l.firstSlot(j))
		own.first = int32(len(marks))
		marks = append(marks, first)
		if len(ys) > 0 {
			own.base, own.shift = ys[0], rulerShift(ys, r.density)
			marks = own.appendMarks(marks, ys, first)
		}
		own.last = int32(len(marks)) - 1
		marks = append(marks, first+SlotID(len(ys)))
	}
	return marks
}

// rulerShift returns the logarithm of the length between two marks.
func rulerShift(ys []int64, density int) uint8 {
	all := int64(space.MaxSteps)
	for _, y := range ys {
		all |= y - ys[0]
	}
	extent := ys[len(ys)-1] - ys[0]
	return uint8(max(bits.TrailingZeros64(uint64(all)), bits.Len64(uint64(extent/int64(density*len(ys))))))
}

// appendMarks appends the marks from base on, for nodes at the heights ys above slot first.
func (r *ruler) appendMarks(marks []SlotID, ys []int64, first SlotID) []SlotID {
	// lengthAbove is the first length that starts at or above a height.
	lengthAbove := func(y int64) int64 { return (y-r.base-1)>>(r.shift&63) + 1 }
	start := len(marks)
	marks = append(marks, make([]SlotID, lengthAbove(ys[len(ys)-1])+1)...)
	// A mark is the first slot plus the number of nodes up to where its length starts.
	own := marks[start:]
	for _, y := range ys {
		own[lengthAbove(y)]++
	}
	for i := range own {
		first += own[i]
		own[i] = first
	}
	return marks
}

// mark returns the position in rulers.marks for a height. It clamps by masks: on the way to
// a load the compiler makes branches of min and max, and these are coin tosses.
func (r *ruler) mark(y int64) int64 {
	above := (y-r.base-1)>>(r.shift&63) + 1
	above &^= above >> 63
	beyond := int64(r.first) + above - int64(r.last)
	return int64(r.last) + beyond&(beyond>>63)
}

// markSteps are those of reading a ruler and its mark, and of comparing with the mark's slot.
const markSteps = 3

// find is Slots.CountedFind.
func (r *rulers) find(s *Slots, j space.CutLineID, y int64) (slot SlotID, steps int) {
	mark := r.all[j].mark(y)
	at := r.marks[mark]
	if s.All[at].Top < y {
		at, steps = s.search(at, r.marks[mark+1], y)
	}
	return at, steps + markSteps
}

// findAll is find with one short loop for each load that depends on the one before, so that
// the cache misses of all probes overlap. A probe whose length of the ruler meets more than
// shortFan slots is left open, with the slot -1.
func (r *rulers) findAll(s *Slots, probes []probe) (open, steps int) {
	rulers, marks, slots := r.all, r.marks, s.All
	cutLineOf := func(p *probe) *space.CutLineID { return &p.cutLine }
	prefetch.Picked(rulers, probes, cutLineOf)
	prefetch.Picked(s.x, probes, cutLineOf) // for the stop that each probe finds
	for i := range probes {
		p := &probes[i]
		p.slot = SlotID(rulers[p.cutLine].mark(p.y))
	}
	slotOf := func(p *probe) *SlotID { return &p.slot }
	prefetch.Picked(marks, probes, slotOf)
	for i := range probes {
		p := &probes[i]
		p.slot = marks[p.slot]
	}
	prefetch.Picked(slots, probes, slotOf)
	for i := range probes {
		p := &probes[i]
		p.slot += SlotID(bit(slots[p.slot].Top < p.y))
	}
	steps = (markSteps + 1) * len(probes) // one in each loop
	for i := range probes {
		p := &probes[i]
		if slots[p.slot].Top >= p.y {
			continue
		}
		halvings := 0
		if last := marks[rulers[p.cutLine].mark(p.y)+1]; last-p.slot <= shortFan {
			p.slot, halvings = s.search(p.slot+1, last, p.y)
		} else {
			p.slot = -1
			open++
		}
		steps += 1 + halvings
	}
	return open, steps
}
