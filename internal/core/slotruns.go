package core

import (
	"cmp"
	"slices"
	"sort"
	"sync"

	"l1sp/internal/space"
)

// A sight line meets cut-lines far apart, and needs a page of the slots of each. So a large core
// fills its slots in runs, each of the cut-lines that start within so many slots, and keeps nothing
// else of the blocks of G that they come from.
const runSlots = 128

// nodeBlocks holds memory for those blocks.
var nodeBlocks = sync.Pool{New: func() any { return new(NodeSet) }}

func (s *Slots) fillRun(run int) (err error) {
	c := s.core
	first := sort.Search(len(c.X), func(j int) bool { return c.G.firstSlot(space.CutLineID(j)) >= run*runSlots })
	span := cutLineSpan{first: space.CutLineID(first)}
	for span.end = span.first; int(span.end) < len(c.X) && c.G.firstSlot(span.end) < (run+1)*runSlots; {
		span.end++
	}
	if c.packed.nodes.Complete() {
		return s.fillWithRulers(&c.G, span)
	}
	part := nodeBlocks.Get().(*NodeSet)
	defer nodeBlocks.Put(part)
	for block := c.packed.blocks.of(span.first); span.first < span.end; block++ {
		whole := c.packed.blocks.span(block)
		part.standFor(c.G.cut(whole))
		within := cutLineSpan{span.first, min(span.end, whole.end)}
		err = cmp.Or(err, c.loadNodes(part, block), s.fillWithRulers(part, within))
		span.first = within.end
	}
	part.FirstNode = nil // the pool must not keep an index alive
	return err
}

// standFor gives l the shape of a part of a node set, in memory of its own.
func (l *NodeSet) standFor(part *NodeSet) {
	l.FirstNode, l.baseNode, l.baseSlot = part.FirstNode, part.baseNode, part.baseSlot
	l.Y = slices.Grow(l.Y[:0], len(part.Y))[:len(part.Y)]
	for side, onward := range part.Onward {
		l.Onward[side] = slices.Grow(l.Onward[side][:0], len(onward))[:len(onward)]
	}
}
