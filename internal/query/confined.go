package query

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
func (m *Index) openBare(f *index.File) *bareSpace {
	if !space.Has(f, build.BarePrefix) {
		return nil
	}
	s, err := space.Open(f, build.BarePrefix)
	if m.fail(err); err != nil {
		return nil
	}
	return &bareSpace{s, wavefront.NewGraph(s)}
}

// confinement is a solver's memory for confined points.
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

// isFreeWithoutClearance leaves the places of a point in the bare space in s.confinement.
func (s *Solver) isFreeWithoutClearance(given geom.Point) bool {
	bare, c := s.bare(), &s.confinement
	if bare == nil {
		return false
	}
	if c.front == nil {
		c.locator, c.front = space.Locator{Space: bare.Space}, bare.graph.NewFront()
	}
	p := convert(given, s.space, bare.Space)
	c.places = c.locator.Near(c.places[:0], p.X, p.Y, 0)
	return len(c.places) > 0
}

// gatherAlongPaths adds the candidates of a confined point that are within its radius.
func (s *Solver) gatherAlongPaths(at *locatedPoint) {
	bare, c := s.bare(), &s.confinement
	s.isFreeWithoutClearance(at.given)
	const longest = 1 << 59
	limit := min(at.radius*s.unit*bare.Scale, longest)
	_ = c.front.Spread(context.Background(), c.places, int64(limit)+1) // fails only with its context
	s.nearby = s.locator.Within(s.nearby[:0], at.given.X, at.given.Y, min(at.radius, s.farthestReached(at.given)))
	for _, t := range s.nearby {
		left, right := s.space.Sides(t)
		end := min(float64(right.X), at.given.X+at.radius)
		// A line along the middle of t meets the bare trapezoids that hold its stretches.
		for x := max(float64(left.X), at.given.X-at.radius); x <= end; {
			floor, ceiling := space.Heights(left, right, x)
			x = max(s.enterFromBare(at, t, geom.Point{X: x, Y: (floor + ceiling) / 2}), x+s.tie())
		}
	}
}

// farthestReached bounds the distance in the empty plane from a point to all that its paths
// have reached. In a closed courtyard that is far less than a large radius.
func (s *Solver) farthestReached(given geom.Point) float64 {
	bare := s.bare()
	p, farthest := convert(given, s.space, bare.Space), 0.0
	for _, t := range s.confinement.front.Reached() {
		left, right := bare.Sides(t)
		across := max(p.X-float64(left.X), float64(right.X)-p.X)
		along := max(p.Y-float64(min(left.Lo, right.Lo)), float64(max(left.Hi, right.Hi))-p.Y)
		farthest = max(farthest, across+along)
	}
	return farthest/bare.Scale*s.space.Scale + s.space.Tolerance()
}

// enterFromBare adds the candidates in t that lie in the bare trapezoids at a point of t,
// and returns the x up to which those reach.
func (s *Solver) enterFromBare(at *locatedPoint, t space.TrapID, inside geom.Point) (right float64) {
	bare, c := s.bare(), &s.confinement
	back := func(x, y int64) geom.Point {
		return convert(geom.Point{X: float64(x), Y: float64(y)}, bare.Space, s.space)
	}
	p := convert(inside, s.space, bare.Space)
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
			from.moved = float64(start.Cost) / bare.Scale * s.space.Scale
			s.addNearest(at, t, from)
		}
	}
	return right
}
