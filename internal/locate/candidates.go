package locate

import (
	"cmp"
	"math"
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/space"
)

// gather finds the candidates of a blocked point that are within a radius, in steps.
func (l *Locator) gather(at *Movable, radius float64) {
	at.radius = min(radius, at.reach)
	at.candidates = at.candidates[:0]
	if at.confined {
		l.gatherAlongPaths(at)
	} else {
		l.nearby = l.search.Within(l.nearby[:0], at.Given.X, at.Given.Y, at.radius)
		l.gatherStraight(at)
	}
	at.scanned = len(l.nearby)
	l.partsWhenRepaid.For(at.scanned)
	l.keepNearest(at)
}

// gatherStraight adds the points of the trapezoids l.nearby that are nearest in the empty plane.
func (l *Locator) gatherStraight(at *Movable) {
	for _, t := range l.nearby {
		l.addNearest(at, t, origin{at: at.Given, left: math.Inf(-1), right: math.Inf(1)})
	}
}

// keepNearest sorts a point's candidates by part, and keeps the nearest of each.
func (l *Locator) keepNearest(at *Movable) {
	slices.SortStableFunc(at.candidates, func(a, b candidate) int { return cmp.Compare(a.part, b.part) })
	kept := at.candidates[:0]
	for rest := at.candidates; len(rest) > 0; {
		n, least := 0, math.Inf(1)
		for ; n < len(rest) && rest[n].part == rest[0].part; n++ {
			least = min(least, rest[n].move)
		}
		for _, c := range rest[:n] {
			if c.move <= least+l.tie() {
				c.move = least
				if l.Counted {
					c.Cost = space.Round(least)
				}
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
func (l *Locator) addNearest(at *Movable, t space.TrapID, from origin) {
	if l.ToMain && l.Core.Room(t).Part != l.mainPart() {
		return
	}
	left, right := l.Space.Sides(t)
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
		x = l.ontoCell(min(max(x, lo), hi))
		floor, ceiling := space.Heights(left, right, x)
		points[i] = geom.Point{X: x, Y: min(max(from.at.Y, floor), ceiling)}
		least = min(least, from.at.L1(points[i]))
	}
	if from.moved+least > at.radius {
		return
	}
	first, last := geom.Point{X: math.Inf(1)}, geom.Point{X: math.Inf(-1)}
	for _, p := range points {
		if from.at.L1(p) > least+l.tie() {
			continue
		}
		if p.X < first.X {
			first = p
		}
		if p.X > last.X {
			last = p
		}
	}
	c := candidate{move: from.moved + least, part: l.Core.Room(t).Part}
	c.Place = space.Place{X: space.Round(last.X), Y: space.Round(last.Y), Trap: t}
	at.candidates = append(at.candidates, c)
	if last.X-first.X > l.tie() {
		c.slides, c.end = true, space.Point{X: c.X, Y: c.Y}
		c.X, c.Y = space.Round(first.X), space.Round(first.Y)
		at.candidates = append(at.candidates, c)
	}
}
