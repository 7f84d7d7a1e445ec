package many

import (
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/graph"
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// A field is the distance from one point to every node of G, by Dijkstra's algorithm.
// Among very many targets that costs little for each, and they need no gateways of their own.
type field struct {
	dist []int64
	heap graph.Heap
}

func (f *field) fill(g *graph.Graph, from []core.Gateway) {
	f.dist = slices.Grow(f.dist[:0], g.Len())[:g.Len()]
	vector.Fill(f.dist, graph.Far)
	reach := func(v graph.NodeID, dist int64) {
		if dist < f.dist[v] {
			f.dist[v] = dist
			f.heap.Push(graph.Item{Key: dist, Node: v})
		}
	}
	for _, p := range from {
		reach(p.Node, p.Cost)
	}
	for len(f.heap) > 0 {
		if at := f.heap.Pop(); at.Key == f.dist[at.Node] {
			for _, arc := range g.Arcs(at.Node) {
				reach(arc.Head, at.Key+arc.Weight)
			}
		}
	}
}

// spreadByField sets out to the distances from a point with the given gateways, through
// G, to each point of a point set. The gateways of those are the ends of the slots that they see.
func (s *Solver) spreadByField(from []core.Gateway, c *pointSet, out []int64) {
	f, g := &s.field, &s.core.G
	f.fill(s.core.Graph(), from)
	vector.Fill(out, graph.Far)
	for j, x := range s.core.X {
		first, after := g.FirstNode[j], g.FirstNode[j+1]
		for above := first; above <= after; above++ {
			// The distance to a height y in the slot is the lesser of rising + y and falling - y.
			rising, falling := graph.Far, graph.Far
			if above > first {
				rising = f.dist[above-1] - g.Y[above-1]
			}
			if above < after {
				falling = f.dist[above] + g.Y[above]
			}
			for _, i := range c.passers.Of(int(above) + j) {
				a := &c.entries[i]
				out[a.point] = min(out[a.point], min(rising+a.y, falling-a.y)+space.Abs(x-a.x)+a.cost)
			}
		}
	}
}
