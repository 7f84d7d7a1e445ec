package network

import (
	"slices"

	"l1sp/internal/graph"
)

// A tree is a set of edges of a graph that joins some of its nodes, the pins.
type tree struct {
	graph *graph.Graph
	pins  []graph.NodeID
	isPin []bool
	// Node v has the arcs lists[listOf[v]] of the tree. List 0 is empty, for the nodes that were never in it.
	listOf []int32
	lists  [][]graph.Arc
}

func newTree(g *graph.Graph, pins []graph.NodeID) *tree {
	t := &tree{graph: g, pins: pins, isPin: make([]bool, g.Len()), listOf: make([]int32, g.Len()), lists: make([][]graph.Arc, 1)}
	for _, v := range pins {
		t.isPin[v] = true
	}
	return t
}

func (t *tree) arcs(v graph.NodeID) []graph.Arc { return t.lists[t.listOf[v]] }

func (t *tree) add(e graph.Edge) {
	for _, ends := range [...][2]graph.NodeID{{e.A, e.B}, {e.B, e.A}} {
		v := ends[0]
		if t.listOf[v] == 0 {
			t.listOf[v], t.lists = int32(len(t.lists)), append(t.lists, nil)
		}
		t.lists[t.listOf[v]] = append(t.arcs(v), graph.Arc{Weight: e.Weight, Head: ends[1], Tag: e.Tag})
	}
}

// remove removes the edge between two nodes. What is left may not be a tree.
func (t *tree) remove(a, b graph.NodeID) {
	for _, ends := range [...][2]graph.NodeID{{a, b}, {b, a}} {
		t.lists[t.listOf[ends[0]]] = slices.DeleteFunc(t.arcs(ends[0]), func(arc graph.Arc) bool { return arc.Head == ends[1] })
	}
}

// prune removes the dead end at a node, if it is one.
func (t *tree) prune(v graph.NodeID) {
	for !t.isPin[v] && len(t.arcs(v)) == 1 {
		next := t.arcs(v)[0].Head
		t.remove(v, next)
		v = next
	}
}

// grow joins the pins one by one, always the nearest to the tree so far by its shortest path
// (Takahashi and Matsuyama, 1980). The result is no longer than a spanning tree. It returns the
// group of each pin, which differs among those that no path joins.
func (t *tree) grow() (groupOf []int) {
	g := t.graph
	dist, via := slices.Repeat([]int64{graph.Far}, g.Len()), make([]graph.Arc, g.Len())
	groupOfNode := map[graph.NodeID]int{}
	var heap graph.Heap
	enter := func(v graph.NodeID) {
		dist[v] = 0
		heap.Push(graph.Item{Node: v})
	}
	for group, root := range t.pins {
		if _, joined := groupOfNode[root]; joined {
			continue
		}
		enter(root)
		for len(heap) > 0 && len(groupOfNode) < len(t.pins) {
			at := heap.Pop()
			if at.Key > dist[at.Node] {
				continue
			}
			if t.isPin[at.Node] {
				groupOfNode[at.Node] = group
				for v := at.Node; dist[v] > 0; v = via[v].Head {
					t.add(graph.Edge{A: v, B: via[v].Head, Weight: via[v].Weight, Tag: via[v].Tag})
					enter(v)
				}
			}
			for _, arc := range g.Arcs(at.Node) {
				if d := dist[at.Node] + arc.Weight; d < dist[arc.Head] {
					dist[arc.Head], via[arc.Head] = d, graph.Arc{Weight: arc.Weight, Head: at.Node, Tag: arc.Tag}
					heap.Push(graph.Item{Key: d, Node: arc.Head})
				}
			}
		}
	}
	for _, v := range t.pins {
		groupOf = append(groupOf, groupOfNode[v])
	}
	return groupOf
}

// isKey reports whether a node of the tree is a pin or a branch point.
func (t *tree) isKey(v graph.NodeID) bool { return t.isPin[v] || len(t.arcs(v)) != 2 }

// A keyPath is a path of the tree from one key node to the next.
type keyPath struct {
	nodes  []graph.NodeID
	edges  []int32 // their tags
	weight int64
}

func (p *keyPath) end() graph.NodeID { return p.nodes[len(p.nodes)-1] }

// follow returns the path that leaves a node by an arc, up to the next key node.
func (t *tree) follow(from graph.NodeID, arc graph.Arc) keyPath {
	p := keyPath{nodes: []graph.NodeID{from}}
	for {
		p.nodes, p.edges, p.weight = append(p.nodes, arc.Head), append(p.edges, arc.Tag), p.weight+arc.Weight
		if t.isKey(arc.Head) {
			return p
		}
		onward := t.arcs(arc.Head)
		if arc = onward[0]; arc.Tag == p.edges[len(p.edges)-1] {
			arc = onward[1]
		}
	}
}

// keyPaths returns all, depth first from the first pin and leading away from it.
func (t *tree) keyPaths() (paths []keyPath) {
	var stack []keyPath
	push := func(from graph.NodeID, cameBy int32) {
		for _, arc := range slices.Backward(t.arcs(from)) {
			if arc.Tag != cameBy {
				stack = append(stack, t.follow(from, arc))
			}
		}
	}
	for push(t.pins[0], -1); len(stack) > 0; {
		p := stack[len(stack)-1]
		stack, paths = stack[:len(stack)-1], append(paths, p)
		push(p.end(), p.edges[len(p.edges)-1])
	}
	return paths
}
