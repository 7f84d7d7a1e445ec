package labels

import (
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine/hierarchy"
	"l1sp/internal/graph"
	"l1sp/internal/space"
)

// A climber searches the hierarchy upward from the two points of a pair, each as far as
// the labelled nodes. A shortest path either passes a labelled node that each point
// reaches, or the two searches meet on it.
//
//	labelled    a ........ b        a and b: labels give their distance
//	- - - - - -/- - - - - - \- - -
//	not       /    m         \      m: the searches meet
//	         /   /   \        \
//	        s --'     `------- t
//
// Each search takes next the node with the least bound on a whole path through it, and
// ends when that cannot beat the best path known. Its memory grows with the nodes that
// it reaches, not with the map.
type climber struct {
	hierarchy *arcSet
	visits    visitTable
	ends      [2]ascent
	// best is the length to beat, and meeting the visit at which the searches met on a
	// path of that length, or -1.
	best    int64
	meeting int32
	// The searches go on from labelled nodes only if pastLabels, and from the top
	// unless belowTop.
	pastLabels, belowTop bool

	arcs []arc
	read int // counts the arcs
}

// An ascent is the search from one point.
type ascent struct {
	goal hull // of the other point
	// The visits that wait are in ties if their bound is that of the last one taken, and
	// else in the heap. Ties abound, and taking the last first leads straight upward.
	heap  graph.Heap
	ties  []graph.Item
	bound int64
	// reached lists the labelled nodes taken. The Node of each is the number of its
	// label, and its Junction the number of its visit.
	reached []core.Gateway
}

// begin forgets the last pair. Only paths shorter than best will be looked for.
func (c *climber) begin(best int64) {
	c.visits.clear()
	c.best, c.meeting = min(best, graph.Far/2), -1
	for i := range c.ends {
		a := &c.ends[i]
		*a = ascent{heap: a.heap[:0], ties: a.ties[:0], bound: -1, reached: a.reached[:0]}
	}
}

// enter starts the search of one end from its gateways.
func (c *climber) enter(end int, gateways []core.Gateway, goal hull) {
	c.ends[end].goal = goal
	for i := range gateways {
		c.offer(end, gateways[i].Node, c.hierarchy.node(gateways[i].Node), gateways[i].Cost, way{visit: -1})
	}
}

// offer notes a way to a node at a cost, if that is the best so far and could still win.
func (c *climber) offer(end int, v graph.NodeID, n *node, cost int64, by way) {
	a := &c.ends[end]
	bound := cost + max(a.goal.from(n.X, n.Y), 0)
	if bound >= c.best {
		return
	}
	number := c.visits.enter(v, n)
	at := &c.visits.all[number]
	if cost >= at.cost[end] {
		return
	}
	at.cost[end], at.by[end] = cost, by
	if length := cost + at.cost[1-end]; length < c.best {
		c.best, c.meeting = length, number
	}
	c.hierarchy.expectArcs(n)
	if item := (graph.Item{Key: bound, Tag: number}); bound <= a.bound {
		a.ties = append(a.ties, item)
	} else {
		a.heap.Push(item)
	}
}

// step takes the next node of one end, and reports whether there was one that could win.
func (c *climber) step(end int) bool {
	a := &c.ends[end]
	var item graph.Item
	switch {
	case len(a.ties) > 0:
		item, a.ties = a.ties[len(a.ties)-1], a.ties[:len(a.ties)-1]
	case len(a.heap) > 0:
		item = a.heap.Pop()
	default:
		return false
	}
	if a.bound = item.Key; a.bound >= c.best {
		a.heap, a.ties = a.heap[:0], a.ties[:0]
		return false
	}
	at := &c.visits.all[item.Tag]
	if at.taken[end] {
		return true
	}
	at.taken[end] = true
	from, cost := at.node, at.cost[end]
	inTop := c.hierarchy.inTop(&from)
	if inTop && c.belowTop {
		return true
	}
	c.arcs = c.hierarchy.appendArcs(c.arcs[:0], &from)
	c.read += len(c.arcs)
	stops := from.labelled() && !c.pastLabels
	if !stops {
		for _, arc := range c.arcs {
			c.hierarchy.expect(arc.head)
		}
	}
	switch {
	case (!inTop || stops && c.hierarchy.topLabelled) && c.bettered(end, from.Point, cost):
		at.bettered = true
	case stops:
		a.reached = append(a.reached, core.Gateway{Cost: cost, X: from.X, Y: from.Y, Node: graph.NodeID(from.label()), Junction: space.JunctionID(item.Tag)})
	default:
		for _, arc := range c.arcs {
			head := c.hierarchy.node(arc.head)
			c.offer(end, arc.head, head, cost+from.To(head.Point)+arc.detour, way{item.Tag, arc.word})
		}
	}
	return true
}

// bettered reports whether the search reaches a node as cheaply by coming down one of
// its arcs, which are in c.arcs. Whatever lies beyond is then reached from there.
func (c *climber) bettered(end int, at hierarchy.Point, cost int64) bool {
	return slices.ContainsFunc(c.arcs, func(a arc) bool {
		above := c.visits.find(a.head)
		return above != nil && above.cost[end]+at.To(above.Point)+a.detour <= cost
	})
}

// toFirstLabels climbs until each end has reached a labelled node, and reports whether
// both have. The ends take turns, so that they meet early where there are no labels.
func (c *climber) toFirstLabels() bool {
	for moving := true; moving; {
		moving = false
		for end := range c.ends {
			moving = len(c.ends[end].reached) == 0 && c.step(end) || moving
		}
	}
	return len(c.ends[0].reached) > 0 && len(c.ends[1].reached) > 0
}

// finish climbs until no node that is left could win.
func (c *climber) finish() {
	for moving := true; moving; {
		moving = c.step(0)
		moving = c.step(1) || moving
	}
}
