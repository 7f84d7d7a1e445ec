package core

import (
	"math/bits"

	"l1sp/internal/graph"
	"l1sp/internal/index"
	"l1sp/internal/memory"
	"l1sp/internal/prefetch"
	"l1sp/internal/space"
)

// A SlotID is a position in Slots.All.
type SlotID = int32

// A slot is the part of a junction above one node and up to the next. At the ends
// of a junction, Bottom is -Far and Top is Far.
type slot struct {
	Bottom, Top int64
	onward      [2]space.JunctionID
	Above       graph.NodeID // the node at Top, or what its number would be
	// Strip, in the mesh only, is shared by the slots that one sight line passes.
	Strip SlotID
}

// The densities of NewSlots: marks of a ruler for each node.
const (
	SparseRuler = 4
	FineRuler   = 32
	// The rulers of a graph with more than largeGraph nodes save memory rather than time.
	largeRuler, largeGraph = 2, 1 << 22
)

// A ruler cuts a junction into equal lengths, so that finding a height's slot takes a
// shift and a load where a binary search would mispredict at every level.
//
//	heights   ... base |     |     |     |     | ...
//	nodes              *  *           *  *  *
//	slots         0      1      2       3  4    5
//	marks         0      1     2     2     4     5
type ruler struct {
	x, base     int64
	first, last int32 // in Slots.marks
	shift       uint8
}

// Slots is a NodeSet made ready for sight lines.
type Slots struct {
	All    []slot
	Rulers []ruler // by junction
	// marks holds the lowest slot that each length of each ruler meets. A ruler's first
	// length is all up to base, its last is all above its nodes, and one more mark closes it.
	marks []SlotID

	core    *Core
	nodeSet *NodeSet
	density int
	// loader fills the slots of G, by its blocks, in a core that was read from a file.
	loader index.Loader
}

// NewSlots gives a junction up to density marks for each node, but none closer than the
// spacing of the nodes' own coordinates, where no search is left to do.
func NewSlots(c *Core, l *NodeSet, density int) *Slots {
	s := &Slots{core: c, nodeSet: l, density: density}
	s.All = memory.Scattered[slot](len(l.Y) + len(c.X))
	s.Rulers = make([]ruler, len(c.X))
	s.marks = s.fill(c.allJunctions(), nil)
	return s
}

// prepareSlots makes c.Slots fill each block when a sight line first meets it.
func (c *Core) prepareSlots() error {
	s := &Slots{core: c, nodeSet: &c.G, density: SparseRuler}
	if len(c.G.Y) > largeGraph {
		s.density = largeRuler
	}
	var reserve index.Reserver
	s.All = index.Reserve[slot](&reserve, len(c.G.Y)+len(c.X))
	s.Rulers = index.Reserve[ruler](&reserve, len(c.X))
	s.marks = index.Reserve[SlotID](&reserve, s.marksBefore(c.allJunctions().end))
	s.loader.Init(c.packed.blocks.count(), nil, func(block int) error {
		span := c.packed.blocks.span(block)
		c.needNodes(span.first)
		s.fill(span, s.marks[:s.marksBefore(span.first)])
		return memory.Check(bytesOf(s.All[c.G.firstSlot(span.first):c.G.firstSlot(span.end)]))
	})
	c.Slots = func() *Slots { return s }
	return reserve.Err
}

// marksBefore bounds the marks of the junctions before j.
func (s *Slots) marksBefore(j space.JunctionID) int {
	return s.density*int(s.nodeSet.FirstNode[j]) + 3*int(j)
}

// unpack fills all blocks.
func (s *Slots) unpack() error {
	return s.loader.All(memory.BytesOf(s.All), memory.BytesOf(s.Rulers), memory.BytesOf(s.marks))
}

// expectMany asks for large pages, before the blocks that many pairs meet are filled.
func (s *Slots) expectMany() {
	memory.MoveToLargePages(memory.BytesOf(s.All), memory.BytesOf(s.Rulers), memory.BytesOf(s.marks))
}

