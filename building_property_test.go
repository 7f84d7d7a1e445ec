package l1sp_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp"
	"l1sp/internal/accel"
)

// A buildingTrial is a random building under some options, with its brute force.
type buildingTrial struct {
	*lattice
	rng     *rand.Rand
	ix      *l1sp.Index
	options l1sp.QueryOptions
}

// eachBuilding tries buildings on both engines, with and without cells, closures and snapping.
func eachBuilding(t *testing.T, count int, try func(t *testing.T, b buildingTrial)) {
	eachBuildingWithAreas(t, count, 0, try)
}

// eachBuildingWithAreas gives each storey so many areas. With any, none is a storey of cells.
func eachBuildingWithAreas(t *testing.T, count, areas int, try func(t *testing.T, b buildingTrial)) {
	for seed := range count {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(uint64(seed), 23))
			// The most links make floors answer by rows.
			b := buildingTrial{lattice: randomLattice(rng, seed%3 == 2 && areas == 0, []int{3, 6, 12, 9, 60}[seed%5], areas), rng: rng}
			b.options.Outward = rng.IntN(2) == 0
			if rng.IntN(2) == 0 {
				b.options.Closed = "kind=lift"
				b.close("lift")
			}
			if rng.IntN(2) == 0 {
				b.options.Snap, b.options.SnapSites = float64(rng.IntN(4)), []float64{0, 2, 1e9}[rng.IntN(3)]
				b.options.CountSnap = rng.IntN(2) == 0
			}
			var err error
			b.ix, err = b.index(t, l1sp.Engines()[seed%2]).With(b.options)
			require.NoError(t, err)
			try(t, b)
		})
	}
}

func (b buildingTrial) siteLimit() float64 { return cmp.Or(b.options.SnapSites, b.options.Snap) }

// want returns the cost from a point to a site.
func (b buildingTrial) want(point, site l1sp.Spot) float64 {
	return b.snappedCost(point, site, b.options.Snap, b.siteLimit(), b.options.CountSnap)
}

// wantOfSite returns that between a point and a site, in the direction of the options.
func (b buildingTrial) wantOfSite(point, site l1sp.Spot) float64 {
	if b.options.Outward {
		return b.snappedCost(site, point, b.siteLimit(), b.options.Snap, b.options.CountSnap)
	}
	return b.want(point, site)
}

func (b buildingTrial) spots(n int) (spots []l1sp.Spot) {
	for range n {
		spots = append(spots, b.any(b.rng))
	}
	return spots
}

func (b buildingTrial) pairs(n int) (pairs []l1sp.SpotPair) {
	for range n {
		pairs = append(pairs, l1sp.SpotPair{S: b.any(b.rng), T: b.any(b.rng)})
	}
	return pairs
}

func requireCost(t *testing.T, want, got float64, about ...any) {
	t.Helper()
	if want != got && !(math.IsNaN(want) && math.IsNaN(got)) && !(math.Abs(want-got) < 1e-9) {
		t.Fatalf("the cost is %v, not %v, for %v", got, want, about)
	}
}

func TestCostsInBuildings(t *testing.T) {
	all := accel.Of(accel.EndRows, accel.LinkTable, accel.WalkBounds)
	ran := accel.None
	eachBuilding(t, 45, func(t *testing.T, b buildingTrial) {
		pairs := b.pairs(130)
		// The first pair takes the plain search, and the batch repays the tables.
		got, _ := b.ix.Spots().Distance(pairs[0].S, pairs[0].T)
		requireCost(t, b.want(pairs[0].S, pairs[0].T), got, pairs[0])
		if b.options.Snap+b.options.SnapSites == 0 {
			require.False(t, b.ix.AcceleratorsOfLinks().Has(accel.LinkTable))
		}
		out := make([]float64, len(pairs))
		require.NoError(t, b.ix.Spots().Distances(pairs, out))
		for i, pair := range pairs {
			requireCost(t, b.want(pair.S, pair.T), out[i], pair)
		}
		require.True(t, b.ix.AcceleratorsOfLinks().Has(accel.LinkTable))
		ran |= b.ix.AcceleratorsOfLinks()
	})
	require.Equal(t, all, ran)
}

