package trees

import (
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/core"
	"l1sp/internal/engine/tiles"
	"l1sp/internal/graph"
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// eachTiedHall visits halls of rubble and of wires, where most paths tie, with their G1.
func eachTiedHall(visit func(seed uint64, h *hall, g1 *core.Graph)) {
	for i, seed := range []uint64{0, 16, 32, 48, 1, 2} {
		h := randomHall(seed)
		visit(seed, h, h.sketch.Graph(1+int32(i%3)))
	}
}

// The runs come from G1 alone. Here they are measured on the mesh, which has every turn.
func TestRunsAreThoseOnTheMesh(t *testing.T) {
	eachTiedHall(func(seed uint64, h *hall, g1 *core.Graph) {
		in := h.input()
		c, mesh := in.Core, in.Mesh()
		stored := must(must(Open(built(must(planOn(in, g1))), c, nil)).Divider(nil)).(*searcher[uint16]).divider.records
		planner := &runPlanner{core: c, ranks: newRanks(c)}
		edges, cutLine := mesh.Edges(), mesh.CutLines()
		at := func(v graph.NodeID) point { return point{c.X[cutLine[v]], mesh.Y[v]} }
		search := graph.NewSearch(edges)
		runEnd := func(v graph.NodeID, heading core.Heading) graph.NodeID {
			for i := 0; i < len(edges.Arcs(v)); i++ {
				arc := edges.Arcs(v)[i]
				if own, _ := mesh.Bearing(v, arc); arc.Tag < 0 && own == heading && search.Dist[arc.Head]+arc.Weight == search.Dist[v] {
					v, i = arc.Head, -1
				}
			}
			return v
		}
		roots, _ := g1.Within(&mesh.NodeSet)
		nodes, _ := c.G.Within(&mesh.NodeSet)
		for q := 0; q < len(roots); q += 7 {
			search.Run(roots[q], nil)
			for p, v := range nodes {
				for heading := core.East; heading <= core.South && search.Dist[v] != graph.Far; heading++ {
					whole := planner.ranks.between(heading, at(v), at(runEnd(v, heading)))
					want := min(whole, planner.longestAsked(graph.NodeID(p), at(v), heading))
					if got := stored.at(graph.NodeID(q), int(heading), int(stored.position[p])); got != want {
						require.Equal(t, want, got, "seed %d, from node %d to root %d, heading %d", seed, p, q, heading)
					}
				}
			}
		}
	})
}

// No horizontal edge of a tree may pass through a slot whose vertical edge it has too.
func TestTreesArePlanar(t *testing.T) {
	crossings := 0
	eachTiedHall(func(seed uint64, h *hall, g1 *core.Graph) {
		c := h.input().Core
		f := must(newForest(t.Context(), c, g1, tiles.UnitOf(g1.Edges()), 1))
		planner, cutLine := &runPlanner{core: c}, g1.CutLines()
		g := f.newGrower()
		for block := range f.form.Blocks() {
			g.grow(block)
			for v := range graph.NodeID(len(g1.Y)) {
				horizontal, u := f.tour.straightArc(v, core.East)
				// Lanes in which no path leads from v to the root have no tree there.
				var joined vector.LaneSet
				for lane, root := range f.roots(block) {
					joined |= vector.LaneSet(vector.Bit(c.Part[cutLine[root]] == c.Part[cutLine[v]])) << lane
				}
				for j := cutLine[v]; horizontal >= 0; {
					if j = planner.bandAt(j, space.Right, g1.Y[v]).Ends[space.Right]; j == cutLine[u] {
						break
					}
					above, _ := g1.Find(j, g1.Y[v])
					vertical, _ := f.tour.straightArc(above, core.South)
					require.Zero(t, g.turns[horizontal].inTree&g.turns[vertical].inTree&joined, "seed %d, node %d", seed, v)
					crossings++
				}
			}
		}
	})
	require.Greater(t, crossings, 1000)
}
