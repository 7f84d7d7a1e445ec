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

// Sights leaves out what lies behind an entry, which only a way within a region could need.
func TestSightsFindTheDistancesOfTheMesh(t *testing.T) {
	for m, rng := range testMaps(t, 108) {
		ends := m.randomEnds(rng, 40)
		sights, mesh, search := NewSights(m.Slots()), m.newMeshSearch(), graph.NewSearch(m.Graph())
		sights.Follow(nil)
		sights.Follow(ends)
		for i := 0; i < len(ends); i += 2 {
			mesh.start(ends[i])
			got := min(sights.Trivial(i, i+1).Length, throughG(search, sights.AppendGateways(nil, i), sights.AppendGateways(nil, i+1)))
			if ends[i][0].CutLine != ends[i+1][0].CutLine || ends[i][1].CutLine != ends[i+1][1].CutLine {
				require.Equal(t, mesh.to(ends[i+1]), got, m.name)
			}
		}
	}
}

// An end has the same gateways in a batch as alone, and with rulers as by binary search.
func TestSightsDependOnNeitherBatchNorRulers(t *testing.T) {
	m := newTestMap(t, "town", mapgen.Town(1, 2000, 4))
	ends := m.randomEnds(rand.New(rand.NewPCG(1, 0)), 300)
	plain := NewSlots(m.Core, &m.G, SparseRuler)
	plain.rulers = nil
	require.NotNil(t, m.Slots().rulers)
	together, alone := NewSights(m.Slots()), NewSights(plain)
	together.Follow(ends)
	for i := range ends {
		alone.Follow(ends[i : i+1])
		require.Equal(t, alone.AppendGateways(nil, 0), together.AppendGateways(nil, i))
	}
}
