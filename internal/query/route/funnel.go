package route

import (
	"slices"

	"l1sp/internal/space"
)

// An xy is a point as the funnel computes with it.
type xy struct{ X, Y float64 }

func xyAt(x, y int64) xy { return xy{float64(x), float64(y)} }

// A corner is a point of a taut path, with the boundary of the funnel from which it came.
type corner struct {
	xy
	boundary int
}

// turn is positive if a, b, c turn left. Differences of coordinates are exact, so it errs
// only for points within a step or two of a line, which dropCollinear then drops. The
// conversions forbid fused multiply-adds, so every platform rounds alike.
func turn(a, b, c xy) float64 {
	return float64((b.X-a.X)*(c.Y-a.Y)) - float64((b.Y-a.Y)*(c.X-a.X))
}

// sign returns 1 for the heading to the right, and -1 for that to the left.
func sign(heading space.Side) int64 { return 2*int64(heading) - 1 }

// A funnel pulls a path taut past vertices that come in one heading, in time linear in their
// number (Lee and Preparata, 1984). The path is settled up to the apex. From there, one
// boundary is the taut way to the last vertex of the ceiling, and one to the last of the floor.
//
//	                      .* upper boundary
//	               __..*'
//	*---*------* <:__
//	  path   apex    '*..
//	                     '* lower boundary
type funnel struct {
	path []corner
	// boundaries holds the apex, with the upper boundary after it and the lower one before it.
	boundaries []xy
}

const upper, lower = 0, 1

// pull appends to the path the taut way from one point to another, both included.
func (f *funnel) pull(from xy, vertices []reflexVertex, to xy, heading space.Side) {
	apex := len(vertices) + 1
	f.boundaries = slices.Grow(f.boundaries[:0], 2*apex+1)
	boundaries, path := f.boundaries[:2*apex+1], append(f.path, corner{xy: from})
	boundaries[apex] = from
	tips := [2]int{apex, apex}
	// Heading right, the upper boundary turns left only, and the lower one right.
	outwards := [2]float64{upper: float64(sign(heading)), lower: -float64(sign(heading))}
	for i := 0; i <= len(vertices); i++ {
		r, p := upper, to
		if i < len(vertices) {
			r, p = vertices[i].boundary()&1, vertices[i].xy()
		}
		tip, step, outward := tips[r], 1-2*r, outwards[r]
		for tip != apex && outward*turn(boundaries[tip-step], boundaries[tip], p) <= 0 {
			tip -= step
		}
		// Where p lies behind the other boundary, the apex moves along that.
		for tip == apex && apex != tips[1-r] && outward*turn(boundaries[apex], boundaries[apex-step], p) < 0 {
			apex -= step
			tip = apex
			path = append(path, corner{boundaries[apex], 1 - r})
		}
		tips[r] = tip + step
		boundaries[tip+step] = p
	}
	for _, p := range boundaries[apex+1 : tips[upper]+1] {
		path = append(path, corner{p, upper})
	}
	f.path = path
}
