package l1sp

import (
	"cmp"
	"context"
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/query"
	"l1sp/internal/query/reach"
	"l1sp/internal/recast"
)

// ErrUnbounded is the error on the open plane for ReachOptions.Beyond, for Farthest, and for
// Catchments without a limit.
var ErrUnbounded = query.ErrUnbounded

// ReachOptions are the choices of Reach. The zero value is a good default.
type ReachOptions struct {
	// Beyond asks for the rest of free space: what is farther away, or cut off.
	Beyond bool
	// Threads is the number of goroutines to use; 0 is one for each processor.
	Threads int
	// PassedOver, unless nil, is set to the positions of the blocked sites that count in a farther
	// part of free space as well as in their nearest. See PassOver.
	PassedOver *[]int
}

// A Zone is the free space within a distance of the nearest site, or beyond it.
type Zone struct {
	Distance, Area float64
	// Polygons make a MultiPolygon that is valid by the OGC's rules, once each ring's
	// first point is repeated at its end. Outer rings run counter-clockwise, and holes
	// clockwise.
	Polygons []Polygon
}

// Reach returns a zone for each distance: all free points that a path of at most that
// length joins to one of the sites. A site that is not free does not count; Check
// tells which those are. The work follows the area reached, not the size of the map.
func (ix *Index) Reach(ctx context.Context, sites []Point, distances []float64, opt ReachOptions) ([]Zone, error) {
	if ix.isBuilding() {
		return oneStorey{ix}.reach(ctx, sites, distances, opt)
	}
	if err := opt.check(ctx, distances); err != nil {
		return nil, err
	}
	solver, err := ix.borrow()
	if err != nil {
		return nil, err
	}
	found, err := solver.Zones(ctx, recast.Points[geom.Point](sites), distances, opt.Beyond, opt.Threads)
	if opt.PassedOver != nil {
		*opt.PassedOver = slices.Clone(solver.SitesPassedOver)
	}
	if err := cmp.Or(ix.giveBack(solver), err); err != nil {
		return nil, err
	}
	zones := make([]Zone, len(found))
	for i, z := range found {
		zones[i] = zoneOf(z, distances[i])
	}
	return zones, nil
}

func (opt ReachOptions) check(ctx context.Context, distances []float64) error {
	if ctx == nil {
		return misuse("the context is nil")
	}
	if opt.Threads < 0 {
		return misuse("the number of threads is %d", opt.Threads)
	}
	for _, d := range distances {
		if !(d >= 0 && d <= geom.MaxCoordinate) {
			return misuse("the distance is %v, and must be from 0 to %g", d, geom.MaxCoordinate)
		}
	}
	return nil
}

func zoneOf(z reach.Zone, distance float64) Zone {
	return Zone{Distance: distance, Area: z.Area, Polygons: publicPolygons(z.Polygons)}
}

// Farthest tells how far free space reaches from some sites.
type Farthest struct {
	// At is a point with the greatest Distance to its nearest site. That is +Inf if
	// some of free space is cut off from all sites.
	At       Point
	Distance float64
	// JoinedAt and JoinedDistance are the same among the points that a path joins to
	// a site. They are NaN if no site is free.
	JoinedAt       Point
	JoinedDistance float64
}

// Farthest finds the free point that is farthest from its nearest site. A site that
// is not free does not count.
func (ix *Index) Farthest(ctx context.Context, sites []Point) (Farthest, error) {
	if ix.isBuilding() {
		return oneStorey{ix}.farthest(ctx, sites)
	}
	if ctx == nil {
		return Farthest{}, misuse("the context is nil")
	}
	solver, err := ix.borrow()
	if err != nil {
		return Farthest{}, err
	}
	f, err := solver.Farthest(ctx, recast.Points[geom.Point](sites))
	if err := cmp.Or(ix.giveBack(solver), err); err != nil {
		return Farthest{}, err
	}
	return Farthest{Point(f.At), f.Distance, Point(f.JoinedAt), f.JoinedDistance}, nil
}
