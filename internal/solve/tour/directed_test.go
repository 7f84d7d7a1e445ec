package tour

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
)

// aisleLength is that of aisles at each whole x, which are one-way in turn.
const aisleLength = 30

func inAisles(s, t geom.Point) float64 {
	// along is how far a point lies from where its aisle is entered, and exit the y at which that is left.
	along := func(p geom.Point) float64 { return math.Abs(p.Y - aisleLength*float64(int(p.X)%2)) }
	exit := func(p geom.Point) float64 { return aisleLength * float64(1-int(p.X)%2) }
	if s.X == t.X && along(s) <= along(t) {
		return along(t) - along(s)
	}
	cost := aisleLength - along(s) + math.Abs(s.X-t.X) + along(t)
	if exit(s) == exit(t) {
		cost += aisleLength
	}
	if s.X == t.X {
		cost += 2
	}
	return cost
}

// downstream has no way back across the lines x = 10 and x = 20.
func downstream(s, t geom.Point) float64 {
	if int(t.X)/10 < int(s.X)/10 {
		return math.Inf(1)
	}
	return s.L1(t)
}

func uphill(s, t geom.Point) float64 { return max(s.L1(t), 4*(t.Y-s.Y)) }

func measureBy(cost func(s, t geom.Point) float64) Measure[geom.Point] {
	return func(sources, targets []geom.Point, out []float64) error {
		for i, s := range sources {
			for k, t := range targets {
				out[i*len(targets)+k] = cost(s, t)
			}
		}
		return nil
	}
}

func TestDirectedSearchComesCloseToTheBestTour(t *testing.T) {
	for name, cost := range map[string]func(s, t geom.Point) float64{"aisles": inAisles, "downstream": downstream, "uphill": uphill} {
		var found, best float64
		for seed := range uint64(12) {
			given := randomStops(rand.New(rand.NewPCG(seed, 1)), 13, 30, 1+int(seed%2))
			given[0] = []geom.Point{{}}
			stops, all := distinctStops(given, AtLast)
			for _, end := range ends {
				j := Problem[geom.Point]{End: end, Measure: measureBy(cost), Directed: true}.jobOf(all)
				_, least, err := solveExactly(stops, j)
				require.NoError(t, err)
				order, length, err := solveBySearch(t.Context(), stops, j)
				require.NoError(t, err)
				require.Equal(t, math.IsInf(least, 1), math.IsInf(length, 1), "%s, seed %d, end %d", name, seed, end)
				if math.IsInf(least, 1) {
					continue
				}
				require.GreaterOrEqual(t, length, least)
				require.Zero(t, stops.stopOf[order[0]])
				require.True(t, end != AtLast || int(stops.stopOf[order[len(order)-1]]) == stops.count()-1)
				found, best = found+length, best+least
			}
		}
		assert.Less(t, found/best, 1.002, name)
	}
}

// With stops in each of an even number of aisles, the best tour takes each aisle once.
func TestDirectedSearchTakesEachAisleOnce(t *testing.T) {
	const aisles = 40
	rng := rand.New(rand.NewPCG(5, 1))
	var stops [][]geom.Point
	for _, i := range rng.Perm(8 * aisles) {
		stops = append(stops, []geom.Point{{X: float64(i % aisles), Y: 1 + rng.Float64()*(aisleLength-2)}})
	}
	tour, err := Solve(t.Context(), Problem[geom.Point]{Stops: stops, Measure: measureBy(inAisles), Directed: true})
	require.NoError(t, err)
	assert.Len(t, tour.Visits, len(stops))
	assert.InEpsilon(t, aisles*aisleLength+2*(aisles-1), tour.Length, 0.01)
}
