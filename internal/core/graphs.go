package core

import (
	"iter"
	"math"
	"slices"
	"sort"

	"l1sp/internal/graph"
	"l1sp/internal/space"
)

// A Graph is a layer of nodes with its edges.
type Graph struct {
	Layer
	// Links holds, for each side and node, the next node along its sight line on a
	// junction whose level is at least as high, or -1.
	Links [2][]graph.NodeID
	// Canals are those of the sketch, in the same order.
	Canals []Canal
	sketch *Sketch
}

// OneLevel is the super-level that makes the graph the mesh, which is planar.
const OneLevel = math.MaxInt32

// Graph returns the graph in which superLevel depths of the cut-line tree count as
// one level; with 1 it is the paper's G. A core vertex puts a node on its own
// junction, and on each along its sight line whose level is at least as high as
// all before it. The time is near linear in the size of the result.
func (s *Sketch) Graph(superLevel int32) *Graph {
	level := make([]int32, len(s.X))
	for j, depth := range s.Depth {
		level[j] = depth / superLevel
	}
	views := [2][]view{s.views(space.Left, level), s.views(space.Right, level)}
	g := &Graph{Layer: s.placeNodes(views), sketch: s}
	for _, side := range []space.Side{space.Left, space.Right} {
		g.link(side, views[side])
		if superLevel != OneLevel {
			g.skipEqualLevels(side, level)
		}
	}
	for _, c := range s.Canals {
		a, _ := g.Find(c.A.Junction, c.A.Y)
		b, _ := g.Find(c.B.Junction, c.B.Y)
		g.Canals = append(g.Canals, Canal{A: a, B: b, Weight: c.Weight, Crossing: c.Crossing})
	}
	return g
}

// Edges returns the graph's edges in searchable form.
func (g *Graph) Edges() *graph.Graph { return NewGraph(g.sketch.X, &g.Layer, g.Links, g.Canals) }

// Core returns the core whose G is g.
func (g *Graph) Core() *Core {
	c := &Core{X: g.sketch.X, Bands: g.sketch.Bands, Canals: g.Canals, G: g.Layer, Links: g.Links}
	c.Prepare()
	return c
}

// towards yields the junctions in the order in which a sight line to that side meets them.
func (s *Sketch) towards(side space.Side) iter.Seq[space.JunctionID] {
	return func(yield func(space.JunctionID) bool) {
		for i := range s.X {
			if side == space.Left {
				i = len(s.X) - 1 - i
			}
			if !yield(space.JunctionID(i)) {
				return
			}
		}
	}
}

// A view tells, for one junction and side, where its sight lines first meet a
// junction whose level is at least as high. Its windows rise and are disjoint.
type view []window

type window struct {
	lo, hi int64
	onto   space.JunctionID
}

// from returns the windows that reach up to y or above.
func (v view) from(y int64) view {
	return v[sort.Search(len(v), func(i int) bool { return v[i].hi >= y }):]
}

// onto returns the junction seen from all heights from lo to hi, or -1.
func (v view) onto(lo, hi int64) space.JunctionID {
	if v = v.from(hi); len(v) > 0 && v[0].lo <= lo {
		return v[0].onto
	}
	return -1
}

func (s *Sketch) views(side space.Side, level []int32) []view {
	views, bands := make([]view, len(s.X)), newBandIndex(len(s.X), s.Bands)[side]
	var look func(j space.JunctionID, w window)
	look = func(j space.JunctionID, w window) {
		if level[w.onto] <= level[j] {
			views[j] = append(views[j], w)
			return
		}
		for _, next := range views[w.onto].from(w.lo) {
			if next.lo > w.hi {
				break
			}
			look(j, window{max(w.lo, next.lo), min(w.hi, next.hi), next.onto})
		}
	}
	for j := range s.towards(1 - side) {
		for _, b := range bands.Of(int(j)) {
			look(j, window{b.Lo, b.Hi, b.Ends[side]})
		}
	}
	return views
}

// placeNodes hands the heights of the core vertices on from view to view.
func (s *Sketch) placeNodes(views [2][]view) Layer {
	heights := s.vertices()
	for side, views := range views {
		for j := range s.towards(space.Side(side)) {
			slices.Sort(heights[j])
			heights[j] = slices.Compact(heights[j])
			for _, y := range heights[j] {
				if k := views[j].onto(y, y); k >= 0 {
					heights[k] = append(heights[k], y)
				}
			}
		}
	}
	layer := Layer{FirstNode: make([]graph.NodeID, 1, len(s.X)+1)}
	for _, ys := range heights {
		layer.Y = append(layer.Y, ys...)
		layer.FirstNode = append(layer.FirstNode, graph.NodeID(len(layer.Y)))
	}
	return layer
}

// link fills one side of Links, and of Onward as if one level were enough. The ends
// of a window are nodes, so a slot lies wholly within one window or outside all.
func (g *Graph) link(side space.Side, views []view) {
	links := slices.Repeat([]graph.NodeID{-1}, len(g.Y))
	onward := slices.Repeat([]space.JunctionID{-1}, len(g.Y)+len(views))
	for j, view := range views {
		for v := g.FirstNode[j]; v < g.FirstNode[j+1]; v++ {
			if k := view.onto(g.Y[v], g.Y[v]); k >= 0 {
				links[v], _ = g.Find(k, g.Y[v])
			}
			if v > g.FirstNode[j] {
				onward[int(v)+j] = view.onto(g.Y[v-1], g.Y[v])
			}
		}
	}
	g.Links[side], g.Onward[side] = links, onward
}

// skipEqualLevels moves Onward on to a strictly higher level: of each super-level
// only the nearest cut-line has gateways (Wang, section 4).
func (g *Graph) skipEqualLevels(side space.Side, level []int32) {
	onward := g.Onward[side]
	for j := range g.sketch.towards(1 - side) {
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
