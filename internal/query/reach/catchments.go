package reach

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/locate"
	"l1sp/internal/memory"
	"l1sp/internal/parallel"
	"l1sp/internal/space"
	"l1sp/internal/space/wavefront"
)

// Catchments returns, for each site, the free space within a distance that is nearest to it. Where
// distances differ by at most tie, the first site wins. The sites' sources together must be those
// of the path map, and the distance its limit.
func (r *PathMap) Catchments(ctx context.Context, sites [][]locate.Source, distance, tie float64, threads int) ([]Zone, error) {
	if len(sites) == 1 {
		zone, err := r.Within(ctx, distance, threads)
		return []Zone{zone}, err
	}
	limit := distance * r.Space.Scale
	tie *= r.Space.Scale
	patches, err := r.contestedPatches(ctx, sites, distance, tie)
	if err != nil {
		return nil, err
	}
	claims, err := collect(ctx, threads, len(patches), func(i int, keep func(Claim)) {
		patches[i].tie = tie
		patches[i].share(limit, keep)
	})
	if err != nil {
		return nil, err
	}
	return r.ZonesOfClaims(ctx, claims, len(sites), threads)
}

// contestedPatches returns the patches within a distance, each with the starts of all sites that
// may be nearest in it. Each site races against the front of them all, so its search covers little
// more than its catchment.
func (r *PathMap) contestedPatches(ctx context.Context, sites [][]locate.Source, distance, tie float64) ([]patch, error) {
	var rival wavefront.Rival
	if len(r.fronts) > 0 && r.fronts[0].offset == 0 {
		rival = wavefront.Rival{Front: r.fronts[0].Front, Lead: space.Round(tie)}
	}
	starts := map[space.TrapID][]start{}
	var outside outsideStarts
	for site, sources := range sites {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		own := &PathMap{Map: r.Map, sites: sources, site: site, rival: rival}
		if err := own.spreadAll(ctx, distance); err != nil {
			return nil, err
		}
		reached := own.reached()
		for _, t := range reached {
			starts[t] = own.appendStarts(starts[t], t)
		}
		if r.Open {
			outside.gather(own, reached)
		}
		own.Close()
		const bytesPerTrapezoid = 256
		if err := memory.Check(int64(len(reached)) * bytesPerTrapezoid); err != nil {
			return nil, err
		}
	}
	var patches []patch
	for _, t := range slices.Sorted(maps.Keys(starts)) {
		patches = append(patches, patch{ring: r.ringOf(t), starts: starts[t]})
	}
	if r.Open {
		patches = append(patches, outside.patches(r.Map, distance*r.Space.Scale)...)
	}
	return patches, nil
}

// A Claim is a convex, counter-clockwise ring in steps that belongs to a site.
type Claim struct {
	Site int
	Ring geom.Ring
}

// share hands keep the parts of the patch within a limit, each with its nearest site.
func (p patch) share(limit float64, keep func(Claim)) {
	settled := func(part patch) bool {
		if least, _ := part.bounds(); least >= limit {
			return true
		}
		site := part.starts[0].site
		if slices.ContainsFunc(part.starts, func(s start) bool { return s.site != site }) {
			return false
		}
		part.divide(limit, func(ring geom.Ring) { keep(Claim{site, ring}) }, discard)
		return true
	}
	p.flatten(settled, func(flat patch) {
		bids := make([]Bid, len(flat.starts))
		for i, s := range flat.starts {
			bids[i] = Bid{s.site, s.costTo}
		}
		Share(flat.ring, bids, limit, p.tie, keep)
	})
}

// A Bid is a cost from a site that is linear all over some ring.
type Bid struct {
	Site int
	Cost func(geom.Point) float64
}

// Share hands keep the part of a convex ring in which each bid is the lowest, and within a limit.
// Bids that differ by at most tie all over the ring count as one, that of the first site. Others
// meet where they are equal, so the tolerance moves no border. The bids are overwritten.
func Share(ring geom.Ring, bids []Bid, limit, tie float64, keep func(Claim)) {
	centre := middle(ring)
	slices.SortFunc(bids, func(a, b Bid) int { return cmp.Compare(a.Cost(centre), b.Cost(centre)) })
	distinct := bids[:0]
	for _, bid := range bids {
		tied := slices.IndexFunc(distinct, func(lower Bid) bool {
			return !slices.ContainsFunc(ring, func(p geom.Point) bool { return math.Abs(bid.Cost(p)-lower.Cost(p)) > tie })
		})
		if tied < 0 {
			distinct = append(distinct, bid)
		} else {
			distinct[tied].Site = min(distinct[tied].Site, bid.Site)
		}
	}
	for i, bid := range distinct {
		won, _ := split(ring, func(p geom.Point) float64 { return bid.Cost(p) - limit }, nil)
		for k, other := range distinct {
			if k != i {
				won, _ = split(won, func(p geom.Point) float64 { return bid.Cost(p) - other.Cost(p) }, nil)
			}
		}
		if area(won) > 0 {
			keep(Claim{bid.Site, won})
		}
	}
}

// ZonesOfClaims unites the claims of each site, which do not overlap. It needs no Links.
func (m Map) ZonesOfClaims(ctx context.Context, claims []Claim, sites, threads int) ([]Zone, error) {
	rings := make([][]geom.Ring, sites)
	for _, claim := range claims {
		rings[claim.Site] = append(rings[claim.Site], claim.Ring)
	}
	zones := make([]Zone, sites)
	err := parallel.ForContext(ctx, threads, sites, func(_, site int) (err error) {
		zones[site], err = m.zone(ctx, rings[site], 1)
		return err
	})
	return zones, err
}

// Catchments is that of a PathMap, for cells.
func (r *CellPathMap) Catchments(ctx context.Context, sites [][]locate.Source, distance, tie float64, threads int) ([]Zone, error) {
	const bytesPerCell = 16
	if err := affordable(ctx, int64(len(r.reached))*bytesPerCell); err != nil {
		return nil, err
	}
	owners := r.owners(sites, tie)
	holds := func(site int, c cell) bool {
		return r.free(c) && *r.turnOf(c) > 0 && r.distance(c) <= distance && owners[*r.turnOf(c)-1] == site
	}
	owned := make([][]cell, len(sites))
	for turn, c := range r.reached {
		owned[owners[turn]] = append(owned[owners[turn]], c)
	}
	zones := make([]Zone, len(sites))
	err := parallel.ForContext(ctx, threads, len(sites), func(_, site int) (err error) {
		z := cellZone{holds: func(c cell) bool { return holds(site, c) }}
		for _, c := range owned[site] {
			z.addRunFrom(c)
		}
		zones[site], err = z.finish(ctx, 1)
		return err
	})
	return zones, err
}

// owners returns the nearest site of each cell reached: the first among those that start there at
// its distance, and the owners of the cells from which a shortest path comes.
func (r *CellPathMap) owners(sites [][]locate.Source, tie float64) []int {
	owners := slices.Repeat([]int{len(sites)}, len(r.reached))
	for site, sources := range sites {
		for _, source := range sources {
			c := r.cellOf(source)
			if r.free(c) && *r.turnOf(c) > 0 && r.costOf(source) <= r.distance(c)+tie {
				turn := *r.turnOf(c) - 1
				owners[turn] = min(owners[turn], site)
			}
		}
	}
	for turn, c := range r.reached {
		for _, before := range c.neighbours() {
			if r.free(before) && r.distance(before)+1 <= r.distances[turn]+tie {
				owners[turn] = min(owners[turn], owners[*r.turnOf(before)-1])
			}
		}
	}
	return owners
}
