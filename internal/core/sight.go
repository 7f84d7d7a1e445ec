package core

import (
	"slices"

	"l1sp/internal/space"
)

// A Sight is an entry's sight line in one node set. It stops at the entry's own junction, and
// on each side at those of a strictly higher level than all before. They are the paper's
// projection cut-lines, or in G1 the relevant ones (Wang, sections 2 and 4).
// Here a taller junction has a higher level:
//
//	|                       |
//	|           |           |
//	|     |     |     |     |        e  the entry
//	* - - e - - * - - | - - *        *  the other stops
//	|     |     |     |     |
type Sight struct {
	Entry
	nodeSet *Slots
	Stops   []stop // from the left
	own     int    // the position of the entry's junction in Stops
}

// A stop is the slot in which a sight line meets a junction.
type stop struct {
	X        int64
	Slot     SlotID
	junction space.JunctionID
}

// Look follows the sight line of e. It ends early at a node exactly level with e,
// since that node has the rest of the line as its own.
func (s *Sight) Look(l *Slots, e Entry) {
	s.Entry, s.nodeSet = e, l
	s.Stops = append(s.Stops[:0], l.stopAt(e.Junction, e.Y))
	s.follow(space.Left)
	slices.Reverse(s.Stops)
	s.own = len(s.Stops) - 1
	s.follow(space.Right)
}

// follow appends the stops to one side of the last.
func (s *Sight) follow(side space.Side) {
	for {
		at := &s.nodeSet.All[s.Stops[len(s.Stops)-1].Slot]
		if at.Top == s.Y || at.onward[side] < 0 {
			return
		}
		s.Stops = append(s.Stops, s.nodeSet.stopAt(at.onward[side], s.Y))
	}
}

func (s *Slots) stopAt(j space.JunctionID, y int64) stop {
	s.need(j)
	r := &s.Rulers[j]
	return stop{r.x, s.Find(r, y), j}
}

// X returns that of the entry.
func (s *Sight) X() int64 { return s.Stops[s.own].X }

// Meets returns a junction on which both sight lines pass through one slot, or -1.
// No vertex then stands between the two entries, and their shortest path is trivial
// (Wang, section 2). In every other case gateways find it.
func (s *Sight) Meets(t *Sight) space.JunctionID {
	for a, b := s.Stops, t.Stops; len(a) > 0 && len(b) > 0; {
		switch {
		case a[0].Slot == b[0].Slot:
			return a[0].junction
		case a[0].Slot < b[0].Slot:
			a = a[1:]
		default:
			b = b[1:]
		}
	}
	return -1
}

// Straight is Core.Straight for the entries of two sights, whose x is at hand.
func (s *Sight) Straight(t *Sight) int64 {
	return s.Cost + space.Abs(s.X()-t.X()) + space.Abs(s.Y-t.Y) + t.Cost
}

// LookAll follows the sight lines of the entries in G, reusing the memory of sights.
func (c *Core) LookAll(sights []Sight, entries []Entry) []Sight {
	sights = slices.Grow(sights[:0], len(entries))[:len(entries)]
	for i, e := range entries {
		sights[i].Look(c.Slots(), e)
	}
	return sights
}
