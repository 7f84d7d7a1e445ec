package labels

import (
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine/hierarchy"
	"l1sp/internal/graph"
)

// An upwardSearch is the query of a contraction hierarchy (Geisberger and others, 2008), cut
// short at the labelled nodes. A shortest path either passes a labelled node that each point
// reaches, or the searches from the two points meet on it.
//
//	labelled    a ........ b        a and b: labels give their distance
//	- - - - - -/- - - - - - \- - -
//	not       /    m         \      m: the searches meet
//	         /   /   \        \
//	        s --'     `------- t
//
// Each side settles next the node with the least bound on a whole path through it, and
// ends when that cannot beat the best path known. Its memory grows with the nodes that
// it reaches, not with the map.
type upwardSearch struct {
	hierarchy *arcSet
	space     searchSpace
	sides     [2]searchSide
	// best is the length to beat. meeting is the position in the search space of the node at
	// which the sides last met on a path that beat it, or -1.
	best    int64
	meeting int32
	// The search goes on from labelled nodes only if pastLabels, and from the top
	// unless belowTop.
	pastLabels, belowTop bool

	arcs     []arc
	arcsRead int
}

// A searchSide is the search from one point.
type searchSide struct {
	goal     lowerBound // of the other point
	gateways []core.Gateway
	// The nodes that wait are in ties if their bound is that of the last one settled, and
	// else in the heap. Ties abound, and taking the last first leads straight upward.
	heap  graph.Heap
	ties  []graph.Item
	bound int64
	// labelled lists the labelled nodes settled. The Node of each is the number of its label.
	labelled []core.Gateway
}

// begin forgets the last pair. Only paths shorter than best will be looked for.
func (u *upwardSearch) begin(best int64) {
	u.space.clear()
	u.best, u.meeting = min(best, graph.Far/2), -1
	for i := range u.sides {
		s := &u.sides[i]
		*s = searchSide{heap: s.heap[:0], ties: s.ties[:0], bound: -1, labelled: s.labelled[:0]}
	}
}

// enter starts one side from its gateways. In an arranged hierarchy each may cost a block, so they
// wait in the heap, under the complements of their positions, until they could win.
func (u *upwardSearch) enter(side int, gateways []core.Gateway, goal lowerBound) {
	s := &u.sides[side]
	s.goal, s.gateways = goal, gateways
	for i := range gateways {
		if g := &gateways[i]; u.hierarchy.numbers != nil {
			s.heap.Push(graph.Item{Key: g.Cost + max(goal.from(g.X, g.Y), 0), Tag: ^int32(i)})
		} else {
			u.reachGateway(side, g)
		}
	}
}

func (u *upwardSearch) reachGateway(side int, g *core.Gateway) {
	v := u.hierarchy.number(g.Node)
	u.relax(side, v, u.hierarchy.node(v), g.Cost, parent{position: -1})
}

// relax notes a way to a node at a cost, if that is the best so far and could still win.
func (u *upwardSearch) relax(side int, v graph.NodeID, n *node, cost int64, by parent) {
	s := &u.sides[side]
	bound := cost + max(s.goal.from(n.X, n.Y), 0)
	if bound >= u.best {
		return
	}
	position := u.space.enter(v, n)
	at := &u.space.nodes[position]
	if cost >= at.cost[side] {
		return
	}
	at.cost[side], at.parent[side] = cost, by
	if length := cost + at.cost[1-side]; length < u.best {
		u.best, u.meeting = length, position
	}
	u.hierarchy.expectArcs(n)
	if item := (graph.Item{Key: bound, Tag: position}); bound <= s.bound {
		s.ties = append(s.ties, item)
	} else {
		s.heap.Push(item)
	}
}

// settleNext settles the next node of one side, and reports whether there was one that could win.
func (u *upwardSearch) settleNext(side int) bool {
	s := &u.sides[side]
	var item graph.Item
	switch {
	case len(s.ties) > 0:
		item, s.ties = s.ties[len(s.ties)-1], s.ties[:len(s.ties)-1]
	case len(s.heap) > 0:
		item = s.heap.Pop()
	default:
		return false
	}
	if s.bound = item.Key; s.bound >= u.best {
		s.heap, s.ties = s.heap[:0], s.ties[:0]
		return false
	}
	if item.Tag < 0 {
		u.reachGateway(side, &s.gateways[^item.Tag])
		return true
	}
	at := &u.space.nodes[item.Tag]
	if at.settled[side] {
		return true
	}
	at.settled[side] = true
	from, cost := at.node, at.cost[side]
	inTop := u.hierarchy.inTop(&from)
	if inTop && u.belowTop {
		return true
	}
	u.arcs = u.hierarchy.appendArcs(u.arcs[:0], &from)
	u.arcsRead += len(u.arcs)
	stops := from.labelled() && !u.pastLabels
	if !stops {
		for _, arc := range u.arcs {
			u.hierarchy.expect(arc.head)
		}
	}
	switch {
	case (!inTop || stops && u.hierarchy.topLabelled) && u.stalls(side, from.Point, cost):
		at.stalled = true
	case stops:
		s.labelled = append(s.labelled, core.Gateway{Cost: cost, X: from.X, Y: from.Y, Node: graph.NodeID(from.label())})
	default:
		for _, arc := range u.arcs {
			head := u.hierarchy.node(arc.head)
			u.relax(side, arc.head, head, cost+from.To(head.Point)+arc.detour, parent{item.Tag, arc.word})
		}
	}
	return true
}

// stalls is stall-on-demand. It reports whether a side reaches a node as cheaply by coming down
// one of its arcs, which are in u.arcs. Whatever lies beyond is then reached from there.
func (u *upwardSearch) stalls(side int, at hierarchy.Point, cost int64) bool {
	return slices.ContainsFunc(u.arcs, func(a arc) bool {
		above := u.space.find(a.head)
		return above != nil && above.cost[side]+at.To(above.Point)+a.detour <= cost
	})
}

// toFirstLabels searches until each side has settled a labelled node, and reports whether
// both have. The sides take turns, so that they meet early where there are no labels.
func (u *upwardSearch) toFirstLabels() bool {
	for moving := true; moving; {
		moving = false
		for side := range u.sides {
			moving = len(u.sides[side].labelled) == 0 && u.settleNext(side) || moving
		}
	}
	return len(u.sides[0].labelled) > 0 && len(u.sides[1].labelled) > 0
}

// finish searches until no node that is left could win.
func (u *upwardSearch) finish() {
	for moving := true; moving; {
		moving = u.settleNext(0)
		moving = u.settleNext(1) || moving
	}
}
