package tour

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
)

var ends = []End{AtFirst, AtLast, Anywhere}

// openPlane measures without obstacles.
func openPlane(sources, targets []geom.Point, out []float64) error {
	for i, s := range sources {
		for k, t := range targets {
			out[i*len(targets)+k] = s.L1(t)
		}
	}
	return nil
}

// randomStops returns stops on whole coordinates below side, with up to so many places each.
func randomStops(rng *rand.Rand, n, side, places int) [][]geom.Point {
	stops := make([][]geom.Point, n)
	for i := range stops {
		p := geom.Point{X: float64(rng.IntN(side)), Y: float64(rng.IntN(side))}
		for k := range 1 + rng.IntN(places) {
			stops[i] = append(stops[i], p.Add(geom.Point{X: float64(2 * k)}))
		}
	}
	return stops
}

// solve returns the tour in the open plane, and checks that it is one.
func solve(t testing.TB, stops [][]geom.Point, end End) Tour[geom.Point] {
	t.Helper()
	tour, err := Solve(t.Context(), Problem[geom.Point]{Stops: stops, End: end, Measure: openPlane, Threads: 2})
	require.NoError(t, err)
	require.Len(t, tour.Visits, len(stops))
	seen := map[int]bool{}
	var length float64
	for i, v := range tour.Visits {
		require.True(t, !seen[v.Stop] && slices.Contains(stops[v.Stop], v.Place))
		seen[v.Stop] = true
		if i > 0 || end == AtFirst {
			length += v.Place.L1(tour.Visits[(i+len(stops)-1)%len(stops)].Place)
		}
	}
	require.Zero(t, tour.Visits[0].Stop)
	require.True(t, end != AtLast || tour.Visits[len(stops)-1].Stop == len(stops)-1)
	require.InDelta(t, length, tour.Length, 1e-12*length)
	return tour
}

// bruteForce tries every order and every choice of places.
func bruteForce(stops [][]geom.Point, end End) float64 {
	best := math.Inf(1)
	var visit func(home, here geom.Point, rest []int, length float64)
	visit = func(home, here geom.Point, rest []int, length float64) {
		if len(rest) == 0 {
			if end == AtFirst {
				length += here.L1(home)
			}
			best = min(best, length)
		}
		for i, stop := range rest {
			if end == AtLast && stop == len(stops)-1 && len(rest) > 1 {
				continue
			}
			for _, p := range stops[stop] {
				visit(home, p, slices.Delete(slices.Clone(rest), i, i+1), length+here.L1(p))
			}
		}
	}
	var rest []int
	for stop := 1; stop < len(stops); stop++ {
		rest = append(rest, stop)
	}
	for _, home := range stops[0] {
		visit(home, home, rest, 0)
	}
	return best
}

func TestFewStopsGetTheBestTour(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 0))
		stops := randomStops(rng, 1+rng.IntN(7), 2+rng.IntN(9), 1+rng.IntN(2))
		for _, end := range ends {
			tour := solve(t, stops, end)
			require.Equal(t, bruteForce(stops, end), tour.Length, "seed %d, end %d", seed, end)
			require.True(t, tour.Proved)
		}
	}
}

func TestSearchComesCloseToTheBestTour(t *testing.T) {
	for _, places := range []int{1, 2} {
		var found, best float64
		for seed := range uint64(25) {
			stops, all := distinctStops(randomStops(rand.New(rand.NewPCG(seed, 1)), 13, 30, places), AtLast)
			for _, end := range ends {
				p := Problem[geom.Point]{End: end, Measure: openPlane}.jobOf(all)
				_, least, err := solveExactly(stops, p)
				require.NoError(t, err)
				_, length, err := solveBySearch(t.Context(), stops, p)
				require.NoError(t, err)
				require.GreaterOrEqual(t, length, least)
				found, best = found+length, best+least
			}
		}
		assert.Less(t, found/best, 1.002, "%d places", places)
	}
}

func TestProofEndsAtSixteenDistinctStops(t *testing.T) {
	stops := randomStops(rand.New(rand.NewPCG(3, 0)), 17, 1000, 1)
	assert.True(t, solve(t, stops[:16], AtFirst).Proved)
	assert.True(t, solve(t, slices.Repeat(stops[:16], 3), AtFirst).Proved)
	assert.False(t, solve(t, stops, AtFirst).Proved)
}

