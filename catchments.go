package l1sp

import (
	"cmp"
	"context"
	"math"
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/overlay"
	"l1sp/internal/parallel"
	"l1sp/internal/query/reach"
	"l1sp/internal/recast"
)

// CatchmentOptions are the choices of Catchments. The zero value is a good default.
type CatchmentOptions struct {
	// Each gives each site its whole zone, as if there were no other site.
	Each bool
	// Threads is the number of goroutines to use; 0 is one for each processor.
	Threads int
	// PassedOver is as in ReachOptions.
	PassedOver *[]int
}

// Catchments returns a zone for each site: the free points within a distance whose nearest site it
// is. The zones do not overlap, and together they are the zone of Reach. Where sites tie within the
// tolerance, as they may over whole areas, the first wins, as with Sites.Nearest. A site that is not
// free gets an empty zone.
//
// A distance of +Inf sets no limit, and is ErrUnbounded on the open plane.
func (ix *Index) Catchments(ctx context.Context, sites []Point, distance float64, opt CatchmentOptions) ([]Zone, error) {
	if ix.isBuilding() {
		if err := ix.needsNoStorey(); err != nil {
			return nil, err
		}
	}
	zones, err := ix.Spots().Catchments(ctx, spotsOf(sites), distance, opt)
	return slices.Concat(zones...), err
}

// Catchments is Index.Catchments. For each site it returns a zone for each storey, which may be
// empty: zones[site][storey]. Costs are towards the sites, or from them under QueryOptions.Outward.
func (in Spots) Catchments(ctx context.Context, sites []Spot, distance float64, opt CatchmentOptions) ([][]Zone, error) {
	var limits []float64
	if !math.IsInf(distance, 1) {
		limits = append(limits, distance)
	}
	if err := (ReachOptions{Threads: opt.Threads}).check(ctx, limits); err != nil {
		return nil, err
	}
	find := in.split
	if opt.Each && len(sites) > 1 {
		find = in.each
	}
	found, passedOver, err := find(ctx, sites, distance, opt.Threads)
	if err != nil {
		return nil, err
	}
	if opt.PassedOver != nil {
		*opt.PassedOver = passedOver
	}
	zones := make([][]Zone, len(found))
	for site := range zones {
		zones[site] = appendConverted(nil, found[site], func(z reach.Zone) Zone { return zoneOf(z, distance) })
	}
	return zones, nil
}

// split returns the catchments of the sites, as zones[site][storey].
func (in Spots) split(ctx context.Context, sites []Spot, distance float64, threads int) (zones [][]reach.Zone, passedOver []int, err error) {
	if in.ix.isBuilding() {
		err = in.ix.inBuilding(func(s *overlay.Solver) (err error) {
			zones, passedOver, err = s.Catchments(ctx, recast.Spots[overlay.Spot](sites), in.ix.building.wayFromSites(), distance, threads)
			return err
		})
		return zones, passedOver, err
	}
	solver, err := in.ix.borrow()
	if err != nil {
		return nil, nil, err
	}
	found, err := solver.Catchments(ctx, recast.Points[geom.Point](pointsOnMap(sites)), distance, threads)
	passedOver = slices.Clone(solver.SitesPassedOver)
	return slices.Collect(slices.Chunk(found, 1)), passedOver, cmp.Or(in.ix.giveBack(solver), err)
}

// each is split for one site at a time.
func (in Spots) each(ctx context.Context, sites []Spot, distance float64, threads int) (zones [][]reach.Zone, passedOver []int, err error) {
	zones = make([][]reach.Zone, len(sites))
	passesOver := make([]bool, len(sites))
	err = parallel.ForContext(ctx, threads, len(sites), func(_, site int) error {
		own, passed, err := in.split(ctx, sites[site:site+1], distance, 1)
		if err == nil {
			zones[site], passesOver[site] = own[0], len(passed) > 0
		}
		return err
	})
	for site, passes := range passesOver {
		if passes {
			passedOver = append(passedOver, site)
		}
	}
	return zones, passedOver, err
}
