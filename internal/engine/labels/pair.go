package labels

import (
	"math"

	"l1sp/internal/core"
	"l1sp/internal/graph"
	"l1sp/internal/vector"
)

// A pair is the state of the search between two query points.
type pair struct {
	// from and to are the gateways still in the running. Once they are all labelled nodes, the
	// Node of each is the number of its label.
	from, to []core.Gateway
	// best is the length to beat.
	best int64
	// via is the way of that length, if that is wanted and leads through a hub.
	via viaHub
}

// A viaHub is a way from one labelled node through a hub to another.
type viaHub struct {
	hub    int32 // or noHub
	labels [2]int32
}

const noHub = -1

func newPair(from, to []core.Gateway, best int64) pair {
	return pair{from: from, to: to, best: best, via: viaHub{hub: noHub}}
}

// open reports whether a shorter way may be left to find.
func (p *pair) open() bool { return len(p.from) > 0 && len(p.to) > 0 }

// everyGateway is more than any point has.
const everyGateway = math.MaxInt

// firstGateways returns up to n gateways of each point, or none unless the pair is open.
func (p *pair) firstGateways(n int) (from, to []core.Gateway) {
	if !p.open() {
		return nil, nil
	}
	return p.from[:min(n, len(p.from))], p.to[:min(n, len(p.to))]
}

// putBestFirst moves the most promising gateway of each point to the front.
func (p *pair) putBestFirst() {
	if p.open() {
		lowerBoundOf(p.to).putBestFirst(p.from)
		lowerBoundOf(p.from[:1]).putBestFirst(p.to)
	}
}

// narrow keeps the gateways that could beat the best way so far.
func (p *pair) narrow() {
	p.from = lowerBoundOf(p.to).keep(p.from, p.best)
	p.to = lowerBoundOf(p.from).keep(p.to, p.best)
}

// A lowerBound bounds the paths through any of a list of gateways: none is shorter than it would
// be without obstacles. It is four numbers, the least of cost - x - y, and of the same with the
// other signs. |dx| + |dy| is the largest of ±dx ±dy, so the bound is exact for a point that lies
// diagonally beyond all the gateways, as the other point of a pair mostly does.
type lowerBound struct{ ne, nw, se, sw int64 }

// noBound bounds nothing.
var noBound = lowerBound{-graph.Far, -graph.Far, -graph.Far, -graph.Far}

func lowerBoundOf(gateways []core.Gateway) lowerBound {
	b := lowerBound{graph.Far, graph.Far, graph.Far, graph.Far}
	for i := range gateways {
		g := &gateways[i]
		sum, difference := g.X+g.Y, g.X-g.Y
		b = lowerBound{min(b.ne, g.Cost-sum), min(b.nw, g.Cost+difference), min(b.se, g.Cost-difference), min(b.sw, g.Cost+sum)}
	}
	return b
}

// from bounds the way from a place through the gateways to their query point.
func (b *lowerBound) from(x, y int64) int64 {
	sum, difference := x+y, x-y
	return max(b.ne+sum, b.nw-difference, b.se+difference, b.sw-sum)
}

// keep returns, in place, the gateways of the other point by which a path could be
// shorter than best.
func (b lowerBound) keep(gateways []core.Gateway, best int64) []core.Gateway {
	n := 0
	for i := range gateways {
		g := &gateways[i]
		couldWin := g.Cost+b.from(g.X, g.Y) < best
		gateways[n] = *g
		n += int(vector.Bit(couldWin))
	}
	return gateways[:n]
}

// putBestFirst moves to the front the most promising of the other point's gateways. Of equals
// it takes the last, which has the highest level and so the shortest label.
func (b lowerBound) putBestFirst(gateways []core.Gateway) {
	first, least := 0, graph.Far
	for i := range gateways {
		g := &gateways[i]
		if bound := g.Cost + b.from(g.X, g.Y); bound <= least {
			first, least = i, bound
		}
	}
	gateways[0], gateways[first] = gateways[first], gateways[0]
}
