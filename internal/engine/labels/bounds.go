package labels

import (
	"l1sp/internal/core"
	"l1sp/internal/graph"
	"l1sp/internal/vector"
)

// No path is shorter than it would be without obstacles. The bounds here rest on that.

// A hull bounds the paths through any of a list of gateways in four numbers: the least
// of cost - x - y, and of the same with the other signs. |dx| + |dy| is the largest of
// ±dx ±dy, so the bound is exact for a point that lies diagonally beyond all the
// gateways, as the other point of a pair mostly does.
type hull struct{ ne, nw, se, sw int64 }

// noHull bounds nothing.
var noHull = hull{-graph.Far, -graph.Far, -graph.Far, -graph.Far}

func hullOf(gateways []core.Gateway) hull {
	h := hull{graph.Far, graph.Far, graph.Far, graph.Far}
	for i := range gateways {
		g := &gateways[i]
		sum, difference := g.X+g.Y, g.X-g.Y
		h = hull{min(h.ne, g.Cost-sum), min(h.nw, g.Cost+difference), min(h.se, g.Cost-difference), min(h.sw, g.Cost+sum)}
	}
	return h
}

// from bounds the way from a place through the gateways to their query point.
func (h *hull) from(x, y int64) int64 {
	sum, difference := x+y, x-y
	return max(h.ne+sum, h.nw-difference, h.se+difference, h.sw-sum)
}

// keep returns, in place, the gateways of the other point by which a path could be
// shorter than best.
func (h hull) keep(gateways []core.Gateway, best int64) []core.Gateway {
	n := 0
	for i := range gateways {
		g := &gateways[i]
		open := g.Cost+h.from(g.X, g.Y) < best
		gateways[n] = *g
		n += int(vector.Bit(open))
	}
	return gateways[:n]
}

// lead moves to the front the most promising of the other point's gateways. Of equals
// it takes the last, which has the highest level and so the shortest label.
func (h hull) lead(gateways []core.Gateway) {
	first, least := 0, graph.Far
	for i := range gateways {
		g := &gateways[i]
		if bound := g.Cost + h.from(g.X, g.Y); bound <= least {
			first, least = i, bound
		}
	}
	gateways[0], gateways[first] = gateways[first], gateways[0]
}
