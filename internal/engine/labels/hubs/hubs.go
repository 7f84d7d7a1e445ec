// Package hubs gives labels to the most important nodes of a hierarchy, from the top
// down, until a budget is spent.
//
// A label lists hubs with their distances. Any two labelled nodes that a path joins
// share a hub on a shortest path between them: its most important node. So a hub is in
// a node's label when no more important node lies on any shortest path between the
// two. The next node on such a path has the hub too, which lets a query walk there.
package hubs

import (
	"context"
	"encoding/binary"

	"l1sp/internal/engine/hierarchy"
	"l1sp/internal/graph"
)

// An Entry is a hub with its distance. It has no padding, since labels are most of
// the memory of an index.
type Entry struct {
	Hub  int32
	dist [8]byte
}

// EntryBytes is the size of an Entry.
const EntryBytes = 12

// NewEntry returns the entry of a hub at a distance.
func NewEntry(hub int32, dist int64) Entry {
	var r Entry
	r.Set(hub, dist)
	return r
}

// Set is NewEntry in place, for inner loops.
func (r *Entry) Set(hub int32, dist int64) {
	r.Hub = hub
	binary.LittleEndian.PutUint64(r.dist[:], uint64(dist))
}

// Dist returns the distance to the hub.
func (r *Entry) Dist() int64 { return int64(binary.LittleEndian.Uint64(r.dist[:])) }

// A Label lists entries by rising hub.
type Label []Entry

// A Labelling is the labelled nodes, by falling importance. A node's position in it
// is its rank, and hubs are named by their ranks.
type Labelling struct {
	Nodes  []graph.NodeID
	Labels []Label
}

// Options are the choices of a labelling.
type Options struct {
	// Budget is the most entries that the labels may hold together.
	Budget  int64
	Threads int
	// Progress is told, from any thread, of more work done in a phase, and its total.
	Progress func(phase string, more, total int)
}

// Build returns the labels that fit the budget. They are the same on any number of threads.
func Build(ctx context.Context, h *hierarchy.Hierarchy, opt Options) (*Labelling, error) {
	l, err := labelTop(ctx, h, opt)
	if err != nil || len(l.Nodes) < len(h.Top) {
		return l, err
	}
	return l, l.labelBelow(ctx, h, opt)
}

func countEntries(labels []Label) int64 {
	var count int64
	for _, label := range labels {
		count += int64(len(label))
	}
	return count
}

// spend keeps, of the nodes from the given rank on, the first whose labels fit the
// budget. It returns what is left of that, and whether all fitted.
func (l *Labelling) spend(budget int64, rank int) (left int64, all bool) {
	for ; rank < len(l.Nodes); rank++ {
		if budget -= int64(len(l.Labels[rank])); budget < 0 {
			clear(l.Labels[rank:])
			l.Nodes, l.Labels = l.Nodes[:rank], l.Labels[:rank]
			return 0, false
		}
	}
	return budget, true
}

// covered reports whether a hub of the label gives a way no longer than dist, from
// the node whose distances toHub holds. It tries the least important hubs first,
// which lie nearest and succeed most often.
func covered(label Label, toHub []int64, dist int64) bool {
	for i := len(label) - 1; i >= 0; i-- {
		if toHub[label[i].Hub]+label[i].Dist() <= dist {
			return true
		}
	}
	return false
}
