package route

import (
	"math"
	"slices"

	"l1sp/internal/space"
	"l1sp/internal/vector"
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
	t.uprights = t.chords.appendUprights(t.uprights[:0], t.Atlas, t.points)
	if t.cutCorners() {
		t.uprights = t.chords.appendUprights(t.uprights[:0], t.Atlas, t.points)
	}
	slices.Reverse(t.points)
	slices.Reverse(t.uprights)
	t.cutCorners()
	slices.Reverse(t.points)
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
// that is free and saves a bend or a slant. It reports whether there were any.
//
//	           .-----* j                          * j
//	           | ###                        ###   |
//	i *--------'               i *----------------'
func (t *Tracer) cutCorners() bool {
	points, changed := t.points, false
	out := append(t.spare[:0], points[0])
	for i := 0; i < len(points)-1; {
		next := 1
		// The start of a horizontal segment has tried all that its end could.
		if i == 0 || points[i-1].Y != points[i].Y {
			if j, bend := t.farthestCorner(points[i:], t.uprights[i:]); j > 0 {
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
	return changed
}

// farthestCorner returns the last point worth reaching from the first by such a pair of
// segments, or 0, and the bend between them.
func (t *Tracer) farthestCorner(points []Point, uprights []extent) (farthest int, bend Point) {
	// An upright that is too short rules a point out at less cost than a ray. So that a
	// long staircase takes linear time, the ray still follows at this distance.
	const patience = 16
	first := points[0]
	p := probe{from: rayAt(points[vector.Bit(points[1].Y == first.Y)])}
	p.front = p.from
	for j := 1; j < len(points) && !p.blocked; j++ {
		before, at := &points[j-1], &points[j]
		// Once a shortest path turns back, no single bend is free.
		if min((at.X-before.X)*(before.X-first.X), (at.Y-before.Y)*(before.Y-first.Y)) < 0 {
			break
		}
		switch {
		case j%patience == 0 && !t.reaches(&p, int64(at.X)):
		case !uprights[j].holds(p.from.y, doubt):
		case (j >= 3 || t.slanted(points[0], points[1]) || t.slanted(*before, *at)) && t.meetsUpright(&p, rayAt(*at), uprights[j]):
			farthest, bend = j, Point{at.X, first.Y, at.trap}
		}
	}
	return farthest, bend
}

func (a *Atlas) slanted(p, q Point) bool {
	return min(math.Abs(q.X-p.X), math.Abs(q.Y-p.Y)) > 2*a.slack
}

// A probe is a ray that is asked about one upright after another, each no nearer than the last.
type probe struct {
	// front is as far as the ray is known to be free.
	from, front ray
	// blocked says that the ray ends before the last upright.
	blocked bool
}

// Within this many steps of the ends of an upright, a ray may pass on the other side of a contact.
const doubt = 2

// reaches reports whether a probe gets to x.
func (t *Tracer) reaches(p *probe, x int64) bool {
	if heading := towards(p.from.x, x); x != p.from.x && short(p.front.x, x, heading) {
		p.blocked = !t.shoot(&p.front, x, sign(heading)*(space.MaxSteps+1))
	}
	return !p.blocked
}

// meetsUpright reports whether a probe meets the upright of a point.
func (t *Tracer) meetsUpright(p *probe, at ray, upright extent) bool {
	if at.x == p.from.x {
		return t.upright(p.from) == t.upright(at)
	}
	if !t.reaches(p, at.x) {
		return false
	}
	if upright.holds(p.from.y, -doubt-1) {
		return true
	}
	r := p.from
	return t.shoot(&r, at.x, at.x) && t.upright(r) == t.upright(at)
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
