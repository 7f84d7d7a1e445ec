package core

import (
	"l1sp/internal/graph"
	"l1sp/internal/space"
)

// A TrivialPath joins two entries whose sight lines pass through one slot. No vertex then stands
// between them, and the path is monotone (Wang, section 2). In every other case gateways find
// a shortest path.
type TrivialPath struct {
	// Length includes the entries' costs. It is graph.Far if there is no such path.
	Length int64
	// Doors are those of the two ends, and CutLine is the one on which their lines meet.
	Doors   [2]uint8
	CutLine space.CutLineID
}

// Trivial returns the shortest trivial path between two of the ends.
func (s *Sights) Trivial(from, to int) TrivialPath {
	best := TrivialPath{Length: graph.Far}
	ofFrom, ofTo := s.Of(from), s.Of(to)
	for i := range ofFrom {
		for k := range ofTo {
			a, b := &ofFrom[i], &ofTo[k]
			// Slots only shrink along a sight line, so one that both pass lies within both their own.
			if a.ownSlotHolds(b.Y)&b.ownSlotHolds(a.Y) == 0 {
				continue
			}
			if meeting := s.Meeting(a, b); meeting >= 0 && a.Straight(b) < best.Length {
				// Lines that meet beyond one of the entries also meet on that entry's cut-line.
				meeting = min(max(meeting, min(a.CutLine, b.CutLine)), max(a.CutLine, b.CutLine))
				best = TrivialPath{a.Straight(b), [2]uint8{uint8(i), uint8(k)}, meeting}
			}
		}
	}
	return best
}

// ownSlotHolds returns 1 if a height is within the slot on the entry's cut-line, and else 0.
func (s *Sight) ownSlotHolds(y int64) int {
	own := &s.slots.All[s.Stops[s.own].Slot]
	return bit(own.Bottom < y) & bit(y <= own.Top)
}

// Meeting returns a cut-line on which two sight lines pass through one slot, or -1.
func (s *Sights) Meeting(from, to *Sight) space.CutLineID {
	for a, b := from.Stops, to.Stops; len(a) > 0 && len(b) > 0; {
		s.steps++
		switch {
		case a[0].Slot == b[0].Slot:
			return a[0].CutLine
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
