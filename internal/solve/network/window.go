package network

import (
	"context"
	"slices"

	"l1sp/internal/graph"
)

// A window is some key paths that lie close together. Without them the tree falls into pieces,
// which are joined again exactly, within the part of the graph round the window. A piece may be
// met anywhere there, so this also exchanges paths and branch points (Uchoa and Werneck, 2010).
//
//	o---o   o                o---o   o
//	    :   |                    |   |       : and .  the window
//	    :...o---o                +---o---o
//	    :                        |
//	    o                        o

const (
	// A window has windowPaths key paths. All but farPaths of them are the nearest to a pin, and
	// the rest are chosen by the nearest watchedPaths.
	windowPaths, farPaths, watchedPaths = 11, 4, 20
	// A window's time grows exponentially with its paths, so beyond manyPins a window is smaller.
	manyPins, smallWindowPaths = 2000, 9
	// Its part of the graph reaches as far beyond it as its longest path, within windowNodes nodes.
	windowNodes = 30_000
)

// A windowSolver solves windows on one goroutine, and does not change the tree.
type windowSolver struct {
	*improver
	exact exactSolver
	// dist is Far but for the nodes of near, which local numbers within the window's part.
	dist  []int64
	near  []graph.NodeID
	local []graph.NodeID
	heap  graph.Heap
}

// search visits the nodes by their distance from some, until visit returns false, and leaves
// those that it has reached in near.
func (w *windowSolver) search(from []graph.NodeID, visit func(v graph.NodeID, dist int64) bool) {
	for _, v := range w.near {
		w.dist[v] = graph.Far
	}
	w.near, w.heap = w.near[:0], w.heap[:0]
	reach := func(v graph.NodeID, dist int64) {
		if w.dist[v] == graph.Far {
			w.near = append(w.near, v)
		}
		if dist < w.dist[v] {
			w.dist[v] = dist
			w.heap.Push(graph.Item{Key: dist, Node: v})
		}
	}
	for _, v := range from {
		reach(v, 0)
	}
	for len(w.heap) > 0 {
		at := w.heap.Pop()
		if at.Key > w.dist[at.Node] {
			continue
		}
		if !visit(at.Node, at.Key) {
			return
		}
		for _, arc := range w.graph.Arcs(at.Node) {
			reach(arc.Head, at.Key+arc.Weight)
		}
	}
}

// windowAt returns the positions of the key paths round a pin, rising. A new line between two
// of the nearest paths closes a cycle, which is best opened at its heaviest path, however far
// away that is. So those belong to the window too.
func (w *windowSolver) windowAt(pin graph.NodeID) []int {
	nearest := w.nearestPaths(pin, watchedPaths)
	size := windowPaths
	if len(w.pins) > manyPins {
		size = smallWindowPaths
	}
	window := slices.Clone(nearest[:min(len(nearest), size-farPaths)])
	for _, path := range nearest[min(len(nearest), 1):] {
		if heaviest := w.heaviestBetween(nearest[0], path, window); heaviest >= 0 && len(window) < size {
			window = append(window, heaviest)
		}
	}
	for _, path := range nearest {
		if len(window) < size && !slices.Contains(window, path) {
			window = append(window, path)
		}
	}
	slices.Sort(window)
	return window
}

// nearestPaths returns the positions of so many key paths, the nearest to a pin first.
func (w *windowSolver) nearestPaths(pin graph.NodeID, count int) (paths []int) {
	w.search([]graph.NodeID{pin}, func(v graph.NodeID, _ int64) bool {
		if w.pathOf[v] == outside {
			return true
		}
		for _, arc := range w.arcs(v) {
			// An edge belongs to the path that leads to its lower end, which is the later.
			if path := int(max(w.pathOf[v], w.pathOf[arc.Head])); !slices.Contains(paths, path) {
				paths = append(paths, path)
			}
		}
		return len(paths) < min(count, len(w.paths))
	})
	return paths
}

