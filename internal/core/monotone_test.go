package core

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
	"l1sp/internal/graph"
	"l1sp/internal/space"
	"l1sp/internal/space/cells"
	"l1sp/internal/space/grid"
	"l1sp/internal/testkit/mapgen"
	"l1sp/internal/testkit/oracle"
)

func testOf(c *Core) *MonotoneTest {
	test := c.NewMonotoneTest()
	test.Ready(math.MaxInt32)
	return test
}

// A tally counts the pairs whose answer is the least bound over their entries, and those
// of them that the test recognises.
type tally struct{ monotone, recognised int }

// add holds the test against Dijkstra's algorithm on the mesh, for all pairs of the ends.
func (n *tally) add(t *testing.T, m *testMap, ends []End) {
	t.Helper()
	test, search := testOf(m.Core), m.newMeshSearch()
	pairs, got := make([]End, 2*len(ends)), make([]int64, len(ends))
	for _, from := range ends {
		for i, to := range ends {
			pairs[2*i], pairs[2*i+1] = from, to
		}
		test.Distances(pairs, got)
		search.start(from)
		for i, to := range ends {
			want, least := search.to(to), graph.Far
			for doors := range 4 {
				least = min(least, m.Straight(&from[doors/2], &to[doors%2]))
			}
			n.monotone += bit(want == least)
			n.recognised += bit(got[i] != graph.Far)
			if got[i] != graph.Far && got[i] != want {
				require.Failf(t, "wrong distance", "%s: %v to %v is %d, not %d", m.name, from, to, want, got[i])
			}
		}
	}
}

func TestMonotoneIsNeverWrong(t *testing.T) {
	var n tally
	for m, rng := range testMaps(t, 216) {
		n.add(t, m, m.randomEnds(rng, 40))
	}
	assert.Greater(t, n.recognised, n.monotone*3/4)
}

// The space of a walk from cell to cell has trapezoids of no height, and cut-lines without bands.
func TestMonotoneIsNeverWrongOnCells(t *testing.T) {
	var n tally
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 0))
		g := &grid.Grid{Width: 16, Height: 16}
		for range g.Width * g.Height {
			g.Free = append(g.Free, rng.Uint64N(16) > seed%6)
		}
		cut, err := cells.Cut(g)
		require.NoError(t, err)
		m := testMapOf(t, fmt.Sprint("seed ", seed), cut)
		n.add(t, m, m.randomEnds(rng, 40))
	}
	assert.Greater(t, n.recognised, n.monotone/10)
}

// Most misses are at the edge of a map, so a large town has far fewer.
func TestMonotoneMissesFewPairsInATown(t *testing.T) {
	for name, d := range map[string]geom.Domain{"town": mapgen.Town(1, 150, 8), "row houses": mapgen.RowHouses(1, 400)} {
		m, rng := newTestMap(t, name, d), rand.New(rand.NewPCG(1, 0))
		var ends []End
		for len(ends) < 30 {
			x, y := rng.Float64()*float64(m.Space.Max.X), rng.Float64()*float64(m.Space.Max.Y)
			if places := m.locator.Near(nil, x, y, 0); len(places) > 0 {
				ends = append(ends, m.endOf(places[0]))
			}
		}
		var n tally
		n.add(t, m, ends)
		assert.Greater(t, n.recognised, n.monotone*4/5, name)
	}
}

// Here the points are the user's, and the oracle shares nothing with the core.
func TestMonotoneAgreesWithTheOracle(t *testing.T) {
	recognised := 0
	for m, rng := range testMaps(t, 54) {
		if m.turned {
			continue // the oracle takes literally the gaps that turning opens at contacts
		}
		points := mapgen.Points(rng, m.domain, 16)
		want, test := oracle.New(m.domain).Distances(points), testOf(m.Core)
		places := make([][]space.Place, len(points))
		for i, p := range points {
			s := m.Space
			places[i] = m.locator.Near(nil, (p.X-s.Origin.X)*s.Scale, (p.Y-s.Origin.Y)*s.Scale, 0)
		}
		for i := range want {
			from, to := places[i/len(points)], places[i%len(points)]
			if len(from) != 1 || len(to) != 1 {
				continue // the way between other places may be shorter
			}
			through := make([]int64, 1)
			if test.Distances(m.AppendEnds(m.AppendEnds(nil, from), to), through); through[0] == graph.Far {
				continue
			}
			length := min(through[0], m.Direct(from[0], to[0]))
			recognised++
			require.InDelta(t, want[i], float64(length)/m.Space.Scale, oracle.Tolerance(m.domain), m.name)
		}
	}
	assert.Greater(t, recognised, 2000)
}

func TestFewPairsGoWithoutTheMonotoneTest(t *testing.T) {
	m := newTestMap(t, "town", mapgen.Town(1, 20, 4))
	assert.False(t, m.NewMonotoneTest().Ready(600))
	assert.True(t, m.NewMonotoneTest().Ready(600))
}
