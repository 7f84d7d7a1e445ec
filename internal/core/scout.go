package core

import (
	"l1sp/internal/graph"
	"l1sp/internal/space"
)

// mostLevels bounds the depth of the cut-line tree, each level of which halves a weight
// of less than 2^32. Only in a damaged index does a sight line have more stops.
const mostLevels = 34

// A Scout finds the gateways in G of many points at once. It gives what Sight gives for
// one entry, several times as fast: all sight lines take one step before any takes the
// next, so their cache misses overlap, and no branch depends on where a line ends.
// It serves one goroutine.
type Scout struct {
	slots *Slots
	ends  []End
	// gateways holds a row of the same width for each end, of which found are in use.
	gateways []Gateway
	width    int
	found    []int32
	own      [][2]ownSlot // by end and entry
	// Each walker has the probe at the same position, for the junction that it reaches next.
	walkers []walker
	probes  []probe
	// Passings leaves the walkers in place, and lists here which of them each probe is for.
	going []int32
}

// An ownSlot is the extent of the slot in which an entry meets its junction.
type ownSlot struct{ bottom, top int64 }

// A walker follows one sight line to one side.
type walker struct {
	// cost plus the x of a junction, times the sign of the side, is the way to that junction.
	cost int64
	// The nearest gateways so far are at these heights. A later one counts only if nearer.
	bottom, top int64
	end         int32
	side        space.Side
}

// NewScout returns a new scout.
func (c *Core) NewScout() *Scout { return &Scout{slots: c.Slots(), width: 16} }

// Look finds the gateways of the ends, which must stay unchanged until the next call.
// It leaves out those that lie on an entry's Behind side.
func (s *Scout) Look(ends []End) {
	s.begin(ends)
	walkers := s.start()
	for level := 0; walkers > 0 && level < mostLevels; level++ {
		s.makeRoom()
		s.slots.findAll(s.probes[:walkers])
		walkers = s.step(walkers)
	}
}

// begin makes room for the ends.
func (s *Scout) begin(ends []End) {
	s.ends = ends
	if len(ends) > len(s.found) || s.probes == nil {
		s.found = make([]int32, len(ends))
		s.own = make([][2]ownSlot, len(ends))
		s.walkers = make([]walker, 4*len(ends)+1)
		s.going = make([]int32, 4*len(ends))
		s.probes = make([]probe, 6*len(ends)+1)
		s.gateways = make([]Gateway, s.width*len(ends))
	}
}

// Gateways returns those of ends[i], in no useful order and perhaps a node twice. The
// caller may change them.
func (s *Scout) Gateways(i int) []Gateway {
	first := i * s.width
	return s.gateways[first : first+int(s.found[i]) : first+s.width]
}

// findOwn returns a probe for each entry, with the slot on its own junction.
func (s *Scout) findOwn() []probe {
	own := s.probes[len(s.walkers):][:2*len(s.ends)]
	for i := range own {
		e := &s.ends[i>>1][i&1]
		own[i].y, own[i].junction = e.Y, e.Junction
	}
	s.slots.findAll(own)
	return own
}

// start lists the gateways on the entries' own junctions, and returns how many walkers go on.
func (s *Scout) start() (n int) {
	own := s.findOwn()
	for i := range s.ends {
		end, row := &s.ends[i], s.gateways[i*s.width:][:4]
		found := 0
		for k := range end {
			e, at := &end[k], &s.slots.All[own[2*i+k].slot]
			s.own[i][k] = ownSlot{at.Bottom, at.Top}
			if k == 1 && *e == end[0] {
				break
			}
			x, goesOn := s.slots.Rulers[e.Junction].x, bit(at.Top != e.Y)
			row[found].set(e.Cost+at.Top-e.Y, x, at.Top, at.Above, e.Junction)
			found += bit(at.Top != graph.Far)
			row[found].set(e.Cost+e.Y-at.Bottom, x, at.Bottom, at.Above-1, e.Junction)
			found += bit(at.Bottom != -graph.Far) & goesOn
			for side := range space.Side(2) {
				w, onward := &s.walkers[n], at.onward[side]
				w.cost, w.bottom, w.top = e.Cost-sign(uint8(side))*x, at.Bottom, at.Top
				w.end, w.side = int32(i), side
				s.probes[n].y, s.probes[n].junction = e.Y, onward
				n += goesOn & bit(onward >= 0) &^ e.Behind.has(side)
			}
		}
		s.found[i] = int32(found)
	}
	return n
}

