package core

import (
	"l1sp/internal/accel"
	"l1sp/internal/graph"
	"l1sp/internal/index"
	"l1sp/internal/memory"
	"l1sp/internal/space"
)

// A SlotID is a position in Slots.All.
type SlotID = int32

// A Slot is the part of a cut-line above one node and up to the next. At the ends
// of a cut-line, Bottom is -Far and Top is Far.
type Slot struct {
	Bottom, Top int64
	onward      [2]space.CutLineID
	Above       graph.NodeID // the node at Top, or what its number would be
	// SightLine, in the mesh only, is shared by the slots that one sight line passes.
	SightLine SlotID
}

// Slots is a NodeSet made ready for sight lines.
type Slots struct {
	All []Slot

	core    *Core
	x       []int64 // by cut-line
	nodeSet *NodeSet
	// rulers is nil if that accelerator is off.
	rulers  *rulers
	cascade *accel.Accelerator[cascade]
	// loader fills the slots of G, by its blocks, in a core that was read from a file.
	loader index.Loader
}

// NewSlots returns the slots of a node set, with rulers of the given density.
func NewSlots(c *Core, l *NodeSet, density int) *Slots {
	s := &Slots{core: c, x: c.X, nodeSet: l}
	s.All = memory.Scattered[Slot](len(l.Y) + len(c.X))
	s.fill(l, c.allCutLines())
	if c.Accelerators.Use(accel.Rulers) {
		s.rulers = newRulers(l, density)
	}
	s.addCascade(nil)
	return s
}

// prepareSlots makes c.Slots fill each block when a sight line first meets it.
func (c *Core) prepareSlots() error {
	s := &Slots{core: c, x: c.X, nodeSet: &c.G}
	var reserve index.Reserver
	s.All = index.Reserve[Slot](&reserve, len(c.G.Y)+len(c.X))
	if c.Accelerators.Use(accel.Rulers) {
		s.rulers = reserveRulers(&reserve, &c.G)
	}
	if c.Large {
		s.loader.Init((len(s.All)+runSlots-1)/runSlots, nil, s.fillRun)
	} else {
		s.loader.Init(c.packed.blocks.count(), nil, func(block int) error {
			span := c.packed.blocks.span(block)
			c.NeedNodes(span.first)
			return s.fillWithRulers(&c.G, span)
		})
	}
	s.addCascade(c.Accelerators)
	c.Slots = func() *Slots { return s }
	return reserve.Err
}

// fillWithRulers fills the slots and the rulers of some cut-lines from a part of G that has them.
func (s *Slots) fillWithRulers(part *NodeSet, span cutLineSpan) error {
	s.fill(part, span)
	if s.rulers != nil {
		s.rulers.fillBlock(part, span)
	}
	return memory.Check(bytesOf(s.All[part.firstSlot(span.first):part.firstSlot(span.end)]))
}

// arrays returns the memory that the blocks fill.
func (s *Slots) arrays() [][]byte {
	if s.rulers == nil {
		return [][]byte{memory.BytesOf(s.All)}
	}
	return [][]byte{memory.BytesOf(s.All), memory.BytesOf(s.rulers.all), memory.BytesOf(s.rulers.marks)}
}

// unpack fills all blocks.
func (s *Slots) unpack() error { return s.loader.All(s.arrays()...) }

// useLargePages asks for large pages, before the blocks that many pairs meet are filled.
func (s *Slots) useLargePages() { memory.MoveToLargePages(s.arrays()...) }

// fill sets the slots of some cut-lines.
func (s *Slots) fill(l *NodeSet, span cutLineSpan) {
	for j := span.first; j < span.end; j++ {
		ys, first := l.Nodes(j), l.firstSlot(j)
		left, right := l.onwardOf(j, space.Left), l.onwardOf(j, space.Right)
		bottom := -graph.Far
		for i := range len(ys) + 1 {
			at := &s.All[first+i]
			at.Bottom, at.Top, at.Above = bottom, graph.Far, l.FirstNode[j]+graph.NodeID(i)
			if i < len(ys) {
				at.Top = ys[i]
			}
			at.onward = [2]space.CutLineID{left[i], right[i]}
			bottom = at.Top
		}
	}
}

// slotsOf returns the lowest and the highest slot of a cut-line.
func (s *Slots) slotsOf(j space.CutLineID) (first, last SlotID) {
	return SlotID(s.nodeSet.firstSlot(j)), SlotID(s.nodeSet.firstSlot(j+1)) - 1
}

// Find returns the slot of a cut-line with Bottom < y <= Top. The cut-line's slots must be filled.
func (s *Slots) Find(j space.CutLineID, y int64) SlotID {
	slot, _ := s.CountedFind(j, y)
	return slot
}

// CountedFind is Find, and also returns the steps that it took.
func (s *Slots) CountedFind(j space.CutLineID, y int64) (slot SlotID, steps int) {
	if s.rulers != nil {
		return s.rulers.find(s, j, y)
	}
	first, last := s.slotsOf(j)
	return s.search(first, last, y)
}

// search returns the slot that holds y, among those from lo to hi, and how many comparisons it made.
func (s *Slots) search(lo, hi SlotID, y int64) (slot SlotID, steps int) {
	for ; lo < hi; steps++ {
		if middle := lo + (hi-lo)/2; s.All[middle].Top < y {
			lo = middle + 1
		} else {
			hi = middle
		}
	}
	return lo, steps
}

// A probe asks for the slot of a height on a cut-line.
type probe struct {
	y       int64
	cutLine space.CutLineID
	slot    SlotID
}

// need fills the slots of each probe's cut-line.
func (s *Slots) need(probes []probe) {
	switch {
	case s.loader.Complete():
	case s.core.Large:
		for i := range probes {
			s.loader.Need(s.nodeSet.firstSlot(probes[i].cutLine) / runSlots)
		}
	default:
		for i := range probes {
			s.loader.Need(s.core.packed.blocks.of(probes[i].cutLine))
		}
	}
}

// JoinSightLines numbers the sight lines of the mesh, whose slots are numbered from the left.
func (s *Slots) JoinSightLines() {
	for i := range s.All {
		at := &s.All[i]
		at.SightLine = SlotID(i)
		if j := at.onward[space.Left]; j >= 0 {
			at.SightLine = s.All[s.Find(j, at.Top)].SightLine
		}
	}
}
