package labels

import (
	"slices"

	"l1sp/internal/graph"
)

// A witness is one worker's memory for finding the ways round a node.
type witness struct {
	*hierarchy
	dist    []int64
	touched []graph.NodeID
	heap    graph.Heap
	found   []graph.Edge
}

// cost is small for a node whose removal adds few and short arcs, low in the
// hierarchy. It is positive, and its low half differs from node to node.
func (w *witness) cost(v graph.NodeID) int64 {
	const unit = 256
	added, addedEdges, removedEdges := w.shortcuts(v, false), int64(1), int64(1)
	for _, e := range added {
		addedEdges += int64(e.Tag)
	}
	for _, arc := range w.arcs[v] {
		removedEdges += int64(arc.Tag)
	}
	cost := 1 + int64(w.depth[v])*unit + int64(len(added)+1)*unit/int64(len(w.arcs[v])+1)*2 + addedEdges*unit/removedEdges
	return min(cost, 1<<30)<<32 | int64(uint32(v)*2654435761) // an odd factor shuffles without collisions
}

// shortcuts returns the edges needed between v's neighbours once v and the other
// nodes of its round are gone. Unless thorough it looks for witnesses of one or two
// arcs only, which is enough for a cost. The result is valid until the next call.
func (w *witness) shortcuts(v graph.NodeID, thorough bool) []graph.Edge {
	w.found = w.found[:0]
	arcs := w.arcs[v]
	for i := 0; i+1 < len(arcs); i++ {
		from, first := arcs[i], len(w.found)
		w.start(from.Head, v)
		var longest int64
		for _, to := range arcs[i+1:] {
			if through := from.Weight + to.Weight; !w.reaches(to.Head, through) {
				w.found = append(w.found, graph.Edge{A: from.Head, B: to.Head, Weight: through, Tag: from.Tag + to.Tag})
				longest = max(longest, through)
			}
		}
		if thorough && longest > 0 {
			w.search(v, longest)
			needed := slices.DeleteFunc(w.found[first:], func(e graph.Edge) bool { return w.reaches(e.B, e.Weight) })
			w.found = w.found[:first+len(needed)]
		}
	}
	return w.found
}

// start forgets the last search and takes the first step from root.
func (w *witness) start(root, avoid graph.NodeID) {
	for _, v := range w.touched {
		w.dist[v] = graph.Far
	}
	w.dist[root], w.touched = 0, append(w.touched[:0], root)
	for _, arc := range w.arcs[root] {
		if arc.Head != avoid && !w.leaving[arc.Head] {
			w.dist[arc.Head], w.touched = arc.Weight, append(w.touched, arc.Head)
		}
	}
}

// reaches reports whether the search so far and one more arc reach v within a length.
func (w *witness) reaches(v graph.NodeID, length int64) bool {
	least := w.dist[v]
	for _, arc := range w.arcs[v] {
		least = min(least, w.dist[arc.Head]+arc.Weight)
	}
	return least <= length
}

// search goes on from start.
func (w *witness) search(avoid graph.NodeID, radius int64) {
	w.heap = w.heap[:0]
	for _, v := range w.touched[1:] {
		w.heap.Push(graph.Item{Key: w.dist[v], Node: v})
	}
	for settled := 0; len(w.heap) > 0 && settled < witnessLimit; {
		at := w.heap.Pop()
		if at.Key > w.dist[at.Node] {
			continue
		}
		settled++
		for _, arc := range w.arcs[at.Node] {
			if d := at.Key + arc.Weight; d < radius && d < w.dist[arc.Head] && arc.Head != avoid && !w.leaving[arc.Head] {
				w.dist[arc.Head], w.touched = d, append(w.touched, arc.Head)
				w.heap.Push(graph.Item{Key: d, Node: arc.Head})
			}
		}
	}
}
