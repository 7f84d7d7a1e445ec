package route

import "l1sp/internal/space"

// A post is a corner of the floor or of the ceiling, round which a taut path may turn.
type post struct {
	x int64
	// mark is the height of a floor post, and the complement of that of a ceiling post,
	// which is negative.
	mark int64
}

func floorPost(x, y int64) post   { return post{x, y} }
func ceilingPost(x, y int64) post { return post{x, ^y} }

// flip turns a mark into a height and back, by exclusive or.
func (p post) flip() int64 { return p.mark >> 63 }

func (p post) rim() int { return lower + int(p.flip()) }
func (p post) xy() xy   { return xyAt(p.x, p.mark^p.flip()) }

// push returns the height nearest to y that passes over a floor post, or under a ceiling post.
func (p post) push(y int64) int64 { return max(y^p.flip(), p.mark) ^ p.flip() }

// An xy is a point as the funnel computes with it.
type xy struct{ X, Y float64 }

func xyAt(x, y int64) xy { return xy{float64(x), float64(y)} }

// A corner is a point of a taut path, with the rim of the funnel from which it came.
type corner struct {
	xy
	rim int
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
	// path ends with the apex.
	path []corner
	// rims[r][apex[r]:] is the upper or the lower rim, from the apex on.
	rims [2][]xy
	apex [2]int
	// outward is the sign of the turns of each rim. Heading right, the upper rim turns
	// left only, and the lower one right.
	outward [2]float64
}

const upper, lower = 0, 1

// start takes the finished path straight to a point, and goes on from there.
func (f *funnel) start(from xy, heading space.Side) {
	f.path = append(f.path, corner{xy: from})
	f.outward = [2]float64{upper: float64(sign(heading)), lower: -float64(sign(heading))}
	for r := range f.rims {
		f.rims[r] = append(f.rims[r][:0], from)
		f.apex[r] = 0
	}
}

// add extends one rim to p.
func (f *funnel) add(r int, p xy) {
	rim, apex, outward := f.rims[r], f.apex[r], f.outward[r]
	last := len(rim) - 1
	for last > apex && outward*turn(rim[last-1], rim[last], p) <= 0 {
		last--
	}
	if last == apex {
		// Where p lies behind the other rim, the apex moves along that.
		other, k := f.rims[1-r], f.apex[1-r]
		for k+1 < len(other) && outward*turn(other[k], other[k+1], p) < 0 {
			k++
			f.path = append(f.path, corner{other[k], 1 - r})
		}
		f.apex[1-r] = k
		rim[apex] = other[k]
	}
	f.rims[r] = f.rims[r][:last+1]
	f.rims[r] = append(f.rims[r], p)
}

// finish settles the path up to p.
func (f *funnel) finish(p xy) {
	f.add(upper, p)
	for _, p := range f.rims[upper][f.apex[upper]+1:] {
		f.path = append(f.path, corner{p, upper})
	}
}