// requireRoute checks that a route has the cost that it claims, by open links and free walks.
func (b buildingTrial) requireRoute(t *testing.T, route l1sp.Route, style l1sp.PathStyle) {
	t.Helper()
	require.GreaterOrEqual(t, len(route.Spots), 2)
	total, passages := 0.0, route.Links
	for i := range len(route.Spots) - 1 {
		from, to := route.Spots[i], route.Spots[i+1]
		if len(passages) > 0 && passages[0].At == i {
			link := b.Links[passages[0].Link]
			require.True(t, link.From == from && link.To == to || !link.OneWay && link.From == to && link.To == from)
			require.False(t, b.ix.Closures().Links[passages[0].Link])
			total, passages = total+b.costOf(link), passages[1:]
			continue
		}
		require.Equal(t, from.Storey, to.Storey)
		require.True(t, style == l1sp.Taut || from.X == to.X || from.Y == to.Y, "%v", route)
		if b.at[from] != nil && b.at[to] != nil && !b.options.CountSnap {
			walks := relax(b.walks, b.at[from])
			require.True(t, slices.ContainsFunc(b.at[to], func(node int) bool { return walks[node] == apart(from, to) }), "%v", route)
		}
		total += apart(from, to)
	}
	require.Empty(t, passages)
	requireCost(t, route.Length, total, route)
}

func TestPathsInBuildings(t *testing.T) {
	taken := 0
	eachBuilding(t, 30, func(t *testing.T, b buildingTrial) {
		pairs, style := b.pairs(30), l1sp.PathStyle(b.rng.IntN(3))
		require.NoError(t, b.ix.Spots().Paths(pairs, style, func(i int, route l1sp.Route) error {
			requireCost(t, b.want(pairs[i].S, pairs[i].T), route.Length, pairs[i])
			if !(route.Length < math.Inf(1)) {
				require.Empty(t, route.Spots)
				return nil
			}
			b.requireRoute(t, route, style)
			ends := pairs[i]
			if !b.options.CountSnap {
				var err error
				ends, err = b.ix.Spots().Snap(ends.S, ends.T)
				require.NoError(t, err)
			}
			require.Equal(t, ends, l1sp.SpotPair{S: route.Spots[0], T: route.Spots[len(route.Spots)-1]})
			taken += len(route.Links)
			return nil
		}))
	})
	require.Greater(t, taken, 200)
}

func TestMatricesAndNearestInBuildings(t *testing.T) {
	eachBuilding(t, 30, func(t *testing.T, b buildingTrial) {
		sources, targets := b.spots(8), b.spots([]int{5, 45}[b.rng.IntN(2)])
		rows, err := b.ix.Spots().Matrix(sources, targets)
		require.NoError(t, err)
		sites, err := b.ix.Spots().Sites(targets, 3)
		require.NoError(t, err)
		for i, source := range sources {
			var want []l1sp.Neighbour
			for k, target := range targets {
				requireCost(t, b.want(source, target), rows[i][k], source, target)
				if cost := b.wantOfSite(source, target); cost < math.Inf(1) {
					want = append(want, l1sp.Neighbour{Site: k, Distance: cost})
				}
			}
			slices.SortStableFunc(want, func(a, b l1sp.Neighbour) int { return cmp.Compare(a.Distance, b.Distance) })
			got, err := sites.Nearest(nil, source)
			require.Equal(t, len(b.candidates(source, b.options.Snap)) == 0, err != nil)
			require.Equal(t, fmt.Sprint(want[:min(len(want), 3)]), fmt.Sprint(got), source)
		}
	})
}

// shortestTour tries every order of the stops.
func (b buildingTrial) shortestTour(home, here l1sp.Spot, rest []l1sp.Spot, end l1sp.TourEnd) float64 {
	if len(rest) == 0 && end == l1sp.EndAtFirst {
		return b.cost(here, home)
	}
	if len(rest) == 0 {
		return 0
	}
	least := math.Inf(1)
	for i, next := range rest {
		if end != l1sp.EndAtLast || i < len(rest)-1 || i == 0 {
			least = min(least, b.cost(here, next)+b.shortestTour(home, next, slices.Delete(slices.Clone(rest), i, i+1), end))
		}
	}
	return least
}

func TestToursInBuildings(t *testing.T) {
	finite := 0
	eachBuilding(t, 45, func(t *testing.T, b buildingTrial) {
		var stops []l1sp.Spot
		for range 6 {
			stops = append(stops, b.free(b.rng))
		}
		for end := range l1sp.EndAnywhere + 1 {
			tour, err := b.ix.Spots().Tour(t.Context(), stops, l1sp.TourOptions{End: end})
			require.NoError(t, err)
			requireCost(t, b.shortestTour(stops[0], stops[0], stops[1:], end), tour.Length, stops, end)
			if math.IsInf(tour.Length, 1) {
				continue
			}
			finite++
			route, err := b.ix.Spots().TourPath(tour, l1sp.Axis)
			require.NoError(t, err)
			b.requireRoute(t, route, l1sp.Axis)
		}
	})
	require.Greater(t, finite, 30)
}

func zoneHolds(z l1sp.Zone, x, y float64) (inside bool) {
	for _, polygon := range z.Polygons {
		for _, ring := range polygon {
			for i, a := range ring {
				c := ring[(i+1)%len(ring)]
				inside = inside != ((a.Y > y) != (c.Y > y) && x < a.X+(y-a.Y)/(c.Y-a.Y)*(c.X-a.X))
			}
		}
	}
	return inside
}