// heaviestBetween returns the heaviest key path on the tree's way between two, or -1 if that
// is in the window already or there is none.
func (w *windowSolver) heaviestBetween(a, b int, window []int) int {
	heaviest := -1
	for a != b {
		// The later of the two is not above the other.
		later := max(a, b)
		if heaviest < 0 || w.paths[later].weight > w.paths[heaviest].weight {
			heaviest = later
		}
		a, b = min(a, b), int(w.pathOf[w.paths[later].nodes[0]])
	}
	if slices.Contains(window, heaviest) {
		return -1
	}
	return heaviest
}

// pieceOf returns the piece of a node without a window's paths: the position in the window of
// the path above it, or one more than the last for the root's. It is -1 for a node in no piece.
func (w *windowSolver) pieceOf(v graph.NodeID, window []int) int {
	path := int(w.pathOf[v])
	if path == outside {
		return -1
	}
	for i, cut := range slices.Backward(window) {
		if cut == path && (v != w.paths[cut].end() || w.isBare(v, window)) {
			return -1
		}
		if cut <= path && path < w.after[cut] {
			return i
		}
	}
	return len(window)
}

// isBare reports whether a key node is a branch point that has only paths of the window.
func (w *windowSolver) isBare(v graph.NodeID, window []int) bool {
	return !w.isPin[v] && !slices.ContainsFunc(w.arcs(v), func(arc graph.Arc) bool {
		return !slices.Contains(window, int(max(w.pathOf[v], w.pathOf[arc.Head])))
	})
}

// solveAt joins the pieces round a pin's window anew. It returns nil unless that makes the tree shorter.
func (w *windowSolver) solveAt(ctx context.Context, pin graph.NodeID) (*change, error) {
	window := w.windowAt(pin)
	var nodes []graph.NodeID
	var weight, longest int64
	for _, i := range window {
		p := &w.paths[i]
		nodes, weight, longest = append(nodes, p.nodes...), weight+p.weight, max(longest, p.weight)
	}
	w.search(nodes, func(_ graph.NodeID, dist int64) bool { return dist <= longest && len(w.near) < windowNodes })
	part, terminals, edges := w.contract(window)
	// Each weight is rounded, so a gain of less than one for each node is none.
	found, isShorter, err := w.exact.solve(ctx, part, terminals, weight-int64(2*len(nodes)))
	if !isShorter {
		return nil, err
	}
	c := &change{near: slices.DeleteFunc(slices.Clone(w.near), func(v graph.NodeID) bool { return !w.isPin[v] })}
	for _, i := range window {
		c.removed = append(c.removed, w.paths[i])
	}
	for _, e := range found {
		c.added = append(c.added, edges[e.Tag])
	}
	return c, nil
}

// contract returns the graph on the nodes of near in which each piece is one node, those nodes,
// and the edge of the whole graph for each tag.
func (w *windowSolver) contract(window []int) (part *graph.Graph, terminals []graph.NodeID, edges []graph.Edge) {
	nodeOfPiece, count := slices.Repeat([]graph.NodeID{-1}, len(window)+1), graph.NodeID(0)
	for _, v := range w.near {
		piece := w.pieceOf(v, window)
		if piece >= 0 && nodeOfPiece[piece] >= 0 {
			w.local[v] = nodeOfPiece[piece]
			continue
		}
		if w.local[v] = count; piece >= 0 {
			nodeOfPiece[piece], terminals = count, append(terminals, count)
		}
		count++
	}
	var contracted []graph.Edge
	for _, v := range w.near {
		for _, arc := range w.graph.Arcs(v) {
			if v < arc.Head && w.dist[arc.Head] < graph.Far && w.local[v] != w.local[arc.Head] {
				contracted = append(contracted, graph.Edge{A: w.local[v], B: w.local[arc.Head], Weight: arc.Weight, Tag: int32(len(edges))})
				edges = append(edges, graph.Edge{A: v, B: arc.Head, Weight: arc.Weight, Tag: arc.Tag})
			}
		}
	}
	return graph.New(int(count), contracted), terminals, edges
}
