package route

import (
	"slices"

	"l1sp/internal/graph"
	"l1sp/internal/locate"
	"l1sp/internal/space"
)

// An axisPath is a shortest path whose segments are axis-parallel except along slanted walls,
// with what it takes to cut its corners.
type axisPath struct {
	points []Point
	// chords are those through the points. It is empty if they are not known.
	chords []chord
	rays   []cornerRay
}

// setPoints makes a path a copy of some points.
func (p *axisPath) setPoints(points []Point) {
	p.points = append(p.points[:0], points...)
	p.chords = p.chords[:0]
}

// axis returns the axis path along a way, which is valid until the next call.
func (t *Tracer) axis(from, to *space.Place, w *way, first firstSegment) []Point {
	t.followBeam(&t.single[0], from, to, w, first)
	t.cornerCutter.cutCorners(t.single[:])
	return t.single[0].points
}

// makeAxisPaths makes that of each planned place pair that has a way.
func (t *Tracer) makeAxisPaths() {
	t.axisPaths = slices.Grow(t.axisPaths[:0], len(t.placePairs))[:len(t.placePairs)]
	for i := range t.placePairs {
		t.expectAfter(i)
		t.axisPaths[i].setPoints(nil)
		if p := &t.placePairs[i]; !p.lost && p.length < graph.Far/2 {
			t.followBeam(&t.axisPaths[i], p.places[start], p.places[target], &p.way, vertically)
		}
	}
	t.cornerCutter.cutCorners(t.axisPaths)
}

// cutAtContacts returns an axis path, in place, with the corners cut that lead to another side of
// a contact at one of its ends.
func (t *Tracer) cutAtContacts(pair *locate.Pair, points []Point) []Point {
	for _, end := range [...]*locate.Point{&pair.From, &pair.To} {
		for i := 0; i < len(end.Places) && len(end.Places) > 1; i++ {
			at := &end.Places[i]
			if points[0].xy() != xyAt(at.X, at.Y) {
				continue
			}
			trial := &t.trial[0]
			trial.setPoints(points)
			trial.points[0].trap = at.Trap
			if t.cornerCutter.cutCorners(t.trial[:]); len(trial.points) < len(points) {
				points = append(points[:0], trial.points...)
			}
		}
		slices.Reverse(points)
	}
	return points
}

// followBeam sets a path to the one that a beam leaves along a way.
func (t *Tracer) followBeam(path *axisPath, from, to *space.Place, w *way, first firstSegment) {
	t.sleeve.near = t.near
	t.sleeve.lay(from, to, w)
	t.beamPath.begin(from, t.sleeve.startX, first)
	t.beamPath.passAll(t.sleeve.hourglasses)
	t.beamPath.finish(to)
	path.setPoints(t.trim(t.dropCollinear(t.beamPath.points)))
	t.cornerCutter.chordCache.expect(path.points)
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
