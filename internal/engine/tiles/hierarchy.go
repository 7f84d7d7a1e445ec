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

// A Hierarchy is a table of distances in packed form: the contraction hierarchy of its graph.
// It has about three arcs for each node, from which a PHAST finds the table's rows.
type Hierarchy struct {
	Unit Unit
	// Positions gives each node its position along the sides of the table, which is also its line.
	Positions []graph.NodeID
	// arcs lead down in rank. Those into a node come before those out of it.
	arcs []vector.Arc
}

// ContractBytes is the memory that NewHierarchy takes for each node, with its garbage and
// that of writing the result.
const ContractBytes = 1000

// NewHierarchy returns the hierarchy of a graph whose nodes lie at the points.
func NewHierarchy(ctx context.Context, g *graph.Graph, points []hierarchy.Point, positions []graph.NodeID, unit Unit, threads int) (*Hierarchy, error) {
	noTop := hierarchy.Options{Top: 0, Degree: math.MaxInt, Threads: threads, Progress: func(int) {}}
	contracted, err := hierarchy.Contract(ctx, g, points, noTop)
	if err != nil {
		return nil, err
	}
	h := &Hierarchy{Unit: unit, Positions: positions}
	for level := range contracted.Descend(threads) {
		// In the order of their lines, the nodes of a level are swept faster and pack better.
		slices.SortFunc(level, func(a, b graph.NodeID) int { return cmp.Compare(positions[a], positions[b]) })
		for _, v := range level {
			for _, arc := range contracted.Arcs(v) {
				h.arcs = append(h.arcs, unit.Arc(positions[arc.Head], positions[v], arc.Weight))
			}
		}
	}
	return h, nil
}

// PointsOf returns where the nodes of a node set lie, given the x of each cut-line.
func PointsOf(x []int64, nodes *core.NodeSet) []hierarchy.Point {
	points := make([]hierarchy.Point, len(nodes.Y))
	for v, j := range nodes.CutLines() {
		points[v] = hierarchy.Point{X: x[j], Y: nodes.Y[v]}
	}
	return points
}

// code writes or reads the hierarchy as a section of numbers.
func (h *Hierarchy) code(c *index.Codec) {
	h.Unit.code(c)
	index.Array(c, &h.Positions)
	index.Length(c, &h.arcs, 3)
	index.Column(c, h.arcs, func(a *vector.Arc) *int32 { return &a.To })
	index.Column(c, h.arcs, func(a *vector.Arc) *int32 { return &a.From })
	index.Column(c, h.arcs, func(a *vector.Arc) *int64 { return &a.Weight })
}

// fits reports whether a hierarchy from a file is safe to sweep for so many nodes.
func (h *Hierarchy) fits(nodes int) bool {
	if !h.Unit.valid() || !arePositions(h.Positions, nodes) {
		return false
	}
	infinite := h.Unit.infinite()
	return !slices.ContainsFunc(h.arcs, func(a vector.Arc) bool {
		return uint(a.From) >= uint(nodes) || uint(a.To) >= uint(nodes) || a.Weight < 0 || a.Weight > infinite
	})
}

func arePositions(positions []graph.NodeID, nodes int) bool {
	return len(positions) == nodes && !slices.ContainsFunc(positions, func(p graph.NodeID) bool { return uint(p) >= uint(nodes) })
}
