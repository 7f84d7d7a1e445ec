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
	walkers  []walker
	sights   [2]Sight
}

// An ownSlot is the extent of the slot in which an entry meets its junction.
type ownSlot struct{ bottom, top int64 }

// A walker follows one sight line to one side.
type walker struct {
	y int64
	// cost plus the x of a junction, times the sign of the side, is the way to that junction.
	cost int64
	// The nearest gateways so far are at these heights. A later one counts only if nearer.
	bottom, top int64
	x           int64
	junction    space.JunctionID
	slot        SlotID
	end         int32
	side        space.Side
}

// NewScout returns a new scout.
func (c *Core) NewScout() *Scout { return &Scout{slots: c.Slots(), width: 16} }

// Look finds the gateways of the ends, which must stay unchanged until the next call.
// It leaves out those that lie on an entry's Behind side.
func (s *Scout) Look(ends []End) {
	s.ends = ends
	if len(ends) > len(s.found) {
		s.found = make([]int32, len(ends))
		s.own = make([][2]ownSlot, len(ends))
		s.walkers = make([]walker, 6*len(ends)+1)
		s.gateways = make([]Gateway, s.width*len(ends))
	}
	walkers := s.start()
	for level := 0; len(walkers) > 0 && level < mostLevels; level++ {
		s.makeRoom()
		s.findSlots(walkers)
		walkers = s.step(walkers)
	}
}

// Gateways returns those of ends[i], in no useful order and perhaps a node twice. The
// caller may change them.
func (s *Scout) Gateways(i int) []Gateway {
	first := i * s.width
	return s.gateways[first : first+int(s.found[i]) : first+s.width]
}

// start lists the gateways on the entries' own junctions, and returns the walkers that go on.
func (s *Scout) start() []walker {
	entries := s.walkers[4*len(s.ends)+1:][:2*len(s.ends)]
	for i := range entries {
		e := &s.ends[i>>1][i&1]
		entries[i].y, entries[i].junction = e.Y, e.Junction
	}
	s.findSlots(entries)
	walkers, n := s.walkers, 0
	for i := range s.ends {
		end, row := &s.ends[i], s.gateways[i*s.width:][:4]
		found := 0
		for k := range end {
			e, own := &end[k], &entries[2*i+k]
			at := &s.slots.All[own.slot]
			s.own[i][k] = ownSlot{at.Bottom, at.Top}
			if k == 1 && e.Junction == end[0].Junction && *e == end[0] {
				break
			}
			goesOn := bit(at.Top != e.Y)
			row[found].set(e.Cost+at.Top-e.Y, own.x, at.Top, at.Above, e.Junction)
			found += bit(at.Top != graph.Far)
			row[found].set(e.Cost+e.Y-at.Bottom, own.x, at.Bottom, at.Above-1, e.Junction)
			found += bit(at.Bottom != -graph.Far) & goesOn
			for side := range space.Side(2) {
				w := &walkers[n]
				w.y, w.cost = e.Y, e.Cost-sign(uint8(side))*own.x
				w.bottom, w.top = at.Bottom, at.Top
				w.junction, w.end, w.side = at.onward[side], int32(i), side
				n += goesOn & bit(w.junction >= 0) &^ e.Behind.has(side)
			}
		}
		s.found[i] = int32(found)
	}
	return walkers[:n]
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

// findSlots sets each walker's x and slot from its junction. It is Slots.Find with one
// short loop for each load that depends on the one before.
func (s *Scout) findSlots(walkers []walker) {
	l := s.slots
	if !l.loader.Complete() {
		for i := range walkers {
			l.need(walkers[i].junction)
		}
	}
	rulers, marks, slots := l.Rulers, l.marks, l.All
	for i := range walkers {
		w := &walkers[i]
		r := &rulers[w.junction]
		w.x, w.slot = r.x, marks[r.mark(w.y)]
	}
	for i := range walkers {
		w := &walkers[i]
		w.slot += SlotID(bit(slots[w.slot].Top < w.y))
	}
	for i := range walkers {
		if w := &walkers[i]; slots[w.slot].Top < w.y {
			w.slot = l.search(rulers[w.junction].mark(w.y), w.y)
		}
	}
}

// step lists the gateways in the walkers' slots, and returns the walkers that go on.
func (s *Scout) step(walkers []walker) []walker {
	slots, n := s.slots.All, 0
	for i := range walkers {
		w := &walkers[i]
		at, found := &slots[w.slot], int(s.found[w.end])
		y, bottom, top := w.y, at.Bottom, at.Top
		cost := w.cost + sign(uint8(w.side))*w.x
		goesOn := bit(top != y)
		// Each is written, and kept or not by counting: a branch would be a coin toss.
		row := s.gateways[int(w.end)*s.width:]
		row[found].set(cost+top-y, w.x, top, at.Above, w.junction)
		found += bit(top < w.top)
		row[found].set(cost+y-bottom, w.x, bottom, at.Above-1, w.junction)
		found += bit(bottom > w.bottom) & goesOn
		s.found[w.end] = int32(found)

		onward, next := at.onward[w.side&1], &walkers[n]
		next.y, next.cost, next.end, next.side = y, w.cost, w.end, w.side
		next.bottom, next.top, next.junction = bottom, top, onward
		n += goesOn & bit(onward >= 0)
	}
	return walkers[:n]
}

// Trivial returns the length of the shortest trivial path between ends[a] and ends[b],
// or Far if there is none. See Sight.Meets.
func (s *Scout) Trivial(a, b int) int64 {
	best := graph.Far
	for doors := range 4 {
		from, to := &s.ends[a][doors>>1], &s.ends[b][doors&1]
		// Slots only shrink along a sight line, so one that both pass lies within both their own.
		if s.own[a][doors>>1].holds(to.Y)&s.own[b][doors&1].holds(from.Y) == 0 {
			continue
		}
		s.sights[0].Look(s.slots, *from)
		s.sights[1].Look(s.slots, *to)
		if s.sights[0].Meets(&s.sights[1]) >= 0 {
			best = min(best, s.sights[0].Straight(&s.sights[1]))
		}
	}
	return best
}

// holds returns 1 if the height is in the slot, and else 0.
func (o ownSlot) holds(y int64) int { return bit(o.bottom < y) & bit(y <= o.top) }
