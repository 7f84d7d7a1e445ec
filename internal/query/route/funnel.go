package route

import (
	"slices"

	"l1sp/internal/space"
)

// An xy is a point as the funnel computes with it.
type xy struct{ X, Y float64 }

func xyAt(x, y int64) xy { return xy{float64(x), float64(y)} }

// A corner is a point of a taut path, with the rim of the funnel from which it came.
type corner struct {
	xy
	rim int
}

func (c corner) post() post {
	if c.rim == lower {
		return floorPost(int64(c.X), int64(c.Y))
	}
	return ceilingPost(int64(c.X), int64(c.Y))
}

// turn is positive if a, b, c turn left. Differences of coordinates are exact, so it errs
// only for points within a step or two of a line, which tidy then drops. The conversions
// forbid fused multiply-adds, so every platform rounds alike.
func turn(a, b, c xy) float64 {
	return float64((b.X-a.X)*(c.Y-a.Y)) - float64((b.Y-a.Y)*(c.X-a.X))
}

// sign returns 1 for the heading to the right, and -1 for that to the left.
func sign(heading space.Side) int64 { return 2*int64(heading) - 1 }

// A funnel pulls a path taut past posts that come in one heading, in time linear in their
// number (Lee and Preparata, 1984). The path is settled up to the apex. From there, one
// rim is the taut way to the last post of the ceiling, and one to the last of the floor.
//
//	                      .* upper rim
//	               __..*'
//	*---*------* <:__
//	  path   apex    '*..
//	                     '* lower rim
type funnel struct {
	path []corner
	// rims holds the apex, with the upper rim after it and the lower one before it.
	rims []xy
}

const upper, lower = 0, 1

// pull appends to the path the taut way from one point to another, both included.
func (f *funnel) pull(from xy, posts []post, to xy, heading space.Side) {
	apex := len(posts) + 1
	f.rims = slices.Grow(f.rims[:0], 2*apex+1)
	rims, path := f.rims[:2*apex+1], append(f.path, corner{xy: from})
	rims[apex] = from
	tips := [2]int{apex, apex}
	// Heading right, the upper rim turns left only, and the lower one right.
	outwards := [2]float64{upper: float64(sign(heading)), lower: -float64(sign(heading))}
	for i := 0; i <= len(posts); i++ {
		r, p := upper, to
		if i < len(posts) {
			r, p = posts[i].rim()&1, posts[i].xy()
		}
		tip, step, outward := tips[r], 1-2*r, outwards[r]
		for tip != apex && outward*turn(rims[tip-step], rims[tip], p) <= 0 {
			tip -= step
		}
		// Where p lies behind the other rim, the apex moves along that.
		for tip == apex && apex != tips[1-r] && outward*turn(rims[apex], rims[apex-step], p) < 0 {
			apex -= step
			tip = apex
			path = append(path, corner{rims[apex], 1 - r})
		}
		tips[r] = tip + step
		rims[tip+step] = p
	}
	for _, p := range rims[apex+1 : tips[upper]+1] {
		path = append(path, corner{p, upper})
	}
	f.path = path
}
