package tiles

import (
	"cmp"
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/graph"
	"l1sp/internal/space"
)

// A post is a junction, at the position of its middle node.
type post struct {
	position [2]int64
	junction space.JunctionID
}

// NearbyOrder lists the nodes of a node set junction by junction, such that junctions near
// each other on the map are mostly near in the list. The gateways of a query point then
// fall in few tiles of a table, and the rows of a block are much alike.
func NearbyOrder(x []int64, l *core.NodeSet) []graph.NodeID {
	var posts []post
	for j := range space.JunctionID(len(x)) {
		if heights := l.Nodes(j); len(heights) > 0 {
			posts = append(posts, post{[2]int64{x[j], heights[len(heights)/2]}, j})
		}
	}
	halve(posts)
	order := make([]graph.NodeID, 0, len(l.Y))
	for _, p := range posts {
		for v := l.FirstNode[p.junction]; v < l.FirstNode[p.junction+1]; v++ {
			order = append(order, v)
		}
	}
	return order
}

// halve sorts the posts along the longer side of their box, and then each half likewise.
func halve(posts []post) {
	if len(posts) < 2 {
		return
	}
	along := func(axis int) func(a, b post) int {
		return func(a, b post) int { return cmp.Compare(a.position[axis], b.position[axis]) }
	}
	extent := func(axis int) int64 {
		return slices.MaxFunc(posts, along(axis)).position[axis] - slices.MinFunc(posts, along(axis)).position[axis]
	}
	longer := 0
	if extent(1) > extent(0) {
		longer = 1
	}
	slices.SortStableFunc(posts, along(longer))
	halve(posts[:len(posts)/2])
	halve(posts[len(posts)/2:])
}

// SeatsIn returns the position of each node in a list of all nodes.
func SeatsIn(order []graph.NodeID) []graph.NodeID {
	seats := make([]graph.NodeID, len(order))
	for seat, v := range order {
		seats[v] = graph.NodeID(seat)
	}
	return seats
}
