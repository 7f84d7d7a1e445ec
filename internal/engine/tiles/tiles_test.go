package tiles

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/accel"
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

func randomPositions(rng *rand.Rand, nodes int) (positions []graph.NodeID) {
	for _, position := range rng.Perm(nodes) {
		positions = append(positions, graph.NodeID(position))
	}
	return positions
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
		unit, positions := UnitOf(g), randomPositions(rng, nodes)
		require.EqualValues(t, vector.Width[T](), unit.Width)
		h, err := NewHierarchy(t.Context(), g, PointsOf([]int64{0}, nodeSet), positions, unit, 1)
		require.NoError(t, err)

		form := unit.Form(nodes, nodes)
		var packed []index.Block
		for block := range form.Blocks() {
			words := make([]uint64, form.BlockWords())
			vector.Interleave(words, NewPHAST[T](h).FromBlock(block))
			packed = append(packed, Pack(words))
		}
		old := []index.Section{
			index.Encode("e"+unitSection, unit.code), {Name: "e" + packedSection, Blocks: packed},
			index.Encode("e"+positionsSection, func(c *index.Codec) { index.Array(c, &positions) }),
		}
		for _, sections := range [][]index.Section{{h.Section("e")}, old} {
			d, err := OpenDistances(&index.File{Sections: sections}, "e", nodeSet, nodeSet)
			require.NoError(t, err)
			for _, half := range []bool{false, true} {
				table, err := NewSource[T](d, nil).Table(half)
				require.NoError(t, err)
				requireDistances(t, g, positions, table, unit.Shift)
			}
		}
	}
}

func requireDistances[T vector.Unsigned](t *testing.T, g *graph.Graph, positions []graph.NodeID, table *Table[T], shift uint8) {
	search := graph.NewSearch(g)
	for root, row := range positions {
		search.Run(graph.NodeID(root), nil)
		table.Need(int(row))
		for _, v := range search.Order {
			if column := positions[v]; !table.Half || column <= row {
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
		"from":      func(h *Hierarchy) { h.arcs[3].From = nodes },
		"to":        func(h *Hierarchy) { h.arcs[3].To = -1 },
		"weight":    func(h *Hierarchy) { h.arcs[3].Weight = 1 << 16 },
		"position":  func(h *Hierarchy) { h.Positions[3] = nodes },
		"positions": func(h *Hierarchy) { h.Positions = h.Positions[1:] },
		"width":     func(h *Hierarchy) { h.Unit.Width = 3 },
	} {
		rng := rand.New(rand.NewPCG(1, 0))
		g, nodeSet := randomGraph(rng, nodes, 3)
		h, err := NewHierarchy(t.Context(), g, PointsOf([]int64{0}, nodeSet), randomPositions(rng, nodes), UnitOf(g), 1)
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
	_, err := NewHierarchy(ctx, g, PointsOf([]int64{0}, nodeSet), randomPositions(rng, 40), UnitOf(g), 1)
	require.ErrorIs(t, err, context.Canceled)
}

// A graph of this size is contracted in several cells.
func TestHierarchyIsTheSameOnAnyNumberOfThreads(t *testing.T) {
	const nodes = 10000
	rng := rand.New(rand.NewPCG(1, 0))
	g, nodeSet := randomGraph(rng, nodes, 3)
	positions := randomPositions(rng, nodes)
	var built []*Hierarchy
	for _, threads := range []int{1, 4} {
		h, err := NewHierarchy(t.Context(), g, PointsOf([]int64{0}, nodeSet), positions, UnitOf(g), threads)
		require.NoError(t, err)
		built = append(built, h)
	}
	require.Equal(t, built[0], built[1])
}

func TestPrepareFillsATable(t *testing.T) {
	const nodes = 150
	rng := rand.New(rand.NewPCG(1, 0))
	g, nodeSet := randomGraph(rng, nodes, 3)
	positions, unit := randomPositions(rng, nodes), UnitOf(g)
	h, err := NewHierarchy(t.Context(), g, PointsOf([]int64{0}, nodeSet), positions, unit, 1)
	require.NoError(t, err)
	d, err := OpenDistances(&index.File{Sections: []index.Section{h.Section("e")}}, "e", nodeSet, nodeSet)
	require.NoError(t, err)
	for _, off := range []accel.IDs{accel.None, accel.All} {
		set := accel.NewSet(off)
		table, err := NewSource[uint16](d, set).Table(false)
		require.NoError(t, err)
		require.False(t, table.Complete())
		require.NoError(t, set.Prepare(t.Context()))
		require.Equal(t, off == accel.None, table.Complete())
		require.Equal(t, off == accel.None, set.Ran().Has(accel.Unpacking))
		requireDistances(t, g, positions, table, unit.Shift)
	}
}
