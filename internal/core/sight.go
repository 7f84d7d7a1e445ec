package core

import (
	"slices"

	"l1sp/internal/prefetch"
	"l1sp/internal/space"
)

// A Sight is an entry's sight line in one layer: the entry's own junction, and on
// each side those of a strictly higher level than all before. They are the paper's
// projection cut-lines, or in G1 the relevant ones (Wang, sections 2 and 4).
type Sight struct {
	Entry
	layer *Slots
	Stops []stop // from the left
	own   int    // the position of the entry's junction in stops
}

type stop struct {
	X        int64
	Slot     SlotID
	junction space.JunctionID
}

// Look follows the sight line of e. It ends early at a node exactly level with e,
// since that node has the rest of the line as its own.
func (s *Sight) Look(l *Slots, e Entry) {
	s.Entry, s.layer = e, l
	l.need(e.Junction)
	r := &l.Rulers[e.Junction]
	s.Stops = append(s.Stops[:0], stop{r.x, l.Find(r, e.Y), e.Junction})
	s.follow(space.Left)
	slices.Reverse(s.Stops)
	s.own = len(s.Stops) - 1
	s.follow(space.Right)
}

func (s *Sight) follow(side space.Side) {
	l := s.layer
	for at := &l.All[s.Stops[len(s.Stops)-1].Slot]; at.Top != s.Y && at.onward[side] >= 0; {
		j := at.onward[side]
		l.need(j)
		r := &l.Rulers[j]
		id := l.Find(r, s.Y)
		s.Stops, at = append(s.Stops, stop{r.x, id, j}), &l.All[id]
	}
}

// AppendSights appends a sight for each entry, not yet followed, reusing the memory
// of those that sights held before.
func AppendSights(sights []Sight, entries []Entry) []Sight {
	for _, e := range entries {
		sights = slices.Grow(sights, 1)[:len(sights)+1]
		sights[len(sights)-1].Entry = e
	}
	return sights
}

// LookAhead is look for many sights, each only away from where its entry comes from.
// All take one step before any takes the next, so their cache misses overlap. It
// returns its scratch memory, moving.
func LookAhead(l *Slots, sights []Sight, moving []*Sight) []*Sight {
	moving = moving[:0]
	for i := range sights {
		s := &sights[i]
		s.layer, s.Stops, moving = l, append(s.Stops[:0], stop{junction: s.Junction}), append(moving, s)
	}
	advance(l, moving)
	for side := range space.Side(2) {
		moving = moving[:0]
		for i := range sights {
			s := &sights[i]
			if side == space.Right {
				slices.Reverse(s.Stops)
				s.own = len(s.Stops) - 1
			}
			if s.Behind.has(side) == 0 {
				moving = append(moving, s)
			}
		}
		for len(moving) > 0 {
			n := 0
			for _, s := range moving {
				if at := &l.All[s.Stops[len(s.Stops)-1].Slot]; at.Top != s.Y && at.onward[side] >= 0 {
					s.Stops, moving[n] = append(s.Stops, stop{junction: at.onward[side]}), s
					n++
				}
			}
			moving = moving[:n]
			advance(l, moving)
		}
	}
	return moving
}

// advance completes each sight's last stop from its junction. It is layer.find with
// one loop for each load that depends on the one before.
func advance(l *Slots, sights []*Sight) {
	for _, s := range sights {
		at := &s.Stops[len(s.Stops)-1]
		l.need(at.junction)
		r := &l.Rulers[at.junction]
		at.X, at.Slot = r.x, l.marks[r.mark(s.Y)]
	}
	for _, s := range sights {
		prefetch.Value(&l.All[s.Stops[len(s.Stops)-1].Slot])
	}
	for _, s := range sights {
		if at := &s.Stops[len(s.Stops)-1]; l.All[at.Slot].Top < s.Y {
			at.Slot = l.search(l.Rulers[at.junction].mark(s.Y), s.Y)
		}
	}
}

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

// Straight returns the cost from one query point to the other if a monotone path
// joins their entries, which no path can beat.
func (s *Sight) Straight(t *Sight) int64 {
	return s.Cost + space.Abs(s.X()-t.X()) + space.Abs(s.Y-t.Y) + t.Cost
}

// LookAll follows the sight lines of the entries in G, reusing the memory of sights.
func (c *Core) LookAll(sights []Sight, entries []Entry) []Sight {
	sights = AppendSights(sights[:0], entries)
	for i, e := range entries {
		sights[i].Look(c.Slots(), e)
	}
	return sights
}
