// Package repair turns rings, however untidy, into free space cut into trapezoids.
//
// The steps, which docs/internals/geometry.md describes:
//
//	frame      turn and project the map                  frame.go, meridian.go
//	lattice    make the coordinates integers             lattice.go
//	islands    set apart the obstacles that stand alone  islands.go, plain.go
//	weld       close contacts that rounding has opened   weld.go, merge.go, hits.go, bend.go
//	overlay    reduce all rings to one boundary          freespace.go, overlay.go, settle.go
//	slice      cut what it encloses into trapezoids      strips.go, slicer.go
//	clearance  shrink free space                         clearance.go
//
// Weld, overlay and slice each run the sweep of sweep.go, in the exact arithmetic
// of exact.go.
package repair

import (
	"context"
	"fmt"
	"math"

	"l1sp/internal/geom"
)

// Cut cuts the free space of a map into trapezoids. The rings may cross, overlap,
// nest and touch in any way. The arguments are left as they are, and the result
// does not depend on the number of threads. It takes O((n + crossings) log n), and
// stops soon after ctx ends, with that context's error.
//
// Errors leave naming the file to the caller.
func Cut(ctx context.Context, d geom.Domain, opt Options) (*Decomposition, Report, error) {
	j := newJob(ctx, d, opt)
	result, err := j.run()
	if ctx.Err() != nil {
		return nil, j.report, ctx.Err()
	}
	return result, j.report, err
}

// A job is one call of Cut.
type job struct {
	geom.Domain
	Options
	workers
	open   bool // free space is the open plane less obstacles
	report Report
	frame  geom.Frame
	input  geom.Box // sets the tolerance; in the user's coordinates
	fenced geom.Box // what the fence of the open plane surrounds; in the metric's
}

func newJob(ctx context.Context, d geom.Domain, opt Options) *job {
	return &job{Domain: d, Options: opt, workers: newWorkers(ctx, opt), open: d.Obstacles && opt.Within == nil}
}

// byRole returns the polygons of each role.
func (j *job) byRole() [][]geom.Polygon {
	return [][]geom.Polygon{j.Polygons, j.Blocked, j.Opened, j.Within}
}

func (j *job) run() (*Decomposition, error) {
	if err := j.checkInput(); err != nil {
		return nil, err
	}
	if err := j.chooseFrame(); err != nil {
		return nil, err
	}
	vertices, _ := count(j.byRole()...)
	if err := j.afford(vertices, bytesPerSlicedPiece); err != nil {
		return nil, err
	}

	j.meter.begin("sorting the coordinates", vertices)
	rings := j.metricRings()
	p, err := j.choosePrecision(rings)
	if err != nil {
		return nil, err
	}
	l, points, err := j.newLattice(rings, p)
	if err != nil {
		return nil, err
	}
	j.meter.end()

	boundary, obstacles, err := j.freeSpace(&polygonSet{points, j.spans()}, l, p)
	if err != nil {
		return nil, err
	}

	j.meter.begin("cutting trapezoids", len(boundary))
	whole, err := j.slice(boundary, l)
	if err != nil {
		return nil, err
	}
	j.meter.end()
	if j.Reach == (geom.Point{}) {
		return j.describe(whole, obstacles, p), nil
	}

	j.meter.begin("applying the clearance", 2*(sweepsPerVertex+1)*len(whole.Trapezoids))
	shrunken, err := j.erode(whole, p)
	if err != nil {
		return nil, err
	}
	if len(shrunken.Trapezoids) == 0 {
		return nil, noRoom(j.Reach)
	}
	j.meter.end()
	result := j.describe(shrunken, obstacles.Padded(j.Reach), p)
	result.WithoutClearance = j.describe(whole, obstacles, p)
	return result, nil
}

// describe completes the chords and trapezoids of a slicing. The box of the
// obstacles counts on the open plane only.
func (j *job) describe(s *slicing, obstacles geom.Box, p precision) *Decomposition {
	d := &Decomposition{
		Chords: s.Chords, Trapezoids: s.Trapezoids,
		Open: j.open, Bounds: obstacles, Tolerance: p.tolerance, Frame: j.frame,
	}
	if !j.open {
		d.Bounds = d.box()
	}
	return d
}

func (j *job) choosePrecision(rings ringSet[geom.Point]) (precision, error) {
	input := j.input.Scaled(j.frame.Scale)
	span := geom.BoxOf(rings.points).Largest()
	if input.Extent() < MinRelativeExtent*span/2 {
		return precision{}, fmt.Errorf("the map is %g across, %w to %g", input.Extent(), ErrOutOfScale, span)
	}
	return newPrecision(input.Extent(), input.Largest(), span), nil
}

// metricRings returns, in the metric's coordinates, the rings of all roles and
// then, on the open plane, the fence. A ring with fewer than three distinct
// points comes back empty.
func (j *job) metricRings() ringSet[geom.Point] {
	// A ring is never torn at a meridian, however wide it is.
	frame := j.frame
	frame.LonLat = false
	vertices, ringCount := count(j.byRole()...)
	rings := newRingSet[geom.Point](vertices+4, ringCount+1)
	for _, polygons := range j.byRole() {
		for _, polygon := range polygons {
			for _, ring := range polygon.Rings {
				if hasThreePoints(ring) {
					for _, p := range ring.Open() {
						rings.points = append(rings.points, frame.ToMetric(p))
					}
				}
				rings.endRing()
			}
		}
	}
	if j.open {
		if j.fenced = geom.BoxOf(rings.points); j.fenced.Empty() {
			j.fenced = unitBox
		}
		rings.points = append(rings.points, j.fence().Ring()...)
		rings.endRing()
	}
	return rings
}

// fence returns the rectangle at which the trapezoids of the open plane end. The
// obstacles stay strictly inside it when the clearance has grown them and shrunk it.
func (j *job) fence() geom.Box {
	reach := max(j.Reach.X, j.Reach.Y)
	// A margin that is a power of two keeps whole coordinates whole.
	_, exp := math.Frexp(max(j.fenced.Extent(), j.input.Scaled(j.frame.Scale).Extent(), reach))
	return j.fenced.Grown(math.Ldexp(1, exp-3) + float64(2*reach))
}
