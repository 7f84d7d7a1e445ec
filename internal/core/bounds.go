package core

import (
	"l1sp/internal/graph"
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// The functions here bound the length of a path from below by its length in the empty plane.

// LowerBound is that of the path through two gateways.
func LowerBound(p, q *Gateway) int64 {
	return p.Cost + space.Abs(p.X-q.X) + space.Abs(p.Y-q.Y) + q.Cost
}

// BoundTo is that of the paths from a gateway of one point to the entries of the other.
func BoundTo(p *Gateway, sights []Sight) int64 {
	least := graph.Far
	for i := range sights {
		least = min(least, space.Abs(p.X-sights[i].X())+space.Abs(p.Y-sights[i].Y)+sights[i].Cost)
	}
	return p.Cost + least
}

// A hull bounds the paths through any of a list of gateways in four numbers: the
// least of cost - x - y, and of the same with the other signs. |dx| + |dy| is the
// largest of ±dx ±dy, so the bound is exact for a point that lies diagonally beyond
// them all, as the other point of a pair mostly does.
type hull struct{ ne, nw, se, sw int64 }

func HullOf(gateways []Gateway) hull {
	h := hull{graph.Far, graph.Far, graph.Far, graph.Far}
	for i := range gateways {
		g := &gateways[i]
		sum, difference := g.X+g.Y, g.X-g.Y
		h = hull{min(h.ne, g.Cost-sum), min(h.nw, g.Cost+difference), min(h.se, g.Cost-difference), min(h.sw, g.Cost+sum)}
	}
	return h
}

// Keep returns, in place, the gateways of the other point by which a path could be shorter than best.
func (h hull) Keep(gateways []Gateway, best int64) []Gateway {
	n := 0
	for i := range gateways {
		g := &gateways[i]
		sum, difference := g.X+g.Y, g.X-g.Y
		open := g.Cost+max(h.ne+sum, h.nw-difference, h.se+difference, h.sw-sum) < best
		gateways[n] = *g
		n += int(vector.Bit(open))
	}
	return gateways[:n]
}

// Apart returns the distance between the bounding boxes of two lists of gateways.
func Apart(ps, qs []Gateway) int64 {
	box := func(gateways []Gateway) (left, right, bottom, top int64) {
		left, bottom = graph.Far, graph.Far
		for i := range gateways {
			g := &gateways[i]
			left, right, bottom, top = min(left, g.X), max(right, g.X), min(bottom, g.Y), max(top, g.Y)
		}
		return left, right, bottom, top
	}
	pLeft, pRight, pBottom, pTop := box(ps)
	qLeft, qRight, qBottom, qTop := box(qs)
	return max(pLeft-qRight, qLeft-pRight, 0) + max(pBottom-qTop, qBottom-pTop, 0)
}
