package core

import (
	"slices"

	"l1sp/internal/graph"
	"l1sp/internal/space"
)

// A Sight is an entry's sight line in one node set. It stops at the entry's own cut-line, and
// on each side at those of a strictly higher level than all before. They are the paper's
// projection cut-lines, or in G1 the relevant ones (Wang, sections 2 and 4). An entry that is
// level with a node counts as just below it. Here a taller cut-line has a higher level:
//
//	|                       |
//	|           |           |
//	|     |     |     |     |        e  the entry
//	* - - e - - * - - | - - *        *  the other stops
//	|     |     |     |     |
type Sight struct {
	Entry
	Stops []Stop // from the left
	own   int    // the position of the entry's cut-line in Stops
	slots *Slots
}

// A Stop is the slot in which a sight line meets a cut-line.
type Stop struct {
	X       int64
	Slot    SlotID
	CutLine space.CutLineID
}

// X returns that of the entry.
func (s *Sight) X() int64 { return s.Stops[s.own].X }

// CostTo returns the cost from the query point to one of the stops.
func (s *Sight) CostTo(at *Stop) int64 { return s.Cost + space.Abs(at.X-s.X()) }

// mostLevels bounds the depth of the cut-line tree, each level of which halves a weight
// of less than 2^32. Only in a damaged index does a sight line go farther.
const mostLevels = 34

// A row has room for the stops of one sight line, with the entry's own in the middle.
type row [2*mostLevels + 1]Stop

// Sights follows the sight lines of many ends, on one goroutine. All lines take one step
// before any takes the next, so that their cache misses overlap.
type Sights struct {
	// BothWays follows a line to its entry's Behind side too. No shortest path needs that
	// side, but the paper's divide and conquer counts on gateways all round the entry.
	BothWays bool
	// Bounded makes the cascade as soon as a line needs it, whether or not that is repaid.
	Bounded bool

	slots *Slots
	// plain keeps the lines from the rulers.
	plain bool
	// steps counts the comparisons made and the pointers followed.
	steps int
	// These have two elements for each end. The second sight of an end with one entry has no stops.
	all      []Sight
	rows     []row
	repeated []uint8
	// A ray is one side of a sight line, numbered 2*sight + side. It has gone so many stops.
	gone []uint8
	// The rays that go on, each with its probe for the next cut-line.
	rays   []int32
	probes []probe
}

// NewSights returns the means to follow sight lines through some slots.
func NewSights(slots *Slots) *Sights { return &Sights{slots: slots, plain: slots.rulers == nil} }

// TakePlainWay makes the lines do without the rulers, and does all the preprocessing for that.
func (s *Sights) TakePlainWay() {
	s.plain = true
	s.slots.cascade.Now()
}

// TakeSteps returns the steps taken along sight lines since its last call.
func (s *Sights) TakeSteps() int {
	steps := s.steps
	s.steps = 0
	return steps
}

// Of returns the one or two sights of an end, by door, until the next call of Follow.
func (s *Sights) Of(end int) []Sight {
	return s.all[2*end : 2*end+1+bit(len(s.all[2*end+1].Stops) > 0)]
}

// Each yields the sights of all ends.
func (s *Sights) Each(yield func(*Sight) bool) {
	for i := range s.all {
		if len(s.all[i].Stops) > 0 && !yield(&s.all[i]) {
			return
		}
	}
}

// Follow follows the sight lines of the ends.
func (s *Sights) Follow(ends []End) {
	s.makeRoom(len(ends))
	rays := s.start(ends)
	for level := 1; rays > 0 && level <= mostLevels; level++ {
		s.findSlots(s.probes[:rays], level)
		s.step(rays, level)
		rays = s.keepGoing(rays)
	}
	for i := range s.all {
		left, right := int(s.gone[2*i]), int(s.gone[2*i+1])
		sight, end := &s.all[i], &ends[i>>1]
		sight.Entry, sight.own, sight.slots = end[i&1], left, s.slots
		sight.Stops = s.rows[i][mostLevels-left : mostLevels+right+1]
		sight.Stops = sight.Stops[:len(sight.Stops)&^-int(s.repeated[i])]
	}
}

func (s *Sights) makeRoom(ends int) {
	if 2*ends > len(s.rows) {
		s.all = make([]Sight, 2*ends)
		s.rows = make([]row, 2*ends)
		s.repeated = make([]uint8, 2*ends)
		s.gone = make([]uint8, 4*ends)
		s.rays = make([]int32, 4*ends)
		s.probes = make([]probe, 4*ends)
	}
	s.all = s.all[:2*ends]
	clear(s.gone[:4*ends])
}

