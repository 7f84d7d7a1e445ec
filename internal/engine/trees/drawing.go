package trees

import (
	"cmp"
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/graph"
	"l1sp/internal/space"
)

// A drawing is G1 as it lies on the map. Its horizontal edges join neighbours along a
// sight line, where those of G1 may pass over nodes; the distances are the same. Edges
// then overlap nowhere, and cross only where a horizontal one passes a lower cut-line.
type drawing struct {
	g1 *core.Graph
	// edges holds each node's arcs counter-clockwise, from the south-east.
	edges *graph.Graph
	// firstArc numbers the arcs of all nodes in one run.
	firstArc []int32
	// straight holds, by node and heading, the position of the straight arc among the
	// node's arcs, or -1.
	straight [][4]int32
	// before counts, by node and heading, the arcs that come before that direction.
	before [][4]int32
}

func newDrawing(x []int64, g1 *core.Graph) *drawing {
	d := &drawing{
		g1:       g1,
		edges:    core.NewGraph(x, &g1.NodeSet, neighbours(g1.Links), g1.Canals),
		firstArc: make([]int32, len(g1.Y)+1),
		straight: slices.Repeat([][4]int32{{-1, -1, -1, -1}}, len(g1.Y)),
		before:   make([][4]int32, len(g1.Y)),
	}
	for v := range graph.NodeID(len(g1.Y)) {
		d.orderArcs(v)
		d.firstArc[v+1] = d.firstArc[v] + int32(len(d.edges.Arcs(v)))
	}
	return d
}

// neighbours returns, for each side and node, the next node along its sight line, or -1.
// Of two neighbours, the one on the lower cut-line links to the other. Nodes are
// numbered from the left, so the neighbour is the one with the nearest number.
func neighbours(links [2][]graph.NodeID) [2][]graph.NodeID {
	next := [2][]graph.NodeID{slices.Clone(links[space.Left]), slices.Clone(links[space.Right])}
	for side := range links {
		for i, u := range links[side] {
			if u < 0 {
				continue
			}
			back := &next[1-side][u]
			if v := graph.NodeID(i); *back < 0 || space.Abs(int64(v-u)) < space.Abs(int64(*back-u)) {
				*back = v
			}
		}
	}
	return next
}

// orderArcs sorts the arcs of v, and notes where the four headings fall among them.
func (d *drawing) orderArcs(v graph.NodeID) {
	arcs := d.edges.Arcs(v)
	slices.SortStableFunc(arcs, func(a, b graph.Arc) int {
		headingA, offsetA := d.g1.Bearing(v, a)
		headingB, offsetB := d.g1.Bearing(v, b)
		return cmp.Or(cmp.Compare(headingA, headingB), cmp.Compare(offsetA, offsetB))
	})
	for i, arc := range arcs {
		own, offset := d.g1.Bearing(v, arc)
		if arc.Tag == core.Vertical || arc.Tag == core.Horizontal {
			d.straight[v][own] = int32(i)
		}
		for heading := range core.Heading(4) {
			if own < heading || own == heading && offset < 0 {
				d.before[v][heading]++
			}
		}
	}
}

// arcs returns the number of arcs.
func (d *drawing) arcs() int { return int(d.firstArc[len(d.firstArc)-1]) }

// straightArc returns the number of v's straight arc of a heading, and its head. The
// number is -1 if there is no such arc.
func (d *drawing) straightArc(v graph.NodeID, heading core.Heading) (arc int32, head graph.NodeID) {
	i := d.straight[v][heading]
	if i < 0 {
		return -1, -1
	}
	return d.firstArc[v] + i, d.edges.Arcs(v)[i].Head
}

// reverse returns the number of the arc that runs against an arc of v.
func (d *drawing) reverse(v graph.NodeID, arc graph.Arc) int32 {
	back := graph.Arc{Weight: arc.Weight, Head: v, Tag: arc.Tag}
	return d.firstArc[arc.Head] + int32(slices.Index(d.edges.Arcs(arc.Head), back))
}

// after returns the number of the arc of v that follows a given one counter-clockwise.
func (d *drawing) after(v graph.NodeID, arc int32) int32 {
	if arc+1 == d.firstArc[v+1] {
		return d.firstArc[v]
	}
	return arc + 1
}
