package l1sp_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp"
)

func ExampleIndex_Catchments() {
	ctx := context.Background()
	ix, err := l1sp.Build(ctx, l1sp.Map{Polygons: []l1sp.Polygon{{boxRing(0, 0, 20, 10)}}}, l1sp.BuildOptions{})
	if err != nil {
		log.Fatal(err)
	}
	exits := []l1sp.Point{{X: 2, Y: 2}, {X: 8, Y: 8}}
	zones, err := ix.Catchments(ctx, exits, math.Inf(1), l1sp.CatchmentOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(zones[0].Area, zones[0].Polygons)
	fmt.Println(zones[1].Area)
	// Output:
	// 74 [[[{0 0} {20 0} {20 2} {8 2} {2 8} {2 10} {0 10}]]]
	// 126
}

func TestCatchmentsTieWithinTheTolerance(t *testing.T) {
	ix, err := l1sp.Build(t.Context(), l1sp.Map{Polygons: []l1sp.Polygon{{boxRing(0, 0, 20, 10)}}}, l1sp.BuildOptions{})
	require.NoError(t, err)
	// The strip of 12 by 2 to the lower right is nearer to the second site by the shift.
	for tolerances, want := range map[float64]float64{-0.5: 74, 0.5: 74, 3: 50} {
		sites := []l1sp.Point{{X: 2, Y: 2}, {X: 8 + tolerances*ix.Info().Tolerance, Y: 8}}
		zones, err := ix.Catchments(t.Context(), sites, math.Inf(1), l1sp.CatchmentOptions{})
		require.NoError(t, err)
		assert.InDelta(t, want, zones[0].Area, 1e-5, "shifted by %v tolerances", tolerances)
		assert.InDelta(t, 200-want, zones[1].Area, 1e-5)
	}
}

func TestCatchmentsRefusals(t *testing.T) {
	ix, err := l1sp.Build(t.Context(), l1sp.Map{Obstacles: true}, l1sp.BuildOptions{})
	require.NoError(t, err)
	sites := []l1sp.Point{{}, {X: 1}}
	for _, each := range []bool{false, true} {
		opt := l1sp.CatchmentOptions{Each: each}
		_, err = ix.Catchments(t.Context(), sites, math.Inf(1), opt)
		assert.ErrorIs(t, err, l1sp.ErrUnbounded)
		for _, d := range []float64{-1, math.NaN(), math.Inf(-1)} {
			_, err = ix.Catchments(t.Context(), sites, d, opt)
			assert.ErrorIs(t, err, l1sp.ErrMisuse)
		}
		ended, cancel := context.WithCancel(t.Context())
		cancel()
		_, err = ix.Catchments(ended, sites, 1, opt)
		assert.ErrorIs(t, err, context.Canceled)
	}
}

// requireCatchments holds the catchments of some sites against Nearest at the free ones of some
// spots, and their areas against Reach. It returns at how many spots the two nearest sites tie.
func requireCatchments(t *testing.T, ix *l1sp.Index, sites, samples []l1sp.Spot, limit float64) (ties int) {
	in := ix.Spots()
	split, err := in.Catchments(t.Context(), sites, limit, l1sp.CatchmentOptions{})
	require.NoError(t, err)
	each, err := in.Catchments(t.Context(), sites, limit, l1sp.CatchmentOptions{Each: true})
	require.NoError(t, err)
	whole, err := in.Reach(t.Context(), sites, []float64{min(limit, 1e6)}, l1sp.ReachOptions{})
	require.NoError(t, err)
	for storey, zone := range whole[0] {
		sum := 0.0
		for site := range sites {
			sum += split[site][storey].Area
		}
		require.InDelta(t, zone.Area, sum, 1e-6)
	}
	prepared, err := in.Sites(sites, len(sites))
	require.NoError(t, err)
	for _, p := range samples {
		found, err := prepared.Nearest(nil, p)
		require.NoError(t, err)
		nearest, within := make([]bool, len(sites)), make([]bool, len(sites))
		for rank, n := range found {
			within[n.Site] = n.Distance <= limit
			nearest[n.Site] = within[n.Site] && rank == 0
		}
		for site := range sites {
			require.Equal(t, nearest[site], zoneHolds(split[site][p.Storey], p.X, p.Y), "site %d of %v at %v: %v", site, sites, p, found)
			require.Equal(t, within[site], zoneHolds(each[site][p.Storey], p.X, p.Y), "all of site %d of %v at %v: %v", site, sites, p, found)
		}
		if len(found) > 1 && within[found[0].Site] && math.Abs(found[1].Distance-found[0].Distance) < 1e-9 {
			ties++
		}
	}
	return ties
}

// freeSpots returns spots that are drawn from free space, whatever the index's snapping.
func freeSpots(t *testing.T, ix *l1sp.Index, n int) (spots []l1sp.Spot) {
	all, err := ix.Spots().Sample(1)
	require.NoError(t, err)
	for p := range all {
		if spots = append(spots, p); len(spots) == n {
			break
		}
	}
	return spots
}

// randomBlock returns a box, a diamond or a triangle whose corners are multiples of a unit.
func randomBlock(rng *rand.Rand, unit float64, kinds int) l1sp.Polygon {
	x, y, w, h := float64(rng.IntN(14)), float64(rng.IntN(14)), float64(1+rng.IntN(4)), float64(1+rng.IntN(4))
	ring := []l1sp.Ring{
		boxRing(x, y, x+w, y+h),
		{{X: x - w, Y: y}, {X: x, Y: y - w}, {X: x + w, Y: y}, {X: x, Y: y + w}},
		{{X: x, Y: y}, {X: x + w, Y: y + 1}, {X: x - 1, Y: y + h}},
	}[rng.IntN(kinds)]
	for i, p := range ring {
		ring[i] = l1sp.Point{X: p.X * unit, Y: p.Y * unit}
	}
	return l1sp.Polygon{ring}
}

// latticeSites returns sites at multiples of a unit, which often tie.
func latticeSites(rng *rand.Rand, unit float64) (sites []l1sp.Spot) {
	for range 2 + rng.IntN(8) {
		sites = append(sites, l1sp.Spot{X: unit * float64(rng.IntN(20)-2), Y: unit * float64(rng.IntN(20)-2)})
	}
	return append(sites, sites[0])[rng.IntN(2):]
}

func TestCatchmentsOfPolygons(t *testing.T) {
	ties := 0
	for seed := range 48 {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(uint64(seed), 25))
			// Tenths are no floats, so their ties hold only within the tolerance.
			unit, isOpen, hasAreas := []float64{1, 0.1}[seed%2], seed%3 == 0, seed%4 >= 2
			storey := l1sp.Storey{Map: l1sp.Map{Obstacles: true}}
			limit := []float64{6.3 * unit, 30.3 * unit, math.Inf(1)}[rng.IntN(3)]
			for range 1 + rng.IntN(7) {
				storey.Map.Polygons = append(storey.Map.Polygons, randomBlock(rng, unit, 3))
			}
			if isOpen {
				limit = min(limit, 15.3*unit)
			} else {
				room := l1sp.Polygon{boxRing(-3*unit, -3*unit, 19*unit, 19*unit)}
				storey.Map = l1sp.Map{Polygons: []l1sp.Polygon{append(room, outlines(storey.Map.Polygons)...)}}
			}
			for hasAreas && len(storey.Areas) < 3 {
				storey.Areas = append(storey.Areas, l1sp.Area{
					Polygons: []l1sp.Polygon{randomBlock(rng, unit, 1)},
					Factor:   []float64{0.5, 1, 3}[rng.IntN(3)], OneWay: l1sp.Direction(rng.IntN(5)),
				})
			}
			built, err := l1sp.BuildStoreys(t.Context(), l1sp.Building{Storeys: []l1sp.Storey{storey}}, l1sp.BuildOptions{})
			require.NoError(t, err)
			var samples []l1sp.Spot
			for range 200 {
				if p := (l1sp.Spot{X: unit * (30*rng.Float64() - 7), Y: unit * (30*rng.Float64() - 7)}); built.Spots().Check(p) == nil {
					samples = append(samples, p)
				}
			}
			ix, err := built.With(l1sp.QueryOptions{SnapSites: float64(rng.IntN(3)) * unit, CountSnap: rng.IntN(2) == 0, Outward: rng.IntN(2) == 0})
			require.NoError(t, err)
			ties += requireCatchments(t, ix, latticeSites(rng, unit), samples, limit)
		})
	}
	require.Greater(t, ties, 300)
}

