package route

import (
	"math"
	"slices"

	"l1sp/internal/vector"
)

// A cutter cuts the corners of drafts, on one goroutine. A beam leaves no needless bend within
// its sleeve, but a single bend may also pass an obstacle on its other side. So the cutter
// replaces a stretch by a horizontal and a vertical segment where that is free and saves a bend
// or a slant.
//
//	           .-----* j                          * j
//	           | ###                        ###   |
//	i *--------'               i *----------------'
type cutter struct {
	*Atlas
	screen *screen // nil until it pays
	chords chordCache
	volley volley
	shots  []*shot
	spare  []Point
}

// A probe is a shot from a point of a draft, which may meet the upright of a later one.
type probe struct {
	shot
	// point is the position of the first in the draft. No point before rival is worth reaching.
	point, rival int
}

// Within this many steps of the ends of an upright, a ray may pass on the other side of a contact.
const doubt = 2

// cutCorners leaves no stretch of the drafts that could give way to a single bend. It seeks those
// from each end in turn. A cut brings no new height and no new x, so a third round would find nothing.
func (c *cutter) cutCorners(drafts []draft) {
	if c.screen == nil {
		c.screen = c.screenFor(len(drafts))
	}
	for range 2 {
		c.shots = c.shots[:0]
		for i := range drafts {
			c.aim(&drafts[i])
		}
		c.volley.fire(c.Atlas, c.shots)
		for i := range drafts {
			d := &drafts[i]
			c.cut(d)
			slices.Reverse(d.points)
			slices.Reverse(d.uprights)
		}
	}
}

// aim sets the probes of a draft, and lists their shots.
func (c *cutter) aim(d *draft) {
	points := d.points
	if len(d.uprights) == 0 {
		d.uprights = c.chords.appendUprights(d.uprights, c.Atlas, points)
	}
	d.probes = d.probes[:0]
	for i := range len(points) - 1 {
		// The start of a horizontal segment tries all that its end could.
		if i > 0 && points[i-1].Y == points[i].Y {
			continue
		}
		rival := c.nextRival(d, i, i+1)
		if rival == len(points) {
			continue
		}
		from, x := rayAt(points[i+int(vector.Bit(points[i+1].Y == points[i].Y))]), int64(points[rival].X)
		if heading := towards(int64(points[i].X), x); !short(c.screen.limit(from, heading), x, heading) {
			d.probes = append(d.probes, probe{shot{from: from, heading: heading, common: i > 0}, i, rival})
		}
	}
	for i := range d.probes {
		c.shots = append(c.shots, &d.probes[i].shot)
	}
}

// nextRival returns the position of the first point, from the j-th on, that a ray from the i-th
// must be asked about. That is the number of points if there is none.
func (c *cutter) nextRival(d *draft, i, j int) int {
	// An upright that is too short rules a point out at less cost than a ray. So that a
	// long staircase takes linear time, the ray is still asked at this distance.
	const patience = 16
	points, uprights := d.points, d.uprights[:len(d.points)]
	first, y := points[i], int64(points[i].Y)
	for ; j < len(points); j++ {
		before, at := &points[j-1], &points[j]
		// Once a shortest path turns back, no single bend is free.
		if min((at.X-before.X)*(before.X-first.X), (at.Y-before.Y)*(before.Y-first.Y)) < 0 {
			break
		}
		if (j-i)%patience == 0 || uprights[j].holds(y, doubt) && c.saves(points, i, j) {
			return j
		}
	}
	return len(points)
}

// saves reports whether a single bend between two points would save a bend or a slant.
func (c *cutter) saves(points []Point, i, j int) bool {
	return j-i >= 3 || c.slanted(points[i], points[i+1]) || c.slanted(points[j-1], points[j])
}

func (a *Atlas) slanted(p, q Point) bool {
	return min(math.Abs(q.X-p.X), math.Abs(q.Y-p.Y)) > 2*a.slack
}

// cut replaces the stretches of a draft whose probes have met an upright.
func (c *cutter) cut(d *draft) {
	out, done := c.spare[:0], 0
	for i := range d.probes {
		p := &d.probes[i]
		if p.point < done {
			continue
		}
		if j := c.farthestCorner(d, p); j > 0 {
			bend := Point{d.points[j].X, d.points[p.point].Y, d.points[j].trap}
			out, done = append(append(out, d.points[done:p.point+1]...), bend), j
		}
	}
	if done > 0 {
		out = append(out, d.points[done:]...)
		d.points, d.uprights = append(d.points[:0], c.tidy(out)...), d.uprights[:0]
	}
	c.spare = out
}

// farthestCorner returns the position of the last point whose upright a probe meets, or 0.
func (c *cutter) farthestCorner(d *draft, p *probe) (last int) {
	for j := p.rival; j < len(d.points); j = c.nextRival(d, p.point, j+1) {
		at := rayAt(d.points[j])
		if short(p.limit, at.x, p.heading) {
			break
		}
		if d.uprights[j].holds(p.from.y, doubt) && c.meetsUpright(&p.shot, at, d.uprights[j]) {
			last = j
		}
	}
	return last
}

// meetsUpright reports whether a shot meets the upright of a point, which has about its height.
func (c *cutter) meetsUpright(s *shot, at ray, upright extent) bool {
	r := s.from
	switch {
	case !short(s.from.x, at.x, s.heading):
		// The point lies above or below the start.
	case !short(at.x, s.x, s.heading):
		// A ray that ends on the upright may end in a contact, on its far side.
		r.x, r.trap = s.x, s.trap
	case upright.holds(r.y, -doubt-1):
		return true
	}
	return c.shoot(&r, at.x) && c.upright(r) == c.upright(at)
}
