package query_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/build"
	"l1sp/internal/geom"
	"l1sp/internal/query"
	"l1sp/internal/testkit/indexes"
	"l1sp/internal/testkit/mapgen"
)

// eachInspected visits grids and towns, bounded and open, straight and turned, on both engines.
func eachInspected(t *testing.T, visit func(rng *rand.Rand, d geom.Domain, m *query.Solver)) {
	for seed := range uint64(24) {
		rng := rand.New(rand.NewPCG(seed, 0))
		d := mapgen.Grid(rng, 9, 8, 0.3).Domain()
		if seed%3 == 0 {
			d = mapgen.Town(seed, 6, 7)
		}
		d.Obstacles = seed%2 == 0
		opt := build.Options{Engine: build.Engines()[seed/2%2]}
		opt.Rotate = float64(seed / 4 % 2 * 25)
		visit(rng, d, indexes.Solver(t, d, opt))
	}
}

func windingNumber(rings []geom.Ring, p geom.Point) (n int) {
	for _, ring := range rings {
		for i, a := range ring {
			switch b := ring[(i+1)%len(ring)]; {
			case a.Y <= p.Y && p.Y < b.Y && geom.Orient(a, b, p) == geom.Left:
				n++
			case b.Y <= p.Y && p.Y < a.Y && geom.Orient(a, b, p) == geom.Right:
				n--
			}
		}
	}
	return n
}

func TestOutlineWindsRoundFreeSpace(t *testing.T) {
	eachInspected(t, func(rng *rand.Rand, d geom.Domain, m *query.Solver) {
		rings, box := m.Outline(), mapgen.Bounds(d)
		for range 300 {
			p := geom.Point{
				X: box.Min.X + (3*rng.Float64()-1)*(box.Max.X-box.Min.X)/1.5,
				Y: box.Min.Y + (3*rng.Float64()-1)*(box.Max.Y-box.Min.Y)/1.5,
			}
			want := 0
			if m.Check(p) == nil {
				want++
			}
			if m.Info().Open {
				want--
			}
			require.Equal(t, want, windingNumber(rings, p), "at %v", p)
		}
	})
}

func TestCutLinesAreFreeAndHoldTheNodes(t *testing.T) {
	eachInspected(t, func(_ *rand.Rand, _ geom.Domain, m *query.Solver) {
		cutLines, counts := m.CutLines(), map[string]int{}
		for _, fact := range m.Facts() {
			counts[fact.Key] = int(fact.Value)
		}
		require.Len(t, cutLines, counts["junctions"])
		length := func(a, b geom.Point) float64 { return math.Hypot(a.X-b.X, a.Y-b.Y) }
		for _, j := range cutLines {
			d, _ := m.Path(geom.Pair{S: j[0], T: j[1]}, query.Taut, nil)
			require.InDelta(t, length(j[0], j[1]), d, 1e-6)
		}
		g, added := m.Nodes()
		require.Len(t, g, counts["nodes_g"])
		require.Len(t, added, max(counts["nodes_g1"]-counts["nodes_g"], 0))
		for _, p := range slices.Concat(g, added) {
			require.True(t, slices.ContainsFunc(cutLines, func(j [2]geom.Point) bool {
				return length(j[0], p)+length(p, j[1]) < length(j[0], j[1])+1e-6
			}), "node %v", p)
		}
	})
}

func TestGatewaysAreNodesOfFreePoints(t *testing.T) {
	eachInspected(t, func(rng *rand.Rand, d geom.Domain, m *query.Solver) {
		g, added := m.Nodes()
		pairs := mapgen.AllPairs(mapgen.Points(rng, d, 6))
		for i, found := range m.Gateways(pairs) {
			require.Subset(t, g, found.S)
			require.Subset(t, slices.Concat(g, added), found.T)
			require.True(t, m.Check(pairs[i].S) == nil || found.S == nil)
			require.True(t, m.Check(pairs[i].T) == nil || found.T == nil)
		}
	})
}

func TestGatewaysBesideAPillar(t *testing.T) {
	room := geom.Domain{Polygons: []geom.Polygon{{Rings: []geom.Ring{
		mapgen.Rectangle(0, 0, 20, 10), mapgen.Rectangle(4, 2, 6, 8), mapgen.Rectangle(14, 3, 16, 7),
	}}}}
	m := indexes.Solver(t, room, build.Options{})
	got := m.Gateways([]geom.Pair{{S: geom.Point{X: 7, Y: 5}, T: geom.Point{X: 5, Y: 5}}})
	assert.Subset(t, got[0].S, []geom.Point{{X: 6, Y: 2}, {X: 6, Y: 8}, {X: 14, Y: 3}, {X: 14, Y: 7}})
	assert.Empty(t, got[0].T)
}
