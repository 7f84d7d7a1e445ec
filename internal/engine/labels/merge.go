package labels

import (
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine/labels/hubs"
	"l1sp/internal/graph"
	"l1sp/internal/vector"
)

// A merger gives a query point one label of its own, merged from those of its gateways.
// Where the point has to climb, the nodes on the way count as hubs too, under the
// complements of their numbers. It serves one goroutine.
type merger struct {
	*searcher
	label  hubs.Label
	fronts []front
	// popular holds the positions of a label's popular hubs.
	popular []int32
}

// merge returns the thinned label of a point, in no order. It is valid until the next call.
func (m *merger) merge(gateways []core.Gateway, isTarget bool, t *thinner) hubs.Label {
	m.label, m.fronts = m.label[:0], m.fronts[:0]
	if m.partial() {
		gateways = m.climbAll(gateways, isTarget)
	}
	for i := range gateways {
		m.fronts = append(m.fronts, front{m.labels.of(int32(gateways[i].Node)), gateways[i].Cost})
	}
	const lead = 2 // labels
	c, ahead := &m.comparer, fetch(m.fronts, lead)
	for i := range m.fronts {
		ahead = fetch(ahead, 1)
		c.touched = unite(c.spread, c.touched, m.fronts[i].label, m.fronts[i].cost-graph.Far)
	}
	climbed := len(m.label)
	m.label = slices.Grow(m.label, len(c.touched))[:climbed+len(c.touched)]
	merged := m.label[climbed:]
	for i, hub := range c.touched {
		merged[i].Set(hub, c.spread[hub]+graph.Far)
	}
	if t.popular != nil {
		merged = m.thin(merged, t)
	}
	c.forget()
	return m.label[:climbed+len(merged)]
}

// unite is lower, but appends to touched only the hubs that are new in spread. Some processors
// hold a load back until the addresses of all stores before it are known, so it loads for
// four spokes before it stores for any.
func unite(spread []int64, touched []int32, label hubs.Label, cost int64) []int32 {
	n := len(touched)
	touched = slices.Grow(touched, len(label))[:n+len(label)]
	for ; len(label) >= 4; label = label[4:] {
		a, b, c, d := label[0].Hub, label[1].Hub, label[2].Hub, label[3].Hub
		oldA, oldB, oldC, oldD := spread[a], spread[b], spread[c], spread[d]
		spread[a], spread[b] = min(oldA, cost+label[0].Dist()), min(oldB, cost+label[1].Dist())
		spread[c], spread[d] = min(oldC, cost+label[2].Dist()), min(oldD, cost+label[3].Dist())
		n = noteIfNew(touched, n, a, oldA)
		n = noteIfNew(touched, n, b, oldB)
		n = noteIfNew(touched, n, c, oldC)
		n = noteIfNew(touched, n, d, oldD)
	}
	for i := range label {
		hub := label[i].Hub
		old := spread[hub]
		spread[hub] = min(old, cost+label[i].Dist())
		n = noteIfNew(touched, n, hub, old)
	}
	return touched[:n]
}

// noteIfNew writes a hub at position n, and keeps it or not by counting: a branch would be a coin toss.
func noteIfNew(touched []int32, n int, hub int32, old int64) int {
	touched[n] = hub
	return n + int(vector.Bit(old == 0))
}

// thin drops, in place, the spokes that the label in spread does not need.
func (m *merger) thin(label hubs.Label, t *thinner) hubs.Label {
	m.popular = resize(m.popular, len(label))
	popular, spread, n := m.popular, m.comparer.spread, 0
	for i := range label {
		popular[n] = int32(i)
		n += int(vector.Bit(t.popular[label[i].Hub] != 0))
	}
	for _, i := range popular[:n] {
		hub := label[i].Hub
		passed := t.relays[t.popular[hub]-1].least(spread) <= spread[hub]
		// A negative hub marks the spoke for the next loop.
		label[i].Hub = hub | -int32(vector.Bit(passed))
	}
	n = 0
	for i := range label {
		r := label[i]
		label[n] = r
		n += int(vector.Bit(r.Hub >= 0))
	}
	return label[:n]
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
