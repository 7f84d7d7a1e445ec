package query

import (
	"context"
	"errors"
	"math"
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/locate"
	"l1sp/internal/query/reach"
)

// ErrUnbounded refuses a question that has no finite answer on the open plane.
var ErrUnbounded = errors.New("free space is the open plane, which has no end")

// Zones returns, for each distance, the free space within it of a site or, with
// beyond, the rest. Sites that are not free do not count.
func (s *Solver) Zones(ctx context.Context, sites []geom.Point, distances []float64, beyond bool, threads int) ([]reach.Zone, error) {
	sources, err := s.locateSites(ctx, sites)
	if err != nil {
		return nil, err
	}
	return s.zones(ctx, sources, distances, beyond, threads)
}

func (s *Solver) zones(ctx context.Context, sites []locate.Source, distances []float64, beyond bool, threads int) ([]reach.Zone, error) {
	if beyond && s.info.Open {
		return nil, ErrUnbounded
	}
	if len(distances) == 0 {
		return nil, nil
	}
	r, err := s.pathMap(ctx, sites, slices.Max(distances))
	if err != nil {
		return nil, err
	}
	defer r.Close()
	zone := r.Within
	if beyond {
		zone = r.Beyond
	}
	zones := make([]reach.Zone, len(distances))
	for i, distance := range distances {
		if zones[i], err = zone(ctx, distance, threads); err != nil {
			return nil, err
		}
	}
	return zones, nil
}

// Farthest returns the free point that is farthest from its nearest site.
func (s *Solver) Farthest(ctx context.Context, sites []geom.Point) (reach.Farthest, error) {
	sources, err := s.locateSites(ctx, sites)
	if err != nil {
		return reach.Farthest{}, err
	}
	return s.farthest(ctx, sources)
}

func (s *Solver) farthest(ctx context.Context, sites []locate.Source) (reach.Farthest, error) {
	if s.info.Open {
		return reach.Farthest{}, ErrUnbounded
	}
	r, err := s.pathMap(ctx, sites, math.Inf(1))
	if err != nil {
		return reach.Farthest{}, err
	}
	defer r.Close()
	return r.Farthest(ctx)
}

// A path map knows the distance to the nearest site, up to some limit.
type pathMap interface {
	Within(ctx context.Context, distance float64, threads int) (reach.Zone, error)
	Beyond(ctx context.Context, distance float64, threads int) (reach.Zone, error)
	Farthest(ctx context.Context) (reach.Farthest, error)
	Catchments(ctx context.Context, sites [][]locate.Source, distance, tie float64, threads int) ([]reach.Zone, error)
	Close()
}

// locateSites returns the sources of those points that are free or snap.
func (s *Solver) locateSites(ctx context.Context, points []geom.Point) ([]locate.Source, error) {
	var sites []locate.Source
	var at locate.Movable
	s.SitesPassedOver = s.SitesPassedOver[:0]
	for i, p := range points {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if s.locator.LocateSite(&at, p) {
			sites = s.locator.InEveryPart(sites, &at)
		}
		if at.PassedOver {
			s.SitesPassedOver = append(s.SitesPassedOver, i)
		}
	}
	return sites, nil
}

// pathMap returns the distances from the sites, up to a limit.
func (s *Solver) pathMap(ctx context.Context, sites []locate.Source, limit float64) (pathMap, error) {
	if !s.info.Cells {
		links, err := s.links()
		if err != nil {
			return nil, err
		}
		m := reach.Map{Space: s.space, Links: links, Open: s.info.Open, Frame: s.info.Frame}
		return reach.NewPathMap(ctx, m, sites, limit)
	}
	bitmap := s.located.Cells()
	if bitmap == nil {
		return nil, s.Err()
	}
	return reach.NewCellPathMap(ctx, bitmap, sites, limit)
}
