package core

import (
	"slices"

	"l1sp/internal/graph"
)

// Descend appends the nodes of G along a shortest path from v to a goal, both included.
// toGoal gives a node's distance from the goal, or Far if it lies on no such path.
// Descend reports false if it gets stuck, as only a damaged index allows.
func (c *Core) Descend(dst []graph.NodeID, v graph.NodeID, toGoal func(graph.NodeID) int64) ([]graph.NodeID, bool) {
	edges := c.Graph()
	dst = append(dst, v)
	for left := toGoal(v); left > 0; {
		arcs := edges.Arcs(v)
		i := slices.IndexFunc(arcs, func(arc graph.Arc) bool { return arc.Weight <= left && toGoal(arc.Head) == left-arc.Weight })
		if i < 0 {
			return dst, false
		}
		v = arcs[i].Head
		left -= arcs[i].Weight
		dst = append(dst, v)
	}
	return dst, true
}
