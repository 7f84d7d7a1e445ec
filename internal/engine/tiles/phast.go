package tiles

import (
	"l1sp/internal/graph"
	"l1sp/internal/vector"
)

// A PHAST finds the distances from some roots to all nodes of a hierarchy, by one sweep up its
// arcs and one down (Delling, Goldberg, Nowatzyk and Werneck, 2011). Unlike Dijkstra's
// algorithm, the sweeps take the same order from every root, so the roots go through them
// together, each in its own lane. It is for one goroutine.
type PHAST[T vector.Unsigned] struct {
	hierarchy *Hierarchy
	lines     []vector.Line[T]
	reached   []bool
	upward    []vector.Arc
}

// NewPHAST returns one whose numbers must have the width of the hierarchy's unit.
func NewPHAST[T vector.Unsigned](h *Hierarchy) *PHAST[T] {
	padded := blocksOf(len(h.Positions)) * BlockRows
	return &PHAST[T]{hierarchy: h, lines: make([]vector.Line[T], padded), reached: make([]bool, padded)}
}

// FromBlock returns, by position, the distances from the rows of a block: lane i is for its
// row i. The lines are padded to whole blocks, and valid until the next call.
func (p *PHAST[T]) FromBlock(block int) []vector.Line[T] {
	var roots [BlockRows]graph.NodeID
	for lane := range roots {
		roots[lane] = graph.NodeID(block*BlockRows + lane)
	}
	return p.From(roots[:])
}

// From is FromBlock for the nodes at any positions, at most one for each lane.
func (p *PHAST[T]) From(roots []graph.NodeID) []vector.Line[T] {
	var infinite vector.Line[T]
	vector.Fill(infinite[:], vector.Infinite[T]())
	vector.Fill(p.lines, infinite)
	clear(p.reached)
	for lane, root := range roots {
		p.lines[root][lane] = 0
		p.reached[root] = true
	}

	// Few nodes lie above the roots, so the sweep upward takes only the arcs from those.
	arcs := p.hierarchy.arcs
	p.upward = p.upward[:0]
	for i := len(arcs) - 1; i >= 0; i-- {
		if down := &arcs[i]; p.reached[down.To] {
			p.reached[down.From] = true
			p.upward = append(p.upward, vector.Arc{From: down.To, To: down.From, Weight: down.Weight})
		}
	}
	vector.Relax(p.lines, p.upward)
	vector.Relax(p.lines, arcs)
	return p.lines
}
