package tiles

import (
	"cmp"
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/graph"
	"l1sp/internal/space"
)

// A junctionMiddle is a junction, at the point of its middle node.
type junctionMiddle struct {
	at       [2]int64
	junction space.JunctionID
}

// NearbyOrder lists the nodes of a node set junction by junction, such that junctions near
// each other on the map are mostly near in the list. The gateways of a query point then
// fall in few tiles of a table, and the rows of a block are much alike.
func NearbyOrder(x []int64, l *core.NodeSet) []graph.NodeID {
	var middles []junctionMiddle
	for j := range space.JunctionID(len(x)) {
		if heights := l.Nodes(j); len(heights) > 0 {
			middles = append(middles, junctionMiddle{[2]int64{x[j], heights[len(heights)/2]}, j})
		}
	}
	halve(middles)
	order := make([]graph.NodeID, 0, len(l.Y))
	for _, p := range middles {
		for v := l.FirstNode[p.junction]; v < l.FirstNode[p.junction+1]; v++ {
			order = append(order, v)
		}
	}
	return order
}

// halve sorts the middles along the longer side of their box, and then each half likewise.
func halve(middles []junctionMiddle) {
	if len(middles) < 2 {
		return
	}
	along := func(axis int) func(a, b junctionMiddle) int {
		return func(a, b junctionMiddle) int { return cmp.Compare(a.at[axis], b.at[axis]) }
	}
	extent := func(axis int) int64 {
		return slices.MaxFunc(middles, along(axis)).at[axis] - slices.MinFunc(middles, along(axis)).at[axis]
	}
	longer := 0
	if extent(1) > extent(0) {
		longer = 1
	}
	slices.SortStableFunc(middles, along(longer))
	halve(middles[:len(middles)/2])
	halve(middles[len(middles)/2:])
}

// PositionsIn returns the position of each node in a list of all nodes.
func PositionsIn(order []graph.NodeID) []graph.NodeID {
	positions := make([]graph.NodeID, len(order))
	for position, v := range order {
		positions[v] = graph.NodeID(position)
	}
	return positions
}
