package network

import (
	"cmp"
	"math"
	"slices"

	"l1sp/internal/graph"
	"l1sp/internal/memory"
	"l1sp/internal/parallel"
)

// An escapeGraph has a node wherever two free lines through pins or corners cross. An arc's tag
// is the position of its edge, and its weight the cost in small whole units.
type escapeGraph struct {
	*graph.Graph
	points []Point // by storey, y and x
	costs  []float64
	pins   []graph.NodeID
	// isWhole says that it holds a shortest network.
	isWhole bool
}

const (
	// The whole graph is made for few pins, up to wholeNodes. Any other keeps to fewNodes plus
	// nodesPerPin for each pin.
	wholeNodes, fewNodes, nodesPerPin = 8 << 20, 300_000, 400
	bytesPerNode                      = 300
)

// escapeGraph returns the richest graph that is small enough: the whole one, or one with short
// rays, or one with the bends of the ways between near pins in place of all corners.
func (s *solver) escapeGraph() (*escapeGraph, error) {
	pairs := s.spanning
	if !s.followsAxes {
		pairs = slices.Concat(pairs, s.nearPairs())
	}
	ways, err := s.ways(pairs)
	if err != nil {
		return nil, err
	}
	box := s.region()
	corners, near := s.corners(box), s.newDensity()
	gridOf := func(corners []Point, reachAt func(Point) float64) *grid {
		var sources []source
		for _, p := range slices.Concat(s.pins, slices.Concat(ways...), s.linkEnds()) {
			sources = append(sources, source{p, reachAt(p)})
		}
		for _, p := range corners {
			sources = append(sources, source{p, cornerFactor * reachAt(p)})
		}
		return s.newGrid(sources, box)
	}
	if len(s.pins) <= MaxExact && s.followsAxes && len(corners) < wholeNodes/4 {
		whole := gridOf(corners, func(Point) float64 { return math.Inf(1) })
		if whole.hasAtMost(wholeNodes) {
			return s.connect(whole, ways, true)
		}
	}
	most := fewNodes + nodesPerPin*len(s.pins)
	if len(corners) < most/4 {
		if g := gridOf(corners, near.reachAt); g.hasAtMost(most) {
			return s.connect(g, ways, false)
		}
	}
	if s.followsAxes {
		if ways, err = s.ways(slices.Concat(s.spanning, s.nearPairs())); err != nil {
			return nil, err
		}
	}
	const leastShare = 1.0 / 1024
	for share := 1.0; ; share /= 2 {
		g := gridOf(nil, func(p Point) float64 { return share * min(near.reachAt(p), box.Extent()) })
		if g.hasAtMost(most) || share <= leastShare {
			return s.connect(g, ways, false)
		}
	}
}

func (s *solver) linkEnds() (ends []Point) {
	for _, link := range s.Links {
		ends = append(ends, link[0], link[1])
	}
	return ends
}

func comparePoints(a, b Point) int {
	return cmp.Or(cmp.Compare(a.Storey, b.Storey), cmp.Compare(a.Y, b.Y), cmp.Compare(a.X, b.X))
}

// connect makes the graph of a grid's crossings, with an edge for each link and each step of the ways.
func (s *solver) connect(g *grid, ways [][]Point, isWhole bool) (*escapeGraph, error) {
	e := &escapeGraph{isWhole: isWhole}
	var edges []graph.Edge
	below, lastHorizontal := slices.Repeat([]graph.NodeID{-1}, len(g.verticals)), -1
	for h, v := range g.crossings {
		node := graph.NodeID(len(e.points))
		const checkEvery = 1 << 16
		if node%checkEvery == checkEvery-1 {
			if err := cmp.Or(s.ctx.Err(), memory.Check(checkEvery*bytesPerNode)); err != nil {
				return nil, err
			}
		}
		p := Point{Storey: g.horizontals[h].storey}
		p.X, p.Y = g.verticals[v].at, g.horizontals[h].at
		e.points = append(e.points, p)
		if h == lastHorizontal {
			edges = append(edges, graph.Edge{A: node - 1, B: node})
		}
		if below[v] >= 0 {
			edges = append(edges, graph.Edge{A: below[v], B: node})
		}
		below[v], lastHorizontal = node, h
	}
	nodeOf := func(p Point) (graph.NodeID, bool) {
		v, found := slices.BinarySearchFunc(e.points, g.snap(p), comparePoints)
		return graph.NodeID(v), found && e.points[v].L1(p.Point) <= s.Tolerance
	}
	isContact := map[graph.NodeID]bool{}
	for p := range s.contacts {
		if v, found := nodeOf(p); found {
			isContact[v] = true
		}
	}
	for _, pin := range s.pins {
		v, _ := nodeOf(pin)
		e.pins = append(e.pins, v)
		delete(isContact, v)
	}
	for _, link := range s.Links {
		ways = append(ways, link[:])
	}
	for _, way := range ways {
		last := graph.NodeID(-1)
		for _, p := range way {
			if v, _ := nodeOf(p); v != last && !isContact[v] {
				if last >= 0 {
					edges = append(edges, graph.Edge{A: last, B: v})
				}
				last = v
			}
		}
	}
	if len(isContact) > 0 {
		edges = slices.DeleteFunc(edges, func(edge graph.Edge) bool { return isContact[edge.A] || isContact[edge.B] })
	}
	return e, s.weigh(e, edges)
}

// weigh asks for the costs of the edges, and makes the graph of those that have one.
func (s *solver) weigh(e *escapeGraph, edges []graph.Edge) error {
	const edgesInTask = 4096
	e.costs = make([]float64, len(edges))
	err := parallel.ForContext(s.ctx, s.threads, (len(edges)+edgesInTask-1)/edgesInTask, func(_, task int) error {
		first := task * edgesInTask
		asked := make([]Edge, min(edgesInTask, len(edges)-first))
		for i := range asked {
			asked[i] = Edge{e.points[edges[first+i].A], e.points[edges[first+i].B]}
		}
		return s.costs.Edges(asked, e.costs[first:][:len(asked)])
	})
	if err != nil {
		return err
	}
	total := 0.0
	for _, cost := range e.costs {
		if cost < math.Inf(1) {
			total += cost
		}
	}
	// No sum of weights overflows. Each is at least 1, so that no tree has a cycle of no length.
	unit := max(s.Tolerance/(1<<16), total/float64(graph.Far/8))
	kept := edges[:0]
	for i, edge := range edges {
		if e.costs[i] < math.Inf(1) {
			kept = append(kept, graph.Edge{A: edge.A, B: edge.B, Weight: 1 + int64(e.costs[i]/unit), Tag: int32(i)})
		}
	}
	e.Graph = graph.New(len(e.points), kept)
	return nil
}
