package tiles

import (
	"cmp"
	"context"
	"math"
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine/hierarchy"
	"l1sp/internal/graph"
	"l1sp/internal/index"
	"l1sp/internal/vector"
)

// A Hierarchy is a table of distances in packed form: the contraction hierarchy of its
// graph. The nodes are ranked, and shortcuts added, so that between any two nodes some
// shortest path first only rises in rank and then only falls. About three arcs for each
// node are enough, and two sweeps over them give the distances from a root to all nodes.
// Unlike Dijkstra's algorithm, the sweeps take the same order from every root, so a
// block's roots go through them together, each in its own lane.
type Hierarchy struct {
	Unit Unit
	// Seats gives each node its seat: its row, its column and its line.
	Seats []graph.NodeID
	// hops lead down in rank. Those into a node come before those out of it.
	hops []vector.Hop
}

// ContractBytes is the memory that NewHierarchy takes for each node, with its garbage and
// that of writing the result.
const ContractBytes = 1000

// NewHierarchy returns the hierarchy of a graph whose nodes lie at the points.
func NewHierarchy(ctx context.Context, g *graph.Graph, points []hierarchy.Point, seats []graph.NodeID, unit Unit, threads int) (*Hierarchy, error) {
	noTop := hierarchy.Options{Top: 0, Degree: math.MaxInt, Threads: threads, Progress: func(int) {}}
	contracted, err := hierarchy.Contract(ctx, g, points, noTop)
	if err != nil {
		return nil, err
	}
	h := &Hierarchy{Unit: unit, Seats: seats}
	for level := range contracted.Descend(threads) {
		// In the order of their lines, the nodes of a level are swept faster and pack better.
		slices.SortFunc(level, func(a, b graph.NodeID) int { return cmp.Compare(seats[a], seats[b]) })
		for _, v := range level {
			for _, arc := range contracted.Arcs(v) {
				h.hops = append(h.hops, unit.Hop(seats[arc.Head], seats[v], arc.Weight))
			}
		}
	}
	return h, nil
}

// PointsOf returns where the nodes of a node set lie, given the x of each junction.
func PointsOf(x []int64, nodes *core.NodeSet) []hierarchy.Point {
	points := make([]hierarchy.Point, len(nodes.Y))
	for v, j := range nodes.Junctions() {
		points[v] = hierarchy.Point{X: x[j], Y: nodes.Y[v]}
	}
	return points
}

// code writes or reads the hierarchy as a section of numbers.
func (h *Hierarchy) code(c *index.Codec) {
	h.Unit.code(c)
	index.Array(c, &h.Seats)
	index.Length(c, &h.hops, 3)
	index.Column(c, h.hops, func(s *vector.Hop) *int32 { return &s.To })
	index.Column(c, h.hops, func(s *vector.Hop) *int32 { return &s.From })
	index.Column(c, h.hops, func(s *vector.Hop) *int64 { return &s.Weight })
}

// fits reports whether a hierarchy from a file is safe to sweep for so many nodes.
func (h *Hierarchy) fits(nodes int) bool {
	if !h.Unit.valid() || !areSeats(h.Seats, nodes) {
		return false
	}
	infinite := h.Unit.infinite()
	return !slices.ContainsFunc(h.hops, func(s vector.Hop) bool {
		return uint(s.From) >= uint(nodes) || uint(s.To) >= uint(nodes) || s.Weight < 0 || s.Weight > infinite
	})
}

func areSeats(seats []graph.NodeID, nodes int) bool {
	return len(seats) == nodes && !slices.ContainsFunc(seats, func(p graph.NodeID) bool { return uint(p) >= uint(nodes) })
}

// A Sweeper is one goroutine's memory for finding the distances in a hierarchy.
type Sweeper[T vector.Unsigned] struct {
	hierarchy *Hierarchy
	lines     []vector.Line[T]
	reached   []bool
	rising    []vector.Hop
}

// NewSweeper returns a sweeper whose numbers have the width of the hierarchy's unit.
func NewSweeper[T vector.Unsigned](h *Hierarchy) *Sweeper[T] {
	padded := blocksOf(len(h.Seats)) * BlockRows
	return &Sweeper[T]{hierarchy: h, lines: make([]vector.Line[T], padded), reached: make([]bool, padded)}
}

// Sweep returns, by seat, the distances from the rows of a block: lane i is for its
// row i. The lines are padded to whole blocks, and valid until the next call.
func (s *Sweeper[T]) Sweep(block int) []vector.Line[T] {
	var roots [BlockRows]graph.NodeID
	for lane := range roots {
		roots[lane] = graph.NodeID(block*BlockRows + lane)
	}
	return s.SweepFrom(roots[:])
}

// SweepFrom is Sweep from the nodes in any seats, at most one for each lane.
func (s *Sweeper[T]) SweepFrom(roots []graph.NodeID) []vector.Line[T] {
	var infinite vector.Line[T]
	vector.Fill(infinite[:], vector.Infinite[T]())
	vector.Fill(s.lines, infinite)
	clear(s.reached)
	for lane, root := range roots {
		s.lines[root][lane] = 0
		s.reached[root] = true
	}

	// Few nodes lie above the roots, so the sweep upward takes only the hops from those.
	hops := s.hierarchy.hops
	s.rising = s.rising[:0]
	for i := len(hops) - 1; i >= 0; i-- {
		if down := &hops[i]; s.reached[down.To] {
			s.reached[down.From] = true
			s.rising = append(s.rising, vector.Hop{From: down.To, To: down.From, Weight: down.Weight})
		}
	}
	vector.Relax(s.lines, s.rising)
	vector.Relax(s.lines, hops)
	return s.lines
}
