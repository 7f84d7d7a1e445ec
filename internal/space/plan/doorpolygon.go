package plan

import (
	"slices"

	"l1sp/internal/geom"
)

// OpenPolygon adds a door that is a polygon. If that covers most of a wall's thickness, the
// rest is cut too.
func (w *Walls) OpenPolygon(o *Opening, door geom.Polygon) {
	o.Polygons = append(o.Polygons, door)
	scale := w.pen.frame.Scale
	var longest segment
	for edge := range edgesOf(door.Rings[0]) {
		if norm(edge.direction().Scaled(scale)) > norm(longest.direction().Scaled(scale)) {
			longest = edge
		}
	}
	if longest.a == longest.b {
		return
	}
	f := frameAlong(longest.a, longest.direction(), scale)
	f.Origin = f.ToUser(geom.BoxOf(toFrame(f, door.Rings[0])).Centre())
	box := geom.BoxOf(toFrame(f, door.Rings[0]))
	for _, i := range w.segmentTree.Meeting(polygonBox(door)) {
		if from, to := w.segments[i].in(f).clip(box.Grown(w.pen.reach)); from <= to {
			o.Lines = append(o.Lines, w.segments[i].line)
		}
	}
	// The wall may run along either side of the door.
	if !w.finishCut(o, door, f) && !w.finishCut(o, door, quarterTurned(f)) {
		o.Opens = o.Opens || w.blocksAny(door, f) || w.blocksAny(door, quarterTurned(f))
	}
}

// A bite is the part of a wall that a polygon covers, along one vertical line.
type bite struct{ wall, door run }

// rest returns the thickness of wall that is left on the worse side.
func (b bite) rest() float64 { return max(b.door.lo.y-b.wall.lo.y, b.wall.hi.y-b.door.hi.y) }

// biteAt finds the wall that the middle of a polygon lies in, along the vertical line at x.
func (w *Walls) biteAt(door geom.Polygon, f geom.Frame, x, depth float64) (bite, bool) {
	own := polygonRuns(door, f, x)
	if len(own) != 1 {
		return bite{}, false
	}
	for _, wall := range united(w.blockedRuns(f, x, depth), own[0].length()/4) { // the leaves of a wall may lie a little apart
		if wall.distanceTo((own[0].lo.y+own[0].hi.y)/2) <= own[0].length()/16 {
			return bite{wall, own[0]}, wall.length() <= depth/2 && wall.lo.edge.isLevel() && wall.hi.edge.isLevel()
		}
	}
	return bite{}, false
}

// finishCut reports whether a polygon, which is centred in a frame, lies on a wall along the
// x axis, and cuts what it leaves of that wall.
func (w *Walls) finishCut(o *Opening, door geom.Polygon, f geom.Frame) bool {
	box := geom.BoxOf(toFrame(f, door.Rings[0]))
	width, depth := box.Max.X-box.Min.X, 4*box.Extent()
	middle, found := w.biteAt(door, f, 0, depth)
	if !found {
		return false
	}
	// A niche in something thick is no door, and stays as it is drawn.
	allowed := middle.wall.overlap(middle.door) / 10
	switch isSealed := middle.wall.lo.y < middle.door.lo.y && middle.door.hi.y < middle.wall.hi.y; {
	case isSealed && middle.wall.length() <= width:
		allowed = width
	case middle.wall.length() <= width/2:
		allowed = middle.wall.overlap(middle.door) * 9 / 8
	}
	if middle.rest() > allowed {
		o.DeadEnd = o.DeadEnd || middle.wall.length() <= width
		return middle.wall.length() <= width
	}
	o.Opens = true
	rests := []float64{middle.rest()}
	for _, x := range []float64{float64(0.9 * box.Min.X), float64(0.9 * box.Max.X)} {
		if side, found := w.biteAt(door, f, x, depth); found {
			rests = append(rests, side.rest())
		}
	}
	const noise = 1e-9
	if worst := slices.Max(rests); worst <= noise*width || worst > allowed && middle.rest() < 0 {
		return true
	}
	// The jambs are where the polygon's sides cross its middle line.
	for _, jambs := range polygonRuns(door, quarterTurned(f), 0) {
		d := doorway{Walls: w, frame: f, length: jambs.length(), endsAtJambs: true}
		d.frame.Origin = f.ToUser(geom.Point{X: jambs.lo.y})
		d.cutLines(o, middle.wall)
		o.add(toUser(f, through(middle.wall, jambs.lo.y, jambs.hi.y)))
	}
	return true
}

// blocksAny reports whether something blocks a part of a polygon, on one of some vertical lines.
func (w *Walls) blocksAny(p geom.Polygon, f geom.Frame) bool {
	box := geom.BoxOf(toFrame(f, p.Rings[0]))
	for _, x := range scanLines(box) {
		own := polygonRuns(p, f, x)
		for _, wall := range w.blockedRuns(f, x, box.Largest()) {
			if slices.ContainsFunc(own, func(r run) bool { return r.overlap(wall) > 1e-9*box.Extent() }) {
				return true
			}
		}
	}
	return false
}
