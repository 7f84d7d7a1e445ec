package core

import (
	"slices"

	"l1sp/internal/graph"
	"l1sp/internal/space"
)

// A Gateway is a node through which paths from a query point enter a graph. If no
// shortest path is trivial, one passes a gateway of each point (Wang, section 2).
type Gateway struct {
	Cost    int64 // from the query point
	X, Y    int64
	Node    graph.NodeID
	CutLine space.CutLineID
}

// LowerBound returns the length of the way through two gateways if nothing stood between them.
func LowerBound(p, q *Gateway) int64 {
	return p.Cost + space.Abs(p.X-q.X) + space.Abs(p.Y-q.Y) + q.Cost
}

// A Quadrant is one of the four round an entry.
type Quadrant struct {
	Across Heading // East or West
	Along  Heading // North or South
}

// The quadrants.
var (
	NorthEast = Quadrant{East, North}
	NorthWest = Quadrant{West, North}
	SouthWest = Quadrant{West, South}
	SouthEast = Quadrant{East, South}
)

// AppendQuadrant appends the gateways of a quadrant from the entry's own cut-line
// outward, without those level with the one before: a staircase p_1 ... p_k that
// nears the sight line at every step (Wang, section 3.2).
//
//	p_1 *
//	    |     * p_2
//	    |     |
//	    |     |     * p_3
//	    e - - + - - + - - -   the sight line of the entry e, and three of its stops
func (s *Sight) AppendQuadrant(dst []Gateway, q Quadrant) []Gateway {
	step := 1
	if q.Across == West {
		step = -1
	}
	nearest, x := graph.Far/2, s.X()
	for i := s.own; uint(i) < uint(len(s.Stops)); i += step {
		at := s.Stops[i]
		slot := &s.slots.All[at.Slot]
		y, node := slot.Top, slot.Above
		if q.Along == South && y != s.Y {
			y, node = slot.Bottom, node-1
		}
		if rise := space.Abs(y - s.Y); rise < nearest {
			nearest = rise
			dst = append(dst, Gateway{s.Cost + space.Abs(at.X-x) + rise, at.X, y, node, at.CutLine})
		}
	}
	return dst
}

// StopsTowards returns how many stops AppendQuadrant reads for a quadrant to the East or the West.
func (s *Sight) StopsTowards(across Heading) int {
	if across == West {
		return s.own + 1
	}
	return len(s.Stops) - s.own
}

// AppendUnordered appends the same gateways as AppendCyclic, at most two a stop,
// in one pass and in no useful order.
func (s *Sight) AppendUnordered(dst []Gateway) []Gateway {
	n, x := len(dst), s.X()
	dst = slices.Grow(dst, 2*len(s.Stops))[:n+2*len(s.Stops)]
	own := &s.slots.All[s.Stops[s.own].Slot]
	top, bottom := graph.Far, -graph.Far
	for _, step := range [...]int{1, -1} {
		for i := s.own + min(step, 0); uint(i) < uint(len(s.Stops)); i += step {
			at := &s.Stops[i]
			slot, cost := &s.slots.All[at.Slot], s.Cost+space.Abs(at.X-x)
			// Each is written, and kept or not by counting: a branch would be a coin toss.
			dst[n] = Gateway{cost + slot.Top - s.Y, at.X, slot.Top, slot.Above, at.CutLine}
			n += bit(slot.Top < top)
			dst[n] = Gateway{cost + s.Y - slot.Bottom, at.X, slot.Bottom, slot.Above - 1, at.CutLine}
			n += bit(slot.Bottom > bottom) & bit(slot.Top != s.Y)
			top, bottom = slot.Top, slot.Bottom
		}
		top, bottom = own.Top, own.Bottom
	}
	return dst[:n]
}

// AppendCyclic appends all gateways, each once, counter-clockwise round the
// entry: the paper's cyclic list V(t).
func (s *Sight) AppendCyclic(dst []Gateway) []Gateway {
	first := len(dst)
	for _, half := range [...][2]Quadrant{{NorthEast, NorthWest}, {SouthWest, SouthEast}} {
		inward := len(dst)
		dst = s.AppendQuadrant(dst, half[0])
		slices.Reverse(dst[inward:])
		dst = s.AppendQuadrant(dst, half[1])
	}
	// Neighbouring quadrants may share the gateway at their border.
	n := first
	for i := first; i < len(dst); i++ {
		if i == first || dst[i].Node != dst[n-1].Node && dst[i].Node != dst[first].Node {
			dst[n] = dst[i]
			n++
		}
	}
	return dst[:n]
}

// AppendGateways appends those of an end's sights, in no useful order and perhaps a node twice.
func (s *Sights) AppendGateways(dst []Gateway, end int) []Gateway {
	sights := s.Of(end)
	for i := range sights {
		dst = sights[i].AppendUnordered(dst)
		s.steps += len(sights[i].Stops)
	}
	return dst
}

// Distinct keeps each node of some gateways once, at its least cost.
func Distinct(gateways []Gateway) []Gateway {
	kept := gateways[:0]
	for _, g := range gateways {
		if i := slices.IndexFunc(kept, func(k Gateway) bool { return k.Node == g.Node }); i >= 0 {
			kept[i].Cost = min(kept[i].Cost, g.Cost)
		} else {
			kept = append(kept, g)
		}
	}
	return kept
}
