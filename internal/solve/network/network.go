// Package network finds a shortest network that joins some pins and may branch anywhere: a
// rectilinear Steiner tree among obstacles. It knows the walls, but asks for every cost, so
// each line that it gives is as free as a path is.
//
//  1. A spanning tree of the pins bounds the answer (spanning.go).
//  2. The free horizontal and vertical lines through pins and corners make the escape graph,
//     which holds a shortest network if all walls follow the axes (Ganley and Cohoon, 1994;
//     escape.go, walls.go).
//  3. Few pins are joined exactly, by the recursion of Dreyfus and Wagner (exact.go).
//  4. Many get the tree of Takahashi and Matsuyama (tree.go), of which one small piece after
//     another is then solved exactly (improve.go, window.go).
package network

import (
	"context"
	"math"

	"l1sp/internal/geom"
	"l1sp/internal/graph"
)

// MaxPins is the most pins of a network.
const MaxPins = 20_000

// MaxExact is the most pins whose network is proved to be the shortest.
const MaxExact = 10

// A Point is a position on a storey, in the coordinates in which the metric is L1.
type Point struct {
	geom.Point
	Storey int
}

// An Edge stands for a cheapest way between two points.
type Edge [2]Point

// Costs answers for any number of goroutines. A cost is +Inf if there is no way.
type Costs interface {
	// Edges sets the cost of each edge in its cheaper direction, or NaN if an end is not free.
	Edges(edges []Edge, out []float64) error
	// Rows returns the function that gives the costs from one of the points to all.
	Rows(points []Point) (func(from int, out []float64) error, error)
	// Bends returns the points of a cheapest way, which may be none.
	Bends(Edge) ([]Point, error)
}

// A Network is the answer.
type Network struct {
	// Length is +Inf, and there are no lines, if a pin is cut off.
	Length float64
	// Lines run from pin or branch point to pin or branch point. Each two neighbours on a line
	// are an Edge.
	Lines [][]Point
	// CutOff lists the pins that are not joined to the largest group of them.
	CutOff []int
	// Optimal says that no network is shorter.
	Optimal bool
}

// Solve joins distinct free pins. The network does not depend on the number of threads, which is at least 1.
func Solve(ctx context.Context, m *Map, costs Costs, pins []Point, threads int) (Network, error) {
	if len(pins) < 2 {
		return Network{Optimal: true}, nil
	}
	s := &solver{Map: m, ctx: ctx, costs: costs, pins: pins, threads: threads}
	if err := s.span(); err != nil {
		return Network{}, err
	}
	switch {
	case m.Directed:
		// A network passes over directions, so it may be shorter than any way, or exist without one.
	case len(s.spanning) < len(pins)-1:
		return Network{Length: math.Inf(1), CutOff: outsideLargest(s.groupOf)}, nil
	case len(pins) == 2:
		return Network{Length: s.spanningLength, Lines: [][]Point{pins}, Optimal: true}, nil
	}
	e, err := s.escapeGraph()
	if err != nil {
		return Network{}, err
	}
	t := newTree(e.Graph, e.pins)
	if cutOff := outsideLargest(t.grow()); len(cutOff) > 0 {
		return Network{Length: math.Inf(1), CutOff: cutOff}, nil
	}
	optimal := false
	if len(pins) <= MaxExact {
		optimal = e.isWhole
		err = t.solveExactly(ctx)
	} else {
		err = t.improve(ctx, threads)
	}
	if err != nil {
		return Network{}, err
	}
	return s.networkOf(e, t, optimal), nil
}

// A solver holds the work on one network.
type solver struct {
	*Map
	ctx     context.Context
	costs   Costs
	pins    []Point
	threads int

	// spanning is a spanning tree, or forest, by the positions of pins. groupOf names each pin's tree.
	spanning       [][2]int
	spanningLength float64
	groupOf        []int
	// nearest holds a few of the cheapest pins from each.
	nearest [][]int
}

func (s *solver) networkOf(e *escapeGraph, t *tree, optimal bool) Network {
	n := Network{Optimal: optimal}
	given := map[graph.NodeID]Point{}
	for i, v := range e.pins {
		given[v] = s.pins[i]
	}
	for _, path := range t.keyPaths() {
		line := make([]Point, len(path.nodes))
		for i, v := range path.nodes {
			var isPin bool
			if line[i], isPin = given[v]; !isPin {
				line[i] = e.points[v]
			}
		}
		for _, edge := range path.edges {
			n.Length += e.costs[edge]
		}
		n.Lines = append(n.Lines, line)
	}
	return n
}

// outsideLargest returns the positions whose group is not the first of the largest.
func outsideLargest(groupOf []int) (outside []int) {
	sizes, largest := map[int]int{}, groupOf[0]
	for _, group := range groupOf {
		sizes[group]++
	}
	for _, group := range groupOf {
		if sizes[group] > sizes[largest] {
			largest = group
		}
	}
	for i, group := range groupOf {
		if group != largest {
			outside = append(outside, i)
		}
	}
	return outside
}
