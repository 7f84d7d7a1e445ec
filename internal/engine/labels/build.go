package labels

import (
	"errors"
	"math"
	"slices"
	"sync/atomic"

	"l1sp/internal/core"
	"l1sp/internal/graph"
	"l1sp/internal/parallel"
)

// Options are the choices of a build.
type Options struct {
	// MaxEntries stops the build with ErrTooLarge once the labels exceed it.
	MaxEntries int64
	Threads    int
	// Progress is told, from any thread, of more work done in a phase, and its total.
	Progress func(phase string, more, total int)
}

// ErrTooLarge reports that the labels outgrew Options.MaxEntries.
var ErrTooLarge = errors.New("the labels are too large")

// Estimate returns the entries to expect in all labels of a graph with that many
// nodes. Labels in a planar graph grow with the square root of its size; the
// factor is that of towns, the worst of the maps measured.
func Estimate(nodes int) int64 { return int64(float64(nodes) * (8 + 0.3*math.Sqrt(float64(nodes)))) }

// Build returns the labels of c's graph G. They do not depend on the number of threads.
func Build(c *core.Core, opt Options) (HubLabels, error) {
	h := contract(c.Graph(), opt)
	t := labelTop(h.topGraph(), opt)
	l := &labeller{arcs: h.arcs, labels: make([]Label, len(h.arcs))}
	for _, v := range t.hubs {
		l.hubs, l.labels[h.top[v]] = append(l.hubs, h.top[v]), t.labels[v]
	}
	mergers := parallel.NewScratch(opt.Threads, l.newMerger)
	var entries atomic.Int64
	for _, round := range slices.Backward(h.rounds) {
		first := len(l.hubs)
		l.hubs = append(l.hubs, round...)
		inBatches(opt.Threads, len(round), func(worker, i int) {
			if entries.Load() <= opt.MaxEntries {
				l.labels[round[i]] = mergers.Of(worker).label(int32(first + i))
				entries.Add(int64(len(l.labels[round[i]].Hubs)))
				opt.Progress("labelling", 1, len(h.arcs)-len(h.top))
			}
		})
		if entries.Load() > opt.MaxEntries {
			return HubLabels{}, ErrTooLarge
		}
	}
	return pack(c, l.labels, opt.Threads), nil
}

// topGraph returns the graph on h.top, numbered by position there.
func (h *hierarchy) topGraph() *graph.Graph {
	place := make([]graph.NodeID, len(h.arcs))
	var edges []graph.Edge
	for i, v := range h.top {
		place[v] = graph.NodeID(i)
		for _, arc := range h.arcs[v] {
			if arc.Head < v {
				edges = append(edges, graph.Edge{A: place[v], B: place[arc.Head], Weight: arc.Weight})
			}
		}
	}
	return graph.New(len(h.top), edges)
}

// A labeller labels the contracted nodes, last round first, each from the labels
// of the neighbours it had when it was removed.
type labeller struct {
	arcs   [][]graph.Arc
	labels []Label
	hubs   []graph.NodeID // the node of each hub number
}

// A merger is one worker's memory for that.
type merger struct {
	*labeller
	toHub        []int64
	hubs, others []int32
}

func (l *labeller) newMerger() *merger {
	return &merger{labeller: l, toHub: slices.Repeat([]int64{graph.Far}, len(l.arcs))}
}

// label returns the label of the node with the given hub number.
func (m *merger) label(own int32) Label {
	m.hubs = m.hubs[:0]
	for _, arc := range m.arcs[m.labeller.hubs[own]] {
		m.merge(m.labels[arc.Head], arc.Weight)
	}
	kept := m.others[:0]
	for _, hub := range m.hubs {
		// The last entry of a hub's own label is the hub itself.
		above := m.labels[m.labeller.hubs[hub]]
		above.Hubs = above.Hubs[:len(above.Hubs)-1]
		if !covered(above, m.toHub, m.toHub[hub]) {
			kept = append(kept, hub)
		}
	}
	label := Label{Hubs: make([]int32, len(kept)+1), Dist: make([]int64, len(kept)+1)}
	for i, hub := range kept {
		label.Hubs[i], label.Dist[i] = hub, m.toHub[hub]
	}
	label.Hubs[len(kept)] = own
	for _, hub := range m.hubs {
		m.toHub[hub] = graph.Far
	}
	m.others = kept
	return label
}

// merge adds a neighbour's hubs to the sorted m.hubs, and their distances to m.toHub.
func (m *merger) merge(label Label, weight int64) {
	merged, rest := m.others[:0], m.hubs
	for i, hub := range label.Hubs {
		if m.toHub[hub] == graph.Far {
			for len(rest) > 0 && rest[0] < hub {
				merged, rest = append(merged, rest[0]), rest[1:]
			}
			merged = append(merged, hub)
		}
		m.toHub[hub] = min(m.toHub[hub], weight+label.Dist[i])
	}
	m.hubs, m.others = append(merged, rest...), m.hubs
}
