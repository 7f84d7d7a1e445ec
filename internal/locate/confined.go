package locate

import (
	"context"
	"math"

	"l1sp/internal/build"
	"l1sp/internal/geom"
	"l1sp/internal/index"
	"l1sp/internal/space"
	"l1sp/internal/space/wavefront"
)

// A point that only the clearance blocks is confined: it moves along a path in the bare
// space, which is free space without the clearance, and so never through a wall.
//
//	|   #
//	| p #  a        The traveller does not fit into the alcove at p. The nearest free
//	| : #           point is a, behind the wall, but p leaves by the opening, to b.
//	| :
//	| :..b

// A bareSpace is the bare space of an index. Its steps are not those of the index's space.
type bareSpace struct {
	*space.Space
	graph *wavefront.Graph
}

// openBare returns nil for an index without a clearance or of version 1, and after a fault.
func (m *Map) openBare(f *index.File) *bareSpace {
	if !space.Has(f, build.BarePrefix) {
		return nil
	}
	s, err := space.Open(f, build.BarePrefix, m.Core.Accelerators)
	if m.Fail(err); err != nil {
		return nil
	}
	return &bareSpace{s, wavefront.NewGraph(s)}
}

// confinement is a locator's memory for confined points.
type confinement struct {
	locator space.Locator
	front   *wavefront.Front
	places  []space.Place
	traps   []space.TrapID
}

// convert returns a position in the steps of one space in those of another.
func convert(p geom.Point, from, to *space.Space) geom.Point {
	offset := from.Metric(p.X, p.Y).Sub(to.Origin)
	return geom.Point{X: offset.X * to.Scale, Y: offset.Y * to.Scale}
}

// isFreeWithoutClearance leaves the places of a point in the bare space in l.confinement.
func (l *Locator) isFreeWithoutClearance(given geom.Point) bool {
	bare, c := l.bare(), &l.confinement
	if bare == nil {
		return false
	}
	if c.front == nil {
		c.locator, c.front = space.Locator{Space: bare.Space}, bare.graph.NewFront()
	}
	p := convert(given, l.Space, bare.Space)
	c.places = c.locator.Near(c.places[:0], p.X, p.Y, 0)
	return len(c.places) > 0
}

// mostMissed steps of one tie each make many times the tolerance.
const mostMissed = 1024

// gatherAlongPaths adds the candidates of a confined point that are within its radius.
func (l *Locator) gatherAlongPaths(at *Movable) {
	bare, c := l.bare(), &l.confinement
	l.isFreeWithoutClearance(at.Given)
	const longest = 1 << 59
	limit := min(at.radius*l.unit*bare.Scale, longest)
	_ = c.front.Spread(context.Background(), c.places, int64(limit)+1) // fails only with its context
	l.nearby = l.search.Within(l.nearby[:0], at.Given.X, at.Given.Y, min(at.radius, l.farthestReached(at.Given)))
	for _, t := range l.nearby {
		left, right := l.Space.Sides(t)
		end := min(float64(right.X), at.Given.X+at.radius)
		// A line along the middle of t meets the bare trapezoids that hold its stretches.
		// Rounding may hide one for a few steps. Only a damaged index hides them for long.
		missed := 0
		for x := max(float64(left.X), at.Given.X-at.radius); x <= end; {
			floor, ceiling := space.Heights(left, right, x)
			reached := l.enterFromBare(at, t, geom.Point{X: x, Y: (floor + ceiling) / 2})
			if reached > x {
				missed = 0
			} else if missed++; missed > mostMissed {
				l.Fail(index.Invalid("the space without clearance"))
				return
			}
			x = max(reached, x+l.tie())
		}
	}
}

// farthestReached bounds the distance in the empty plane from a point to all that its paths
// have reached. In a closed courtyard that is far less than a large radius.
func (l *Locator) farthestReached(given geom.Point) float64 {
	bare := l.bare()
	p, farthest := convert(given, l.Space, bare.Space), 0.0
	for _, t := range l.confinement.front.Reached() {
		left, right := bare.Sides(t)
		across := max(p.X-float64(left.X), float64(right.X)-p.X)
		along := max(p.Y-float64(min(left.Lo, right.Lo)), float64(max(left.Hi, right.Hi))-p.Y)
		farthest = max(farthest, across+along)
	}
	return farthest/bare.Scale*l.Space.Scale + l.Space.Tolerance()
}

// enterFromBare adds the candidates in t that lie in the bare trapezoids at a point of t,
// and returns the x up to which those reach.
func (l *Locator) enterFromBare(at *Movable, t space.TrapID, inside geom.Point) (right float64) {
	bare, c := l.bare(), &l.confinement
	back := func(x, y int64) geom.Point {
		return convert(geom.Point{X: float64(x), Y: float64(y)}, bare.Space, l.Space)
	}
	p := convert(inside, l.Space, bare.Space)
	right = math.Inf(-1)
	c.traps = c.locator.Within(c.traps[:0], p.X, p.Y, bare.Tolerance()/16)
	for _, holder := range c.traps {
		leftWall, rightWall := bare.Sides(holder)
		from := origin{left: back(leftWall.X, 0).X, right: back(rightWall.X, 0).X}
		right = max(right, from.right)
		if !c.front.Reaches(holder) {
			continue
		}
		c.places = c.front.AppendStarts(c.places[:0], holder)
		for _, start := range c.places {
			from.at = back(start.X, start.Y)
			from.moved = float64(start.Cost) / bare.Scale * l.Space.Scale
			l.addNearest(at, t, from)
		}
	}
	return right
}
