package oracle

import (
	"math"
	"slices"

	"l1sp/internal/geom"
)

// A Grid is a map of unit cells; cell (x, y) is the square [x, x+1] x [y, y+1].
// It is solved by breadth-first search, which reaches larger maps than Space
// does and checks Space in turn.
type Grid struct {
	W, H int
	Free func(x, y int) bool // false beyond the map
}

// A node is one of the nine points of a free cell whose coordinates are
// multiples of a half. A point that several cells share is a node in each.
type node struct {
	x, y int // the cell
	u, v int // halves from its low corner, 0 to 2
}

var steps = [...][2]int{{1, 0}, {-1, 0}, {0, 1}, {0, -1}}

func (g Grid) number(s node) int { return ((s.y*g.W+s.x)*3+s.v)*3 + s.u }

func (g Grid) nodes(p geom.Point) []node {
	var nodes []node
	for y := int(math.Ceil(p.Y)) - 1; float64(y) <= p.Y; y++ {
		for x := int(math.Ceil(p.X)) - 1; float64(x) <= p.X; x++ {
			if g.Free(x, y) {
				nodes = append(nodes, node{x, y, int(2*p.X) - 2*x, int(2*p.Y) - 2*y})
			}
		}
	}
	return nodes
}

// flood returns each node's distance from the nearest of start. A step within
// a cell costs a half. A step over a side into a free cell costs nothing, and
// there is none over a corner, which closes contacts.
func (g Grid) flood(start []node) []float64 {
	dist := slices.Repeat([]float64{math.Inf(1)}, 9*g.W*g.H)
	for d, front := 0.0, start; len(front) > 0; d += 0.5 {
		var next []node
		for i := 0; i < len(front); i++ {
			s := front[i]
			if dist[g.number(s)] <= d {
				continue
			}
			dist[g.number(s)] = d
			for _, step := range steps {
				dx, dy := step[0], step[1]
				if u, v := s.u+dx, s.v+dy; min(u, v) >= 0 && max(u, v) <= 2 {
					next = append(next, node{s.x, s.y, u, v})
				} else if g.Free(s.x+dx, s.y+dy) {
					front = append(front, node{s.x + dx, s.y + dy, s.u - 2*dx, s.v - 2*dy})
				}
			}
		}
		front = next
	}
	return dist
}

// Distances is Space.Distances for points whose coordinates are multiples of a half.
func (g Grid) Distances(points []geom.Point) []float64 {
	nodes := make([][]node, len(points))
	for i, p := range points {
		nodes[i] = g.nodes(p)
	}
	var table []float64
	for _, from := range nodes {
		dist := g.flood(slices.Clone(from))
		for _, to := range nodes {
			best := math.Inf(1)
			for _, s := range to {
				best = min(best, dist[g.number(s)])
			}
			if len(from) == 0 || len(to) == 0 {
				best = math.NaN()
			}
			table = append(table, best)
		}
	}
	return table
}

// Moves is Distances for a piece that fills a cell and moves to one of the
// four beside it at a time. The points are centres of free cells.
func (g Grid) Moves(centres []geom.Point) []float64 {
	var table []float64
	for _, from := range centres {
		moves := slices.Repeat([]float64{math.Inf(1)}, g.W*g.H)
		cell := func(p geom.Point) int { return int(p.Y)*g.W + int(p.X) }
		moves[cell(from)] = 0
		for queue := []int{cell(from)}; len(queue) > 0; queue = queue[1:] {
			for _, step := range steps {
				x, y := queue[0]%g.W+step[0], queue[0]/g.W+step[1]
				if next := y*g.W + x; g.Free(x, y) && math.IsInf(moves[next], 1) {
					moves[next] = moves[queue[0]] + 1
					queue = append(queue, next)
				}
			}
		}
		for _, to := range centres {
			table = append(table, moves[cell(to)])
		}
	}
	return table
}
