package query

import (
	"context"
	"errors"
	"math"
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/query/reach"
	"l1sp/internal/space/wavefront"
)

// ErrUnbounded refuses a question that has no finite answer on the open plane.
var ErrUnbounded = errors.New("free space is the open plane, which has no end")

// Zones returns, for each distance, the free space within it of a site or, with
// beyond, the rest. Sites that are not free do not count.
func (s *Solver) Zones(ctx context.Context, sites []geom.Point, distances []float64, beyond bool, threads int) ([]reach.Zone, error) {
	if beyond && s.info.Open {
		return nil, ErrUnbounded
	}
	if len(distances) == 0 {
		return nil, nil
	}
	field, err := s.field(ctx, sites, slices.Max(distances))
	if err != nil {
		return nil, err
	}
	zone := field.Within
	if beyond {
		zone = field.Beyond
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
	if s.info.Open {
		return reach.Farthest{}, ErrUnbounded
	}
	field, err := s.field(ctx, sites, math.Inf(1))
	if err != nil {
		return reach.Farthest{}, err
	}
	return field.Farthest(ctx)
}

// field returns the distances from the sites, up to a limit.
func (s *Solver) field(ctx context.Context, points []geom.Point, limit float64) (*reach.Field, error) {
	var sites []reach.Site
	for _, p := range points {
		s.locate(&s.s, p)
		for _, place := range s.s.places {
			sites = append(sites, reach.Site{Place: place, Overhang: s.s.overhang})
		}
	}
	m := reach.Map{Space: s.space, Links: wavefront.NewGraph(s.space), Open: s.info.Open, Frame: s.info.Frame}
	return reach.NewField(ctx, m, sites, limit)
}
