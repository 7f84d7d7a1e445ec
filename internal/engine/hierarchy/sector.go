package hierarchy

import (
	"context"
	"slices"

	"l1sp/internal/graph"
)

// A sector is one thread's copy of a part of the remainder: the nodes of a
// rectangle, then their neighbours outside it that are held back. No other thread
// removes any of these or an edge between them, so a way found here stays open.
type sector struct {
	hierarchy *Hierarchy
	nodes     []member
	own       int                           // how many of the nodes lie in the rectangle
	first     graph.NodeID                  // the number of the first in the remainder
	outside   []graph.NodeID                // the numbers of the others
	guests    map[graph.NodeID]graph.NodeID // the position in nodes of each of those

	spare  []graph.Arc // the memory from which the nodes' arcs are cut
	chunk  int32       // the position in Hierarchy.chunks for upward
	upward []graph.Arc // the arcs of the nodes removed

	witness
	edges []graph.Edge // the memory of store
}

// A member is a node of a sector. It fills one cache line.
type member struct {
	node
	held bool
	dist int64 // from the root of the search for a witness, or Far
	arcs []graph.Arc
}

// load copies sector i of the remainder.
func (d *sector) load(r *remainder, i int, held []bool, chunk int32) {
	d.first, d.own = graph.NodeID(r.first[i]), r.first[i+1]-r.first[i]
	d.nodes, d.outside, d.spare = d.nodes[:0], d.outside[:0], d.spare[:0]
	d.chunk, d.upward = chunk, d.upward[:0]
	d.guests = make(map[graph.NodeID]graph.NodeID, len(d.guests))
	for v := d.first; v < d.first+graph.NodeID(d.own); v++ {
		d.nodes = append(d.nodes, member{node: r.nodes[v], held: held[v], dist: graph.Far})
	}
	for v := 0; v < len(d.nodes); v++ {
		all := r.graph.Arcs(d.inRemainder(graph.NodeID(v)))
		arcs := d.room(len(all) + 2)
		for _, arc := range all {
			head, known := arc.Head-d.first, true
			if uint(head) >= uint(d.own) {
				head, known = d.guests[arc.Head]
			}
			if !known && v < d.own && held[arc.Head] {
				head, known = graph.NodeID(len(d.nodes)), true
				d.guests[arc.Head] = head
				d.outside = append(d.outside, arc.Head)
				d.nodes = append(d.nodes, member{node: r.nodes[arc.Head], held: true, dist: graph.Far})
			}
			if known {
				arc.Head = head
				arcs = append(arcs, arc)
			}
		}
		d.nodes[v].arcs = arcs
	}
}

func (d *sector) inRemainder(v graph.NodeID) graph.NodeID {
	if int(v) < d.own {
		return d.first + v
	}
	return d.outside[int(v)-d.own]
}

// room returns an empty list with room for n arcs.
func (d *sector) room(n int) []graph.Arc {
	if len(d.spare)+n > cap(d.spare) {
		d.spare = make([]graph.Arc, 0, 2*cap(d.spare)+n)
	}
	start := len(d.spare)
	d.spare = d.spare[:start+n]
	return d.spare[start : start : start+n]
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

// The limit of the cost starts here, and rises by a step from sweep to sweep.
const firstLimit, limitStep = 2048, 512

func (v *member) cost() int32 { return v.level*levelCost + v.burden }

// sweep removes the nodes whose cost is within the limit, and returns how many. A
// node's burden is costly to find, so that is done only when its last one would let it go.
func (d *sector) sweep(ctx context.Context, limit int32) (count int) {
	for i := range d.own {
		v := &d.nodes[i]
		// Dropping detours hardly ever takes half of a node's arcs.
		if v.held || v.id == removed || v.cost() > limit || len(v.arcs)/2 > int(limit/arcCost) {
			continue
		}
		if i%64 == 0 && ctx.Err() != nil {
			break
		}
		d.findShortcuts(graph.NodeID(i))
		v.burden = int32(arcCost*len(v.arcs) + shortcutCost*(len(d.shortcuts)+1)/(len(v.arcs)+1))
		if v.cost() <= limit {
			d.remove(graph.NodeID(i))
			count++
		}
	}
	return count
}

// remove takes out a node whose shortcuts were found last.
func (d *sector) remove(at graph.NodeID) {
	v := &d.nodes[at]
	start := len(d.upward)
	for _, arc := range v.arcs {
		u := &d.nodes[arc.Head]
		u.dropArc(at)
		u.level = max(u.level, v.level+1)
		arc.Head = u.id
		d.upward = append(d.upward, arc)
	}
	for _, e := range d.shortcuts {
		d.addArc(&d.nodes[e.A], graph.Arc{Weight: e.Weight, Head: e.B, Tag: int32(v.id)})
		d.addArc(&d.nodes[e.B], graph.Arc{Weight: e.Weight, Head: e.A, Tag: int32(v.id)})
	}
	d.hierarchy.Level[v.id] = v.level
	d.hierarchy.spans[v.id] = span{d.chunk, int32(start), int32(len(d.upward))}
	v.id, v.arcs = removed, nil
}

func (v *member) dropArc(head graph.NodeID) {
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
func (d *sector) addArc(v *member, arc graph.Arc) {
	v.dropArc(arc.Head)
	if len(v.arcs) == cap(v.arcs) {
		v.arcs = append(d.room(2*len(v.arcs)+2), v.arcs...)
	}
	v.arcs = append(v.arcs, arc)
}

// An outcome is what a sector leaves to the next remainder.
type outcome struct {
	edges []graph.Edge
	held  []heldLevel
}

// A heldLevel is the level that a node held back has reached in one sector.
type heldLevel struct {
	node  graph.NodeID
	level int32
}

// store hands back the sector's work.
func (d *sector) store(r *remainder) outcome {
	d.hierarchy.chunks[d.chunk] = slices.Clone(d.upward)
	d.edges = d.edges[:0]
	for i := range d.nodes {
		v := graph.NodeID(i)
		for _, arc := range d.nodes[i].arcs {
			if arc.Head > v {
				d.edges = append(d.edges, graph.Edge{A: d.inRemainder(v), B: d.inRemainder(arc.Head), Weight: arc.Weight, Tag: arc.Tag})
			}
		}
	}
	for i := range d.own {
		// Other threads read the nodes that are held back, so those wait for the end of the pass.
		if !d.nodes[i].held {
			r.nodes[d.first+graph.NodeID(i)] = d.nodes[i].node
		}
	}
	out := outcome{edges: slices.Clone(d.edges)}
	for i := range d.nodes {
		if d.nodes[i].held {
			out.held = append(out.held, heldLevel{d.inRemainder(graph.NodeID(i)), d.nodes[i].level})
		}
	}
	return out
}
