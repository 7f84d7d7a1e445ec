package route

import (
	"math"
	"slices"

	"l1sp/internal/space"
)

// axis returns a shortest path along a way whose segments are axis-parallel except along
// slanted walls, and in which no stretch could give way to a single bend.
func (t *Tracer) axis(from, to *space.Place, w *way, first opening) []Point {
	t.sleeve.near = t.near
	t.sleeve.lay(from, to, w)
	t.pen.begin(from, t.sleeve.startX, first)
	t.pen.passAll(t.sleeve.legs)
	t.pen.finish(to)
	t.points = append(t.points[:0], t.trim(t.tidy(t.pen.points))...)

	// The beam has left no needless bend within the sleeve, but a single bend may also
	// pass an obstacle on its other side. It is sought from each end in turn.
	// A cut brings no new height and no new x, so a second round would find nothing.
	for range 2 {
		t.cutCorners()
		slices.Reverse(t.points)
	}
	return t.points
}

// trim drops a first or last segment that only rounding has made: its end lies level with
// a corner, but for a few steps.
func (t *Tracer) trim(points []Point) []Point {
	if len(points) > 2 && l1(points[0], points[1]) <= float64(t.near) {
		points = points[1:]
	}
	if n := len(points); n > 2 && l1(points[n-2], points[n-1]) <= float64(t.near) {
		points = points[:n-1]
	}
	return points
}

// cutCorners replaces stretches of t.points by a horizontal and a vertical segment where
// that is free and saves a bend or a slant.
//
//	           .-----* j                          * j
//	           | ###                        ###   |
//	i *--------'               i *----------------'
func (t *Tracer) cutCorners() {
	points, changed := t.points, false
	out := append(t.spare[:0], points[0])
	for i := 0; i < len(points)-1; {
		next := 1
		// The start of a horizontal segment has tried all that its end could.
		if i == 0 || points[i-1].Y != points[i].Y {
			if j, bend := t.farthestCorner(points[i:]); j > 0 {
				out = append(out, bend)
				next, changed = j, true
			}
		}
		i += next
		out = append(out, points[i])
	}
	if changed {
		t.points, t.spare = t.tidy(out), points
	} else {
		t.spare = out
	}
}

// farthestCorner returns the last point worth reaching from the first by such a pair of
// segments, or 0, and the bend between them.
func (t *Tracer) farthestCorner(points []Point) (farthest int, bend Point) {
	first := points[0]
	from := rayAt(first)
	if points[1].Y == first.Y {
		from = rayAt(points[1])
	}
	// front is as far along the ray as is known to be free.
	front, shot, slanted := from, false, false
	for j := 1; j < len(points); j++ {
		before, p := points[j-1], points[j]
		dx, dy := p.X-before.X, p.Y-before.Y
		// Once a shortest path turns back, no single bend is free.
		if dx*(before.X-first.X) < 0 || dy*(before.Y-first.Y) < 0 {
			break
		}
		slanted = slanted || math.Abs(dx) > 2*t.slack && math.Abs(dy) > 2*t.slack
		if j < 3 && !slanted {
			continue
		}
		goal := rayAt(p)
		heading := towards(from.x, goal.x)
		if !shot && goal.x != from.x {
			front, shot = t.headStart(from, heading), true
		}
		var meets bool
		switch {
		case front != from && short(goal.x, front.x, heading):
			meets = t.meetsUpright(from, goal)
		case t.shoot(&front, goal.x):
			meets = t.upright(front) == t.upright(goal)
		default:
			return farthest, bend
		}
		if meets {
			farthest, bend = j, Point{p.X, first.Y, p.trap}
		}
	}
	return farthest, bend
}

// headStart returns a ray moved as far as the cache can tell. It leaves a ray as it is if
// that is level with an end of the path, and so unlikely to come up again.
func (t *Tracer) headStart(r ray, heading space.Side) ray {
	w, onChord := t.wallAt(r)
	if y := float64(r.y); !onChord || y == t.points[0].Y || y == t.points[len(t.points)-1].Y {
		return r
	}
	return t.rays.lastChord(t.Atlas, w, r.y, heading)
}

// meetsUpright reports whether a ray that is known to get past the x of a point meets the
// upright of that point.
func (t *Tracer) meetsUpright(r, at ray) bool {
	// Near the ends of the upright, the ray may pass on the other side of a contact.
	const doubt = 2
	lo, hi := t.uprightEnds(at)
	switch {
	case lo+doubt < r.y && r.y < hi-doubt:
		return true
	case r.y < lo-doubt || hi+doubt < r.y:
		return false
	}
	return t.shoot(&r, at.x) && t.upright(r) == t.upright(at)
}

// stretch moves the ends of a path to the given points, and with each the segment that
// keeps the path axis-parallel. On the open plane they may lie beyond the box, and then
// nothing stands in between; elsewhere they differ by rounding at most.
func stretch(points []Point, from, to Point) {
	for _, end := range [...]Point{from, to} {
		first := points[0]
		for i := 0; first.X != end.X && i < len(points) && points[i].X == first.X; i++ {
			points[i].X = end.X
		}
		for i := 0; first.Y != end.Y && i < len(points) && points[i].Y == first.Y; i++ {
			points[i].Y = end.Y
		}
		slices.Reverse(points)
	}
}
