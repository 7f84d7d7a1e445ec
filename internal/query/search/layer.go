package search

import (
	"math/bits"

	"l1sp/internal/index"
	"l1sp/internal/memory"
)

// A slotID is a position in layer.slots.
type slotID = int32

// A slot is the part of a junction above one node and up to the next. At the ends
// of a junction, bottom is -Far and top is Far.
type slot struct {
	bottom, top int64
	onward      [2]index.JunctionID
	above       index.NodeID // the node at top, or what its number would be
	// strip, in the grid only, is shared by the slots that one sight line passes.
	strip slotID
}

// A ruler cuts a junction into equal steps, so that finding a height's slot takes a
// shift and a load where a binary search would mispredict at every level.
type ruler struct {
	x, base     int64
	first, last int32 // in layer.marks
	shift       uint8
}

// A layer is an index.Layer made ready for search.
type layer struct {
	slots  []slot
	rulers []ruler // by junction
	// marks holds the lowest slot that each step of each ruler meets. A ruler's
	// first step is all up to base, its last is all above its nodes, and one
	// more mark closes it.
	marks []slotID
}

// newLayer gives a junction about density steps for each node, but none shorter
// than the spacing of the map's own coordinates, where no search is left to do.
func newLayer(c *index.Core, l *index.Layer, density int) *layer {
	out := &layer{slots: memory.Scattered[slot](len(l.Y) + len(c.X))[:0], rulers: make([]ruler, len(c.X))}
	finest := c.CommonShift()
	for j := range index.JunctionID(len(c.X)) {
		ys, first := l.Nodes(j), slotID(len(out.slots))
		bottom := -index.Far
		for i := range len(ys) + 1 {
			s := slot{bottom: bottom, top: index.Far, above: l.FirstNode[j] + index.NodeID(i)}
			if i < len(ys) {
				s.top = ys[i]
			}
			s.onward = [2]index.JunctionID{l.Onward[index.Left][len(out.slots)], l.Onward[index.Right][len(out.slots)]}
			out.slots, bottom = append(out.slots, s), s.top
		}
		r := ruler{x: c.X[j], first: int32(len(out.marks))}
		out.marks = append(out.marks, first)
		if len(ys) > 0 {
			span := ys[len(ys)-1] - ys[0]
			r.base, r.shift = ys[0], max(finest, uint8(bits.Len64(uint64(span/int64(density*len(ys))))))
			for y, at := r.base, first; out.slots[at].top != index.Far; y += 1 << r.shift {
				for out.slots[at].top <= y {
					at++
				}
				out.marks = append(out.marks, at)
			}
		}
		r.last = int32(len(out.marks)) - 1
		out.marks, out.rulers[j] = append(out.marks, first+slotID(len(ys))), r
	}
	return out
}

// find returns the slot of a junction with bottom < y <= top.
func (l *layer) find(r *ruler, y int64) slotID {
	mark := r.mark(y)
	at := l.marks[mark]
	if l.slots[at].top < y {
		return l.search(mark, y)
	}
	return at
}

func (r *ruler) mark(y int64) int64 {
	return min(int64(r.first)+max((y-r.base-1)>>(r.shift&63)+1, 0), int64(r.last))
}

// search finishes find where nodes lie within one step.
func (l *layer) search(mark, y int64) slotID {
	lo, hi := l.marks[mark], l.marks[mark+1]
	for lo < hi {
		if middle := (lo + hi) / 2; l.slots[middle].top < y {
			lo = middle + 1
		} else {
			hi = middle
		}
	}
	return lo
}

// joinStrips fills the strips of the grid, whose slots are numbered from the left.
func (l *layer) joinStrips() {
	for i := range l.slots {
		s := &l.slots[i]
		s.strip = slotID(i)
		if j := s.onward[index.Left]; j >= 0 {
			s.strip = l.slots[l.find(&l.rulers[j], s.top)].strip
		}
	}
}