// crossings returns the points of a square lattice in random order.
func crossings(seed uint64, side int) (stops [][]geom.Point) {
	for _, i := range rand.New(rand.NewPCG(seed, 2)).Perm(side * side) {
		stops = append(stops, []geom.Point{{X: float64(i % side), Y: float64(i / side)}})
	}
	return stops
}

func TestLatticeIsWithinOnePercent(t *testing.T) {
	for seed, end := range ends {
		assert.LessOrEqual(t, solve(t, crossings(uint64(seed), 32), end).Length, 1024*1.01)
	}
}

func TestManyStopsGiveOneTourOnAnyThreads(t *testing.T) {
	stops := randomStops(rand.New(rand.NewPCG(4, 0)), tileSide, 200, 2)
	tour, err := Solve(t.Context(), Problem[geom.Point]{Stops: stops, End: Anywhere, Measure: openPlane})
	require.NoError(t, err)
	assert.Equal(t, tour, solve(t, stops, Anywhere))
}

func TestScaleDoesNotMatter(t *testing.T) {
	for _, scale := range []float64{0x1p-200, 0x1p300} {
		stops := crossings(5, 6)
		for _, places := range stops {
			places[0] = geom.Point{X: places[0].X * scale, Y: places[0].Y * scale}
		}
		assert.Equal(t, 36*scale, solve(t, stops, AtFirst).Length)
	}
}

func TestCutOffStopsAndErrors(t *testing.T) {
	failure := errors.New("no distances")
	for _, side := range []int{2, 6} {
		p := Problem[geom.Point]{Stops: crossings(6, side), Measure: func(_, _ []geom.Point, out []float64) error {
			for i := range out {
				out[i] = math.Inf(1)
			}
			return nil
		}}
		tour, err := Solve(t.Context(), p)
		require.NoError(t, err)
		assert.True(t, math.IsInf(tour.Length, 1))
		assert.Empty(t, tour.Visits)

		p.Measure = func(_, _ []geom.Point, _ []float64) error { return failure }
		_, err = Solve(t.Context(), p)
		assert.ErrorIs(t, err, failure)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := Solve(ctx, Problem[geom.Point]{Stops: crossings(6, 6), Measure: openPlane})
	assert.ErrorIs(t, err, context.Canceled)
}

// BenchmarkSolve reports the length too. On the lattice the best is 1,024.
func BenchmarkSolve(b *testing.B) {
	run := func(name string, stops func(seed uint64) [][]geom.Point) {
		b.Run(name, func(b *testing.B) {
			var sum float64
			for i := range b.N {
				tour, err := Solve(b.Context(), Problem[geom.Point]{Stops: stops(uint64(i)), Measure: openPlane})
				require.NoError(b, err)
				sum += tour.Length
			}
			b.ReportMetric(sum/float64(b.N), "length")
		})
	}
	run("lattice", func(seed uint64) [][]geom.Point { return crossings(seed, 32) })
	for _, n := range []int{11, 30, 1000, 10_000} {
		run(fmt.Sprint(n), func(seed uint64) [][]geom.Point { return randomStops(rand.New(rand.NewPCG(seed, 0)), n, 1e6, 1) })
	}
}

func TestTheShortestTourDecidesAmongChoices(t *testing.T) {
	// A wall along x = 0 parts the plane.
	walled := func(sources, targets []geom.Point, out []float64) error {
		for i, s := range sources {
			for k, t := range targets {
				if out[i*len(targets)+k] = s.L1(t); s.X*t.X < 0 {
					out[i*len(targets)+k] = math.Inf(1)
				}
			}
		}
		return nil
	}
	pair := func(x0, y0, x1, y1 float64) [][]geom.Point { return [][]geom.Point{{{X: x0, Y: y0}}, {{X: x1, Y: y1}}} }
	for want, choices := range map[float64][][][]geom.Point{
		3:           {pair(1, 0, 2, 2)},
		1:           {pair(1, 0, 1, 9), pair(-1, 0, -1, 1)},
		math.Inf(1): {pair(1, 0, -2, 2)},
	} {
		tour, err := SolveAmong(t.Context(), choices, Problem[geom.Point]{End: Anywhere, Measure: walled})
		require.NoError(t, err)
		assert.Equal(t, want, tour.Length)
	}
}
