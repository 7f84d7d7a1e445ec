package areas

import (
	"cmp"
	"context"
	"math"
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/memory"
	"l1sp/internal/overlay/floor"
	"l1sp/internal/query/reach"
)

// A contest is a question for catchments, in the floor's own units.
type contest struct {
	sites int
	// costsOf searches from one site. Its answer is of the same kind, and on the same terrain, as
	// the costMap of all sites.
	costsOf    func(site int) costMap
	limit, tie float64
}

// Catchments implements floor.Solver. It takes a search for each site.
func (s *solver) Catchments(ctx context.Context, sites []floor.Sources, limit, tie float64, threads int) ([]reach.Zone, error) {
	var all floor.Sources
	for _, from := range sites {
		all.Points, all.Way = append(all.Points, from.Points...), from.Way
	}
	r, err := s.zoneRouter(all, limit, math.IsInf(limit, 1))
	if err != nil {
		return nil, err
	}
	costsFrom := func(from floor.Sources) costMap { return r.costMap(s.storey, newSearch(r.graph), from, limit/s.unit) }
	return costsFrom(all).catchments(ctx, contest{
		sites: len(sites), costsOf: func(site int) costMap { return costsFrom(sites[site]) },
		limit: limit / s.unit, tie: tie / s.unit,
	}, threads)
}

func (c *pieceCosts) catchments(ctx context.Context, asked contest, threads int) ([]reach.Zone, error) {
	contested, err := c.contestedFacets(ctx, asked)
	if err != nil {
		return nil, err
	}
	var claims []reach.Claim
	isTooFar := func(_ geom.Ring, least, _ float64) bool { return least >= asked.limit }
	share := func(flat patch) {
		bids := make([]reach.Bid, len(flat.facets))
		for i := range flat.facets {
			bids[i] = reach.Bid{Site: flat.facets[i].site, Cost: flat.facets[i].at}
		}
		reach.Share(flat.ring, bids, asked.limit, asked.tie, func(claim reach.Claim) { claims = append(claims, claim) })
	}
	for id, facets := range contested {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		patch{c.pieces[id].ring(), facets, asked.tie}.flatten(isTooFar, share)
	}
	return reach.Map{Space: c.storey.space, Frame: c.storey.info.Frame}.ZonesOfClaims(ctx, claims, asked.sites, threads)
}

// contestedFacets returns, for each piece, the facets of all sites that may be the cheapest in it.
func (c *pieceCosts) contestedFacets(ctx context.Context, asked contest) ([][]facet, error) {
	var dearest []float64 // by piece
	if err := c.eachPatch(ctx, func(p patch) { dearest = append(dearest, p.dearest()) }); err != nil {
		return nil, err
	}
	contested := make([][]facet, len(c.pieces))
	for site := range asked.sites {
		own, added := asked.costsOf(site).(*pieceCosts), 0
		for id := range pieceID(len(c.pieces)) {
			if math.IsInf(dearest[id], -1) {
				continue
			}
			for _, f := range own.facets(id) {
				if least, _ := f.bounds(); least <= dearest[id]+asked.tie {
					f.site = site
					contested[id] = append(contested[id], f)
					added++
				}
			}
		}
		const bytesPerFacet = 160
		if err := cmp.Or(ctx.Err(), memory.Check(int64(added)*bytesPerFacet)); err != nil {
			return nil, err
		}
	}
	return contested, nil
}

// dearest returns a cost that no point of the patch exceeds if a way reaches it, or -Inf if none does.
func (p patch) dearest() float64 {
	top := math.Inf(-1)
	p.flatten(func(_ geom.Ring, least, most float64) bool {
		if most < inf {
			top = max(top, most)
		}
		return most < inf || least == inf
	}, func(patch) {})
	return top
}

func (c cellCosts) catchments(ctx context.Context, asked contest, threads int) ([]reach.Zone, error) {
	limit := min(asked.limit+c.storey.tolerance*c.storey.leastRate, math.MaxFloat64)
	const nobody = -1
	owners := slices.Repeat([]int{nobody}, len(c.points))
	zones := make([]reach.Zone, asked.sites)
	for site := range zones {
		for node, cost := range asked.costsOf(site).(cellCosts).search.costs {
			if least := c.search.costs[node]; owners[node] == nobody && least <= limit && cost <= least+asked.tie {
				owners[node] = site
			}
		}
		var err error
		zones[site], err = reach.ZoneOfCells(ctx, c.columns, c.rows, func(column, row int) bool {
			if column < 0 || column >= c.columns {
				return false
			}
			node := c.nodes[row*c.columns+column]
			return node != noNode && owners[node] == site
		}, threads)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
	}
	return zones, nil
}
