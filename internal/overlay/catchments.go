package overlay

import (
	"context"
	"math"
	"slices"

	"l1sp/internal/overlay/floor"
	"l1sp/internal/query"
	"l1sp/internal/query/reach"
)

// Catchments returns zones[site][storey]: the free space within a limit, which may be +Inf, whose
// nearest site that is. It also lists the sites that count in a farther place as well as in their
// nearest.
func (s *Solver) Catchments(ctx context.Context, sites []Spot, way floor.Way, limit float64, threads int) (zones [][]reach.Zone, passedOver []int, err error) {
	if math.IsInf(limit, 1) && s.info.Open {
		return nil, nil, query.ErrUnbounded
	}
	contests := make([]contest, len(s.levels))
	zones = make([][]reach.Zone, len(sites))
	for site := range sites {
		spread, err := s.Spread(ctx, sites[site:site+1], way, limit)
		if err != nil {
			return nil, nil, err
		}
		if len(spread.PassedOver) > 0 {
			passedOver = append(passedOver, site)
		}
		for storey, sources := range spread.sources {
			contests[storey].enter(site, sources)
		}
		zones[site] = make([]reach.Zone, len(s.levels))
	}
	for storey, c := range contests {
		if c.dropBeaten(s.tie()); len(c.sites) == 0 {
			continue
		}
		solver := s.floor(storey)
		if solver == nil {
			return nil, nil, s.fault
		}
		found, err := solver.Catchments(ctx, c.sources, limit, s.tie(), threads)
		if err != nil {
			return nil, nil, err
		}
		for i, zone := range found {
			zones[c.sites[i]][storey] = zone
		}
	}
	return zones, passedOver, nil
}

// A contest holds the sites that may be nearest somewhere on one storey, rising, with their sources
// there. Most sites reach the end of a link, but only the first to arrive count from it.
type contest struct {
	sites   []int
	sources []floor.Sources
	// least holds the least cost of each source, under the source without a cost.
	least map[floor.Source]float64
}

func withoutCost(source floor.Source) floor.Source {
	source.Cost = 0
	return source
}

// enter adds a site with those of its sources at which it is earlier than the sites before it.
func (c *contest) enter(site int, from floor.Sources) {
	if c.least == nil {
		c.least = map[floor.Source]float64{}
	}
	earlier := floor.Sources{Way: from.Way}
	for _, source := range from.Points {
		if least, ok := c.least[withoutCost(source)]; !ok || source.Cost < least {
			c.least[withoutCost(source)] = source.Cost
			earlier.Points = append(earlier.Points, source)
		}
	}
	c.sites, c.sources = append(c.sites, site), append(c.sources, earlier)
}

// dropBeaten drops the sources at which another site is earlier by more than tie, and the sites
// that have none left.
func (c *contest) dropBeaten(tie float64) {
	sites, sources := c.sites[:0], c.sources[:0]
	for i, from := range c.sources {
		from.Points = slices.DeleteFunc(from.Points, func(s floor.Source) bool { return s.Cost > c.least[withoutCost(s)]+tie })
		if len(from.Points) > 0 {
			sites, sources = append(sites, c.sites[i]), append(sources, from)
		}
	}
	c.sites, c.sources = sites, sources
}
