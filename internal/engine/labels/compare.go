package labels

import (
	"l1sp/internal/core"
	"l1sp/internal/engine/labels/hubs"
	"l1sp/internal/graph"
)

// A comparer finds the shortest way between two lists of labelled nodes. Each is a
// gateway whose Node is the number of its label.
//
// It spreads one list's labels out by hub, and looks the other's hubs up there. That
// beats merging sorted labels, whose every step is a branch that cannot be predicted.
type comparer struct {
	labels *labelSet
	// spread holds, by hub, the distance through the gateways scattered so far, less Far.
	// So it is zero between searches, and its pages cost nothing until they are used.
	spread  []int64
	touched []hubs.Label
	read    int // counts the reaches
}

// between returns the least distance through a gateway of each list.
func (c *comparer) between(ps, qs []core.Gateway) int64 {
	if len(ps) > len(qs) {
		ps, qs = qs, ps // to scatter and forget costs more than to gather
	}
	end := c.sharedHubs(ps, qs)
	c.scatter(ps, end)
	best := graph.Far
	for i := range qs {
		least, n := gather(c.spread[:end], c.labels.of(int32(qs[i].Node)))
		best = min(best, least+qs[i].Cost)
		c.read += n
	}
	c.forget()
	return best
}

// sharedHubs returns a number above every hub that the two lists share.
func (c *comparer) sharedHubs(ps, qs []core.Gateway) int32 {
	return c.labels.scopes[scopeOf(apart(ps, qs))]
}

// scatter lowers spread by the labels of gateways, as far as their hubs are below end.
func (c *comparer) scatter(ps []core.Gateway, end int32) {
	for i := range ps {
		label := c.labels.of(int32(ps[i].Node))
		n := lower(c.spread[:end], label, ps[i].Cost-graph.Far)
		c.touched = append(c.touched, label[:n])
		c.read += n
	}
}

// lower and gather end at the first hub beyond spread, so one test is both the end of
// the loop and its bounds check. They return how many reaches they read.
func lower(spread []int64, label hubs.Label, cost int64) int {
	for i := range label {
		hub := label[i].Hub
		if uint(hub) >= uint(len(spread)) {
			return i
		}
		spread[hub] = min(spread[hub], cost+label[i].Dist())
	}
	return len(label)
}

// gather returns the least distance through spread and a label.
func gather(spread []int64, label hubs.Label) (least int64, n int) {
	for i := range label {
		hub := label[i].Hub
		if uint(hub) >= uint(len(spread)) {
			return least + graph.Far, i
		}
		least = min(least, spread[hub]+label[i].Dist())
	}
	return least + graph.Far, len(label)
}

func (c *comparer) forget() {
	spread := c.spread
	for _, label := range c.touched {
		for i := range label {
			spread[label[i].Hub] = 0
		}
	}
	c.touched = c.touched[:0]
}

// A link is a hub that joins two gateways.
type link struct {
	p, q     *core.Gateway
	hub      int32
	toP, toQ int64 // from the hub
}

// linkOf returns a link that makes a way of the given length, the least possible.
func (c *comparer) linkOf(ps, qs []core.Gateway, length int64) (link, bool) {
	end := c.sharedHubs(ps, qs)
	c.scatter(ps, end)
	defer c.forget()
	for k := range qs {
		label := c.labels.of(int32(qs[k].Node))
		for i := 0; i < len(label) && label[i].Hub < end; i++ {
			r := &label[i]
			if c.spread[r.Hub]+graph.Far+r.Dist()+qs[k].Cost != length {
				continue
			}
			for j := range ps {
				if toP := distanceTo(c.touched[j], r.Hub); ps[j].Cost+toP+r.Dist()+qs[k].Cost == length {
					return link{p: &ps[j], q: &qs[k], hub: r.Hub, toP: toP, toQ: r.Dist()}, true
				}
			}
		}
	}
	return link{}, false
}

// distanceTo returns the distance of a hub in a label, or Far. It looks from the front,
// where the hubs of long paths are, and which has been fetched ahead.
func distanceTo(label hubs.Label, hub int32) int64 {
	const stride = 8
	for len(label) > stride && label[stride].Hub <= hub {
		label = label[stride:]
	}
	for i := range label[:min(len(label), stride)] {
		if label[i].Hub == hub {
			return label[i].Dist()
		}
	}
	return graph.Far
}
