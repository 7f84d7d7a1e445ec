package test

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp"
	"l1sp/internal/build"
	"l1sp/internal/geom"
	"l1sp/internal/recast"
	"l1sp/internal/space/repair"
	"l1sp/internal/testkit/mapgen"
	"l1sp/internal/testkit/oracle"
)

var tourEnds = []l1sp.TourEnd{l1sp.EndAtFirst, l1sp.EndAtLast, l1sp.EndAnywhere}

// openForTours returns the scene's index on one engine, through the public package.
func openForTours(sc scene, engine string) (*l1sp.Index, error) {
	file, _, err := indexFile(sc.domain, build.Options{Options: repair.Options{Within: sc.within, Threads: 1}, Engine: engine})
	if err != nil {
		return nil, err
	}
	return l1sp.Read(bytes.NewReader(file))
}

// bestPermutation tries every order of the stops whose distances are in the table.
func bestPermutation(table []float64, stops int, end l1sp.TourEnd) float64 {
	var rest func(here, visited, left int) float64
	rest = func(here, visited, left int) float64 {
		if left == 0 && end == l1sp.EndAtFirst {
			return table[here*stops]
		}
		if left == 0 {
			return 0
		}
		best := math.Inf(1)
		for next := range stops {
			if visited>>next&1 == 0 && (end != l1sp.EndAtLast || next < stops-1 || left == 1) {
				best = min(best, table[here*stops+next]+rest(next, visited|1<<next, left-1))
			}
		}
		return best
	}
	return rest(0, 1, stops-1)
}

// checkTour holds a tour's order, legs and route to the oracle.
func checkTour(ix *l1sp.Index, space *oracle.Space, tour l1sp.Tour, stops int) error {
	for i, stop := range slices.Sorted(slices.Values(tour.Order)) {
		if stop != i || len(tour.Order) != stops || tour.Order[0] != 0 {
			return fmt.Errorf("the order is %v", tour.Order)
		}
	}
	waypoints, tolerance := recast.Points[geom.Point](tour.Waypoints), float64(2*stops)*space.Tolerance
	var legs float64
	for i := 1; i < len(waypoints); i++ {
		legs += space.Distance(geom.Pair{S: waypoints[i-1], T: waypoints[i]})
	}
	if !agree(legs, tour.Length, tolerance) {
		return fmt.Errorf("the legs through %v add up to %v, and not to %v", waypoints, legs, tour.Length)
	}
	for _, style := range []l1sp.PathStyle{l1sp.Taut, l1sp.Axis} {
		route, err := ix.TourPath(tour, style)
		if err != nil {
			return err
		}
		var length float64
		ahead := waypoints
		for i, p := range recast.Points[geom.Point](route) {
			length += p.L1(geom.Point(route[max(i-1, 0)]))
			for len(ahead) > 0 && p.L1(ahead[0]) <= tolerance {
				ahead = ahead[1:]
			}
		}
		if !agree(length, tour.Length, tolerance) || len(ahead) > 0 {
			return fmt.Errorf("the route %v is %v long and misses %v; the tour is %v long", route, length, ahead, tour.Length)
		}
	}
	return nil
}

func TestToursEqualTheBestPermutation(t *testing.T) {
	forScenes(t, everyFamily, 3, 30, func(t *testing.T, rng *rand.Rand, sc scene) {
		most, joinedOnly := 2+rng.IntN(8), rng.IntN(4) > 0
		holds(t, sc, withOracle(func(sc scene, space *oracle.Space) error {
			var stops []geom.Point
			for _, p := range sc.points {
				if len(stops) < most && space.Free(p) && !slices.Contains(stops, p) &&
					(!joinedOnly || len(stops) == 0 || geom.Finite(space.Distance(geom.Pair{S: stops[0], T: p}))) {
					stops = append(stops, p)
				}
			}
			if len(stops) == 0 {
				return nil
			}
			return checkBestTours(t.Context(), sc, space, stops)
		}))
	})
}

