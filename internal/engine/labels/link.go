package labels

import (
	"l1sp/internal/core"
	"l1sp/internal/engine/labels/hubs"
	"l1sp/internal/graph"
)

// A link is a hub that joins a gateway of each point.
type link struct {
	ends [2]core.Gateway
	hub  int32
}

// A linking is a contest that must also tell how its best way runs.
type linking struct {
	contest
	// linked says that link makes the way of length best.
	linked bool
	link   link
	match  match
}

// linkAll decides linkings whose gateways all have labels, as compareAll does contests.
func (c *comparer) linkAll(linkings []linking) {
	if c.labels.long() {
		for i := range linkings {
			if l := &linkings[i]; l.open() {
				l.lead()
			}
		}
		c.linkFirst(linkings, 1)
		for i := range linkings {
			linkings[i].narrow()
		}
	}
	c.linkFirst(linkings, everyGateway)
}

// linkFirst tries the first n gateways of both points in each linking that is open.
func (c *comparer) linkFirst(linkings []linking, n int) {
	for i := range linkings {
		if l := &linkings[i]; l.open() {
			c.labels.expect(firstOf(l.ps, n))
			c.labels.expect(firstOf(l.qs, n))
		}
	}
	for i := range linkings {
		if l := &linkings[i]; l.open() {
			c.prepare(&l.match, firstOf(l.ps, n), firstOf(l.qs, n))
			fetch(l.match.fronts, everyGateway)
		}
	}
	for i := range linkings {
		if l := &linkings[i]; l.open() {
			c.improve(l)
		}
	}
}

// linkAtOnce is linkFirst for one linking.
func (c *comparer) linkAtOnce(l *linking, n int) {
	c.prepare(&l.match, firstOf(l.ps, n), firstOf(l.qs, n))
	fetch(l.match.fronts, everyGateway)
	c.improve(l)
}

// improve sets a linking's link if its match has a way shorter than its best. Of hubs that
// tie it takes the one that most labels list, so that paths share their shortcuts.
func (c *comparer) improve(l *linking) {
	from, to := l.match.fronts[:l.match.first], l.match.fronts[l.match.first:]
	for i := range from {
		c.scatter(&from[i])
	}
	best, winner := l.best, -1
	for k := range to {
		if length := gather(c.spread, to[k].label) + to[k].cost; length < best {
			best, winner = length, k
		}
	}
	if winner >= 0 && best < graph.Far/2 {
		hub, toHub := c.hubAt(to[winner].label, best-to[winner].cost)
		l.best, l.linked = best, true
		l.link = link{[2]core.Gateway{l.ps[leadingTo(from, hub, toHub)], l.qs[winner]}, hub}
	}
	c.forget()
}

// hubAt returns the first hub by which a label is so far from the scattered fronts, and the
// hub's own distance from those. There must be one.
func (c *comparer) hubAt(label hubs.Label, length int64) (hub int32, scattered int64) {
	i := 0
	for i < len(label)-1 && c.spread[label[i].Hub]+graph.Far+label[i].Dist() != length {
		i++
	}
	return label[i].Hub, c.spread[label[i].Hub] + graph.Far
}

// leadingTo returns the position of the last front by which a hub is so far away.
func leadingTo(fronts []front, hub int32, length int64) int {
	for i := len(fronts) - 1; i > 0; i-- {
		if _, dist := find(fronts[i].label, hub); fronts[i].cost+dist == length {
			return i
		}
	}
	return 0
}

// find returns the position of a hub in a label and its distance, or Far for that. It
// looks from the front, where the hubs of long paths are.
func find(label hubs.Label, hub int32) (position int, dist int64) {
	const stride = 8
	for position+stride < len(label) && label[position+stride].Hub <= hub {
		position += stride
	}
	for ; position < len(label) && label[position].Hub <= hub; position++ {
		if label[position].Hub == hub {
			return position, label[position].Dist()
		}
	}
	return 0, graph.Far
}
