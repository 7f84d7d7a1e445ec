package locate

import (
	"math"
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/space"
)

// One rule chooses among candidates: points that a path is to join move into the part of free
// space for which they move least in total. Of equal totals the shortest answer counts, so the
// points keep their places in all such parts.
//
//	+-------------------+
//	|     +-------+     |      p is nearer to the closed courtyard, at a, than to the
//	b   p a       |     |      street, at b. It takes b to meet a point in the street,
//	|     +-------+     |      and a to meet one in the courtyard.
//	+-------------------+
//
// Meet applies it to the points of a pair or a tour. A site of a reach meets a free point of
// any part, so InEveryPart gives it a place in each. Matrices and nearest sites use a Summary.

// meeting is a locator's memory for Meet.
type meeting struct {
	// parts are those in which some point has a candidate or a place, and contenders those of
	// them that may yet have the least total.
	parts, contenders []space.CutLineID
	lacking           []*Movable
}

// noPart stands for all parts in which no point has a candidate so far.
const noPart space.CutLineID = -1

// Meet moves located points to the parts that they can share with the least total move, and
// returns those parts. If they can share none, they stay at their nearest candidates.
//
// It is a branch and bound: a point looks farther only while it lacks a candidate in a part
// that could still win.
func (l *Locator) Meet(points ...*Movable) []space.CutLineID {
	m := &l.meeting
	for {
		least := l.findContenders(points)
		m.lacking = m.lacking[:0]
		for _, at := range points {
			lacks := func(part space.CutLineID) bool { return math.IsInf(l.moveTo(at, part), 1) }
			if slices.ContainsFunc(m.contenders, lacks) {
				m.lacking = append(m.lacking, at)
			}
		}
		if len(m.lacking) == 0 {
			break
		}
		l.widenCheapest(m.lacking, least)
	}
	if len(m.contenders) == 0 {
		return nil
	}
	wanted := func(c candidate) bool { return slices.Contains(m.contenders, c.part) }
	for _, at := range points {
		if at.Moved {
			for _, part := range m.contenders {
				l.gatherUntil(at, func(c candidate) bool { return c.part == part })
			}
			l.choose(at, wanted)
		}
	}
	return m.contenders
}

// findContenders lists the parts that have the least known total, or may prove to. It returns that total.
func (l *Locator) findContenders(points []*Movable) (least float64) {
	m := &l.meeting
	m.parts = append(m.parts[:0], noPart)
	for _, at := range points {
		for _, p := range at.Places {
			m.parts = append(m.parts, l.PartOf(p))
		}
		for _, c := range at.candidates {
			m.parts = append(m.parts, c.part)
		}
	}
	slices.Sort(m.parts)
	m.parts = slices.Compact(m.parts)

	least = math.Inf(1)
	for _, part := range m.parts {
		if total, exact := l.totalMove(points, part); exact {
			least = min(least, total)
		}
	}
	m.contenders = m.contenders[:0]
	for _, part := range m.parts {
		if total, exact := l.totalMove(points, part); total < least+l.tie() || exact && total == least+l.tie() {
			m.contenders = append(m.contenders, part)
		}
	}
	return least
}

// totalMove returns how far the points move to a part in all: +Inf if one cannot, and a lower
// bound unless all have found their candidates there.
func (l *Locator) totalMove(points []*Movable, part space.CutLineID) (total float64, exact bool) {
	exact = true
	for _, at := range points {
		move := l.moveTo(at, part)
		if math.IsInf(move, 1) {
			if !at.Moved || at.radius >= at.reach {
				return move, false
			}
			move, exact = at.radius, false
		}
		total += move
	}
	return total, exact
}

// widenCheapest widens the search of the points for which that costs least, for moves up to the given one.
func (l *Locator) widenCheapest(points []*Movable, move float64) {
	const few = 64 // trapezoids
	cheapest := math.MaxInt
	for _, at := range points {
		cheapest = min(cheapest, at.scanned)
	}
	for _, at := range points {
		switch {
		case at.scanned > 2*cheapest:
		case at.scanned > few && l.canGatherIn(at, l.meeting.contenders):
			l.gatherIn(at, l.meeting.contenders)
		default:
			l.widen(at, move)
		}
	}
}

// PartOf returns the part of free space in which a place lies.
func (m *Map) PartOf(p space.Place) space.CutLineID { return m.Core.Room(p.Trap).Part }

// moveTo returns how far a point moves to reach a part of free space, or +Inf if it has
// no candidate there so far.
func (m *Map) moveTo(at *Movable, part space.CutLineID) float64 {
	if !at.Moved && slices.ContainsFunc(at.Places, func(p space.Place) bool { return m.PartOf(p) == part }) {
		return 0
	}
	i, found := slices.BinarySearchFunc(at.candidates, part, func(c candidate, part space.CutLineID) int { return int(c.part - part) })
	if !found {
		return math.Inf(1)
	}
	return at.candidates[i].move
}

// A Source is a place from which distances count.
type Source struct {
	space.Place
	// Overhang leads from the place to a point outside the box round the open plane.
	Overhang geom.Point
	// Slide, unless zero, leads along a wall at 45 degrees, and makes every point on
	// the way a source. Only the place's own trapezoid heeds it: towards all others, a
	// further Source at the other end is as good.
	Slide space.Point
	// Start adds to the place's Cost. It is in steps too, but may be far more than those can count.
	Start float64
}

// InEveryPart appends where a located point meets the free points of each part within its reach.
// The point has passed over a nearer part if it has a farther one.
func (l *Locator) InEveryPart(dst []Source, at *Movable) []Source {
	if !at.Moved {
		for _, place := range at.Places {
			dst = append(dst, Source{Place: place, Overhang: at.Overhang})
		}
		return dst
	}
	l.gather(at, at.reach)
	for _, c := range at.candidates {
		at.PassedOver = at.PassedOver || c.move > at.nearest+l.tie()
		source := Source{Place: c.Place}
		if c.slides {
			source.Slide = space.Point{X: c.end.X - c.X, Y: c.end.Y - c.Y}
		}
		dst = append(dst, source)
	}
	return dst
}
