// Package repair turns rings, however untidy, into free space cut into trapezoids.
package repair

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"l1sp/internal/geom"
)

var (
	errNoArea    = errors.New("the map has no free space: no polygon has any area outside its holes; check the rings, and that each polygon's boundary comes first")
	errNoOverlap = errors.New("no free space lies inside the --within polygons; check that they overlap the map and use its coordinates")
	errNoRoom    = errors.New("no free space is left")
)

// Decompose cuts the free space of a map into trapezoids. The rings may cross,
// overlap, nest and touch in any way. The result depends on nothing but the
// arguments, which are left as they are, and takes O((n + crossings) log n).
//
// Errors give cause and remedy, and leave naming the file to the caller.
func Decompose(d geom.Domain, opt Options) (*Space, Report, error) {
	j := job{Domain: d, Options: opt, open: d.Obstacles && opt.Within == nil}
	space, err := j.run()
	return space, j.report, err
}

// A job is one call of Decompose.
type job struct {
	geom.Domain
	Options
	open   bool
	report Report
	frame  geom.Frame
	input  geom.Box // sets the tolerance; in the user's coordinates
	framed geom.Box // what the frame of the open plane surrounds; in the metric's
}

func (j *job) run() (*Space, error) {
	if err := j.checkInput(); err != nil {
		return nil, err
	}
	if err := j.chooseFrame(); err != nil {
		return nil, err
	}
	rings := j.metricRings()
	input := j.input.Scaled(j.frame.Scale)
	span := geom.BoxOf(rings.points).Largest()
	if input.Extent() < MinRelativeExtent*span/2 {
		return nil, fmt.Errorf("the map is %g across, too small to resolve when --within or --clearance reaches to %g; make that smaller",
			input.Extent(), span)
	}
	p := newPrecision(input.Extent(), input.Largest(), span)
	l, points := newLattice(rings, p)
	points, welded, err := weld(points, l, p, false)
	if err != nil {
		return nil, err
	}
	j.report.Welded = welded
	boundary, obstacles, err := j.freeSpace(points, l)
	if err != nil {
		return nil, err
	}
	space, err := j.finish(boundary, l, p)
	if err != nil {
		return nil, err
	}
	space.Open, space.Tolerance, space.Frame, space.Bounds = j.open, p.tolerance, j.frame, space.box()
	if j.open {
		if obstacles.Empty() {
			obstacles = j.framed
		}
		space.Bounds = obstacles.Grown(j.Clearance)
	}
	return space, nil
}

// finish cuts the region with this boundary into trapezoids, less the clearance.
func (j *job) finish(boundary []piece, l *lattice, p precision) (*Space, error) {
	crossed := slices.ContainsFunc(boundary, func(p piece) bool { return p.cut != nil })
	space, empty := slice(boundary, l), errNoArea
	var err error
	switch {
	case j.Clearance > 0:
		space, err = erode(space, j.Clearance, p)
		empty = fmt.Errorf("%w for a square %g across; lower --clearance, which is half that side", errNoRoom, 2*j.Clearance)
	case crossed:
		// Corners where edges cross were no vertices yet when the rings were welded.
		space.Tolerance = p.tolerance
		space, err = fill(space.outline(space.sides), p)
	}
	if err != nil {
		return nil, err
	}
	if len(space.Trapezoids) == 0 {
		return nil, empty
	}
	return &Space{Chords: space.Chords, Trapezoids: space.Trapezoids}, nil
}

func (j *job) checkInput() error {
	err := j.check()
	if err != nil {
		return err
	}
	if j.report.Vertices, err = checkPolygons(j.Polygons, ""); err != nil {
		return err
	}
	within, err := checkPolygons(j.Within, "--within: ")
	if err != nil {
		return err
	}
	if n := j.report.Vertices + within; n > MaxVertices {
		return fmt.Errorf("the map has %d vertices, more than the limit of %d; simplify or split it", n, MaxVertices)
	}
	return nil
}

// chooseFrame sets frame and input.
func (j *job) chooseFrame() error {
	all, proper := boxesOf(j.Polygons)
	_, within := boxesOf(j.Within)
	used := proper // holds all paths that turn
	switch {
	case j.Within == nil:
	case j.Obstacles:
		all, used = all.Union(within), within
	default:
		used = used.Intersection(within)
	}
	switch {
	case !used.Empty():
		if err := checkExtent(all); err != nil {
			return err
		}
	case j.open:
		all = unitBox
	case j.Obstacles || !proper.Empty():
		return errNoOverlap
	default:
		return errNoArea
	}
	j.input, j.frame = all, geom.Identity()
	j.frame.Sin, j.frame.Cos = sincos(j.Rotate)
	if !j.LonLat {
		return nil
	}
	err := checkDegrees(proper.Union(within))
	if err == nil {
		j.report.ProjectionError, err = project(&j.frame, used)
	}
	return err
}

// unitBox stands in for the obstacles of an open plane that has none.
var unitBox = geom.Box{Max: geom.Point{1, 1}}

// metricRings returns, in the metric's coordinates, the rings of the map and
// then those of Within or the frame of the open plane. A ring with fewer than
// three distinct points comes back empty.
func (j *job) metricRings() ringSet[geom.Point] {
	rings := newRingSet[geom.Point](j.report.Vertices+4, countRings(j.Polygons)+1)
	for _, polygons := range [][]geom.Polygon{j.Polygons, j.Within} {
		for _, polygon := range polygons {
			for _, ring := range polygon.Rings {
				if hasThreePoints(ring) {
					for _, p := range ring.Open() {
						rings.points = append(rings.points, j.frame.ToMetric(p))
					}
				}
				rings.endRing()
			}
		}
	}
	if j.open {
		b := geom.BoxOf(rings.points)
		if b.Empty() {
			b = unitBox
		}
		j.framed = b
		// A power of two keeps whole coordinates whole. The clearance takes its
		// share of the margin from both sides.
		_, exp := math.Frexp(max(b.Extent(), j.input.Scaled(j.frame.Scale).Extent(), j.Clearance))
		rings.points = append(rings.points, b.Grown(math.Ldexp(1, exp-3)+2*j.Clearance).Ring()...)
		rings.endRing()
	}
	return rings
}

// freeSpace returns the boundary of free space and, on the open plane, the box
// of the obstacles.
func (j *job) freeSpace(rings ringSet[vec], l *lattice) ([]piece, geom.Box, error) {
	var o overlay
	pieces := o.polygons(j.Polygons, rings, 0)
	if len(pieces) == 0 && !j.Obstacles && o.err == nil {
		return nil, geom.NoBox(), errNoArea
	}
	obstacles := geom.NoBox()
	inside := positive
	switch {
	case j.open:
		obstacles, inside = l.box(pieces), maskOnly
		pieces = append(pieces, asMask(appendEdges(nil, rings.ring(rings.count()-1)))...)
	case j.Within != nil:
		if inside = intersection; j.Obstacles {
			inside = maskOnly
		}
		pieces = append(pieces, asMask(o.polygons(j.Within, rings, countRings(j.Polygons)))...)
	}
	if j.Obstacles || j.Within != nil || len(j.Polygons) > 1 {
		// The scratch space of the polygons is free by now.
		pieces = o.boundary(slices.Grow(o.parts[:0], len(pieces)), pieces, inside)
	}
	j.report.SkippedRings, j.report.Crossings = o.skipped, o.sweep.crossings
	if o.err == nil && len(pieces) == 0 {
		o.err = errNoOverlap
	}
	return pieces, obstacles, o.err
}
