package tiles

import (
	"cmp"
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/graph"
	"l1sp/internal/space"
)

// A cutLineMiddle is a cut-line, at the point of its middle node.
type cutLineMiddle struct {
	at      [2]int64
	cutLine space.CutLineID
}

// NearbyOrder lists the nodes of a node set cut-line by cut-line, such that cut-lines near
// each other on the map are mostly near in the list. The gateways of a query point then
// fall in few tiles of a table, and the rows of a block are much alike.
func NearbyOrder(x []int64, l *core.NodeSet) []graph.NodeID {
	var middles []cutLineMiddle
	for j := range space.CutLineID(len(x)) {
		if heights := l.Nodes(j); len(heights) > 0 {
			middles = append(middles, cutLineMiddle{[2]int64{x[j], heights[len(heights)/2]}, j})
		}
	}
	halve(middles)
	order := make([]graph.NodeID, 0, len(l.Y))
	for _, p := range middles {
		for v := l.FirstNode[p.cutLine]; v < l.FirstNode[p.cutLine+1]; v++ {
			order = append(order, v)
		}
	}
	return order
}

// halve sorts the middles along the longer side of their box, and then each half likewise.
func halve(middles []cutLineMiddle) {
	if len(middles) < 2 {
		return
	}
	along := func(axis int) func(a, b cutLineMiddle) int {
		return func(a, b cutLineMiddle) int { return cmp.Compare(a.at[axis], b.at[axis]) }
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
