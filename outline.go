package l1sp

import (
	"l1sp/internal/geom"
	"l1sp/internal/query"
	"l1sp/internal/recast"
)

// Outline returns the walls of free space, after repair and clearance, as rings with free space
// on their left. On the open plane, all that lies outside the rings is free. Under
// BuildOptions.Cells each cell is the unit square round its column and row.
func (ix *Index) Outline() ([][]Point, error) {
	if ix.isBuilding() {
		return oneStorey{ix}.outline()
	}
	solver, err := ix.borrowWhole()
	if err != nil {
		return nil, err
	}
	rings := recast.Rings[[]Point](solver.Outline())
	return rings, ix.giveBack(solver)
}

// A Graph is what the search of an index stands on, for pictures of the algorithm. Another
// release may give another graph for the same map.
type Graph struct {
	// CutLines are the upright segments on which the nodes lie, each by its two ends.
	CutLines []Pair
	// Nodes are those of the paper's graph G, and Added those that its graph G1 has besides.
	Nodes, Added []Point
	// Gateways has an element for each pair that was given.
	Gateways []Gateways
}

// Gateways are the nodes by which paths from the two points of a pair enter the graph. A point
// that is not free has none.
type Gateways struct{ S, T []Point }

// Graph returns the index's graph, with the gateways of some pairs. Links and areas are no part of it.
func (ix *Index) Graph(pairs []Pair) (Graph, error) {
	if err := ix.needsNoStorey(); err != nil {
		return Graph{}, err
	}
	solver, err := ix.borrowWhole()
	if err != nil {
		return Graph{}, err
	}
	nodes, added := solver.Nodes()
	g := Graph{Nodes: recast.Points[Point](nodes), Added: recast.Points[Point](added)}
	for _, ends := range solver.CutLines() {
		g.CutLines = append(g.CutLines, Pair{Point(ends[0]), Point(ends[1])})
	}
	for _, found := range solver.Gateways(recast.Pairs[geom.Pair](pairs)) {
		g.Gateways = append(g.Gateways, Gateways{recast.Points[Point](found.S), recast.Points[Point](found.T)})
	}
	return g, ix.giveBack(solver)
}

// borrowWhole is borrow for what reads the whole map.
func (ix *Index) borrowWhole() (*query.Solver, error) {
	s, err := ix.borrowPacked()
	if err != nil {
		return nil, err
	}
	return s, s.Unpack()
}
