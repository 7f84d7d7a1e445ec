package trees

import (
	"l1sp/internal/core"
	"l1sp/internal/graph"
	"l1sp/internal/vector"
)

// The post-order tells on which side of one tree path another runs, so its tree must be
// planar (Wang, section 3.1, remark). G1 is not. But one rule for ties makes its trees so:
// a node takes a vertical edge to its parent only if no other edge is on a shortest path.
//
//	c *---------* b       Let a shortest path from the root run east through the slot
//	  |         |         between a and b. It has no node there, so it has passed a
//	--+---------+--->     higher cut-line, on which b has its link c. If the way to b
//	  |         |         from a is a shortest path, so is the way from that cut-line
//	            * a       by c. The rule prefers it, and the tree has no crossing.

// A turn is what a walk round the trees of a block needs to know at one arc. The walk
// goes counter-clockwise round each node, and follows the arcs that its tree has.
type turn struct {
	// next holds the arc that comes next: round the same node if the tree lacks this
	// one, and round its head if the tree has it.
	next [2]int32
	// inTree holds the lanes whose trees have the arc or its reverse.
	inTree vector.LaneSet
	// finishes holds those in which the arc leads from a node of G to its parent.
	finishes vector.LaneSet
	// line is the position of the arc's tail if that is a node of G, or else a spare line.
	line int32
}

// A tourPlan is the part of the walks that is the same for every root.
type tourPlan struct {
	*drawing
	turns   []turn
	reverse []int32 // by arc
	// preferred lists each node's arcs with the vertical ones last.
	preferred []int32
	spareLine int32
}

// newTourPlan takes the positions of the nodes, of which the first so many are those of G.
func newTourPlan(d *drawing, positions []graph.NodeID, nodesOfG int) *tourPlan {
	p := &tourPlan{drawing: d, spareLine: int32(nodesOfG)}
	for i, position := range positions {
		v := graph.NodeID(i)
		var vertical []int32
		for k, arc := range d.edges.Arcs(v) {
			id := d.firstArc[v] + int32(k)
			back := d.reverse(v, arc)
			p.reverse = append(p.reverse, back)
			p.turns = append(p.turns, turn{next: [2]int32{d.after(v, id), d.after(arc.Head, back)}, line: min(int32(position), p.spareLine)})
			if arc.Tag == core.Vertical {
				vertical = append(vertical, id)
			} else {
				p.preferred = append(p.preferred, id)
			}
		}
		p.preferred = append(p.preferred, vertical...)
	}
	return p
}

// chooseParents fills the lane sets of the turns from the arcs that lie on shortest paths.
func (p *tourPlan) chooseParents(turns []turn, tight []vector.LaneSet) {
	copy(turns, p.turns)
	for v := range p.edges.Len() {
		var settled vector.LaneSet
		for _, arc := range p.preferred[p.firstArc[v]:p.firstArc[v+1]] {
			toParent := tight[arc] &^ settled
			settled |= toParent
			turns[arc].inTree |= toParent
			turns[p.reverse[arc]].inTree |= toParent
			if turns[arc].line != p.spareLine {
				turns[arc].finishes = toParent
			}
		}
	}
}

// walk numbers the nodes of G, in one lane of their lines, as the walk round the tree of a
// root leaves them for good: the paper's L(q) (sec:equal). It returns the counter as the
// walk passes each heading at the root.
func (p *tourPlan) walk(numbers []vector.Line[uint16], turns []turn, root graph.NodeID, lane uint) (atRoot [4]uint16) {
	lane %= vector.Lanes
	var counter uint16
	for first := p.firstArc[root]; first < p.firstArc[root+1]; first++ {
		for arc, end := first, p.after(root, first); ; {
			t := &turns[arc]
			// The arc to the parent is a node's last, so the number written there stays.
			numbers[t.line][lane] = counter
			counter += uint16(t.finishes >> lane & 1)
			if arc = t.next[t.inTree>>lane&1]; arc == end {
				break
			}
		}
		numbers[turns[first].line][lane] = counter
		for heading, before := range p.before[root] {
			if first < p.firstArc[root]+before {
				atRoot[heading] = counter
			}
		}
	}
	return atRoot
}
