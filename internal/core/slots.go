package core

import (
	"math/bits"

	"l1sp/internal/graph"
	"l1sp/internal/memory"
	"l1sp/internal/space"
)

// A SlotID is a position in layer.slots.
type SlotID = int32

// A slot is the part of a junction above one node and up to the next. At the ends
// of a junction, bottom is -Far and top is Far.
type slot struct {
	Bottom, Top int64
	onward      [2]space.JunctionID
	Above       graph.NodeID // the node at top, or what its number would be
	// strip, in the mesh only, is shared by the slots that one sight line passes.
	Strip SlotID
}

// The densities of NewSlots: steps of a ruler for each node.
const (
	SparseRuler = 4
	FineRuler   = 32
)

// A ruler cuts a junction into equal steps, so that finding a height's slot takes a
// shift and a load where a binary search would mispredict at every level.
type ruler struct {
	x, base     int64
	first, last int32 // in layer.marks
	shift       uint8
}

// A Slots is an index.Layer made ready for search.
type Slots struct {
	All    []slot
	Rulers []ruler // by junction
	// marks holds the lowest slot that each step of each ruler meets. A ruler's
	// first step is all up to base, its last is all above its nodes, and one
	// more mark closes it.
	marks []SlotID
}

// NewSlots gives a junction about density steps for each node, but none shorter
// than the spacing of the map's own coordinates, where no search is left to do.
func NewSlots(c *Core, l *Layer, density int) *Slots {
	out := &Slots{All: memory.Scattered[slot](len(l.Y) + len(c.X))[:0], Rulers: make([]ruler, len(c.X))}
	finest := c.CommonShift()
	for j := range space.JunctionID(len(c.X)) {
		ys, first := l.Nodes(j), SlotID(len(out.All))
		bottom := -graph.Far
		for i := range len(ys) + 1 {
			s := slot{Bottom: bottom, Top: graph.Far, Above: l.FirstNode[j] + graph.NodeID(i)}
			if i < len(ys) {
				s.Top = ys[i]
			}
			s.onward = [2]space.JunctionID{l.Onward[space.Left][len(out.All)], l.Onward[space.Right][len(out.All)]}
			out.All, bottom = append(out.All, s), s.Top
		}
		r := ruler{x: c.X[j], first: int32(len(out.marks))}
		out.marks = append(out.marks, first)
		if len(ys) > 0 {
			span := ys[len(ys)-1] - ys[0]
			r.base, r.shift = ys[0], max(finest, uint8(bits.Len64(uint64(span/int64(density*len(ys))))))
			for y, at := r.base, first; out.All[at].Top != graph.Far; y += 1 << r.shift {
				for out.All[at].Top <= y {
					at++
				}
				out.marks = append(out.marks, at)
			}
		}
		r.last = int32(len(out.marks)) - 1
		out.marks, out.Rulers[j] = append(out.marks, first+SlotID(len(ys))), r
	}
	return out
}

// Find returns the slot of a junction with bottom < y <= top.
func (l *Slots) Find(r *ruler, y int64) SlotID {
	mark := r.mark(y)
	at := l.marks[mark]
	if l.All[at].Top < y {
		return l.search(mark, y)
	}
	return at
}

func (r *ruler) mark(y int64) int64 {
	return min(int64(r.first)+max((y-r.base-1)>>(r.shift&63)+1, 0), int64(r.last))
}

// search finishes find where nodes lie within one step.
func (l *Slots) search(mark, y int64) SlotID {
	lo, hi := l.marks[mark], l.marks[mark+1]
	for lo < hi {
		if middle := (lo + hi) / 2; l.All[middle].Top < y {
			lo = middle + 1
		} else {
			hi = middle
		}
	}
	return lo
}

// JoinStrips fills the strips of the mesh, whose slots are numbered from the left.
func (l *Slots) JoinStrips() {
	for i := range l.All {
		s := &l.All[i]
		s.Strip = SlotID(i)
		if j := s.onward[space.Left]; j >= 0 {
			s.Strip = l.All[l.Find(&l.Rulers[j], s.Top)].Strip
		}
	}
}
