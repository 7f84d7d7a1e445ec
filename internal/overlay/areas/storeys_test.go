package areas_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp"
	"l1sp/internal/geom"
	"l1sp/internal/overlay/areas"
)

func publicPolygons(polygons []geom.Polygon) (all []l1sp.Polygon) {
	for _, polygon := range polygons {
		rings := make(l1sp.Polygon, len(polygon.Rings))
		for i, ring := range polygon.Rings {
			for _, p := range ring {
				rings[i] = append(rings[i], l1sp.Point(p))
			}
		}
		all = append(all, rings)
	}
	return all
}

func publicStorey(name int, st areas.LatticeStorey) l1sp.Storey {
	storey := l1sp.Storey{Name: fmt.Sprint(name), Map: l1sp.Map{Polygons: publicPolygons(st.Domain.Polygons), Blocked: publicPolygons(st.Domain.Blocked)}}
	for i, a := range st.Areas {
		storey.Areas = append(storey.Areas, l1sp.Area{
			Polygons: publicPolygons(a.Polygons), Factor: a.Factor, OneWay: l1sp.Direction(a.OneWay),
			Properties: map[string]string{"shut": fmt.Sprint(st.Closed[i])},
		})
	}
	return storey
}

func TestStoreysWithAreasMatchTheLattice(t *testing.T) {
	const storeys, perStorey, n = 3, 6, 3 * 6
	acrossStoreys := 0
	areas.EachSeed(t, 12, func(t *testing.T, seed uint64, rng *rand.Rand) {
		var b l1sp.Building
		var spots []l1sp.Spot
		var want [n][n]float64
		for i := range n * n {
			want[i/n][i%n] = math.Inf(1)
		}
		for storey := range storeys {
			st := areas.RandomLatticeStorey(rng, perStorey)
			b.Storeys = append(b.Storeys, publicStorey(storey, st))
			for i, cost := range st.Costs {
				want[len(spots)+i/perStorey][len(spots)+i%perStorey] = cost
			}
			for _, p := range st.Points {
				spots = append(spots, l1sp.Spot{X: p.X, Y: p.Y, Storey: storey})
			}
		}
		for range 6 {
			from, to, cost, oneWay := rng.IntN(n), rng.IntN(n), float64(rng.IntN(10)), rng.IntN(3) == 0
			b.Links = append(b.Links, l1sp.Link{From: spots[from], To: spots[to], Cost: &cost, OneWay: oneWay})
			if want[from][to] = min(want[from][to], cost); !oneWay {
				want[to][from] = min(want[to][from], cost)
			}
		}
		for via := range n {
			for i := range n * n {
				want[i/n][i%n] = min(want[i/n][i%n], want[i/n][via]+want[via][i%n])
			}
		}

		built, err := l1sp.BuildStoreys(t.Context(), b, l1sp.BuildOptions{Engine: l1sp.Engines()[seed%2], Threads: 1})
		require.NoError(t, err)
		ix, err := built.With(l1sp.QueryOptions{Closed: "shut=true"})
		require.NoError(t, err)
		matrix, err := ix.Spots().Matrix(spots, spots)
		require.NoError(t, err)
		for i := range n * n {
			s, to, cost := spots[i/n], spots[i%n], want[i/n][i%n]
			got, _ := ix.Spots().Distance(s, to)
			route, _ := ix.Spots().Path(s, to, l1sp.Axis)
			for _, got := range []float64{got, matrix[i/n][i%n], route.Length} {
				require.True(t, got == cost || math.Abs(got-cost) < 1e-6, "%v to %v costs %v, not %v", s, to, cost, got)
			}
			if s.Storey != to.Storey && cost < math.Inf(1) {
				acrossStoreys++
			}
		}
	})
	require.Positive(t, acrossStoreys)
}
