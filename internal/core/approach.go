package core

import (
	"slices"

	"l1sp/internal/graph"
	"l1sp/internal/space"
)

// An approach is a node of G as the gateway of the slot below it, or of the slot above.
// Node v has the approaches 2v and 2v + 1.
//
// A point whose sight line passes the slot needs the node only for some ways. Others have
// a bypass, a neighbour that the point reaches as soon by another of its gateways:
//
//	    |
//	    v --------- u        the way by v to u is no shorter than that by q,
//	    |           q        and the way by v to w no shorter than that straight down
//	s - + - - - - - +
//	    w           |
//
// A bypass leads to a higher junction or is a detour, so not all gateways are bypassed.

// A Bypass is a neighbour of a node, at a distance.
type Bypass struct {
	Node   graph.NodeID
	Length int64
	// Holds tells, for each of the node's two approaches, whether the neighbour is a bypass.
	Holds [2]bool
}

// AppendBypasses appends those of a node on a junction, at most four. The core must be unpacked.
func (c *Core) AppendBypasses(dst []Bypass, j space.JunctionID, v graph.NodeID) []Bypass {
	g := &c.G
	if v > g.FirstNode[j] {
		dst = append(dst, Bypass{v - 1, g.Y[v] - g.Y[v-1], [2]bool{true, false}})
	}
	if v+1 < g.FirstNode[j+1] {
		dst = append(dst, Bypass{v + 1, g.Y[v+1] - g.Y[v], [2]bool{false, true}})
	}
	slotBelow := int(v) + int(j)
	for side := range space.Side(2) {
		link := Bypass{Node: c.Links[side][v]}
		for approach, onward := range g.Onward[side][slotBelow:][:2] {
			if onward >= 0 && g.FirstNode[onward] <= link.Node && link.Node < g.FirstNode[onward+1] {
				link.Length, link.Holds[approach] = space.Abs(c.X[onward]-c.X[j]), true
			}
		}
		if link.Holds != [2]bool{} {
			dst = append(dst, link)
		}
	}
	return dst
}

// An Approach is a gateway of one of many ends.
type Approach struct {
	Cost int64 // from the query point
	ID   int32
	End  int32
}

// Approaches is Look for an engine that counts on bypasses, and returns the gateways of
// all ends in the memory of dst. It lists both at every stop, even where one gateway leads
// to another. An entry that is level with a node counts as just below it.
func (s *Scout) Approaches(dst []Approach, ends []End) []Approach {
	s.begin(ends)
	dst, walkers := s.startApproaches(dst[:0])
	for level := 0; walkers > 0 && level < mostLevels; level++ {
		s.slots.findAll(s.probes[:walkers])
		dst, walkers = s.stepApproaches(dst, walkers)
	}
	return dst
}

// putApproaches writes the two of a slot from position n on, for a sight line that reaches
// it at a height and a cost. It returns the position after those that exist.
func (at *slot) putApproaches(dst []Approach, n int, y, cost int64, end int32) int {
	dst[n] = Approach{cost + at.Top - y, 2 * int32(at.Above), end}
	n += bit(at.Top != graph.Far)
	dst[n] = Approach{cost + y - at.Bottom, 2*int32(at.Above) - 1, end}
	return n + bit(at.Bottom != -graph.Far)
}

// startApproaches is start for Approaches.
func (s *Scout) startApproaches(dst []Approach) (_ []Approach, n int) {
	own, found := s.findOwn(), 0
	dst = slices.Grow(dst, 2*len(own))[:2*len(own)]
	for i := range own {
		end := &s.ends[i>>1]
		e, at := &end[i&1], &s.slots.All[own[i].slot]
		s.own[i>>1][i&1] = ownSlot{at.Bottom, at.Top}
		if i&1 == 1 && *e == end[0] {
			continue
		}
		found = at.putApproaches(dst, found, e.Y, e.Cost, int32(i>>1))
		// At the height of a node, the slot may lead behind into another corridor than the point's.
		x, inside := s.slots.Rulers[e.Junction].x, bit(at.Top != e.Y)
		for side := range space.Side(2) {
			w, onward := &s.walkers[n], at.onward[side]
			w.cost, w.end, w.side = e.Cost-sign(uint8(side))*x, int32(i>>1), side
			s.probes[n].y, s.probes[n].junction = e.Y, onward
			n += bit(onward >= 0) &^ (e.Behind.has(side) & inside)
		}
	}
	return dst[:found], n
}

// stepApproaches is step for Approaches.
func (s *Scout) stepApproaches(dst []Approach, count int) (_ []Approach, n int) {
	slots, rulers, found := s.slots.All, s.slots.Rulers, len(dst)
	walkers, probes := s.walkers[:count], s.probes[:count]
	dst = slices.Grow(dst, 2*count)[:found+2*count]
	for i := range walkers {
		w, p := &walkers[i], &probes[i]
		at, y, cost, end, side := &slots[p.slot], p.y, w.cost, w.end, w.side
		onward := at.onward[side&1]
		found = at.putApproaches(dst, found, y, cost+sign(uint8(side))*rulers[p.junction].x, end)
		walkers[n].cost, walkers[n].end, walkers[n].side = cost, end, side
		probes[n].y, probes[n].junction = y, onward
		n += bit(onward >= 0)
	}
	return dst[:found], n
}
