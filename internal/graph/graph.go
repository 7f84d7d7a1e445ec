// Package graph holds weighted undirected graphs and finds shortest paths in them.
package graph

import (
	"l1sp/internal/memory"
	"l1sp/internal/parallel"
)

// A NodeID numbers the nodes of one graph from zero.
type NodeID int32

// Far stands for an infinite length. Real lengths stay below Far/2, so three
// terms of a sum may be Far without overflow.
const Far int64 = 1 << 61

// An Edge joins two nodes in both directions. Tag is the caller's.
type Edge struct {
	A, B   NodeID
	Weight int64
	Tag    int32
}

// An Arc is an edge as seen from one of its ends.
type Arc struct {
	Weight int64
	Head   NodeID
	Tag    int32
}

// A Graph holds its arcs grouped by the node they leave.
type Graph struct {
	first []int // node v owns arcs[first[v]:first[v+1]]
	arcs  []Arc
}

// New returns the graph of n nodes and the edges of all the lists. Each node's arcs
// keep the order of the edges.
func New(n int, lists ...[]Edge) *Graph {
	// While the arcs are stored, first[v+1] is the place for the next arc of v.
	first := memory.Scattered[int](n + 2)
	for _, edges := range lists {
		for _, e := range edges {
			first[e.A+2]++
			first[e.B+2]++
		}
	}
	for v := 2; v < len(first); v++ {
		first[v] += first[v-1]
	}
	arcs := memory.Scattered[Arc](first[n+1])
	for _, edges := range lists {
		for _, e := range edges {
			arcs[first[e.A+1]] = Arc{Weight: e.Weight, Head: e.B, Tag: e.Tag}
			first[e.A+1]++
			arcs[first[e.B+1]] = Arc{Weight: e.Weight, Head: e.A, Tag: e.Tag}
			first[e.B+1]++
		}
	}
	return &Graph{first[:n+1], arcs}
}

// Len returns the number of nodes.
func (g *Graph) Len() int { return len(g.first) - 1 }

// NumArcs returns the number of arcs, which is twice that of the edges.
func (g *Graph) NumArcs() int { return g.first[g.Len()] }

// Arcs returns the arcs that leave v. The caller may reorder them.
func (g *Graph) Arcs(v NodeID) []Arc { return g.arcs[g.first[v]:g.first[v+1]] }

// Renamed returns a copy in which node v has the number renamed[v], and every arc the
// given tag.
func (g *Graph) Renamed(renamed []NodeID, tag int32, threads int) *Graph {
	out := &Graph{memory.Scattered[int](len(g.first)), memory.Scattered[Arc](g.NumArcs())}
	for v, name := range renamed {
		out.first[name+1] = g.first[v+1] - g.first[v]
	}
	for v := range renamed {
		out.first[v+1] += out.first[v]
	}
	const share = 1 << 14 // nodes for one thread at a time
	parallel.For(threads, (len(renamed)+share-1)/share, func(_, i int) {
		for v := i * share; v < min((i+1)*share, len(renamed)); v++ {
			copied := out.Arcs(renamed[v])
			for k, arc := range g.Arcs(NodeID(v)) {
				copied[k] = Arc{Weight: arc.Weight, Head: renamed[arc.Head], Tag: tag}
			}
		}
	})
	return out
}

// Simplify drops the loops, and of the edges between two nodes all but the first of
// the lightest.
func (g *Graph) Simplify() {
	place := memory.Scattered[int](g.Len()) // one more than that of the last arc to each head
	start, kept := 0, 0
	for v := range g.Len() {
		arcs := g.arcs[start:g.first[v+1]]
		start = g.first[v+1]
		for _, arc := range arcs {
			switch twin := place[arc.Head] - 1; {
			case arc.Head == NodeID(v):
			case twin < g.first[v]:
				g.arcs[kept] = arc
				kept++
				place[arc.Head] = kept
			case arc.Weight < g.arcs[twin].Weight:
				g.arcs[twin] = arc
			}
		}
		g.first[v+1] = kept
	}
}
