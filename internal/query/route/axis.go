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
	p := probe{from: rayAt(first)}
	if points[1].Y == first.Y {
		p.from = rayAt(points[1])
	}
	slanted := false
	for j := 1; j < len(points) && !p.blocked; j++ {
		before, at := points[j-1], points[j]
		dx, dy := at.X-before.X, at.Y-before.Y
		// Once a shortest path turns back, no single bend is free.
		if dx*(before.X-first.X) < 0 || dy*(before.Y-first.Y) < 0 {
			break
		}
		slanted = slanted || math.Abs(dx) > 2*t.slack && math.Abs(dy) > 2*t.slack
		if (j >= 3 || slanted) && t.meetsUpright(&p, rayAt(at)) {
			farthest, bend = j, Point{at.X, first.Y, at.trap}
		}
	}
	return farthest, bend
}

// A probe is a ray that is asked about one upright after another, each no nearer than the last.
type probe struct {
	from ray
	// front is as far as the ray is known to be free, once it is launched. If the cache
	// knew the ray, it does not get past limit.
	front            ray
	limit            int64
	launched, cached bool
	// blocked says that the ray ends before the last upright.
	blocked bool
}

// launch asks the cache how far a probe gets. A ray that is level with an end of the path
// is unlikely to come up again, and is shot only as far as needed.
func (t *Tracer) launch(p *probe, heading space.Side) {
	p.front, p.launched = p.from, true
	w, onChord := t.wallAt(p.from)
	if y := float64(p.from.y); onChord && y != t.points[0].Y && y != t.points[len(t.points)-1].Y {
		p.front, p.limit = t.rays.lastChord(t.Atlas, w, p.from.y, heading)
		p.cached = true
	}
}

// meetsUpright reports whether a probe meets the upright of a point.
func (t *Tracer) meetsUpright(p *probe, at ray) bool {
	if at.x == p.from.x {
		return t.upright(p.from) == t.upright(at)
	}
	heading := towards(p.from.x, at.x)
	if !p.launched {
		t.launch(p, heading)
	}
	if p.cached && short(p.limit, at.x, heading) {
		p.blocked = true
		return false
	}
	// Near the ends of the upright, the ray may pass on the other side of a contact.
	const doubt = 2
	lo, hi := t.rays.uprightEnds(t.Atlas, at)
	if p.from.y < lo-doubt || hi+doubt < p.from.y {
		return false
	}
	if !short(at.x, p.front.x, heading) {
		p.blocked = !t.shoot(&p.front, at.x)
		return !p.blocked && t.upright(p.front) == t.upright(at)
	}
	if lo+doubt < p.from.y && p.from.y < hi-doubt {
		return true
	}
	r := p.from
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
