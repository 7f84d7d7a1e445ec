package labels

import (
	"slices"

	"l1sp/internal/graph"
	"l1sp/internal/parallel"
)

const (
	// Contraction stops at this mean degree: beyond it each step costs much and
	// orders the nodes worse than sampling does.
	denseDegree = 14
	// A search for a witness gives up after so many nodes, which only adds a
	// shortcut that was not needed.
	witnessLimit = 24
	// However sparse the graph, one node in so many is left to sampling.
	topShare = 32
)

// A hierarchy is a graph from which unimportant nodes are removed round by round,
// with shortcuts that keep the distances between the rest (Geisberger et al.,
// contraction hierarchies). An arc's tag counts the edges it stands for.
type hierarchy struct {
	// arcs of a removed node are those it had then: all lead to later rounds or the top.
	arcs    [][]graph.Arc
	rounds  [][]graph.NodeID
	top     []graph.NodeID // the nodes not removed
	leaving []bool
	depth   []int32
	// cost ranks the nodes of the top for removal; 0 where it is out of date.
	cost []int64
}

// contract removes nodes until the rest is dense or small. Each round removes nodes
// that are not neighbours and do not depend on each other, so the result is the
// same on any number of threads.
func contract(g *graph.Graph, opt Options) *hierarchy {
	n := g.Len()
	h := &hierarchy{arcs: make([][]graph.Arc, n), leaving: make([]bool, n), depth: make([]int32, n), cost: make([]int64, n)}
	for v := range graph.NodeID(n) {
		h.top = append(h.top, v)
		for _, arc := range g.Arcs(v) {
			if arc.Head != v {
				h.addArc(v, graph.Arc{Head: arc.Head, Weight: arc.Weight, Tag: 1})
			}
		}
	}
	witnesses := parallel.NewScratch(opt.Threads, func() *witness {
		return &witness{hierarchy: h, dist: slices.Repeat([]int64{graph.Far}, n)}
	})
	for len(h.top) > n/topShare && !h.dense() {
		inBatches(opt.Threads, len(h.top), func(worker, i int) {
			if v := h.top[i]; h.cost[v] == 0 {
				h.cost[v] = witnesses.Of(worker).cost(v)
			}
		})
		round := h.pickRound()
		shortcuts := make([][]graph.Edge, len(round))
		inBatches(opt.Threads, len(round), func(worker, i int) {
			shortcuts[i] = slices.Clone(witnesses.Of(worker).shortcuts(round[i], true))
		})
		for i, v := range round {
			h.remove(v, shortcuts[i])
		}
		h.rounds = append(h.rounds, round)
		opt.Progress("contracting", len(round), n)
	}
	opt.Progress("contracting", len(h.top), n)
	return h
}

// inBatches is parallel.For for work too small to hand out one piece at a time.
func inBatches(threads, n int, do func(worker, i int)) {
	const batch = 16
	parallel.For(threads, (n+batch-1)/batch, func(worker, b int) {
		for i := b * batch; i < min((b+1)*batch, n); i++ {
			do(worker, i)
		}
	})
}

func (h *hierarchy) dense() bool {
	arcs := 0
	for _, v := range h.top {
		arcs += len(h.arcs[v])
	}
	return arcs > denseDegree*len(h.top)
}

// pickRound takes from the top the nodes that are cheaper than all their neighbours.
func (h *hierarchy) pickRound() []graph.NodeID {
	var round []graph.NodeID
	h.top = slices.DeleteFunc(h.top, func(v graph.NodeID) bool {
		if slices.ContainsFunc(h.arcs[v], func(arc graph.Arc) bool { return h.cost[arc.Head] < h.cost[v] }) {
			return false
		}
		round, h.leaving[v] = append(round, v), true
		return true
	})
	return round
}

func (h *hierarchy) remove(v graph.NodeID, shortcuts []graph.Edge) {
	for _, arc := range h.arcs[v] {
		u := arc.Head
		h.arcs[u] = slices.DeleteFunc(h.arcs[u], func(back graph.Arc) bool { return back.Head == v })
		h.depth[u], h.cost[u] = max(h.depth[u], h.depth[v]+1), 0
	}
	for _, e := range shortcuts {
		h.addArc(e.A, graph.Arc{Head: e.B, Weight: e.Weight, Tag: e.Tag})
		h.addArc(e.B, graph.Arc{Head: e.A, Weight: e.Weight, Tag: e.Tag})
	}
}

// addArc keeps the lighter of two arcs between the same nodes.
func (h *hierarchy) addArc(v graph.NodeID, arc graph.Arc) {
	i := slices.IndexFunc(h.arcs[v], func(old graph.Arc) bool { return old.Head == arc.Head })
	if i < 0 {
		h.arcs[v] = append(h.arcs[v], arc)
	} else if arc.Weight < h.arcs[v][i].Weight {
		h.arcs[v][i] = arc
	}
}
