package hierarchy

import (
	"context"
	"slices"

	"l1sp/internal/graph"
)

// A cell is one thread's copy of a cell of the remainder's partition: the nodes of a
// rectangle, then their neighbours outside it that are held back. No other thread
// removes any of these or an edge between them, so a way found here stays open.
type cell struct {
	hierarchy  *Hierarchy
	nodes      []cellNode
	own        int                           // how many of the nodes lie in the rectangle
	first      graph.NodeID                  // the number of the first in the remainder
	outside    []graph.NodeID                // the numbers of the others
	positionOf map[graph.NodeID]graph.NodeID // the position in nodes of each of those

	spare  []graph.Arc // the memory from which the nodes' arcs are cut
	chunk  int32       // the position in Hierarchy.chunks for upward
	upward []graph.Arc // the arcs of the nodes removed

	witness
	edges []graph.Edge // the memory of store
}

// A cellNode is a node of a cell. It fills one cache line.
type cellNode struct {
	node
	held bool
	dist int64 // from the root of the search for a witness, or Far
	arcs []graph.Arc
}

// load copies cell i of the remainder.
func (c *cell) load(r *remainder, i int, held []bool, chunk int32) {
	c.first, c.own = graph.NodeID(r.first[i]), r.first[i+1]-r.first[i]
	c.nodes, c.outside, c.spare = c.nodes[:0], c.outside[:0], c.spare[:0]
	c.chunk, c.upward = chunk, c.upward[:0]
	c.positionOf = make(map[graph.NodeID]graph.NodeID, len(c.positionOf))
	for v := c.first; v < c.first+graph.NodeID(c.own); v++ {
		c.nodes = append(c.nodes, cellNode{node: r.nodes[v], held: held[v], dist: graph.Far})
	}
	for v := 0; v < len(c.nodes); v++ {
		all := r.graph.Arcs(c.inRemainder(graph.NodeID(v)))
		arcs := c.room(len(all) + 2)
		for _, arc := range all {
			head, known := arc.Head-c.first, true
			if uint(head) >= uint(c.own) {
				head, known = c.positionOf[arc.Head]
			}
			if !known && v < c.own && held[arc.Head] {
				head, known = graph.NodeID(len(c.nodes)), true
				c.positionOf[arc.Head] = head
				c.outside = append(c.outside, arc.Head)
				c.nodes = append(c.nodes, cellNode{node: r.nodes[arc.Head], held: true, dist: graph.Far})
			}
			if known {
				arc.Head = head
				arcs = append(arcs, arc)
			}
		}
		c.nodes[v].arcs = arcs
	}
}

func (c *cell) inRemainder(v graph.NodeID) graph.NodeID {
	if int(v) < c.own {
		return c.first + v
	}
	return c.outside[int(v)-c.own]
}

// room returns an empty list with room for n arcs.
func (c *cell) room(n int) []graph.Arc {
	if len(c.spare)+n > cap(c.spare) {
		c.spare = make([]graph.Arc, 0, 2*cap(c.spare)+n)
	}
	start := len(c.spare)
	c.spare = c.spare[:start+n]
	return c.spare[start : start : start+n]
}

// The cost of removing a node is the sum of three terms, with these factors.
const (
	// Its level, which spreads the removals evenly and so keeps the upward searches short.
	levelCost = 256
	// Its arcs, each of which those searches must follow.
	arcCost = 350
	// The shortcuts that it needs for each of its arcs.
	shortcutCost = 2000
)

// The limit of the cost starts here, and rises by a step from round to round.
const firstLimit, limitStep = 2048, 512

func (v *cellNode) cost() int32 { return v.level*levelCost + v.baseCost }

// removeUpTo removes the nodes whose cost is within the limit, and returns how many. A
// node's baseCost is costly to find, so that is done only when its last one would let it go.
func (c *cell) removeUpTo(ctx context.Context, limit int32) (count int) {
	for i := range c.own {
		v := &c.nodes[i]
		// Dropping detours hardly ever takes half of a node's arcs.
		if v.held || v.id == removed || v.cost() > limit || len(v.arcs)/2 > int(limit/arcCost) {
			continue
		}
		if i%64 == 0 && ctx.Err() != nil {
			break
		}
		c.findShortcuts(graph.NodeID(i))
		v.baseCost = int32(arcCost*len(v.arcs) + shortcutCost*(len(c.shortcuts)+1)/(len(v.arcs)+1))
		if v.cost() <= limit {
			c.remove(graph.NodeID(i))
			count++
		}
	}
	return count
}

// remove takes out a node whose shortcuts were found last.
func (c *cell) remove(at graph.NodeID) {
	v := &c.nodes[at]
	start := len(c.upward)
	for _, arc := range v.arcs {
		u := &c.nodes[arc.Head]
		u.dropArc(at)
		u.level = max(u.level, v.level+1)
		arc.Head = u.id
		c.upward = append(c.upward, arc)
	}
	for _, e := range c.shortcuts {
		c.addArc(&c.nodes[e.A], graph.Arc{Weight: e.Weight, Head: e.B, Tag: int32(v.id)})
		c.addArc(&c.nodes[e.B], graph.Arc{Weight: e.Weight, Head: e.A, Tag: int32(v.id)})
	}
	c.hierarchy.Level[v.id] = v.level
	c.hierarchy.spans[v.id] = span{c.chunk, int32(start), int32(len(c.upward))}
	v.id, v.arcs = removed, nil
}

func (v *cellNode) dropArc(head graph.NodeID) {
	last := len(v.arcs) - 1
	for i := range v.arcs {
		if v.arcs[i].Head == head {
			v.arcs[i] = v.arcs[last]
			v.arcs = v.arcs[:last]
			return
		}
	}
}

// addArc adds a shortcut, in place of any arc to the same head: that one is longer,
// or it would have been a witness.
func (c *cell) addArc(v *cellNode, arc graph.Arc) {
	v.dropArc(arc.Head)
	if len(v.arcs) == cap(v.arcs) {
		v.arcs = append(c.room(2*len(v.arcs)+2), v.arcs...)
	}
	v.arcs = append(v.arcs, arc)
}

// An outcome is what a cell leaves to the next remainder.
type outcome struct {
	edges []graph.Edge
	held  []heldLevel
}

// A heldLevel is the level that a node held back has reached in one cell.
type heldLevel struct {
	node  graph.NodeID
	level int32
}

// store hands back the cell's work.
func (c *cell) store(r *remainder) outcome {
	c.hierarchy.chunks[c.chunk] = slices.Clone(c.upward)
	c.edges = c.edges[:0]
	for i := range c.nodes {
		v := graph.NodeID(i)
		for _, arc := range c.nodes[i].arcs {
			if arc.Head > v {
				c.edges = append(c.edges, graph.Edge{A: c.inRemainder(v), B: c.inRemainder(arc.Head), Weight: arc.Weight, Tag: arc.Tag})
			}
		}
	}
	for i := range c.own {
		// Other threads read the nodes that are held back, so those wait for the end of the pass.
		if !c.nodes[i].held {
			r.nodes[c.first+graph.NodeID(i)] = c.nodes[i].node
		}
	}
	out := outcome{edges: slices.Clone(c.edges)}
	for i := range c.nodes {
		if c.nodes[i].held {
			out.held = append(out.held, heldLevel{c.inRemainder(graph.NodeID(i)), c.nodes[i].level})
		}
	}
	return out
}
