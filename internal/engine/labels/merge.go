package labels

import (
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine/labels/hubs"
	"l1sp/internal/graph"
	"l1sp/internal/prefetch"
	"l1sp/internal/vector"
)

// A merger gives a query point one label of its own, merged from those of its gateways.
// Where the point has to climb, the nodes on the way count as hubs too, under the
// complements of their numbers. It serves one goroutine.
type merger struct {
	*searcher
	label  hubs.Label
	fronts []front
}

// merge returns the label of a point, in no order. It is valid until the next call.
//
// Of the popular hubs (see targets), it leaves out those that the point reaches as soon
// by way of a more important one.
func (m *merger) merge(gateways []core.Gateway, isTarget bool, popular []int32) hubs.Label {
	m.label, m.fronts = m.label[:0], m.fronts[:0]
	if m.partial() {
		gateways = m.climbAll(gateways, isTarget)
	}
	for i := range gateways {
		label := m.labels.of(int32(gateways[i].Node))
		prefetch.Slice(label[:min(len(label), fetchedAhead)])
		m.fronts = append(m.fronts, front{label, gateways[i].Cost})
	}
	c, climbed := &m.comparer, len(m.label)
	for i := range m.fronts {
		c.scatter(&m.fronts[i])
	}
	m.label = c.drain(m.label)
	for _, r := range m.label[climbed:] {
		if own := popular[r.Hub] - 1; own >= 0 {
			prefetch.Slice(m.labels.slice(int(own)))
		}
	}

	c.scatter(&front{label: m.label[climbed:]})
	needed := m.label[:climbed]
	for _, r := range m.label[climbed:] {
		if own := popular[r.Hub] - 1; own < 0 || !passed(m.labels.of(own), r.Hub, c.spread) {
			needed = append(needed, r)
		}
	}
	c.forget()
	return needed
}

// drain appends each hub in spread once, with its distance, and forgets them.
func (c *comparer) drain(label hubs.Label) hubs.Label {
	spread, n := c.spread, len(label)
	label = slices.Grow(label, len(c.touched))[:n+len(c.touched)]
	for _, hub := range c.touched {
		// Each is written, and kept or not by counting: a branch would be a coin toss.
		dist := spread[hub]
		spread[hub] = 0
		label[n].Set(hub, dist+graph.Far)
		n += int(vector.Bit(dist != 0))
	}
	c.touched = c.touched[:0]
	return label[:n]
}

// passed reports whether another hub of a hub's own label lies on a way to it that is
// as short as the one in spread.
func passed(own hubs.Label, hub int32, spread []int64) bool {
	dist := spread[hub]
	for i := len(own) - 1; i >= 0; i-- {
		if spread[own[i].Hub]+own[i].Dist() <= dist && own[i].Hub != hub {
			return true
		}
	}
	return false
}

// climbAll adds to m.label the nodes without labels that a point climbs to, and returns
// those with labels. Unless the whole top has labels it uses none: a row then searches
// all of the top, so that the many targets can stop at its edge.
func (m *merger) climbAll(gateways []core.Gateway, isTarget bool) []core.Gateway {
	up := &m.climber
	up.pastLabels = !m.hierarchy.topLabelled
	up.belowTop = up.pastLabels && isTarget
	up.begin(graph.Far)
	up.enter(0, gateways, noHull)
	up.finish()
	for i := range up.visits.all {
		if at := &up.visits.all[i]; !at.bettered && (up.pastLabels || !at.labelled()) {
			m.label = append(m.label, hubs.NewSpoke(^int32(at.id), at.cost[0]))
		}
	}
	return up.ends[0].reached
}