func TestReachInBuildings(t *testing.T) {
	within := 0
	eachBuilding(t, 45, func(t *testing.T, b buildingTrial) {
		sites, distances, spots := b.spots(2), []float64{4.25, 11.75}, b.ix.Spots()
		zones, err := spots.Reach(t.Context(), sites, distances, l1sp.ReachOptions{Threads: 1})
		require.NoError(t, err)
		rest, err := spots.Reach(t.Context(), sites, distances, l1sp.ReachOptions{Beyond: true, Threads: 1})
		require.NoError(t, err)
		farthest, joined := 0.0, math.Inf(-1)
		for _, p := range b.nodes {
			// The middles of cells lie on no border of a zone.
			if !b.cells && (int(p.X)%2 == 0 || int(p.Y)%2 == 0) {
				continue
			}
			cost := math.Inf(1)
			for _, site := range sites {
				if c := b.wantOfSite(p, site); c < cost {
					cost = c
				}
			}
			for i, distance := range distances {
				require.Equal(t, cost <= distance, zoneHolds(zones[i][p.Storey], p.X, p.Y), "%v at %v from %v", p, cost, sites)
				require.Equal(t, cost > distance, zoneHolds(rest[i][p.Storey], p.X, p.Y))
			}
			if farthest = max(farthest, cost); cost < math.Inf(1) {
				joined = max(joined, cost)
				within++
			}
		}
		f, err := spots.Farthest(t.Context(), sites)
		require.NoError(t, err)
		require.Equal(t, math.IsInf(farthest, 1), math.IsInf(f.Distance, 1))
		if math.IsInf(joined, -1) {
			require.True(t, math.IsNaN(f.JoinedDistance))
			return
		}
		// No point is more than 2 from the middle of its cell.
		slack := 2.0
		if b.cells {
			slack = 0
		}
		require.InDelta(t, joined+slack/2, f.JoinedDistance, slack/2+1e-9)
	})
	require.Greater(t, within, 500)
}

func TestCostsInBuildingsWithoutAccelerators(t *testing.T) {
	for _, off := range []accel.IDs{accel.Of(accel.WalkBounds), accel.All} {
		t.Setenv(accel.Variable, off.String())
		eachBuilding(t, 12, func(t *testing.T, b buildingTrial) {
			pairs, out := b.pairs(130), make([]float64, 130)
			require.NoError(t, b.ix.Spots().Distances(pairs, out))
			for i, pair := range pairs {
				requireCost(t, b.want(pair.S, pair.T), out[i], pair)
			}
			require.Equal(t, accel.None, b.ix.AcceleratorsOfLinks()&off)
		})
	}
}

func TestAreasInBuildings(t *testing.T) {
	eachBuildingWithAreas(t, 20, 3, func(t *testing.T, b buildingTrial) {
		spots, pairs, out := b.ix.Spots(), b.pairs(130), make([]float64, 130)
		require.NoError(t, spots.Distances(pairs, out))
		for i, pair := range pairs {
			requireCost(t, b.want(pair.S, pair.T), out[i], pair)
		}
		require.NoError(t, spots.Paths(pairs[:10], l1sp.Axis, func(i int, route l1sp.Route) error {
			requireCost(t, out[i], route.Length, pairs[i])
			return nil
		}))
		given, point := b.spots(40), b.free(b.rng)
		sites, err := spots.Sites(given, len(given))
		require.NoError(t, err)
		found, err := sites.Nearest(nil, point)
		require.NoError(t, err)
		for _, n := range found {
			requireCost(t, b.wantOfSite(point, given[n.Site]), n.Distance, point, given[n.Site])
		}
		isCutOff := func(site l1sp.Spot) bool { return !(b.wantOfSite(point, site) < math.Inf(1)) }
		require.Len(t, found, len(slices.DeleteFunc(given, isCutOff)))

		const limit = 9.25
		zones, err := spots.Reach(t.Context(), []l1sp.Spot{point}, []float64{limit}, l1sp.ReachOptions{Threads: 1})
		require.NoError(t, err)
		for _, p := range b.nodes {
			if int(p.X)%2 == 1 && int(p.Y)%2 == 1 {
				// In a one-way area, a zone's border may run through the middle of a cell.
				const near = 1e-4
				holds := zoneHolds(zones[0][p.Storey], p.X-near, p.Y-near) || zoneHolds(zones[0][p.Storey], p.X+near, p.Y+near)
				require.Equal(t, b.wantOfSite(p, point) <= limit, holds, "%v from %v", p, point)
			}
		}
	})
}
