package repair

import (
	"cmp"
	"math"
	"slices"

	"l1sp/internal/geom"
)

// Outline returns the boundary of the trapezoids' union, in the metric's
// coordinates, with free space on the left: outer rings run counter-clockwise
// and holes clockwise. Rings have no closing point and no vertex where they run
// straight on. Obstacles that touch share a ring. If the space is Open, one ring
// is the rectangle round the obstacles.
func (s *Decomposition) Outline() []geom.Ring { return s.outline(nil) }

// outline is Outline with the help of a slicing's sides, which may be nil.
func (s *Decomposition) outline(sides [][2]int32) []geom.Ring {
	next := s.successors()
	slack := outlineSlack(s.Tolerance, s.box())
	var rings []geom.Ring
	var points []geom.Point
	for first := range next {
		points = points[:0]
		for side := int32(first); next[side] >= 0; side, next[side] = next[side], -1 {
			if then := next[side]; sides == nil || sides[side/2][side%2] != sides[then/2][then%2] {
				_, end := s.ends(side)
				start, _ := s.ends(then)
				points = append(points, end, start)
			}
		}
		if ring := corners(points, slack); len(ring) >= 3 {
			rings = append(rings, slices.Clone(ring))
		}
	}
	return rings
}

// roundingShare is the share of the tolerance that covers the rounding of a corner.
const roundingShare = 1e-6

// outlineSlack returns how far rounding may have moved a corner within a box: a few
// parts in 10^16 of the input's largest coordinate, which may exceed the box's by
// the extent of the map.
func outlineSlack(tolerance float64, box geom.Box) float64 {
	return float64(roundingShare*tolerance) + float64(1e-15*box.Largest())
}

// ends returns the ends of a side, in the numbering and direction of successors.
func (s *Decomposition) ends(side int32) (start, end geom.Point) {
	t := &s.Trapezoids[side/2]
	left, right := s.Chords[t.Left.Chord].X, s.Chords[t.Right.Chord].X
	if side%2 == 0 {
		return geom.Point{X: left, Y: t.Left.Lo}, geom.Point{X: right, Y: t.Right.Lo}
	}
	return geom.Point{X: right, Y: t.Right.Hi}, geom.Point{X: left, Y: t.Left.Hi}
}

// successors links the sides of the trapezoids into cycles. Side 2i is the floor
// of trapezoid i, run to the right, and side 2i+1 its ceiling, run to the left.
// Round a chord, the side that arrives along one trapezoid leaves along the next
// one counter-clockwise: up those on its right, then down those on its left.
func (s *Decomposition) successors() []int32 {
	first := make([]int32, len(s.Chords)+1)
	for _, t := range s.Trapezoids {
		first[t.Left.Chord]++
		first[t.Right.Chord]++
	}
	for c := range s.Chords {
		first[c+1] += first[c]
	}
	leaving := make([]int32, 2*len(s.Trapezoids))
	for i, t := range slices.Backward(s.Trapezoids) {
		first[t.Right.Chord]--
		leaving[first[t.Right.Chord]] = int32(2*i + 1)
		first[t.Left.Chord]--
		leaving[first[t.Left.Chord]] = int32(2 * i)
	}
	next := make([]int32, len(leaving))
	for c := range s.Chords {
		sides := leaving[first[c]:first[c+1]]
		slices.SortFunc(sides, func(a, b int32) int {
			if a%2 != b%2 || a%2 == 0 {
				return cmp.Or(cmp.Compare(a%2, b%2), cmp.Compare(a, b))
			}
			u, v := s.Trapezoids[a/2].Right, s.Trapezoids[b/2].Right
			return cmp.Or(cmp.Compare(v.Lo, u.Lo), cmp.Compare(v.Hi, u.Hi), cmp.Compare(a, b))
		})
		for i, side := range sides {
			next[side^1] = sides[(i+1)%len(sides)]
		}
	}
	return next
}

// corners drops, in place, the points of a ring that lie within slack of the
// segment between their neighbours.
func corners(ring geom.Ring, slack float64) geom.Ring {
	straight := func(a, b, c geom.Point) bool {
		ux, uy, vx, vy := b.X-a.X, b.Y-a.Y, c.X-b.X, c.Y-b.Y
		if max(math.Abs(ux), math.Abs(uy)) <= slack || max(math.Abs(vx), math.Abs(vy)) <= slack {
			return true
		}
		return float64(ux*vx)+float64(uy*vy) > 0 &&
			math.Abs(float64(ux*vy)-float64(uy*vx)) <= slack*max(math.Abs(ux+vx), math.Abs(uy+vy))
	}
	kept := ring[:0]
	for _, p := range ring {
		switch n := len(kept); {
		case n > 0 && kept[n-1] == p:
		case n > 1 && straight(kept[n-2], kept[n-1], p):
			kept[n-1] = p
		default:
			kept = append(kept, p)
		}
	}
	for n := len(kept); n >= 3; n-- {
		switch {
		case straight(kept[n-2], kept[n-1], kept[0]):
			kept = kept[:n-1]
		case straight(kept[n-1], kept[0], kept[1]):
			kept = kept[1:]
		default:
			return kept
		}
	}
	return kept
}

// box is the bounding box of the trapezoids.
func (s *Decomposition) box() geom.Box {
	b := geom.NoBox()
	for _, t := range s.Trapezoids {
		b = b.Union(geom.Box{
			Min: geom.Point{X: s.Chords[t.Left.Chord].X, Y: min(t.Left.Lo, t.Right.Lo)},
			Max: geom.Point{X: s.Chords[t.Right.Chord].X, Y: max(t.Left.Hi, t.Right.Hi)},
		})
	}
	return b
}
