package route

import "l1sp/internal/space"

// A post is a point round which a taut path may turn, or an end of the path.
type post struct{ X, Y float64 }

func postAt(x, y int64) post { return post{float64(x), float64(y)} }

// A corner is a point of a taut path, with the rim of the funnel from which it came.
type corner struct {
	post
	rim int
}

// turn is positive if a, b, c turn left. Differences of coordinates are exact, so it errs
// only for points within a step or two of a line, which tidy then drops. The conversions
// forbid fused multiply-adds, so every platform rounds alike.
func turn(a, b, c post) float64 {
	return float64((b.X-a.X)*(c.Y-a.Y)) - float64((b.Y-a.Y)*(c.X-a.X))
}

// sign returns 1 for the heading to the right, and -1 for that to the left.
func sign(heading space.Side) float64 { return 2*float64(heading) - 1 }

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
	rims [2][]post
	apex [2]int
	// forward is the sign of the heading.
	forward float64
	// Walls have no posts at or beyond these heights: the box round the open plane is
	// no obstacle.
	bottom, top int64
}

const upper, lower = 0, 1

func (a *Atlas) newFunnel() funnel {
	if a.open {
		return funnel{bottom: a.space.Min.Y, top: a.space.Max.Y}
	}
	return funnel{bottom: -1, top: space.MaxSteps + 1}
}

// start begins a new path.
func (f *funnel) start(from post, heading space.Side) {
	f.path = f.path[:0]
	f.resume(from, heading)
}

// resume takes a finished path straight to a point, and goes on from there.
func (f *funnel) resume(from post, heading space.Side) {
	f.path = append(f.path, corner{post: from})
	f.forward = sign(heading)
	for r := range f.rims {
		f.rims[r] = append(f.rims[r][:0], from)
		f.apex[r] = 0
	}
}

// add extends one rim to p.
func (f *funnel) add(r int, p post) {
	// Heading right, the upper rim turns left only, and the lower one right.
	outward := f.forward
	if r == lower {
		outward = -outward
	}
	rim, apex := f.rims[r], f.apex[r]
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
	f.rims[r] = append(rim[:last+1], p)
}

// addGate adds the ends of the opening that two facing walls share.
func (f *funnel) addGate(out, in *space.Wall) {
	if hi := min(out.Hi, in.Hi); hi < f.top {
		f.add(upper, postAt(in.X, hi))
	}
	if lo := max(out.Lo, in.Lo); lo > f.bottom {
		f.add(lower, postAt(in.X, lo))
	}
}

// addPosts adds the posts of a leg, in the order in which the path comes past them.
func (f *funnel) addPosts(l leg) {
	floor, ceiling := l.span().floor(), l.span().ceiling()
	i, k, step := 0, 0, 1
	if l.backward == 1 {
		i, k, step = len(floor)-1, len(ceiling)-1, -1
	}
	for range len(floor) + len(ceiling) {
		floorLeft, ceilingLeft := uint(i) < uint(len(floor)), uint(k) < uint(len(ceiling))
		if !ceilingLeft || floorLeft && f.forward*floor[i].X < f.forward*ceiling[k].X {
			f.add(lower, floor[i])
			i += step
		} else {
			f.add(upper, ceiling[k])
			k += step
		}
	}
}

// finish settles the path up to p.
func (f *funnel) finish(p post) {
	f.add(upper, p)
	for _, p := range f.rims[upper][f.apex[upper]+1:] {
		f.path = append(f.path, corner{p, upper})
	}
}
