package labels

import (
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine/labels/hubs"
	"l1sp/internal/graph"
	"l1sp/internal/vector"
)

// A thinner shortens the merged labels of a matrix. A point does not need a hub that it
// reaches as soon by way of a more important one. To ask that pays only for popular hubs,
// which many targets have. The zero value knows none.
type thinner struct {
	// popular holds, by hub, one more than the position of its relays, or 0.
	popular []int32
	relays  []relays
}

// relays are the nearest other hubs in a hub's own label. Where there are too few, the rest are Far.
type relays struct {
	hub  [numRelays]int32
	dist [numRelays]int64
}

const (
	numRelays = 12
	// A hub that so many targets have is popular.
	popularCount = 160
	// So many targets are asked to tell which hubs are.
	sampledTargets = 64
)

// choose finds the popular hubs among targets with the given gateways.
func (t *thinner) choose(m *merger, gateways [][]core.Gateway) error {
	if m.owners == nil || len(gateways) < 2*popularCount {
		return nil
	}
	owners, err := m.owners()
	if err != nil {
		return err
	}
	counts := make([]int32, len(owners))
	for i := range sampledTargets {
		for _, r := range m.merge(gateways[i*len(gateways)/sampledTargets], true, t) {
			if r.Hub >= 0 {
				counts[r.Hub]++
			}
		}
	}
	t.popular = counts
	for hub, count := range counts {
		if count == 0 {
			continue
		}
		t.popular[hub] = 0
		if int(count)*len(gateways) >= popularCount*sampledTargets {
			t.relays = append(t.relays, relaysOf(int32(hub), m.labels.of(owners[hub])))
			t.popular[hub] = int32(len(t.relays))
		}
	}
	return nil
}

func relaysOf(hub int32, own hubs.Label) (r relays) {
	vector.Fill(r.dist[:], graph.Far)
	for _, s := range own {
		if s.Hub == hub || s.Dist() >= r.dist[numRelays-1] {
			continue
		}
		at, _ := slices.BinarySearch(r.dist[:], s.Dist())
		copy(r.hub[at+1:], r.hub[at:])
		copy(r.dist[at+1:], r.dist[at:])
		r.hub[at], r.dist[at] = s.Hub, s.Dist()
	}
	return r
}

// least returns the distance to the hub by way of a relay, as a comparer's spread holds distances.
func (r *relays) least(spread []int64) int64 {
	var least int64
	for i := 0; i < numRelays; i += 4 {
		hub, dist := (*[4]int32)(r.hub[i:]), (*[4]int64)(r.dist[i:])
		least = min(least, min(spread[hub[0]]+dist[0], spread[hub[1]]+dist[1]), min(spread[hub[2]]+dist[2], spread[hub[3]]+dist[3]))
	}
	return least
}
