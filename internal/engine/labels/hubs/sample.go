package hubs

import (
	"slices"

	"l1sp/internal/graph"
)

// A tree lists its nodes, each after its parent, which it names by position.
type tree []branch

type branch struct {
	node   graph.NodeID
	parent int32
}

// A sample is a set of shortest-path trees, from which to judge how many shortest paths
// a node lies on. A path is covered once a hub lies on it. The trees are laid end to end
// in pre-order, so that a subtree is a range of positions.
type sample struct {
	// By position:
	parent []int32
	end    []int32 // of the subtree
	paths  []int32 // the uncovered paths from the root that pass here; 0 once all are covered
	next   []int32 // the same node's position in an earlier tree, or -1
	// By node:
	last   []int32 // its position in the last tree that has it, or -1
	picked []bool
}

func newSample(nodes int, trees []tree) *sample {
	total := 0
	for _, t := range trees {
		total += len(t)
	}
	s := &sample{
		parent: make([]int32, total), end: make([]int32, total), paths: make([]int32, total), next: make([]int32, total),
		last: slices.Repeat([]int32{-1}, nodes), picked: make([]bool, nodes),
	}
	// For each branch of one tree: the size of its subtree, and its position in the sample.
	size, position := make([]int32, nodes), make([]int32, nodes)
	start := int32(0)
	for _, t := range trees {
		t.measure(size)
		for i, b := range t {
			at, parent := start, int32(-1)
			if i > 0 {
				parent = position[b.parent]
				at = s.end[parent]
				s.end[parent] += size[i]
			}
			position[i] = at
			s.parent[at] = parent
			s.end[at] = at + 1
			s.paths[at] = size[i]
			s.next[at] = s.last[b.node]
			s.last[b.node] = at
		}
		start += int32(len(t))
	}
	return s
}

// measure sets the size of each branch's subtree.
func (t tree) measure(size []int32) {
	clear(size[:len(t)])
	for i := len(t) - 1; i >= 0; i-- {
		size[i]++
		if i > 0 {
			size[t[i].parent] += size[i]
		}
	}
}

// size returns the number of nodes in all trees.
func (s *sample) size() int { return len(s.parent) }

// pick returns the n best hubs among the candidates, each judged by the paths that
// those before it leave uncovered.
func (s *sample) pick(candidates []graph.NodeID, n int) []graph.NodeID {
	var queue graph.Heap
	for _, v := range candidates {
		queue.Push(graph.Item{Key: -s.worth(v), Node: v})
	}
	var hubs []graph.NodeID
	for len(hubs) < n {
		best := queue.Pop()
		if key := -s.worth(best.Node); key > best.Key {
			queue.Push(graph.Item{Key: key, Node: best.Node})
			continue
		}
		hubs = append(hubs, best.Node)
		s.cover(best.Node)
	}
	return hubs
}

// worth relates the uncovered paths through v to the labels that it would enter. It
// leaves out the tree with the most paths, since a node that happens to lie beside a
// sampled root is no better for it.
func (s *sample) worth(v graph.NodeID) int64 {
	var sum, most, trees int64
	for at := s.last[v]; at >= 0; at = s.next[at] {
		sum += int64(s.paths[at])
		most = max(most, int64(s.paths[at]))
		if s.paths[at] > 0 {
			trees++
		}
	}
	return (sum - most) * 256 / (trees + 2)
}

// cover makes v a hub.
func (s *sample) cover(v graph.NodeID) {
	s.picked[v] = true
	for at := s.last[v]; at >= 0; at = s.next[at] {
		paths := s.paths[at]
		if paths == 0 {
			continue
		}
		for up := s.parent[at]; up >= 0; up = s.parent[up] {
			s.paths[up] -= paths
		}
		clear(s.paths[at:s.end[at]])
	}
}
