package core

import (
	"slices"

	"l1sp/internal/graph"
	"l1sp/internal/space"
)

// A NodeSet is a set of nodes on the cut-lines. The nodes of a cut-line cut it into
// slots, one more than there are nodes: the slot under node v of cut-line j is
// numbered v + j.
type NodeSet struct {
	// CutLine j owns the nodes from FirstNode[j] up to FirstNode[j+1].
	FirstNode []graph.NodeID
	// Y holds the nodes' heights, which rise along a cut-line.
	Y []int64
	// Onward holds, for each side and slot, the first cut-line of a strictly
	// higher level that the sight lines from within the slot meet, or -1. In the
	// mesh, which has one level, it is the first cut-line that they meet.
	Onward [2][]space.CutLineID

	// In a part of a node set, Y and Onward start with this node and this slot; see cut.
	baseNode graph.NodeID
	baseSlot int
}

// Nodes returns the heights of the nodes on cut-line j.
func (l *NodeSet) Nodes(j space.CutLineID) []int64 {
	return l.Y[l.FirstNode[j]-l.baseNode : l.FirstNode[j+1]-l.baseNode]
}

// onwardOf returns what Onward holds for the slots of cut-line j.
func (l *NodeSet) onwardOf(j space.CutLineID, side space.Side) []space.CutLineID {
	return l.Onward[side][l.firstSlot(j)-l.baseSlot : l.firstSlot(j+1)-l.baseSlot]
}

// Find returns the first node of cut-line j at or above y, or the number after
// its last node, and whether that node is exactly at y.
func (l *NodeSet) Find(j space.CutLineID, y int64) (graph.NodeID, bool) {
	i, exact := slices.BinarySearch(l.Nodes(j), y)
	return l.FirstNode[j] + graph.NodeID(i), exact
}

// firstSlot returns the lowest slot of cut-line j.
func (l *NodeSet) firstSlot(j space.CutLineID) int { return int(l.FirstNode[j]) + int(j) }

// CutLineOf returns the cut-line of a node, by binary search.
func (l *NodeSet) CutLineOf(v graph.NodeID) space.CutLineID {
	next, _ := slices.BinarySearch(l.FirstNode, v+1)
	return space.CutLineID(next - 1)
}

// CutLines returns the cut-line of each node.
func (l *NodeSet) CutLines() []space.CutLineID {
	of := make([]space.CutLineID, len(l.Y))
	for j := range len(l.FirstNode) - 1 {
		for v := l.FirstNode[j]; v < l.FirstNode[j+1]; v++ {
			of[v] = space.CutLineID(j)
		}
	}
	return of
}

// Within returns the number that each node of l has in a larger node set, and
// whether that node set has them all.
func (l *NodeSet) Within(larger *NodeSet) ([]graph.NodeID, bool) {
	ids := make([]graph.NodeID, len(l.Y))
	for v, j := range l.CutLines() {
		var found bool
		if ids[v], found = larger.Find(j, l.Y[v]); !found {
			return nil, false
		}
	}
	return ids, true
}

// The tags of a graph's straight edges. A canal's tag is its position in the canals.
const (
	Vertical   = -1
	Horizontal = -2
)

// NewGraph returns the graph on a node set's nodes, which joins neighbours along a
// cut-line, each node to its links, and the ends of each canal.
func NewGraph(x []int64, l *NodeSet, links [2][]graph.NodeID, canals []Canal) *graph.Graph {
	cutLine := l.CutLines()
	edges := make([]graph.Edge, 0, 2*len(l.Y)+len(canals))
	for i, j := range cutLine {
		v := graph.NodeID(i)
		if v > l.FirstNode[j] {
			edges = append(edges, graph.Edge{A: v - 1, B: v, Weight: l.Y[v] - l.Y[v-1], Tag: Vertical})
		}
		for side, link := range links {
			// Nodes of one level link to each other; their edge is added from the left.
			if u := link[v]; u >= 0 && (space.Side(side) == space.Right || links[space.Right][u] != v) {
				edges = append(edges, graph.Edge{A: v, B: u, Weight: space.Abs(x[cutLine[u]] - x[j]), Tag: Horizontal})
			}
		}
	}
	for i, c := range canals {
		edges = append(edges, graph.Edge{A: c.A, B: c.B, Weight: c.Weight, Tag: int32(i)})
	}
	return graph.New(len(l.Y), edges)
}

// A Heading is one of the four straight directions, counted counter-clockwise.
type Heading uint8

// The headings.
const (
	East Heading = iota
	North
	West
	South
)
