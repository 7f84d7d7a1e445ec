package labels

import (
	"slices"

	"l1sp/internal/engine/labels/hubs"
	"l1sp/internal/graph"
	"l1sp/internal/vector"
)

// A hubTable holds the distances from one query point to the hubs of its gateways.
type hubTable struct {
	// lessFar holds, by hub, the distance less Far. So an empty table is all zeros, and its
	// pages cost nothing until they are used.
	lessFar []int64
	// hubs lists each hub that has a distance, once.
	hubs []int32
}

func newHubTable(hubs int) hubTable { return hubTable{lessFar: make([]int64, hubs)} }

// distance returns that to a hub, or Far.
func (t *hubTable) distance(hub int32) int64 { return t.lessFar[hub] + graph.Far }

// add lowers the distances by the label of a gateway with a cost. Some processors hold a load
// back until the addresses of all stores before it are known, so it loads for four entries
// before it stores for any.
func (t *hubTable) add(label hubs.Label, cost int64) {
	n := len(t.hubs)
	table, listed := t.lessFar, slices.Grow(t.hubs, len(label))[:n+len(label)]
	cost -= graph.Far
	for ; len(label) >= 4; label = label[4:] {
		a, b, c, d := label[0].Hub, label[1].Hub, label[2].Hub, label[3].Hub
		oldA, oldB, oldC, oldD := table[a], table[b], table[c], table[d]
		table[a], table[b] = min(oldA, cost+label[0].Dist()), min(oldB, cost+label[1].Dist())
		table[c], table[d] = min(oldC, cost+label[2].Dist()), min(oldD, cost+label[3].Dist())
		n = listIfNew(listed, n, a, oldA)
		n = listIfNew(listed, n, b, oldB)
		n = listIfNew(listed, n, c, oldC)
		n = listIfNew(listed, n, d, oldD)
	}
	for i := range label {
		hub := label[i].Hub
		old := table[hub]
		table[hub] = min(old, cost+label[i].Dist())
		n = listIfNew(listed, n, hub, old)
	}
	t.hubs = listed[:n]
}

// listIfNew writes a hub at position n, and keeps it or not by counting: a branch would be a coin toss.
func listIfNew(listed []int32, n int, hub int32, old int64) int {
	listed[n] = hub
	return n + int(vector.Bit(old == 0))
}

// distanceTo returns the distance to the node of a label, or Far. Inlined, its loop would lose
// its registers to the caller.
//
//go:noinline
func (t *hubTable) distanceTo(label hubs.Label) int64 {
	table, least := t.lessFar, int64(0)
	for i := range label {
		entry := &label[i]
		least = min(least, table[entry.Hub]+entry.Dist())
	}
	return least + graph.Far
}

// firstHubAt returns the first hub by which the node of a label is so far away. There must be one.
func (t *hubTable) firstHubAt(label hubs.Label, length int64) int32 {
	i := 0
	for i < len(label)-1 && t.distance(label[i].Hub)+label[i].Dist() != length {
		i++
	}
	return label[i].Hub
}

func (t *hubTable) clear() {
	table := t.lessFar
	for _, hub := range t.hubs {
		table[hub] = 0
	}
	t.hubs = t.hubs[:0]
}
