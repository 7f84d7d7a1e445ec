package labels

import (
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine/labels/hubs"
	"l1sp/internal/graph"
)

// A merger gives a query point one label of its own, merged from those of its gateways. Where
// the point has to search upward, the nodes on the way count as hubs too, under the complements
// of their numbers. It serves one goroutine.
type merger struct {
	*Engine
	upward   upwardSearch
	byHub    hubTable
	label    hubs.Label
	gateways []gatewayLabel
}

func (e *Engine) newMerger() *merger {
	return &merger{Engine: e, upward: upwardSearch{hierarchy: e.hierarchy}, byHub: newHubTable(e.labels.count())}
}

// merge returns the label of a point, in no order. It is valid until the next call.
func (m *merger) merge(gateways []core.Gateway, isTarget bool) hubs.Label {
	m.label = m.label[:0]
	if m.partial() {
		gateways = m.searchUpward(gateways, isTarget)
	}
	m.gateways = m.labels.appendLabels(m.gateways[:0], gateways)
	const labelsAhead = 2
	unfetched := fetch(m.gateways, labelsAhead)
	for _, g := range m.gateways {
		unfetched = fetch(unfetched, 1)
		m.byHub.add(g.label, g.cost)
	}
	unlabelled := len(m.label)
	m.label = slices.Grow(m.label, len(m.byHub.hubs))
	merged := m.label[unlabelled:][:len(m.byHub.hubs)]
	for i, hub := range m.byHub.hubs {
		merged[i].Set(hub, m.byHub.distance(hub))
	}
	m.byHub.clear()
	return m.label[:unlabelled+len(merged)]
}

// searchUpward adds to m.label the nodes without labels that a point rises to, and returns
// those with labels. Unless the whole top has labels it uses none: a row then searches
// all of the top, so that the many targets can stop at its edge.
func (m *merger) searchUpward(gateways []core.Gateway, isTarget bool) []core.Gateway {
	up := &m.upward
	up.pastLabels = !m.hierarchy.topLabelled
	up.belowTop = up.pastLabels && isTarget
	up.begin(graph.Far)
	up.enter(0, gateways, noBound)
	up.finish()
	for i := range up.space.nodes {
		if at := &up.space.nodes[i]; !at.stalled && (up.pastLabels || !at.labelled()) {
			m.label = append(m.label, hubs.NewEntry(^int32(at.id), at.cost[0]))
		}
	}
	return up.sides[0].labelled
}
