package hierarchy

import (
	"context"
	"slices"

	"l1sp/internal/graph"
	"l1sp/internal/memory"
	"l1sp/internal/parallel"
)

// A remainder is the graph that is left between two passes. Its nodes are numbered
// afresh, cell by cell.
type remainder struct {
	pass  uint64
	nodes []node
	graph *graph.Graph
	first []int // cell i owns the nodes from first[i] up to first[i+1]
}

// A node is what the remainder knows of one of its nodes.
type node struct {
	Point
	id graph.NodeID // in the original graph, or removed
	// level is above that of each neighbour removed so far.
	level int32
	// baseCost is the cost of removing the node, but for its level, when that was last found.
	baseCost int32
}

const removed graph.NodeID = -1

// graphBytes is about the memory of a graph for each of its nodes.
const graphBytes = 64

// firstRemainder returns the whole graph as a remainder.
func firstRemainder(ctx context.Context, g *graph.Graph, points []Point, threads int) (*remainder, error) {
	n := int64(len(points))
	memory.Collect(n * graphBytes) // the edges from which g was made
	placed := make([]placedNode, n)
	for v, p := range points {
		placed[v] = placedNode{p, graph.NodeID(v)}
	}
	r := &remainder{nodes: make([]node, n)}
	renamed := r.divide(placed, len(placed), threads)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	for i, p := range placed {
		r.nodes[i] = node{Point: p.Point, id: p.node}
	}
	memory.Collect(int64(len(memory.BytesOf(placed))))
	r.graph = g.Renamed(renamed, NoMiddle, threads)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	memory.Collect(n * graphBytes)
	r.graph.Simplify()
	return r, nil
}

// next returns the remainder of the nodes not removed. It uses up r and the outcomes.
func (r *remainder) next(outcomes []outcome, threads int) *remainder {
	old, left := r.nodes, 0
	var edges [][]graph.Edge
	for _, o := range outcomes {
		edges = append(edges, o.edges)
		for _, h := range o.held {
			old[h.node].level = max(old[h.node].level, h.level)
		}
	}
	clear(outcomes)
	for i := range old {
		if old[i].id != removed {
			left++
		}
	}
	*r = remainder{pass: r.pass + 1}
	memory.Collect(int64(len(old)) * graphBytes)
	placed := make([]placedNode, 0, left)
	for i, v := range old {
		if v.id != removed {
			placed = append(placed, placedNode{v.Point, graph.NodeID(i)})
		}
	}
	renamed := r.divide(placed, len(old), threads)
	r.nodes = make([]node, left)
	for i, p := range placed {
		r.nodes[i] = old[p.node]
	}
	parallel.For(threads, len(edges), func(_, i int) {
		for k := range edges[i] {
			e := &edges[i][k]
			e.A, e.B = renamed[e.A], renamed[e.B]
		}
	})
	r.graph = graph.New(left, edges...)
	r.graph.Simplify()
	memory.Collect(int64(len(renamed)) * graphBytes)
	return r
}

// divide orders nodes by cell, and returns the new position of each. They are numbered below n.
func (r *remainder) divide(placed []placedNode, n, threads int) []graph.NodeID {
	// Several cells keep the threads busy, but small ones hold too many nodes back,
	// and large ones outgrow the cache.
	const fewest, smallest, largest = 4, 1 << 12, 1 << 15
	size := min(max(len(placed)/fewest, smallest), largest)
	r.first = arrange(placed, size, r.pass+1, threads)
	renamed := memory.Scattered[graph.NodeID](n)
	for i, p := range placed {
		renamed[p.node] = graph.NodeID(i)
	}
	return renamed
}

// degree returns the mean number of arcs that leave a node.
func (r *remainder) degree() int { return r.graph.NumArcs() / max(len(r.nodes), 1) }

func (r *remainder) hasZeroEdge() bool {
	for v := range graph.NodeID(len(r.nodes)) {
		if slices.ContainsFunc(r.graph.Arcs(v), func(arc graph.Arc) bool { return arc.Weight == 0 }) {
			return true
		}
	}
	return false
}

// heldBack marks one end of each edge between two cells: the one with more arcs,
// which is the less likely to be removed anyway.
func (r *remainder) heldBack(threads int) []bool {
	held := make([]bool, len(r.nodes))
	parallel.For(threads, len(r.first)-1, func(_, i int) {
		first, end := graph.NodeID(r.first[i]), graph.NodeID(r.first[i+1])
		for v := first; v < end; v++ {
			arcs := r.graph.Arcs(v)
			held[v] = slices.ContainsFunc(arcs, func(arc graph.Arc) bool {
				if first <= arc.Head && arc.Head < end {
					return false
				}
				more := len(arcs) - len(r.graph.Arcs(arc.Head))
				return more > 0 || more == 0 && v < arc.Head
			})
		}
	})
	return held
}
