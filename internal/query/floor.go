package query

import (
	"context"

	"l1sp/internal/geom"
	"l1sp/internal/locate"
	"l1sp/internal/query/reach"
)

// The calls here serve an index that is one floor of a building.

// Offers returns all candidates of a point within a limit.
func (s *Solver) Offers(p geom.Point, limit float64) []locate.Offer {
	return s.locator.Offers(p, limit)
}

// IsContact reports whether a point may lie where two obstacles touch.
func (s *Solver) IsContact(p geom.Point) bool { return s.locator.IsContact(p) }

// A Start is a free point from which distances count on from a cost. Unless End is that point,
// so is every point of the wall up to End.
type Start struct {
	At, End geom.Point
	Cost    float64
	// Side is that of a locate.Offer.
	Side geom.Point
}

// ZonesFrom is Zones for starts.
func (s *Solver) ZonesFrom(ctx context.Context, starts []Start, distances []float64, beyond bool, threads int) ([]reach.Zone, error) {
	if err := s.UnpackSmall(); err != nil {
		return nil, err
	}
	return s.zones(ctx, s.sourcesOf(starts), distances, beyond, threads)
}

// FarthestFrom is Farthest for starts.
func (s *Solver) FarthestFrom(ctx context.Context, starts []Start) (reach.Farthest, error) {
	if err := s.UnpackSmall(); err != nil {
		return reach.Farthest{}, err
	}
	return s.farthest(ctx, s.sourcesOf(starts))
}

func (s *Solver) sourcesOf(starts []Start) (sources []locate.Source) {
	for _, start := range starts {
		sources = s.locator.AppendSources(sources, start.At, start.End, start.Side, start.Cost)
	}
	return sources
}