// start finds the stop on each entry's own cut-line, and returns how many rays go on.
func (s *Sights) start(ends []End) int {
	// The rays' probes overwrite these from the start, and never overtake them.
	own := s.probes[2*len(ends) : 4*len(ends)]
	for i := range own {
		e := &ends[i>>1][i&1]
		own[i].y, own[i].cutLine = e.Y, e.CutLine
	}
	s.findSlots(own, 0)
	for i, p := range own {
		end, at := &ends[i>>1], &s.slots.All[p.slot]
		s.rows[i][mostLevels] = Stop{s.slots.x[p.cutLine], p.slot, p.cutLine}
		// At the height of a node, the slot may lead behind into another corridor than the point's.
		skipsBehind, repeated := bit(!s.BothWays)&bit(at.Top != p.y), end.repeats(i&1)
		s.repeated[i] = uint8(repeated)
		for side := range space.Side(2) {
			ray, skipped := 2*i+int(side), end[i&1].Behind.has(side)&skipsBehind|repeated
			s.rays[ray] = int32(ray)
			s.probes[ray].y, s.probes[ray].cutLine = p.y, at.onward[side]|-space.CutLineID(skipped)
		}
	}
	return s.keepGoing(4 * len(ends))
}

// findSlots finds each probe's slot: at level 0 on an entry's own cut-line, and else at the next
// stop of the ray in the same position. The cascade finds what the rulers leave open.
func (s *Sights) findSlots(probes []probe, level int) {
	slots, open := s.slots, len(probes)
	slots.need(probes)
	if !s.plain {
		var steps int
		open, steps = slots.rulers.findAll(slots, probes)
		if s.steps += steps; open == 0 {
			return
		}
	}
	var cascade *cascade
	switch {
	case level == 0:
	case s.plain || s.Bounded:
		cascade = slots.cascade.Now()
	default:
		cascade = slots.cascade.For(open)
	}
	for i := range probes {
		p, steps := &probes[i], 0
		switch {
		case !s.plain && p.slot >= 0:
		case cascade != nil:
			side := space.Side(s.rays[i] & 1)
			before := &s.rows[s.rays[i]>>1][mostLevels+(2*int(side)-1)*(level-1)]
			p.slot, steps = cascade.onward(slots, before.Slot, side, p.y)
		case s.plain:
			first, last := slots.slotsOf(p.cutLine)
			p.slot, steps = slots.search(first, last, p.y)
		default:
			p.slot, steps = slots.CountedFind(p.cutLine, p.y)
		}
		s.steps += steps
	}
}

// step notes the stop that each of so many rays has reached, and aims it at the next cut-line.
func (s *Sights) step(count, level int) {
	slots, x, probes, rows, gone := s.slots.All, s.slots.x, s.probes[:count], s.rows, s.gone
	columns := [2]int{space.Left: mostLevels - level, space.Right: mostLevels + level}
	for i, ray := range s.rays[:count] {
		p := probes[i]
		probes[i].cutLine = slots[p.slot].onward[ray&1]
		at := &rows[ray>>1][columns[ray&1]]
		at.X, at.Slot, at.CutLine = x[p.cutLine], p.slot, p.cutLine
		gone[ray] = uint8(level)
	}
	s.steps += count
}

// keepGoing keeps those of so many rays that have a next cut-line, and returns their number.
// Each is written, and kept or not by counting: a branch would be a coin toss. Some processors
// hold a load back until the addresses of all stores before it are known, so this is a loop
// of its own, in which those depend on one load only.
func (s *Sights) keepGoing(count int) (kept int) {
	probes, rays := s.probes[:count], s.rays[:count]
	for i := range probes {
		p, ray := probes[i], rays[i]
		probes[kept], rays[kept] = p, ray
		kept += bit(p.cutLine >= 0)
	}
	return kept
}

// highestSlot returns the slot on the line's highest cut-line, or the first on the way there
// whose top is level with the entry. The line must have been followed both ways.
func (s *Sight) highestSlot() *Slot {
	all := s.slots.All
	step := 2*bit(all[s.Stops[0].Slot].onward[space.Right] >= 0) - 1
	i := (len(s.Stops) - 1) * bit(step > 0)
	// Slots only shrink along a sight line, so the level ones are the last.
	for all[s.Stops[i].Slot].Top == s.Y && i != s.own && all[s.Stops[i-step].Slot].Top == s.Y {
		i -= step
	}
	return &all[s.Stops[i].Slot]
}

// A Hop is the part of a sight line from one stop to the next. All lines of a slot take the
// same way there.
type Hop struct {
	Above graph.NodeID // of the slot at the first stop
	To    space.CutLineID
}

// AppendHops appends the way from an end to its gateway at a height on a cut-line. It returns
// the door that costs least, or -1 if no sight line stops on that cut-line.
func (s *Sights) AppendHops(dst []Hop, end int, cutLine space.CutLineID, y int64) (hops []Hop, door int) {
	sights := s.Of(end)
	door, least, last := -1, graph.Far, 0
	for k := range sights {
		sight := &sights[k]
		i := slices.IndexFunc(sight.Stops, func(at Stop) bool { return at.CutLine == cutLine })
		if i < 0 {
			continue
		}
		if cost := sight.CostTo(&sight.Stops[i]) + space.Abs(y-sight.Y); cost < least {
			door, least, last = k, cost, i
		}
	}
	if door < 0 {
		return dst, door
	}
	stops, own := sights[door].Stops, sights[door].own
	for i, step := own, 2*bit(last > own)-1; i != last; i += step {
		dst = append(dst, Hop{s.slots.All[stops[i].Slot].Above, stops[i+step].CutLine})
	}
	return dst, door
}