// need fills the slots and the ruler of a junction.
func (s *Slots) need(j space.JunctionID) {
	if !s.loader.Complete() {
		s.loader.Need(s.core.packed.blocks.of(j))
	}
}

// fill sets the slots and rulers of some junctions, and appends their marks.
func (s *Slots) fill(span junctionSpan, marks []SlotID) []SlotID {
	l := s.nodeSet
	for j := span.first; j < span.end; j++ {
		ys, first := l.Nodes(j), l.firstSlot(j)
		bottom := -graph.Far
		for i := range len(ys) + 1 {
			at := &s.All[first+i]
			at.Bottom, at.Top, at.Above = bottom, graph.Far, l.FirstNode[j]+graph.NodeID(i)
			if i < len(ys) {
				at.Top = ys[i]
			}
			at.onward = [2]space.JunctionID{l.Onward[space.Left][first+i], l.Onward[space.Right][first+i]}
			bottom = at.Top
		}
		r := &s.Rulers[j]
		r.x, r.first = s.core.X[j], int32(len(marks))
		marks = append(marks, SlotID(first))
		if len(ys) > 0 {
			r.base, r.shift = ys[0], rulerShift(ys, s.density)
			marks = r.appendMarks(marks, ys, SlotID(first))
		}
		r.last = int32(len(marks)) - 1
		marks = append(marks, SlotID(first+len(ys)))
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

// Find returns the slot of a junction with Bottom < y <= Top.
func (s *Slots) Find(r *ruler, y int64) SlotID {
	mark := r.mark(y)
	at := s.marks[mark]
	if s.All[at].Top < y {
		return s.search(mark, y)
	}
	return at
}

// mark returns the position in Slots.marks for a height. It clamps by masks: on the way to
// a load the compiler makes branches of min and max, and these are coin tosses.
func (r *ruler) mark(y int64) int64 {
	above := (y-r.base-1)>>(r.shift&63) + 1
	above &^= above >> 63
	beyond := int64(r.first) + above - int64(r.last)
	return int64(r.last) + beyond&(beyond>>63)
}

// A probe asks for the slot of a height on a junction.
type probe struct {
	y        int64
	junction space.JunctionID
	slot     SlotID
}

// findAll sets the slot of each probe. It is Find with one short loop for each load that
// depends on the one before, so that the cache misses of all probes overlap.
func (s *Slots) findAll(probes []probe) {
	if !s.loader.Complete() {
		for i := range probes {
			s.need(probes[i].junction)
		}
	}
	rulers, marks, all := s.Rulers, s.marks, s.All
	prefetch.Picked(rulers, probes, func(p *probe) *space.JunctionID { return &p.junction })
	for i := range probes {
		p := &probes[i]
		p.slot = SlotID(rulers[p.junction].mark(p.y))
	}
	slotOf := func(p *probe) *SlotID { return &p.slot }
	prefetch.Picked(marks, probes, slotOf)
	for i := range probes {
		p := &probes[i]
		p.slot = marks[p.slot]
	}
	prefetch.Picked(all, probes, slotOf)
	for i := range probes {
		p := &probes[i]
		p.slot += SlotID(bit(all[p.slot].Top < p.y))
	}
	for i := range probes {
		if p := &probes[i]; all[p.slot].Top < p.y {
			p.slot = s.search(rulers[p.junction].mark(p.y), p.y)
		}
	}
}

// search finishes Find where nodes lie between two marks.
func (s *Slots) search(mark, y int64) SlotID {
	lo, hi := s.marks[mark], s.marks[mark+1]
	for lo < hi {
		if middle := (lo + hi) / 2; s.All[middle].Top < y {
			lo = middle + 1
		} else {
			hi = middle
		}
	}
	return lo
}

// JoinStrips fills the strips of the mesh, whose slots are numbered from the left.
func (s *Slots) JoinStrips() {
	for i := range s.All {
		at := &s.All[i]
		at.Strip = SlotID(i)
		if j := at.onward[space.Left]; j >= 0 {
			at.Strip = s.All[s.Find(&s.Rulers[j], at.Top)].Strip
		}
	}
}
