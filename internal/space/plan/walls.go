package plan

import (
	"math"

	"l1sp/internal/geom"
)

// Walls are all that a door can cut through.
type Walls struct {
	pen            *Pen
	openPlane      bool
	floor, blocked []geom.Polygon
	segments       []wallSegment

	floorTree, blockedTree, segmentTree BoxTree
}

// A wallSegment is a part of a wall that is drawn as a line.
type wallSegment struct {
	segment
	line int // the position of that line
}

// NewWalls returns the walls of a domain, and those that a pen makes of lines. The
// domain's opened polygons are left out.
func NewWalls(d geom.Domain, lines []geom.Ring, pen *Pen) *Walls {
	w := &Walls{pen: pen, openPlane: d.Obstacles, floor: d.Polygons, blocked: d.Blocked}
	if d.Obstacles {
		w.floor, w.blocked = nil, append(d.Polygons[:len(d.Polygons):len(d.Polygons)], d.Blocked...)
	}
	for i, line := range lines {
		for s := range segmentsOf(line) {
			w.segments = append(w.segments, wallSegment{s, i})
		}
	}
	w.floorTree = NewBoxTree(w.floor, polygonBox)
	w.blockedTree = NewBoxTree(w.blocked, polygonBox)
	w.segmentTree = NewBoxTree(w.segments, func(s wallSegment) geom.Box { return geom.BoxOf(pen.stroke(s.a, s.b)) })
	return w
}

// A material is what blocks a run.
type material uint8

// The materials, in the order in which they are taken for the wall that a door lies on.
const (
	sweptLine material = iota
	blockedPolygon
	noFloor
)

// A solid is a run that one thing blocks. Solids may overlap.
type solid struct {
	run
	material material
}

// solids returns what blocks the vertical line at x in a frame, as far as depth from the
// x axis. Beyond that they may be wrong.
func (w *Walls) solids(f geom.Frame, x, depth float64) (solids []solid) {
	add := func(m material, runs []run) {
		for _, r := range runs {
			if r.distanceTo(0) <= depth {
				solids = append(solids, solid{r, m})
			}
		}
	}
	box := userBox(f, geom.Box{Min: geom.Point{X: x, Y: -depth}, Max: geom.Point{X: x, Y: depth}})
	for _, i := range w.segmentTree.Meeting(box) {
		add(sweptLine, w.strokeRuns(w.segments[i].segment, f, x))
	}
	for _, i := range w.blockedTree.Meeting(box) {
		add(blockedPolygon, polygonRuns(w.blocked[i], f, x))
	}
	if !w.openPlane {
		var floor []run
		for _, i := range w.floorTree.Meeting(box) {
			floor = append(floor, polygonRuns(w.floor[i], f, x)...)
		}
		add(noFloor, without([]run{wholeLine}, united(floor, 0)))
	}
	return solids
}

// strokeRuns returns the run of a swept segment. Both its faces carry the segment's
// direction, which that of a corner of the pen would hide.
func (w *Walls) strokeRuns(s segment, f geom.Frame, x float64) []run {
	runs := appendRingRuns(nil, w.pen.stroke(s.a, s.b), f, x)
	along := s.in(f).direction()
	for i := range runs {
		for _, side := range []*face{&runs[i].lo, &runs[i].hi} {
			at := geom.Point{X: x, Y: side.y}
			side.edge = segment{at.Sub(along), at.Add(along)}
		}
	}
	return runs
}

// blockedRuns returns the union of the solids.
func (w *Walls) blockedRuns(f geom.Frame, x, depth float64) []run {
	var runs []run
	for _, s := range w.solids(f, x, depth) {
		runs = append(runs, s.run)
	}
	return united(runs, 0)
}

// directionNear returns that of the wall nearest to a point, within a distance. A wall
// that is a line goes before the edge of a polygon.
func (w *Walls) directionNear(p geom.Point, distance float64) (direction geom.Point, found bool) {
	f := geom.Frame{Origin: p, Scale: w.pen.frame.Scale, Cos: 1}
	box := userBox(f, geom.Box{}.Grown(distance))
	least := math.Inf(1)
	try := func(s segment, allowed float64) {
		if d := s.in(f).distanceToOrigin(); d < least && d <= allowed && s.a != s.b {
			least, direction, found = d, s.direction(), true
		}
	}
	for _, i := range w.segmentTree.Meeting(box) {
		try(w.segments[i].segment, distance/2+w.pen.reach)
	}
	if found {
		return direction, true
	}
	tryEdges := func(polygons []geom.Polygon, tree BoxTree) {
		for _, i := range tree.Meeting(box) {
			for _, ring := range polygons[i].Rings {
				for edge := range edgesOf(ring) {
					try(edge, distance)
				}
			}
		}
	}
	tryEdges(w.blocked, w.blockedTree)
	tryEdges(w.floor, w.floorTree)
	return direction, found
}
