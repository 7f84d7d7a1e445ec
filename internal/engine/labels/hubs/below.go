package hubs

import (
	"context"
	"slices"

	"l1sp/internal/engine/hierarchy"
	"l1sp/internal/graph"
	"l1sp/internal/parallel"
)

// labelBelow goes on from a labelled top, level by level, while the budget lasts.
// The nodes of one level do not depend on each other.
func (l *Labelling) labelBelow(ctx context.Context, h *hierarchy.Hierarchy, opt Options) error {
	const (
		batch = 1 << 14 // nodes between two looks at the budget
		share = 32      // nodes for one thread at a time
		whole = 1000    // the total of the progress
	)
	rank := make([]int32, len(h.Level))
	for r, v := range l.Nodes {
		rank[v] = int32(r)
	}
	mergers := parallel.NewScratch(opt.Threads, func() *merger { return &merger{Labelling: l, hierarchy: h, rank: rank} })
	budget, told := opt.Budget-countEntries(l.Labels), 0
	for level := range h.Descend(opt.Threads) {
		for nodes := range slices.Chunk(level, batch) {
			first := len(l.Nodes)
			l.Nodes, l.Labels = append(l.Nodes, nodes...), append(l.Labels, make([]Label, len(nodes))...)
			err := parallel.ForContext(ctx, opt.Threads, (len(nodes)+share-1)/share, func(worker, i int) error {
				for r := first + i*share; r < min(first+(i+1)*share, len(l.Nodes)); r++ {
					rank[l.Nodes[r]], l.Labels[r] = int32(r), mergers.Of(worker).label(int32(r))
				}
				return nil
			})
			if err != nil {
				return err
			}
			var fits bool
			budget, fits = l.spend(budget, first)
			done := int(whole * max(1-float64(budget)/float64(max(opt.Budget, 1)), float64(len(l.Nodes))/float64(len(rank))))
			opt.Progress("labelling", done-told, whole)
			if told = done; !fits {
				return nil
			}
		}
	}
	return nil
}

// A merger is one thread's memory for making a node's label from those at the heads
// of its upward arcs.
type merger struct {
	*Labelling
	hierarchy *hierarchy.Hierarchy
	rank      []int32 // by node

	toHub       []int64 // by hub; Far but for the hubs in offered
	offered     []offer // by rising hub
	spareOffers []offer
	kept        Label
	room        Label // the memory from which labels are cut
}

// An offer is a hub, and how many of a node's upper neighbours have it.
type offer struct{ hub, count int32 }

// label returns the label of the node with the given rank.
func (m *merger) label(own int32) Label {
	for len(m.toHub) < len(m.Nodes) {
		m.toHub = append(m.toHub, graph.Far)
	}
	arcs := m.hierarchy.Arcs(m.Nodes[own])
	m.offered, m.kept = m.offered[:0], m.kept[:0]
	for _, arc := range arcs {
		m.merge(m.Labels[m.rank[arc.Head]], arc.Weight)
	}
	for _, o := range m.offered {
		// A more important node on the way to a hub would have kept it from the label of
		// the neighbour on that way. The last entry of the hub's own label is itself.
		above := m.Labels[o.hub]
		if int(o.count) == len(arcs) || !covered(above[:len(above)-1], m.toHub, m.toHub[o.hub]) {
			m.kept = append(m.kept, NewEntry(o.hub, m.toHub[o.hub]))
		}
	}
	for _, o := range m.offered {
		m.toHub[o.hub] = graph.Far
	}
	m.kept = append(m.kept, NewEntry(own, 0))
	if len(m.kept) > len(m.room) {
		const entries = 1 << 16
		m.room = make(Label, max(len(m.kept), min(entries, 8*len(m.Nodes))))
	}
	n := copy(m.room, m.kept)
	label := m.room[:n:n]
	m.room = m.room[n:]
	return label
}

// merge adds a neighbour's hubs to m.offered, and their distances to m.toHub.
func (m *merger) merge(label Label, weight int64) {
	merged, rest := m.spareOffers[:0], m.offered
	for i := range label {
		hub, count := label[i].Hub, int32(1)
		for len(rest) > 0 && rest[0].hub < hub {
			merged, rest = append(merged, rest[0]), rest[1:]
		}
		if len(rest) > 0 && rest[0].hub == hub {
			count, rest = rest[0].count+1, rest[1:]
		}
		merged = append(merged, offer{hub, count})
		m.toHub[hub] = min(m.toHub[hub], weight+label[i].Dist())
	}
	m.offered, m.spareOffers = append(merged, rest...), m.offered
}
