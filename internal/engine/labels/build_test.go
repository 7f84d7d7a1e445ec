package labels

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/core"
	"l1sp/internal/graph"
)

// mesh returns a core of columns joined by canals at random: many ties, and several parts.
func mesh(rng *rand.Rand, side int) *core.Core {
	c := &core.Core{G: core.Layer{FirstNode: []graph.NodeID{0}}}
	for v := range side * side {
		if c.G.Y = append(c.G.Y, int64(v%side)); v%side == side-1 || rng.IntN(4) == 0 {
			c.X, c.G.FirstNode = append(c.X, int64(v/side)), append(c.G.FirstNode, graph.NodeID(v+1))
		}
		if v >= side && rng.IntN(3) > 0 {
			c.Canals = append(c.Canals, core.Canal{A: graph.NodeID(v - side), B: graph.NodeID(v), Weight: 1 + rng.Int64N(2)})
		}
	}
	none := slices.Repeat([]graph.NodeID{-1}, side*side)
	c.Links = [2][]graph.NodeID{none, none}
	c.Prepare()
	return c
}

func options(threads int) Options {
	return Options{MaxEntries: 1 << 30, Threads: threads, Progress: func(string, int, int) {}}
}

func TestLabelsGiveEveryDistanceWithinTheirScope(t *testing.T) {
	c := mesh(rand.New(rand.NewPCG(1, 0)), 30)
	packed, err := Build(c, options(2))
	require.NoError(t, err)
	labels, err := packed.Open()
	require.NoError(t, err)
	search := graph.NewSearch(c.Graph())
	for p := graph.NodeID(0); int(p) < len(c.G.Y); p += 7 {
		search.Run(p, nil)
		from := labels.Of(p)
		for q, want := range search.Dist {
			to, got := labels.Of(graph.NodeID(q)), graph.Far
			for _, r := range from {
				k, shared := slices.BinarySearchFunc(to, r, func(a, b Reach) int { return int(a.Hub - b.Hub) })
				if shared && r.Hub < packed.Scopes[Scope(want%graph.Far)] {
					got = min(got, r.Dist()+to[k].Dist())
				}
			}
			require.Equal(t, want, got, "%d to %d", p, q)
		}
	}
	require.NoError(t, labels.Err())
}

func TestLabelsDoNotDependOnThreads(t *testing.T) {
	c := mesh(rand.New(rand.NewPCG(2, 0)), 50)
	one, err := Build(c, options(1))
	require.NoError(t, err)
	many, err := Build(c, options(5))
	require.NoError(t, err)
	require.Equal(t, one, many)
}

func TestBuildStopsAtItsLimit(t *testing.T) {
	opt := options(2)
	opt.MaxEntries = 1000
	_, err := Build(mesh(rand.New(rand.NewPCG(3, 0)), 30), opt)
	require.ErrorIs(t, err, ErrTooLarge)
}

func TestScopeNeverFalls(t *testing.T) {
	for bit := range 63 {
		for step := range int64(8) {
			length := 1<<bit + step<<bit/8
			require.LessOrEqual(t, Scope(length-1), Scope(length))
		}
	}
	require.Less(t, Scope(-1), NumScopes)
}