func outlines(polygons []l1sp.Polygon) (rings []l1sp.Ring) {
	for _, polygon := range polygons {
		rings = append(rings, polygon[0])
	}
	return rings
}

func TestCatchmentsOfCells(t *testing.T) {
	ties := 0
	for seed := range 16 {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(uint64(seed), 26))
			storey := l1sp.Storey{Map: l1sp.Map{Grid: &l1sp.Grid{Width: 16, Height: 16}}}
			for range 16 * 16 {
				storey.Map.Grid.Free = append(storey.Map.Grid.Free, rng.IntN(5) > 0)
			}
			if seed%2 == 1 {
				storey.Areas = []l1sp.Area{{Polygons: []l1sp.Polygon{{boxRing(3.5, 3.5, 9.5, 11.5)}}, Factor: 3, OneWay: l1sp.Direction(rng.IntN(5))}}
			}
			built, err := l1sp.BuildStoreys(t.Context(), l1sp.Building{Storeys: []l1sp.Storey{storey}}, l1sp.BuildOptions{Cells: true})
			require.NoError(t, err)
			ix, err := built.With(l1sp.QueryOptions{SnapSites: float64(seed % 3), CountSnap: rng.IntN(2) == 0})
			require.NoError(t, err)
			ties += requireCatchments(t, ix, latticeSites(rng, 1), freeSpots(t, ix, 150), []float64{5, math.Inf(1)}[rng.IntN(2)])
		})
	}
	require.Greater(t, ties, 50)
}

func TestCatchmentsInBuildings(t *testing.T) {
	ties := 0
	eachBuilding(t, 30, func(t *testing.T, b buildingTrial) {
		ties += requireCatchments(t, b.ix, b.spots(5), freeSpots(t, b.ix, 100), []float64{11.75, math.Inf(1)}[b.rng.IntN(2)])
	})
	require.Greater(t, ties, 30)
}
