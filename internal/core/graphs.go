package core

import (
	"iter"
	"math"
	"slices"

	"l1sp/internal/graph"
	"l1sp/internal/parallel"
	"l1sp/internal/space"
)

// A Graph is a node set of nodes with its edges.
type Graph struct {
	NodeSet
	// Links holds, for each side and node, the next node along its sight line on a
	// cut-line whose level is at least as high, or -1.
	Links [2][]graph.NodeID
	// Canals are those of the sketch, in the same order.
	Canals []Canal
	sketch *Sketch
}

// OneLevel is the super-level that makes the graph the mesh, which is planar.
const OneLevel = math.MaxInt32

// Graph returns the graph in which superLevel depths of the cut-line tree count as
// one level; with 1 it is the paper's G. The time is near linear in the size of the result.
//
// A core vertex puts a node on its own cut-line, and on each along its sight line whose
// level is at least as high as all before it. Here a taller cut-line has a higher level:
//
//	                        |
//	            |           |
//	|           |     |     |
//	|     |     |     |     |          v  a core vertex
//	v - - | - - * - - | - - *          *  its other nodes
//	|     |     |     |     |
func (s *Sketch) Graph(superLevel int32) *Graph {
	level := make([]int32, len(s.X))
	for j, depth := range s.Depth {
		level[j] = depth / superLevel
	}
	var sides [2]*views
	var heights [2]lists[int64]
	vertices := s.vertices()
	parallel.For(s.Threads, 2, func(_, side int) {
		sides[side] = s.newViews(space.Side(side), level)
		heights[side] = sides[side].project(&vertices)
	})
	g := &Graph{NodeSet: unite(&heights[space.Left], &heights[space.Right]), sketch: s}
	parallel.For(s.Threads, 2, func(_, side int) {
		g.link(sides[side])
		if superLevel != OneLevel {
			g.skipEqualLevels(space.Side(side), level)
		}
	})
	g.Canals = make([]Canal, len(s.Canals))
	for i, c := range s.Canals {
		a, _ := g.Find(c.A.CutLine, c.A.Y)
		b, _ := g.Find(c.B.CutLine, c.B.Y)
		g.Canals[i] = Canal{A: a, B: b, Weight: c.Weight}
	}
	return g
}

// Edges returns the graph's edges in searchable form.
func (g *Graph) Edges() *graph.Graph { return NewGraph(g.sketch.X, &g.NodeSet, g.Links, g.Canals) }

// Core returns the core whose G is g.
func (g *Graph) Core() *Core {
	c := &Core{X: g.sketch.X, Bands: g.sketch.Bands, Canals: g.Canals, G: g.NodeSet, Links: g.Links}
	c.Part = c.parts()
	c.prepare()
	return c
}

// cutLinesTowards yields n cut-lines in the order in which a sight line to that side meets them.
func cutLinesTowards(n int, side space.Side) iter.Seq[space.CutLineID] {
	return func(yield func(space.CutLineID) bool) {
		for i := range n {
			if side == space.Left {
				i = n - 1 - i
			}
			if !yield(space.CutLineID(i)) {
				return
			}
		}
	}
}

// unite returns the node set that has on each cut-line the heights of two rising lists.
func unite(left, right *lists[int64]) NodeSet {
	var merged []int64
	merge := func(j int) []int64 {
		merged = merged[:0]
		a, b := left.of[j], right.of[j]
		for len(a) > 0 && len(b) > 0 {
			y := min(a[0], b[0])
			merged = append(merged, y)
			a, b = a[bit(a[0] == y):], b[bit(b[0] == y):]
		}
		merged = append(append(merged, a...), b...)
		return merged
	}
	// Counting first spares the garbage of a growing array.
	nodeSet := NodeSet{FirstNode: make([]graph.NodeID, len(left.of)+1)}
	total := 0
	for j := range left.of {
		total += len(merge(j))
		nodeSet.FirstNode[j+1] = graph.NodeID(total)
	}
	nodeSet.Y = make([]int64, 0, total)
	for j := range left.of {
		nodeSet.Y = append(nodeSet.Y, merge(j)...)
	}
	return nodeSet
}

// link fills one side of Links, and of Onward as if one level were enough. The ends
// of a window are nodes, so a slot lies wholly within one window or outside all.
func (g *Graph) link(v *views) {
	links := slices.Repeat([]graph.NodeID{-1}, len(g.Y))
	onward := slices.Repeat([]space.CutLineID{-1}, len(g.Y)+len(v.of))
	for j, windows := range v.of {
		node, end := g.FirstNode[j], g.FirstNode[j+1]
		for _, w := range windows {
			for node < end && g.Y[node] < w.lo {
				node++
			}
			seen, _ := g.Find(w.onto, w.lo)
			for first := node; node < end && g.Y[node] <= w.hi; node++ {
				seen = g.findFrom(seen, w.onto, g.Y[node])
				links[node] = seen
				if node > first {
					onward[int(node)+j] = w.onto
				}
			}
		}
	}
	g.Links[v.side], g.Onward[v.side] = links, onward
}

// findFrom is Find for a height that is likely a few nodes above a given one.
func (l *NodeSet) findFrom(v graph.NodeID, j space.CutLineID, y int64) graph.NodeID {
	const few = 16
	for end := min(v+few, l.FirstNode[j+1]); v < end; v++ {
		if l.Y[v] >= y {
			return v
		}
	}
	v, _ = l.Find(j, y)
	return v
}

// skipEqualLevels moves Onward on to a strictly higher level: of each super-level
// only the nearest cut-line has gateways (Wang, section 4).
func (g *Graph) skipEqualLevels(side space.Side, level []int32) {
	onward := g.Onward[side]
	for j := range cutLinesTowards(len(level), 1-side) {
		for v := g.FirstNode[j]; v < g.FirstNode[j+1]; v++ {
			slot := int(v) + int(j)
			if k := onward[slot]; k >= 0 && level[k] == level[j] {
				onward[slot] = onward[int(g.Links[side][v])+int(k)]
			}
		}
	}
}

// Bearing places an arc in the counter-clockwise order round its tail v: by
// heading, then by offset, which is zero for the straight edge of that heading.
func (g *Graph) Bearing(v graph.NodeID, arc graph.Arc) (heading Heading, offset int64) {
	switch {
	case arc.Tag == Vertical && arc.Head > v:
		return North, 0
	case arc.Tag == Vertical:
		return South, 0
	case arc.Tag == Horizontal && arc.Head > v:
		return East, 0
	case arc.Tag == Horizontal:
		return West, 0
	}
	port := g.sketch.Canals[arc.Tag].A
	if g.Canals[arc.Tag].A != v {
		port = g.sketch.Canals[arc.Tag].B
	}
	if port.Side == space.Right {
		return East, port.Middle - 2*port.Y
	}
	return West, 2*port.Y - port.Middle
}
