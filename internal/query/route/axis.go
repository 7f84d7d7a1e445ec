package route

import (
	"slices"

	"l1sp/internal/graph"
	"l1sp/internal/space"
)

// A draft is an axis path in the making: a shortest path along a way whose segments are
// axis-parallel except along slanted walls.
type draft struct {
	points []Point
	// uprights are those of the points, while corners are cut. It is empty if they are not known.
	uprights []extent
	probes   []probe
}

// axis returns the axis path along a way, which is valid until the next call.
func (t *Tracer) axis(from, to *space.Place, w *way, first opening) []Point {
	t.sketch(&t.single[0], from, to, w, first)
	t.cutter.cutCorners(t.single[:])
	return t.single[0].points
}

// draftAll makes the axis path of each planned trip that has a way.
func (t *Tracer) draftAll() {
	t.drafts = slices.Grow(t.drafts[:0], len(t.trips))[:len(t.trips)]
	for i := range t.trips {
		t.expectAfter(i)
		t.drafts[i].points = t.drafts[i].points[:0]
		if trip := &t.trips[i]; !trip.lost && trip.length < graph.Far/2 {
			t.sketch(&t.drafts[i], trip.places[start], trip.places[target], &trip.way, vertically)
		}
	}
	t.cutter.cutCorners(t.drafts)
}

// cutAtContacts returns an axis path, in place, with the corners cut that lead to another side of
// a contact at one of its ends.
func (t *Tracer) cutAtContacts(pair *Pair, points []Point) []Point {
	for _, end := range [...]*End{&pair.From, &pair.To} {
		for i := 0; i < len(end.Places) && len(end.Places) > 1; i++ {
			at := &end.Places[i]
			if points[0].xy() != xyAt(at.X, at.Y) {
				continue
			}
			d := &t.trial[0]
			d.points, d.uprights = append(d.points[:0], points...), d.uprights[:0]
			d.points[0].trap = at.Trap
			if t.cutter.cutCorners(t.trial[:]); len(d.points) < len(points) {
				points = append(points[:0], d.points...)
			}
		}
		slices.Reverse(points)
	}
	return points
}

// sketch sets a draft to the path that a beam leaves along a way.
func (t *Tracer) sketch(d *draft, from, to *space.Place, w *way, first opening) {
	t.sleeve.near = t.near
	t.sleeve.lay(from, to, w)
	t.pen.begin(from, t.sleeve.startX, first)
	t.pen.passAll(t.sleeve.legs)
	t.pen.finish(to)
	d.points = append(d.points[:0], t.trim(t.tidy(t.pen.points))...)
	d.uprights = d.uprights[:0]
	t.cutter.chords.expect(t.Atlas, d.points)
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
