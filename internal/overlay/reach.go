package overlay

import (
	"context"
	"math"
	"slices"

	"l1sp/internal/overlay/floor"
	"l1sp/internal/query"
	"l1sp/internal/query/reach"
)

// A Spread is where paths from some sites start on each storey: at the sites, and at the ends of links.
type Spread struct {
	sources []floor.Sources // for each storey
	// PassedOver lists the sites that count in a farther place as well as in their nearest.
	PassedOver []int
}

// Spread follows the links from some sites up to a cost. Outward is from the sites.
func (s *Solver) Spread(ctx context.Context, sites []Spot, way floor.Way, limit float64) (*Spread, error) {
	spread := &Spread{sources: make([]floor.Sources, len(s.levels))}
	for storey := range spread.sources {
		spread.sources[storey].Way = way
	}
	var together []place
	for i, site := range sites {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		places := s.placesWithin(site, s.options.SiteLimit)
		nearest := s.leading(places)
		together = append(together, nearest...)
		if len(places) > len(nearest) && s.spreadFromFarther(spread, places, way, limit) {
			spread.PassedOver = append(spread.PassedOver, i)
		}
	}
	s.begin(way)
	if err := s.spreadFrom(ctx, spread, together, limit); err != nil {
		return nil, err
	}
	return spread, s.Err()
}

// spreadFrom adds some places to a spread, and the ends at which the begun search arrives from them.
func (s *Solver) spreadFrom(ctx context.Context, spread *Spread, places []place, limit float64) error {
	add := func(p place, cost float64) {
		sources := &spread.sources[p.Storey]
		sources.Points = append(sources.Points, floor.Source{At: p.Position(), End: p.slidesTo, Cost: cost, Side: p.side})
	}
	for _, p := range places {
		if err := ctx.Err(); err != nil {
			return err
		}
		add(p, s.toll(p))
		for _, from := range s.withSlides([]place{p}, nil) {
			s.walkFromSource(from.Spot, s.toll(p))
		}
	}
	for end, cost := range s.arrivals(limit) {
		if err := ctx.Err(); err != nil {
			return err
		}
		add(place{Spot: s.ends[end], slidesTo: s.ends[end].Position()}, cost)
	}
	return nil
}

// spreadFromFarther adds a site's places beyond its nearest, and reports whether one counts. By
// the rule of snapping, each counts only where no nearer one leads.
func (s *Solver) spreadFromFarther(spread *Spread, places []place, way floor.Way, limit float64) (counts bool) {
	barred := make([]bool, len(s.ends))
	var nearer []place // those from which a link can be taken
	for isNearest := true; len(places) > 0; isNearest = false {
		tier := slices.Clone(s.leading(places))
		places = places[len(tier):]
		tier = slices.DeleteFunc(tier, func(p place) bool {
			return slices.ContainsFunc(nearer, func(n place) bool { return s.freeCost(n.Spot, p.inside(), way) < math.Inf(1) })
		})
		if !isNearest && len(tier) > 0 {
			counts = true
			s.begin(way)
			s.search.barred = barred
			_ = s.spreadFrom(context.Background(), spread, tier, limit) // fails only with its context
		}
		for _, p := range tier {
			if s.barReached(barred, p.Spot, way) {
				nearer = append(nearer, p)
			}
		}
	}
	return counts
}

// barReached marks the ends to which a way leads from a free spot, and reports whether there are any.
func (s *Solver) barReached(barred []bool, from Spot, way floor.Way) bool {
	s.begin(way)
	s.walkFromSource(from, 0)
	for end := range s.arrivals(math.Inf(1)) {
		barred[end] = true
	}
	// A walk to a contact reaches only one of its sides.
	for _, end := range s.search.touched {
		barred[end] = barred[end] || !s.isContact(s.levels[s.ends[end].Storey], end)
	}
	return len(s.search.touched) > 0
}

// Zones returns zones[limit][storey]: the free space within each limit or, with beyond, the rest.
func (s *Solver) Zones(ctx context.Context, from *Spread, limits []float64, beyond bool, threads int) ([][]reach.Zone, error) {
	if beyond && s.info.Open {
		return nil, query.ErrUnbounded
	}
	zones := make([][]reach.Zone, len(limits))
	for i := range zones {
		zones[i] = make([]reach.Zone, len(s.levels))
	}
	for storey, sources := range from.sources {
		if len(limits) == 0 || len(sources.Points) == 0 && !beyond {
			continue
		}
		solver := s.floor(storey)
		if solver == nil {
			return nil, s.fault
		}
		found, err := solver.Zones(ctx, sources, limits, beyond, threads)
		if err != nil {
			return nil, err
		}
		for i, zone := range found {
			zones[i][storey] = zone
		}
	}
	return zones, nil
}

// Farthest is reach.Farthest over all storeys.
type Farthest struct {
	At             Spot
	Distance       float64
	JoinedAt       Spot
	JoinedDistance float64
}

// Farthest needs a spread without a limit.
func (s *Solver) Farthest(ctx context.Context, from *Spread) (Farthest, error) {
	if s.info.Open {
		return Farthest{}, query.ErrUnbounded
	}
	nan := math.NaN()
	all := Farthest{Distance: math.Inf(-1), JoinedAt: Spot{X: nan, Y: nan}, JoinedDistance: nan}
	for storey, sources := range from.sources {
		solver := s.floor(storey)
		if solver == nil {
			return Farthest{}, s.fault
		}
		f, err := solver.Farthest(ctx, sources)
		if err != nil {
			return Farthest{}, err
		}
		if f.Distance > all.Distance {
			all.At, all.Distance = spotAt(f.At, storey), f.Distance
		}
		if !math.IsNaN(f.JoinedDistance) && !(f.JoinedDistance <= all.JoinedDistance) {
			all.JoinedAt, all.JoinedDistance = spotAt(f.JoinedAt, storey), f.JoinedDistance
		}
	}
	return all, nil
}
