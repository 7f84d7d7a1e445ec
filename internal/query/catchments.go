package query

import (
	"context"
	"math"
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/locate"
	"l1sp/internal/query/reach"
)

// Catchments returns, for each site, the free space within a distance that is nearest to it. The
// distance may be +Inf. Sites tie as for Nearest, and one that is not free gets an empty zone.
func (s *Solver) Catchments(ctx context.Context, sites []geom.Point, distance float64, threads int) ([]reach.Zone, error) {
	sources := make([][]locate.Source, len(sites))
	var passedOver []int
	for i := range sites {
		var err error
		if sources[i], err = s.locateSites(ctx, sites[i:i+1]); err != nil {
			return nil, err
		}
		if len(s.SitesPassedOver) > 0 {
			passedOver = append(passedOver, i)
		}
	}
	s.SitesPassedOver = passedOver
	return s.catchments(ctx, sources, distance, s.info.Tolerance, threads)
}

// CatchmentsFrom is Catchments for sites that each have some starts. Costs within tie are equal.
func (s *Solver) CatchmentsFrom(ctx context.Context, sites [][]Start, distance, tie float64, threads int) ([]reach.Zone, error) {
	if err := s.UnpackSmall(); err != nil {
		return nil, err
	}
	sources := make([][]locate.Source, len(sites))
	for i, starts := range sites {
		sources[i] = s.sourcesOf(starts)
	}
	return s.catchments(ctx, sources, distance, tie, threads)
}

func (s *Solver) catchments(ctx context.Context, sites [][]locate.Source, distance, tie float64, threads int) ([]reach.Zone, error) {
	if math.IsInf(distance, 1) && s.info.Open {
		return nil, ErrUnbounded
	}
	r, err := s.pathMap(ctx, slices.Concat(sites...), distance)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return r.Catchments(ctx, sites, distance, tie, threads)
}
