package query

import (
	"cmp"
	"math"
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/space"
)

// gather finds the candidates of a blocked point that are within a radius, in steps.
func (s *Solver) gather(at *locatedPoint, radius float64) {
	at.radius = min(radius, s.reach())
	at.candidates = at.candidates[:0]
	if at.confined {
		s.gatherAlongPaths(at)
	} else {
		s.nearby = s.locator.Within(s.nearby[:0], at.given.X, at.given.Y, at.radius)
		s.gatherStraight(at)
	}
	at.scanned = len(s.nearby)
	s.scanned += at.scanned
	s.keepNearest(at)
}

// gatherIn finds all candidates that a point which is not confined has in some parts, and drops its others.
func (s *Solver) gatherIn(at *locatedPoint, parts []space.JunctionID) {
	at.radius = s.reach()
	at.candidates, s.nearby = at.candidates[:0], s.nearby[:0]
	for _, part := range parts {
		for _, r := range s.parts().regions[part] {
			for t := s.space.Regions[r].First; t < s.space.End(r); t++ {
				s.nearby = append(s.nearby, t)
			}
		}
	}
	s.gatherStraight(at)
	s.keepNearest(at)
}

// gatherStraight adds the points of the trapezoids s.nearby that are nearest in the empty plane.
func (s *Solver) gatherStraight(at *locatedPoint) {
	for _, t := range s.nearby {
		s.addNearest(at, t, origin{at: at.given, left: math.Inf(-1), right: math.Inf(1)})
	}
}

// keepNearest sorts a point's candidates by part, and keeps the nearest of each.
func (s *Solver) keepNearest(at *locatedPoint) {
	slices.SortStableFunc(at.candidates, func(a, b candidate) int { return cmp.Compare(a.part, b.part) })
	kept := at.candidates[:0]
	for rest := at.candidates; len(rest) > 0; {
		n, least := 0, math.Inf(1)
		for ; n < len(rest) && rest[n].part == rest[0].part; n++ {
			least = min(least, rest[n].move)
		}
		for _, c := range rest[:n] {
			if c.move <= least+s.tie() {
				c.move = least
				kept = append(kept, c)
			}
		}
		rest = rest[n:]
	}
	at.candidates = kept
}

// An origin is a position from which a blocked point goes on in a straight line, having
// moved so far. It serves the stretch of x from left to right. All are in steps.
type origin struct {
	at          geom.Point
	moved       float64
	left, right float64
}

// addNearest adds the points of a trapezoid that are nearest to an origin, if they are
// within the radius: one, or the two ends of a stretch of wall at 45 degrees.
func (s *Solver) addNearest(at *locatedPoint, t space.TrapID, from origin) {
	left, right := s.space.Sides(t)
	lo, hi := max(float64(left.X), from.left), min(float64(right.X), from.right)
	if lo > hi {
		return
	}
	// The move to the trapezoid's nearest point at x is convex in x. It bends only at the
	// origin's own x, and where the floor or the ceiling is level with the origin.
	level := func(y0, y1 int64) float64 {
		if y0 == y1 {
			return from.at.X
		}
		return float64(left.X) + (from.at.Y-float64(y0))/float64(y1-y0)*float64(right.X-left.X)
	}
	var points [3]geom.Point
	least := math.Inf(1)
	for i, x := range [...]float64{from.at.X, level(left.Lo, right.Lo), level(left.Hi, right.Hi)} {
		x = s.ontoCell(min(max(x, lo), hi))
		floor, ceiling := space.Heights(left, right, x)
		points[i] = geom.Point{X: x, Y: min(max(from.at.Y, floor), ceiling)}
		least = min(least, from.at.L1(points[i]))
	}
	if from.moved+least > at.radius {
		return
	}
	first, last := geom.Point{X: math.Inf(1)}, geom.Point{X: math.Inf(-1)}
	for _, p := range points {
		if from.at.L1(p) > least+s.tie() {
			continue
		}
		if p.X < first.X {
			first = p
		}
		if p.X > last.X {
			last = p
		}
	}
	c := candidate{move: from.moved + least, part: s.core.Room(t).Part}
	c.Place = space.Place{X: space.Round(last.X), Y: space.Round(last.Y), Trap: t}
	at.candidates = append(at.candidates, c)
	if last.X-first.X > s.tie() {
		c.slides, c.end = true, space.Point{X: c.X, Y: c.Y}
		c.X, c.Y = space.Round(first.X), space.Round(first.Y)
		at.candidates = append(at.candidates, c)
	}
}

// A Candidate is a point to which a query point may move, with the length of that move.
type Candidate struct {
	Point geom.Point
	Move  float64
}

// Candidates returns a free point itself, and for a blocked one the nearest points of each
// part of free space within reach. Its time grows with the area within reach.
func (s *Solver) Candidates(p geom.Point) (all []Candidate) {
	at := &s.s
	if !s.locate(at, p) {
		return nil
	}
	if !at.moved {
		return []Candidate{{Point: p}}
	}
	s.gather(at, s.reach())
	for _, c := range at.candidates {
		if next := (Candidate{s.user(float64(c.X), float64(c.Y)), c.move * s.unit}); !slices.Contains(all, next) {
			all = append(all, next)
		}
	}
	return all
}
