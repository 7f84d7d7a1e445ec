package plan

import (
	"context"
	"math"

	"l1sp/internal/geom"
	"l1sp/internal/space/repair"
)

// FreeSpace finds the free points of a storey before it has an index.
type FreeSpace struct {
	*repair.Decomposition
	tree  BoxTree  // of the trapezoids
	fence geom.Box // round all of them
}

// NewFreeSpace cuts a domain into trapezoids, as its build will.
func NewFreeSpace(ctx context.Context, d geom.Domain, opt repair.Options) (*FreeSpace, error) {
	cut, _, err := repair.Cut(ctx, d, opt)
	if err != nil {
		return nil, err
	}
	cut.WithoutClearance = nil
	s := &FreeSpace{Decomposition: cut, fence: geom.NoBox()}
	s.tree = NewBoxTree(cut.Trapezoids, func(t repair.Trapezoid) geom.Box {
		box := geom.BoxOf(s.corners(t))
		s.fence = s.fence.Union(box)
		return box
	})
	return s, nil
}

// corners returns those of a trapezoid, counter-clockwise from the bottom left.
func (s *FreeSpace) corners(t repair.Trapezoid) geom.Ring {
	left, right := s.Chords[t.Left.Chord].X, s.Chords[t.Right.Chord].X
	return geom.Ring{{X: left, Y: t.Left.Lo}, {X: right, Y: t.Right.Lo}, {X: right, Y: t.Right.Hi}, {X: left, Y: t.Left.Hi}}
}

// Holds reports whether a point is free.
func (s *FreeSpace) Holds(p geom.Point) bool {
	q := s.Frame.ToMetric(p)
	if s.Open && !s.fence.Contains(q) {
		return true
	}
	margin := s.Tolerance / 4
	for _, i := range s.tree.Meeting(geom.Box{Min: q, Max: q}.Grown(margin)) {
		if nearestIn(s.corners(s.Trapezoids[i]), q).L1(q) <= margin {
			return true
		}
	}
	return false
}

// Near returns a free point that is about the nearest to p, among those that lie no farther
// than a radius along either axis and that pass a test.
func (s *FreeSpace) Near(p geom.Point, radius float64, passes func(geom.Point) bool) (near geom.Point, found bool) {
	if s.Holds(p) && passes(p) {
		return p, true
	}
	q := s.Frame.ToMetric(p)
	window := geom.Box{Min: q, Max: q}.Grown(radius)
	least := math.Inf(1)
	for _, i := range s.tree.Meeting(window) {
		corners := s.corners(s.Trapezoids[i])
		nearest := nearestIn(corners, q)
		// A step inward keeps the point free in a build whose projection differs a little.
		centre := segment{segment{corners[0], corners[2]}.at(0.5), segment{corners[1], corners[3]}.at(0.5)}.at(0.5)
		inward := segment{nearest, centre}
		candidate := inward.at(min(1, radius/256/max(nearest.L1(centre), s.Tolerance)))
		if d := candidate.L1(q); d < least && window.Contains(nearest) && passes(s.Frame.ToUser(candidate)) {
			least, near, found = d, s.Frame.ToUser(candidate), true
		}
	}
	return near, found
}

// nearestIn returns a point of a trapezoid that is near p, and p itself if it lies inside.
func nearestIn(corners geom.Ring, p geom.Point) geom.Point {
	floor, ceiling := segment{corners[0], corners[1]}, segment{corners[3], corners[2]}
	if floor.a.X <= p.X && p.X <= floor.b.X && floor.yAt(p.X) <= p.Y && p.Y <= ceiling.yAt(p.X) {
		return p
	}
	nearest := corners[0]
	for edge := range edgesOf(corners) {
		if d := edge.direction(); dot(d, d) > 0 {
			foot := edge.at(min(max(dot(p.Sub(edge.a), d)/dot(d, d), 0), 1))
			if norm(foot.Sub(p)) < norm(nearest.Sub(p)) {
				nearest = foot
			}
		}
	}
	return nearest
}