func (g *Gateway) set(cost, x, y int64, node graph.NodeID, junction space.JunctionID) {
	g.Cost, g.X, g.Y, g.Node, g.Junction = cost, x, y, node, junction
}

// makeRoom widens the rows if one more step could overflow any: by two gateways for
// each of an end's four walkers.
func (s *Scout) makeRoom() {
	const mostInStep = 8
	var most int32
	for _, found := range s.found[:len(s.ends)] {
		most = max(most, found)
	}
	if int(most)+mostInStep <= s.width {
		return
	}
	// An odd width spreads the rows over the sets of the cache.
	width := (s.width + mostInStep) | 1
	wider := make([]Gateway, width*len(s.found))
	for i := range s.ends {
		copy(wider[i*width:], s.Gateways(i))
	}
	s.gateways, s.width = wider, width
}

// step lists the gateways in the slots of so many walkers, and returns how many go on.
func (s *Scout) step(count int) (n int) {
	slots, rulers := s.slots.All, s.slots.Rulers
	walkers, probes := s.walkers[:count], s.probes[:count]
	for i := range walkers {
		w, p := &walkers[i], &probes[i]
		at, found := &slots[p.slot], int(s.found[w.end])
		x, y, bottom, top := rulers[p.junction].x, p.y, at.Bottom, at.Top
		cost := w.cost + sign(uint8(w.side))*x
		goesOn := bit(top != y)
		// Each is written, and kept or not by counting: a branch would be a coin toss.
		row := s.gateways[int(w.end)*s.width:]
		row[found].set(cost+top-y, x, top, at.Above, p.junction)
		found += bit(top < w.top)
		row[found].set(cost+y-bottom, x, bottom, at.Above-1, p.junction)
		found += bit(bottom > w.bottom) & goesOn
		s.found[w.end] = int32(found)

		onward, next := at.onward[w.side&1], &walkers[n]
		next.cost, next.end, next.side = w.cost, w.end, w.side
		next.bottom, next.top = bottom, top
		probes[n].y, probes[n].junction = y, onward
		n += goesOn & bit(onward >= 0)
	}
	return n
}

// Trivial returns the length of the shortest trivial path between ends[a] and ends[b],
// or Far if there is none. See Sight.Meets.
func (s *Scout) Trivial(a, b int) int64 {
	best := graph.Far
	for doors := range 4 {
		from, to := &s.ends[a][doors>>1], &s.ends[b][doors&1]
		// Slots only shrink along a sight line, so one that both pass lies within both their own.
		if s.own[a][doors>>1].holds(to.Y)&s.own[b][doors&1].holds(from.Y) != 0 && s.meet(from, to) {
			best = min(best, s.slots.core.Straight(from, to))
		}
	}
	return best
}

// meet reports whether the sight lines of two entries, each followed towards the other, pass
// through one slot.
func (s *Scout) meet(a, b *Entry) bool {
	if a.Junction > b.Junction {
		a, b = b, a
	}
	slot := s.lastSlotBefore(a, b, space.Right)
	return slot >= 0 && slot == s.lastSlotBefore(b, a, space.Left)
}

// lastSlotBefore follows the sight line of an entry to the side of another, but not beyond it.
// It returns the last slot, which is on the highest junction between the two if they see
// each other, or -1 as soon as the other entry's height falls outside.
func (s *Scout) lastSlotBefore(e, other *Entry, side space.Side) SlotID {
	for j := e.Junction; ; {
		id := s.slots.stopAt(j, e.Y).Slot
		at := &s.slots.All[id]
		if other.Y <= at.Bottom || other.Y > at.Top {
			return -1
		}
		j = at.onward[side]
		if j < 0 || at.Top == e.Y || int64(j-other.Junction)*sign(uint8(side)) > 0 {
			return id
		}
	}
}

// holds returns 1 if the height is in the slot, and else 0.
func (o ownSlot) holds(y int64) int { return bit(o.bottom < y) & bit(y <= o.top) }
