package network

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"l1sp/internal/graph"
)

// solveExactly replaces the tree by a shortest one.
func (t *tree) solveExactly(ctx context.Context) error {
	var weight int64
	for _, p := range t.keyPaths() {
		weight += p.weight
	}
	terminals := slices.Compact(slices.Sorted(slices.Values(t.pins)))
	edges, found, err := new(exactSolver).solve(ctx, t.graph, terminals, weight)
	if found {
		*t = *newTree(t.graph, t.pins)
		for _, e := range edges {
			t.add(e)
		}
	}
	return err
}

// A terminalSet has a bit for each terminal.
type terminalSet = uint32

// A label is the shortest tree that joins a node and a set of terminals.
type label struct {
	weight int64
	node   graph.NodeID
	// The tree is that of the node before, with one more edge. If before is -1, it is the two
	// trees of this node for the set part and for the rest, or else just a terminal.
	before graph.NodeID
	part   terminalSet
}

// An exactSolver is the recursion of Dreyfus and Wagner (1971), with a search for each set of
// terminals. It keeps only the labels that can be part of a shortest tree, by the two tests of
// Hougardy, Silvanus and Vygen (2017), which leave most sets with none. Its memory serves again.
type exactSolver struct {
	graph     *graph.Graph
	terminals []graph.NodeID
	// toTerminal holds, node by node, the distance to each terminal.
	toTerminal []int64
	// labels holds those of each set, by node. The last terminal is the root, and is in no set.
	labels [][]label
	store  []label

	// open is the labels of the set at hand, by node, of which those of touched are in use.
	open          []label
	touched, kept []graph.NodeID
	heap          graph.Heap
}

// solve returns the edges of a shortest tree that joins the terminals, if that is lighter than bound.
func (s *exactSolver) solve(ctx context.Context, g *graph.Graph, terminals []graph.NodeID, bound int64) (edges []graph.Edge, found bool, err error) {
	if len(terminals) < 2 {
		return nil, bound > 0, nil
	}
	s.graph, s.terminals, s.store = g, terminals, s.store[:0]
	for len(s.open) < g.Len() {
		s.open = append(s.open, label{weight: graph.Far})
	}
	s.measure(bound)
	all := terminalSet(1)<<(len(terminals)-1) - 1
	s.labels = append(s.labels[:0], make([][]label, all+1)...)
	for set := terminalSet(1); set <= all; set++ {
		if s.merge(set, bound); len(s.touched) == 0 {
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, false, err
		}
		s.spread(set, bound)
	}
	root := terminals[len(terminals)-1]
	if _, found = s.find(all, root); found {
		edges = s.appendTree(nil, all, root)
	}
	return edges, found, nil
}

// measure finds the distances from each terminal, up to a bound.
func (s *exactSolver) measure(bound int64) {
	k := len(s.terminals)
	s.toTerminal = slices.Grow(s.toTerminal[:0], k*s.graph.Len())[:k*s.graph.Len()]
	for i := range s.toTerminal {
		s.toTerminal[i] = bound
	}
	for i, terminal := range s.terminals {
		dist := s.toTerminal[i:]
		dist[int(terminal)*k] = 0
		for s.heap = append(s.heap[:0], graph.Item{Node: terminal}); len(s.heap) > 0; {
			at := s.heap.Pop()
			if at.Key > dist[int(at.Node)*k] {
				continue
			}
			for _, arc := range s.graph.Arcs(at.Node) {
				if d := at.Key + arc.Weight; d < dist[int(arc.Head)*k] {
					dist[int(arc.Head)*k] = d
					s.heap.Push(graph.Item{Key: d, Node: arc.Head})
				}
			}
		}
	}
}

func (s *exactSolver) distancesOf(v graph.NodeID) []int64 {
	return s.toTerminal[int(v)*len(s.terminals):][:len(s.terminals)]
}

// offer opens a label unless the node has a lighter one, and reports whether it did.
func (s *exactSolver) offer(l label) bool {
	old := &s.open[l.node]
	if l.weight >= old.weight {
		return false
	}
	if old.weight == graph.Far {
		s.touched = append(s.touched, l.node)
	}
	*old = l
	return true
}

// merge opens the labels of a set whose trees branch at their node.
func (s *exactSolver) merge(set terminalSet, bound int64) {
	lowest := set & -set
	if set == lowest {
		s.offer(label{node: s.terminals[bits.TrailingZeros32(set)], before: -1})
	}
	rest := set ^ lowest
	for part := rest; part > 0; part = (part - 1) & rest {
		a := s.labels[part]
		if len(a) == 0 {
			continue
		}
		for b := s.labels[set^part]; len(a) > 0 && len(b) > 0; {
			switch {
			case a[0].node < b[0].node:
				a = a[1:]
			case a[0].node > b[0].node:
				b = b[1:]
			default:
				if weight := a[0].weight + b[0].weight; weight < bound {
					s.offer(label{weight, a[0].node, -1, part})
				}
				a, b = a[1:], b[1:]
			}
		}
	}
}

