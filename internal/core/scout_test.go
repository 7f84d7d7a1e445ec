package core

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/graph"
	"l1sp/internal/testkit/mapgen"
)

// throughG returns the least distance in G from one list of gateways to another.
func throughG(search *graph.Search, ps, qs []Gateway) int64 {
	best := graph.Far
	for _, p := range ps {
		search.Run(p.Node, nil)
		for _, q := range qs {
			best = min(best, p.Cost+search.Dist[q.Node]+q.Cost)
		}
	}
	return best
}

// A scout leaves out what lies behind an entry, which only a way within a region could need.
func TestScoutFindsTheDistancesOfTheMesh(t *testing.T) {
	for m, rng := range testMaps(t, 108) {
		ends := m.randomEnds(rng, 40)
		scout, mesh, search := m.NewScout(), m.newMeshSearch(), graph.NewSearch(m.Graph())
		scout.Look(nil)
		scout.Look(ends)
		for i := 0; i < len(ends); i += 2 {
			mesh.start(ends[i])
			got := min(scout.Trivial(i, i+1), throughG(search, scout.Gateways(i), scout.Gateways(i+1)))
			if ends[i][0].Junction != ends[i+1][0].Junction || ends[i][1].Junction != ends[i+1][1].Junction {
				require.Equal(t, mesh.to(ends[i+1]), got, m.name)
			}
		}
	}
}

func TestScoutListsTheGatewaysOfSights(t *testing.T) {
	m := newTestMap(t, "town", mapgen.Town(1, 2000, 4))
	ends := m.randomEnds(rand.New(rand.NewPCG(1, 0)), 300)
	for i := range ends {
		ends[i][0].Behind, ends[i][1].Behind = 0, 0
	}
	scout := m.NewScout()
	width := scout.width
	scout.Look(ends)
	require.Greater(t, scout.width, width, "no row has had to grow")
	for i := range ends {
		var want []Gateway
		for _, sight := range m.LookAll(nil, ends[i].Entries()) {
			want = sight.AppendUnordered(want)
		}
		require.ElementsMatch(t, want, scout.Gateways(i))
	}
}