func checkBestTours(ctx context.Context, sc scene, space *oracle.Space, stops []geom.Point) error {
	table := space.Distances(stops)
	for _, engine := range l1sp.Engines() {
		ix, err := openForTours(sc, engine)
		if err != nil {
			return err
		}
		for _, end := range tourEnds {
			tour, err := ix.Tour(ctx, recast.Points[l1sp.Point](stops), l1sp.TourOptions{End: end})
			if err != nil {
				return err
			}
			want := bestPermutation(table, len(stops), end)
			if !agree(tour.Length, want, float64(len(stops))*space.Tolerance) || tour.Optimal != geom.Finite(want) {
				return fmt.Errorf("%s, end %d: the tour of %v is %+v, want the length %v", engine, end, stops, tour, want)
			}
			if geom.Finite(want) {
				if err := checkTour(ix, space, tour, len(stops)); err != nil {
					return fmt.Errorf("%s, end %d: %w", engine, end, err)
				}
			}
		}
	}
	return nil
}

func TestTourOfATownsCrossingsIsWithinOnePercent(t *testing.T) {
	town, crossings := mapgen.StreetGrid(32)
	block := crossings[0].L1(crossings[1])
	rand.New(rand.NewPCG(1, 0)).Shuffle(len(crossings), func(i, k int) { crossings[i], crossings[k] = crossings[k], crossings[i] })
	ix, err := openForTours(scene{domain: town}, "")
	require.NoError(t, err)
	tour, err := ix.Tour(t.Context(), recast.Points[l1sp.Point](crossings), l1sp.TourOptions{})
	require.NoError(t, err)
	assert.Len(t, slices.Compact(slices.Sorted(slices.Values(tour.Order))), 1024)
	assert.InEpsilon(t, 1024*block, tour.Length, 0.01)
	assert.False(t, tour.Optimal)
}

// A stop in the middle of a rack is served from one face, and never passed through.
func TestSnappedStopHasOnePlace(t *testing.T) {
	racks := geom.Domain{Obstacles: true, Polygons: []geom.Polygon{
		{Rings: []geom.Ring{mapgen.Rectangle(-1, -20, 1, 20)}}, {Rings: []geom.Ring{mapgen.Rectangle(5, -20, 7, 20)}},
	}}
	space := oracle.New(racks)
	for _, engine := range l1sp.Engines() {
		ix, err := openForTours(scene{domain: racks}, engine)
		require.NoError(t, err)
		_, err = ix.Tour(t.Context(), []l1sp.Point{{X: 3}, {}}, l1sp.TourOptions{})
		require.ErrorIs(t, err, l1sp.ErrBlocked)
		ix, err = ix.With(l1sp.QueryOptions{Snap: 1})
		require.NoError(t, err)

		// Twenty stops in both racks, which one walk along the aisle between them serves.
		aisle := []l1sp.Point{{X: 3, Y: -15}}
		for i := range 10 {
			aisle = append(aisle, l1sp.Point{X: 0, Y: float64(i)}, l1sp.Point{X: 6, Y: float64(i)})
		}
		for _, tc := range []struct {
			stops []l1sp.Point
			end   l1sp.TourEnd
			want  float64
		}{
			{[]l1sp.Point{{X: -4}, {}, {X: 4}}, l1sp.EndAtLast, 48},
			{[]l1sp.Point{{}, {X: 6}}, l1sp.EndAtFirst, 8},
			{[]l1sp.Point{{}, {X: -4}}, l1sp.EndAnywhere, 3},
			{[]l1sp.Point{{}, {X: 10}}, l1sp.EndAnywhere, 49},
			{aisle, l1sp.EndAtFirst, 56},
		} {
			tour, err := ix.Tour(t.Context(), tc.stops, l1sp.TourOptions{End: tc.end})
			require.NoError(t, err)
			assert.Equal(t, tc.want, tour.Length, "%s %v", engine, tc.stops)
			assert.NoError(t, checkTour(ix, space, tour, len(tc.stops)))
		}
	}
}
