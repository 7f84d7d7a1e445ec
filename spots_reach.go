package l1sp

import (
	"context"
	"math"
	"slices"

	"l1sp/internal/overlay"
	"l1sp/internal/query/reach"
	"l1sp/internal/recast"
)

// Reach is Index.Reach. For each distance it returns a zone for each storey, which may be empty:
// zones[distance][storey]. Costs are towards the sites, or from them under QueryOptions.Outward.
func (in Spots) Reach(ctx context.Context, sites []Spot, distances []float64, opt ReachOptions) ([][]Zone, error) {
	if !in.ix.isBuilding() {
		zones, err := in.ix.Reach(ctx, pointsOnMap(sites), distances, opt)
		return slices.Collect(slices.Chunk(zones, 1)), err
	}
	if err := opt.check(ctx, distances); err != nil {
		return nil, err
	}
	var found [][]reach.Zone
	err := in.ix.inBuilding(func(s *overlay.Solver) error {
		spread, err := in.spread(ctx, s, sites, slices.Max(append([]float64{0}, distances...)))
		if err != nil {
			return err
		}
		if opt.PassedOver != nil {
			*opt.PassedOver = spread.PassedOver
		}
		found, err = s.Zones(ctx, spread, distances, opt.Beyond, opt.Threads)
		return err
	})
	if err != nil {
		return nil, err
	}
	zones := make([][]Zone, len(found))
	for i, distance := range distances {
		zones[i] = appendConverted(nil, found[i], func(z reach.Zone) Zone { return zoneOf(z, distance) })
	}
	return zones, nil
}

func (in Spots) spread(ctx context.Context, s *overlay.Solver, sites []Spot, limit float64) (*overlay.Spread, error) {
	return s.Spread(ctx, recast.Spots[overlay.Spot](sites), in.ix.building.wayFromSites(), limit)
}

// FarthestSpot is Farthest in a building.
type FarthestSpot struct {
	At             Spot
	Distance       float64
	JoinedAt       Spot
	JoinedDistance float64
}

// Farthest is Index.Farthest, over all storeys.
func (in Spots) Farthest(ctx context.Context, sites []Spot) (FarthestSpot, error) {
	if !in.ix.isBuilding() {
		f, err := in.ix.Farthest(ctx, pointsOnMap(sites))
		return FarthestSpot{f.At.On(0), f.Distance, f.JoinedAt.On(0), f.JoinedDistance}, err
	}
	if ctx == nil {
		return FarthestSpot{}, misuse("the context is nil")
	}
	var f overlay.Farthest
	err := in.ix.inBuilding(func(s *overlay.Solver) error {
		spread, err := in.spread(ctx, s, sites, math.Inf(1))
		if err != nil {
			return err
		}
		f, err = s.Farthest(ctx, spread)
		return err
	})
	if err != nil {
		return FarthestSpot{}, err
	}
	return FarthestSpot{Spot(f.At), f.Distance, Spot(f.JoinedAt), f.JoinedDistance}, nil
}
