package core

import (
	"slices"

	"l1sp/internal/space"
)

// A Passing is where a sight line of one of many ends passes a slot.
type Passing struct {
	Y, Cost int64 // from the query point
	Slot    SlotID
	End     int32
}

// Passings is Look for an engine that counts on bypasses. It returns the slots that the sight
// lines of all ends pass, in the memory of dst. Both approaches of each are gateways, even
// where one leads to another. An entry that is level with a node counts as just below it.
func (s *Scout) Passings(dst []Passing, ends []End) []Passing {
	s.begin(ends)
	dst = s.startPassings(dst[:0])
	walkers := s.keepGoing(4 * len(ends))
	for level := 0; walkers > 0 && level < mostLevels; level++ {
		s.slots.findAll(s.probes[:walkers])
		dst = s.stepPassings(dst, walkers)
		walkers = s.keepGoing(walkers)
	}
	return dst
}

// startPassings is start for Passings. It leaves two walkers for each entry, whose probes
// have no junction unless they go on.
func (s *Scout) startPassings(dst []Passing) []Passing {
	own := s.findOwn()
	dst = slices.Grow(dst, len(own))[:len(own)]
	for i := range own {
		end := &s.ends[i>>1]
		e, at := &end[i&1], &s.slots.All[own[i].slot]
		s.own[i>>1][i&1] = ownSlot{at.Bottom, at.Top}
		dst[i] = Passing{e.Y, e.Cost, own[i].slot, int32(i >> 1)}
		repeated := 0
		if i&1 == 1 && *e == end[0] {
			repeated, dst[i].Slot = 1, s.slots.None()
		}
		// At the height of a node, the slot may lead behind into another corridor than the point's.
		x, inside := s.slots.Rulers[e.Junction].x, bit(at.Top != e.Y)
		for side := range space.Side(2) {
			w := 2*i + int(side)
			stops := e.Behind.has(side)&inside | repeated
			s.walkers[w].cost, s.going[w] = e.Cost-sign(uint8(side))*x, int32(w)
			s.probes[w].y, s.probes[w].junction = e.Y, at.onward[side]|-space.JunctionID(stops)
		}
	}
	return dst
}

// stepPassings appends the slots of so many probes, and moves those on to their next junctions.
func (s *Scout) stepPassings(dst []Passing, count int) []Passing {
	slots, rulers, walkers := s.slots.All, s.slots.Rulers, s.walkers
	dst = slices.Grow(dst, count)[:len(dst)+count]
	added, probes := dst[len(dst)-count:], s.probes[:count]
	for i, w := range s.going[:count] {
		p, side := &probes[i], uint8(w&1)
		added[i] = Passing{p.y, walkers[w].cost + sign(side)*rulers[p.junction].x, p.slot, w >> 2}
		p.junction = slots[p.slot].onward[side]
	}
	return dst
}

// keepGoing keeps those of so many probes that have a junction, and returns their number.
// Some processors hold a load back until the addresses of all stores before it are known,
// so this is a loop of its own, in which those depend on one load only.
func (s *Scout) keepGoing(count int) (n int) {
	probes, going := s.probes[:count], s.going[:count]
	for i := range probes {
		p, w := probes[i], going[i]
		probes[n], going[n] = p, w
		n += bit(p.junction >= 0)
	}
	return n
}

// None is the position after the last slot.
func (s *Slots) None() SlotID { return SlotID(len(s.All)) }

// Viewers takes a set of bits for each junction. It returns, by slot, the union of those of all
// junctions from which a sight line may pass the slot. The core must be unpacked.
func (s *Slots) Viewers(setOf func(space.JunctionID) int64) ([]int64, error) {
	if err := s.unpack(); err != nil {
		return nil, err
	}
	viewers, carried := make([]int64, len(s.All)), make([]int64, len(s.All))
	for side := range space.Side(2) {
		clear(carried)
		for j := range junctionsTowards(len(s.Rulers), side) {
			for id := s.nodeSet.firstSlot(j); id < s.nodeSet.firstSlot(j+1); id++ {
				set := carried[id] | setOf(j)
				viewers[id] |= set
				s.carry(carried, &s.All[id], side, set)
			}
		}
	}
	return viewers, nil
}

// carry adds a set to those of the slots that the sight lines of one slot pass next.
func (s *Slots) carry(sets []int64, from *slot, side space.Side, set int64) {
	if from.onward[side] < 0 {
		return
	}
	next := s.stopAt(from.onward[side], from.Bottom+1).Slot
	for ; s.All[next].Top < from.Top; next++ {
		sets[next] |= set
	}
	sets[next] |= set
}
