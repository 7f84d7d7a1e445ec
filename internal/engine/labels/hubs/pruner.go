package hubs

import (
	"slices"

	"l1sp/internal/graph"
	"l1sp/internal/prefetch"
)

// A pruner is one thread's memory for searches of the top that stop at covered paths.
type pruner struct {
	*top
	toHub []int64 // the root's label, spread out by hub
	// key is twice a node's distance, plus one unless the way there passes a hub that
	// outranks the root. So of two ways that tie, one past such a hub wins.
	key     []int64
	touched []graph.NodeID
	heap    graph.Heap

	// found lists the nodes that the last search visited, by rising distance.
	found   tree
	claimed []claim
}

func (t *top) newPruner() *pruner {
	n := t.graph.Len()
	return &pruner{top: t, toHub: slices.Repeat([]int64{graph.Far}, n), key: slices.Repeat([]int64{graph.Far}, n)}
}

// explore finds the nodes whose shortest paths from root pass no hub that outranks
// it. Where paths tie, one through such a hub is enough. The labels tell of most hubs,
// and the keys of those in the root's own batch.
func (p *pruner) explore(root graph.NodeID) {
	for i := range p.labels[root] {
		r := &p.labels[root][i]
		p.toHub[r.Hub] = r.Dist()
	}
	key, rank := p.key, p.rank[root]
	p.found, p.heap = p.found[:0], append(p.heap[:0], graph.Item{Key: 1, Node: root, Tag: -1})
	key[root], p.touched = 1, append(p.touched[:0], root)
	for open := 1; open > 0; { // open counts the odd keys in the heap
		at := p.heap.Pop()
		open -= int(at.Key & 1)
		if at.Key > key[at.Node] {
			continue
		}
		if len(p.heap) > 0 {
			next := p.labels[p.heap[0].Node]
			prefetch.Slice(next[max(len(next)-32, 0):])
		}
		if covered(p.labels[at.Node], p.toHub, at.Key>>1) {
			continue
		}
		if p.rank[at.Node] < rank {
			at.Key &^= 1
		}
		parent := int32(len(p.found))
		if at.Key&1 == 1 {
			p.found = append(p.found, branch{node: at.Node, parent: at.Tag})
		}
		for _, arc := range p.graph.Arcs(at.Node) {
			if k := at.Key + 2*arc.Weight; k < key[arc.Head] {
				key[arc.Head], p.touched = k, append(p.touched, arc.Head)
				p.heap.Push(graph.Item{Key: k, Node: arc.Head, Tag: parent})
				open += int(k & 1)
			}
		}
	}
	p.claimed = p.claimed[:0]
	for _, b := range p.found {
		p.claimed = append(p.claimed, claim{key[b.node] >> 1, b.node})
	}
	for _, v := range p.touched {
		key[v] = graph.Far
	}
	for _, r := range p.labels[root] {
		p.toHub[r.Hub] = graph.Far
	}
}

// tree returns the tree of the uncovered shortest paths from root.
func (p *pruner) tree(root graph.NodeID) tree {
	p.explore(root)
	return slices.Clone(p.found)
}

// claims returns the nodes that need root as a hub.
func (p *pruner) claims(root graph.NodeID) []claim {
	p.explore(root)
	return slices.Clone(p.claimed)
}
