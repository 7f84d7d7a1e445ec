// Package oracle answers shortest-path questions by brute force, as the
// reference for tests. It shares no logic with the index, and takes only plain
// types from package geom. Every decision about exact input is made in exact
// arithmetic; only lengths are summed in floats. Time is cubic in the number
// of vertices, so it suits maps of up to a few hundred.
package oracle

import (
	"math"
	"math/big"
	"slices"

	"l1sp/internal/geom"
)

// A Space is the free space of a domain. It is not safe for concurrent use.
type Space struct {
	// Tolerance is how far a point may lie from free space and count as on it.
	Tolerance float64

	polygons  region
	obstacles bool
	within    region

	walls   []segment // meet only at their ends; free space is on the left
	corners []place   // the ends of the walls
	graph   [][]link  // by sector; made on first use
	sectors int
}

// New finds the free space of d, cut to the union of within if that is given.
func New(d geom.Domain, within ...geom.Polygon) *Space {
	s := &Space{polygons: newRegion(d.Polygons), obstacles: d.Obstacles, within: newRegion(within)}
	edges := append(s.polygons.edges(), s.within.edges()...)
	s.Tolerance = Tolerance(d)
	for _, piece := range pieces(edges) {
		// Pieces run rightward or straight up, so the forward nudge leads to
		// the left of all but those that rise.
		toLeft := forward
		if compareY(piece.a, piece.b) < 0 {
			toLeft = backward
		}
		middle := along(piece.a, piece.b, big.NewRat(1, 2))
		switch left, right := s.freeBeside(middle, toLeft), s.freeBeside(middle, -toLeft); {
		case left && !right:
			s.walls = append(s.walls, piece)
		case right && !left:
			s.walls = append(s.walls, segment{piece.b, piece.a})
		}
	}
	s.findCorners()
	return s
}

// Tolerance returns the error that the tool allows itself on d.
func Tolerance(d geom.Domain) float64 {
	var xs, ys []float64
	for _, polygon := range d.Polygons {
		for _, p := range slices.Concat(polygon.Rings...) {
			xs, ys = append(xs, p.X), append(ys, p.Y)
		}
	}
	if xs == nil {
		return 0
	}
	left, right, bottom, top := slices.Min(xs), slices.Max(xs), slices.Min(ys), slices.Max(ys)
	return 1e-9*max(right-left, top-bottom) + 1e-14*max(-left, right, -bottom, top)
}

// pieces cuts the edges wherever they meet and drops duplicates. Equal ends of
// the pieces are the same pointer.
func pieces(edges []segment) []segment {
	var points []*point
	for i, e := range edges {
		points = append(points, e.a)
		for _, f := range edges[:i] {
			if e.crosses(f) {
				points = append(points, e.crossing(f))
			}
		}
	}
	slices.SortFunc(points, compare)
	points = slices.CompactFunc(points, func(a, b *point) bool { return compare(a, b) == 0 })

	var all []segment
	seen := map[segment]bool{}
	for _, e := range edges {
		var last *point
		for _, p := range points {
			if !e.holds(p) && compare(p, e.a) != 0 && compare(p, e.b) != 0 {
				continue
			}
			if piece := (segment{last, p}); last != nil && !seen[piece] {
				seen[piece] = true
				all = append(all, piece)
			}
			last = p
		}
	}
	return all
}

// freeBeside tests a nudged point against the raw rings.
func (s *Space) freeBeside(p *point, n nudge) bool {
	return s.polygons.covers(p, n) != s.obstacles && (len(s.within) == 0 || s.within.covers(p, n))
}

// Empty reports whether no point is free.
func (s *Space) Empty() bool {
	return len(s.walls) == 0 && !s.Free(geom.Point{})
}

// Free reports whether p is in free space, or within the tolerance of it.
func (s *Space) Free(p geom.Point) bool {
	_, free := s.locate(p)
	return free
}

// Gap returns the L1 distance from p to the nearest free point.
func (s *Space) Gap(p geom.Point) float64 {
	if s.Free(p) {
		return 0
	}
	gap := math.Inf(1)
	for _, wall := range s.walls {
		d, _ := wall.nearest(p)
		gap = min(gap, d)
	}
	return gap
}

// Area returns the area of free space, which must be bounded.
func (s *Space) Area() float64 {
	twice := 0.0
	for _, wall := range s.walls {
		twice += (wall.a.X - wall.b.X) * (wall.a.Y + wall.b.Y)
	}
	return twice / 2
}
