package plan

import (
	"slices"

	"l1sp/internal/geom"
)

// An Opening is what a door makes free.
type Opening struct {
	Polygons []geom.Polygon
	// Lines has the positions of the walls' lines that it cuts.
	Lines []int
	// Opens says that it takes away some wall. Otherwise DeadEnd tells a door that does
	// not get through what it lies on from one that lies on nothing.
	Opens, DeadEnd bool
}

func (o *Opening) add(ring geom.Ring) {
	o.Polygons, o.Opens = append(o.Polygons, polygonOf(ring)), true
}

// OpenPoint cuts an opening of a width into the wall nearest to a point.
func (w *Walls) OpenPoint(o *Opening, p geom.Point, width float64) {
	direction, found := w.directionNear(p, width)
	if !found {
		return
	}
	f := frameAlong(p, direction, w.pen.frame.Scale)
	f.Origin = f.ToUser(geom.Point{X: -width / 2})
	d := doorway{Walls: w, frame: f, length: width, slack: width / 2, endsAtJambs: true}
	d.cut(o)
	o.DeadEnd = o.DeadEnd || d.isOnBulk()
}

// OpenLine sweeps the pen along a door, and cuts through the wall that it lies on.
func (w *Walls) OpenLine(o *Opening, line geom.Ring) {
	width := 2 * w.pen.reach
	line = slices.Compact(slices.Clone(line))
	for s := range segmentsOf(line) {
		direction := s.direction()
		if s.a == s.b {
			direction = w.pen.frame.ToUser(geom.Point{X: 1})
		}
		f := frameAlong(s.a, direction, w.pen.frame.Scale)
		length := f.ToMetric(s.b).X
		// A line with bends is rather a path than a door, and must not cut what it passes.
		d := doorway{Walls: w, frame: f, length: length, slack: min(max(length/4, width), 2*width), linesOnly: !isStraight(line, w.pen)}
		before := len(o.Polygons)
		if d.cut(o) {
			continue
		}
		if len(o.Polygons) == before {
			d.cross(o)
		}
		o.Polygons = append(o.Polygons, polygonOf(w.pen.stroke(s.a, s.b)))
	}
}

// isStraight reports whether a line stays within a pen's reach of the segment between its ends.
func isStraight(line geom.Ring, pen *Pen) bool {
	chord := segment{line[0], line[len(line)-1]}
	return !slices.ContainsFunc(line, func(p geom.Point) bool {
		return chord.in(geom.Frame{Origin: p, Scale: pen.frame.Scale, Cos: 1}).distanceToOrigin() > pen.reach
	})
}

// cross handles a door that runs along no wall. If it ends in one, just short of the far
// face, it is prolonged to that.
func (d *doorway) cross(o *Opening) {
	reach := d.pen.reach
	shortfall := 6 * reach
	swept := run{face{y: -reach}, face{y: d.length + reach}}
	at := func(x float64) geom.Point { return d.frame.ToUser(geom.Point{X: x}) }
	for _, wall := range d.blockedRuns(quarterTurned(d.frame), 0, d.length+2*shortfall) {
		if wall.overlap(swept) <= 0 {
			continue
		}
		before, beyond := -wall.lo.y, wall.hi.y-d.length
		if before > shortfall && beyond > shortfall && !d.linesOnly {
			o.DeadEnd = true
			continue
		}
		o.Opens = true
		if max(before, beyond) > shortfall || d.linesOnly {
			continue
		}
		if before > 0 && wall.hi.y >= 0 {
			o.add(d.pen.stroke(at(wall.lo.y), at(0)))
		}
		if beyond > 0 && wall.lo.y <= d.length {
			o.add(d.pen.stroke(at(d.length), at(wall.hi.y)))
		}
	}
	o.DeadEnd = o.DeadEnd || d.isOnBulk()
	for _, i := range d.segmentTree.Meeting(userBox(d.frame, geom.Box{Max: geom.Point{X: d.length}}.Grown(reach))) {
		if from, to := d.segments[i].in(d.frame).clip(geom.Box{Max: geom.Point{X: d.length}}.Grown(reach)); from <= to {
			o.Lines = append(o.Lines, d.segments[i].line)
		}
	}
}

// isOnBulk reports whether the door's middle is near a polygon or the edge of the floor.
func (d *doorway) isOnBulk() bool {
	return slices.ContainsFunc(d.solids(d.frame, d.length/2, d.slack), func(s solid) bool { return s.material != sweptLine })
}
