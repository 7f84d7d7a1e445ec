package labels

import (
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/graph"
	"l1sp/internal/index"
)

// isVersion1 reports whether an index is of format version 1. It then labels every node, and has
// neither a partition nor a hierarchy.
func isVersion1(f *index.File) bool { return !f.Has(hierarchySection) }

// walkOnG completes the walks of w.pairs without a hierarchy.
func (w *walker) walkOnG(walks []core.Walk) {
	w.solve(w.pairs)
	for i := range walks {
		walk, p := &walks[i], &w.pairs[i]
		walk.Length, walk.Steps = p.best, walk.Steps[:0]
		if p.via.hub != noHub {
			walk.Steps = w.appendEdges(walk.Steps, &p.via)
		}
	}
}

// appendEdges appends the steps of a way through a hub, or none if the index is damaged. It asks
// the labels at every edge of G.
func (w *walker) appendEdges(dst []graph.Step, via *viaHub) []graph.Step {
	toHub := func(v graph.NodeID) int64 {
		_, dist := findHub(w.labels.of(int32(v)), via.hub)
		return dist
	}
	nodes, fromFirst := w.core.Descend(w.path[:0], graph.NodeID(via.labels[0]), toHub)
	atHub := len(nodes) - 1
	nodes, fromSecond := w.core.Descend(nodes[:atHub], graph.NodeID(via.labels[1]), toHub)
	if w.path = nodes; !fromFirst || !fromSecond {
		return dst
	}
	slices.Reverse(nodes[atHub:])
	for _, v := range nodes {
		dst = append(dst, graph.StepAlongEdge(v))
	}
	return dst
}
