package tiles

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/core"
	"l1sp/internal/graph"
	"l1sp/internal/index"
	"l1sp/internal/vector"
)

// randomGraph returns a graph in several parts, with ties, loops and parallel edges, and a
// node set of as many nodes.
func randomGraph(rng *rand.Rand, nodes int, heaviest int64) (*graph.Graph, *core.NodeSet) {
	nodeSet := &core.NodeSet{FirstNode: []graph.NodeID{0, graph.NodeID(nodes)}}
	var edges []graph.Edge
	for v := range graph.NodeID(nodes) {
		nodeSet.Y = append(nodeSet.Y, int64(v))
		for range rng.IntN(4) {
			near := max(v-graph.NodeID(rng.IntN(9)), 0)
			edges = append(edges, graph.Edge{A: v, B: near, Weight: 4 * (1 + rng.Int64N(3)*rng.Int64N(heaviest))})
		}
	}
	return graph.New(nodes, edges), nodeSet
}

func randomSeats(rng *rand.Rand, nodes int) (seats []graph.NodeID) {
	for _, seat := range rng.Perm(nodes) {
		seats = append(seats, graph.NodeID(seat))
	}
	return seats
}

func TestTablesHoldTheDistances(t *testing.T) {
	t.Run("2 bytes", func(t *testing.T) { checkTables[uint16](t, 3) })
	t.Run("4 bytes", func(t *testing.T) { checkTables[uint32](t, 1<<20) })
	t.Run("8 bytes", func(t *testing.T) { checkTables[uint64](t, 1<<50) })
}

// checkTables holds the whole and the half table, from a hierarchy and from the packed
// form of version 1, against Dijkstra's algorithm.
func checkTables[T vector.Unsigned](t *testing.T, heaviest int64) {
	for _, nodes := range []int{31, 64, 150} {
		rng := rand.New(rand.NewPCG(uint64(nodes), 0))
		g, nodeSet := randomGraph(rng, nodes, heaviest)
		unit, seats := UnitOf(g), randomSeats(rng, nodes)
		require.EqualValues(t, vector.Width[T](), unit.Width)
		h, err := NewHierarchy(t.Context(), g, PointsOf([]int64{0}, nodeSet), seats, unit, 1)
		require.NoError(t, err)

		form := unit.Form(nodes, nodes)
		var packed []index.Block
		for block := range form.Blocks() {
			words := make([]uint64, form.BlockWords())
			vector.Interleave(words, NewSweeper[T](h).Sweep(block))
			packed = append(packed, Pack(words))
		}
		old := []index.Section{
			index.Encode("e"+unitSection, unit.code), {Name: "e" + packedSection, Blocks: packed},
			index.Encode("e"+seatsSection, func(c *index.Codec) { index.Array(c, &seats) }),
		}
		for _, sections := range [][]index.Section{{h.Section("e")}, old} {
			d, err := OpenDistances(&index.File{Sections: sections}, "e", nodeSet, nodeSet)
			require.NoError(t, err)
			for _, half := range []bool{false, true} {
				table, err := NewSource[T](d).Table(half)
				require.NoError(t, err)
				requireDistances(t, g, seats, table, unit.Shift)
			}
		}
	}
}

func requireDistances[T vector.Unsigned](t *testing.T, g *graph.Graph, seats []graph.NodeID, table *Table[T], shift uint8) {
	search := graph.NewSearch(g)
	for root, row := range seats {
		search.Run(graph.NodeID(root), nil)
		table.Need(int(row))
		for _, v := range search.Order {
			if column := seats[v]; !table.Half || column <= row {
				got := int64(table.Numbers[table.RowOffset(int(row))+table.ColumnOffset(int(column))]) << shift
				if got != search.Dist[v] {
					require.Equal(t, search.Dist[v], got, "from %d to %d", root, v)
				}
			}
		}
	}
	require.NoError(t, table.Err())
}

// The assembly trusts a hierarchy to stay within its lines.
func TestDamagedHierarchyIsRefused(t *testing.T) {
	const nodes = 40
	for name, damage := range map[string]func(h *Hierarchy){
		"from":   func(h *Hierarchy) { h.hops[3].From = nodes },
		"to":     func(h *Hierarchy) { h.hops[3].To = -1 },
		"weight": func(h *Hierarchy) { h.hops[3].Weight = 1 << 16 },
		"seat":   func(h *Hierarchy) { h.Seats[3] = nodes },
		"seats":  func(h *Hierarchy) { h.Seats = h.Seats[1:] },
		"width":  func(h *Hierarchy) { h.Unit.Width = 3 },
	} {
		rng := rand.New(rand.NewPCG(1, 0))
		g, nodeSet := randomGraph(rng, nodes, 3)
		h, err := NewHierarchy(t.Context(), g, PointsOf([]int64{0}, nodeSet), randomSeats(rng, nodes), UnitOf(g), 1)
		require.NoError(t, err)
		damage(h)
		_, err = OpenDistances(&index.File{Sections: []index.Section{h.Section("e")}}, "e", nodeSet, nodeSet)
		require.ErrorIs(t, err, index.ErrDamaged, name)
	}
}

func TestContractionHeedsItsContext(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	g, nodeSet := randomGraph(rng, 40, 3)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := NewHierarchy(ctx, g, PointsOf([]int64{0}, nodeSet), randomSeats(rng, 40), UnitOf(g), 1)
	require.ErrorIs(t, err, context.Canceled)
}

// A graph of this size is contracted in several cells.
func TestHierarchyIsTheSameOnAnyNumberOfThreads(t *testing.T) {
	const nodes = 10000
	rng := rand.New(rand.NewPCG(1, 0))
	g, nodeSet := randomGraph(rng, nodes, 3)
	seats := randomSeats(rng, nodes)
	var built []*Hierarchy
	for _, threads := range []int{1, 4} {
		h, err := NewHierarchy(t.Context(), g, PointsOf([]int64{0}, nodeSet), seats, UnitOf(g), threads)
		require.NoError(t, err)
		built = append(built, h)
	}
	require.Equal(t, built[0], built[1])
}