// spread extends the open labels of a set along edges, and keeps those that may count.
func (s *exactSolver) spread(set terminalSet, bound int64) {
	others := (terminalSet(1)<<len(s.terminals) - 1) ^ set
	spanning, gap := s.spanningWeight(others), graph.Far
	for rest := set; rest != 0; rest &= rest - 1 {
		nearest, _ := twoLeast(s.distancesOf(s.terminals[bits.TrailingZeros32(rest)]), others)
		gap = min(gap, nearest)
	}
	s.heap = s.heap[:0]
	for _, v := range s.touched {
		s.heap.Push(graph.Item{Key: s.open[v].weight, Node: v})
	}
	// attached is the weight of a tree that joins the set to some other terminal. A heavier
	// label could be replaced by that.
	attached := graph.Far
	s.kept = s.kept[:0]
	for len(s.heap) > 0 {
		at := s.heap.Pop()
		if at.Key > attached {
			break
		}
		if at.Key > s.open[at.Node].weight {
			continue
		}
		nearest, second := twoLeast(s.distancesOf(at.Node), others)
		attached = min(attached, at.Key+min(nearest, gap))
		// A tree on the node and the others is at least half as long as a round trip through them.
		if at.Key+(nearest+second+spanning)/2 >= bound {
			continue
		}
		s.kept = append(s.kept, at.Node)
		for _, arc := range s.graph.Arcs(at.Node) {
			if weight := at.Key + arc.Weight; weight <= attached && s.offer(label{weight, arc.Head, at.Node, 0}) {
				s.heap.Push(graph.Item{Key: weight, Node: arc.Head})
			}
		}
	}
	slices.Sort(s.kept)
	for _, v := range s.kept {
		s.store = append(s.store, s.open[v])
	}
	s.labels[set] = s.store[len(s.store)-len(s.kept):]
	for _, v := range s.touched {
		s.open[v].weight = graph.Far
	}
	s.touched = s.touched[:0]
}

// twoLeast returns the two least distances to a set of terminals, or the one twice.
func twoLeast(distances []int64, set terminalSet) (least, second int64) {
	least, second = graph.Far, graph.Far
	for ; set != 0; set &= set - 1 {
		d := distances[bits.TrailingZeros32(set)]
		least, second = min(least, d), min(second, max(least, d))
	}
	if second == graph.Far {
		second = least
	}
	return least, second
}

// spanningWeight returns that of a minimum spanning tree of some terminals.
func (s *exactSolver) spanningWeight(set terminalSet) (weight int64) {
	var cheapest [32]int64
	last := bits.TrailingZeros32(set)
	copy(cheapest[:], s.distancesOf(s.terminals[last]))
	for set &^= 1 << last; set != 0; set &^= 1 << last {
		distances, next := s.distancesOf(s.terminals[last]), bits.TrailingZeros32(set)
		for rest := set; rest != 0; rest &= rest - 1 {
			i := bits.TrailingZeros32(rest)
			if cheapest[i] = min(cheapest[i], distances[i]); cheapest[i] < cheapest[next] {
				next = i
			}
		}
		weight, last = min(weight+cheapest[next], graph.Far), next
	}
	return weight
}

func (s *exactSolver) find(set terminalSet, v graph.NodeID) (label, bool) {
	i, found := slices.BinarySearchFunc(s.labels[set], v, func(l label, v graph.NodeID) int { return cmp.Compare(l.node, v) })
	if !found {
		return label{}, false
	}
	return s.labels[set][i], true
}

// appendTree appends the edges of a label's tree.
func (s *exactSolver) appendTree(edges []graph.Edge, set terminalSet, v graph.NodeID) []graph.Edge {
	l, _ := s.find(set, v)
	for l.before >= 0 {
		next, _ := s.find(set, l.before)
		arcs := s.graph.Arcs(l.node)
		arc := arcs[slices.IndexFunc(arcs, func(a graph.Arc) bool { return a.Head == next.node && a.Weight == l.weight-next.weight })]
		edges, l = append(edges, graph.Edge{A: l.node, B: next.node, Weight: arc.Weight, Tag: arc.Tag}), next
	}
	if l.part == 0 {
		return edges
	}
	return s.appendTree(s.appendTree(edges, l.part, l.node), set^l.part, l.node)
}
