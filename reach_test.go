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

func boxRing(x0, y0, x1, y1 float64) l1sp.Ring {
	return l1sp.Ring{{X: x0, Y: y0}, {X: x1, Y: y0}, {X: x1, Y: y1}, {X: x0, Y: y1}}
}

func ExampleIndex_Reach() {
	ctx := context.Background()
	room := l1sp.Polygon{boxRing(0, 0, 10, 10), boxRing(2, 0, 3, 4)}
	ix, err := l1sp.Build(ctx, l1sp.Map{Polygons: []l1sp.Polygon{room}}, l1sp.BuildOptions{})
	if err != nil {
		log.Fatal(err)
	}
	exits := []l1sp.Point{{X: 0, Y: 0}}
	zones, err := ix.Reach(ctx, exits, []float64{8}, l1sp.ReachOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(zones[0].Area, zones[0].Polygons)
	farthest, err := ix.Farthest(ctx, exits)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(farthest.Distance, farthest.At)
	// Output:
	// 16.5 [[[{0 0} {2 0} {2 4} {3 4} {3 3} {4 4} {0 8}]]]
	// 20 {10 10}
}

func TestReachRefusals(t *testing.T) {
	ix, err := l1sp.Build(t.Context(), l1sp.Map{Obstacles: true}, l1sp.BuildOptions{})
	require.NoError(t, err)
	sites := []l1sp.Point{{}}
	_, err = ix.Reach(t.Context(), sites, []float64{1}, l1sp.ReachOptions{Beyond: true})
	assert.ErrorIs(t, err, l1sp.ErrUnbounded)
	_, err = ix.Farthest(t.Context(), sites)
	assert.ErrorIs(t, err, l1sp.ErrUnbounded)
	for _, d := range []float64{-1, math.NaN(), math.Inf(1)} {
		_, err = ix.Reach(t.Context(), sites, []float64{d}, l1sp.ReachOptions{})
		assert.ErrorContains(t, err, "the distance is")
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = ix.Reach(ended, sites, []float64{1}, l1sp.ReachOptions{})
	assert.ErrorIs(t, err, context.Canceled)
}

func TestReachIsCutAtTheMeridianLikeItsMap(t *testing.T) {
	halves := []l1sp.Polygon{{boxRing(179.999, -16.8, 180, -16.799)}, {boxRing(-180, -16.8, -179.999, -16.799)}}
	ix, err := l1sp.Build(t.Context(), l1sp.Map{Polygons: halves}, l1sp.BuildOptions{LonLat: true, Rotate: 10})
	require.NoError(t, err)
	zones, err := ix.Reach(t.Context(), []l1sp.Point{{X: -179.9995, Y: -16.7995}}, []float64{1000}, l1sp.ReachOptions{})
	require.NoError(t, err)
	assert.ElementsMatch(t, halves, zones[0].Polygons)
}

// Each cell's distance comes from the engine, which shares nothing with reach's search.
func TestReachOfCells(t *testing.T) {
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 0))
		g := &l1sp.Grid{Width: 2 + rng.IntN(12), Height: 2 + rng.IntN(12)}
		var all []l1sp.Point
		for i := range g.Width * g.Height {
			g.Free = append(g.Free, i == 0 || rng.IntN(4) > 0)
			all = append(all, l1sp.Point{X: float64(i % g.Width), Y: float64(i / g.Width)})
		}
		built, err := l1sp.Build(t.Context(), l1sp.Map{Grid: g}, l1sp.BuildOptions{Cells: true})
		require.NoError(t, err)
		ix, err := built.With(l1sp.QueryOptions{Snap: float64(seed % 3)})
		require.NoError(t, err)
		sites, limit := []l1sp.Point{all[0], all[rng.IntN(len(all))], all[rng.IntN(len(all))]}, float64(rng.IntN(12))/2
		table, err := ix.Matrix(all, sites)
		require.NoError(t, err)

		nearest, greatest := make([]float64, len(all)), 0.0
		for i, row := range table {
			nearest[i] = math.Inf(1)
			for _, d := range row {
				if d < nearest[i] {
					nearest[i] = d
				}
			}
			if g.Free[i] {
				greatest = max(greatest, nearest[i])
			}
		}
		for _, beyond := range []bool{false, true} {
			zones, err := ix.Reach(t.Context(), sites, []float64{limit, 9}, l1sp.ReachOptions{Beyond: beyond})
			require.NoError(t, err)
			area := 0.0
			for i, p := range all {
				want := g.Free[i] && nearest[i] > limit == beyond
				require.Equal(t, want, holdsCell(zones[0], p), "seed %d, cell %v", seed, p)
				if want {
					area++
				}
			}
			require.InDelta(t, area, zones[0].Area, 0, "seed %d", seed)
		}
		far, err := ix.Farthest(t.Context(), sites)
		require.NoError(t, err)
		require.Equal(t, []float64{greatest, greatest}, []float64{far.Distance, nearest[int(far.At.Y)*g.Width+int(far.At.X)]}, "seed %d", seed)
	}
}

// holdsCell counts the upright edges to the left of a cell.
func holdsCell(z l1sp.Zone, p l1sp.Point) (inside bool) {
	for _, polygon := range z.Polygons {
		for _, ring := range polygon {
			for i, a := range ring {
				if b := ring[(i+1)%len(ring)]; a.X < p.X && (a.Y < p.Y) != (b.Y < p.Y) {
					inside = !inside
				}
			}
		}
	}
	return inside
}
