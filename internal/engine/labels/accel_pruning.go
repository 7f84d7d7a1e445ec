package labels

import (
	"slices"

	"l1sp/internal/accel"
	"l1sp/internal/core"
	"l1sp/internal/engine/labels/hubs"
	"l1sp/internal/graph"
	"l1sp/internal/vector"
)

// A hubPruner is accel.HubPruning. It shortens the merged labels of one matrix: a point does not
// need a hub that it reaches as soon by way of a more important one. To ask that pays only for
// popular hubs, which many targets have.
type hubPruner struct {
	// popular holds, by hub, one more than its position in near, or 0.
	popular []int32
	near    []nearHubs
}

// nearHubs are the nearest other hubs in a hub's own label. Where there are too few, the rest are Far.
type nearHubs struct {
	hub  [numNearHubs]int32
	dist [numNearHubs]int64
}

const (
	numNearHubs = 12
	// A hub that so many targets have is popular.
	popularCount = 160
	// So many targets are asked to tell which hubs are.
	sampledTargets = 64
	// pruningBreakEven is in targets.
	pruningBreakEven = 2 * popularCount
)

// prunerFor returns the pruner for targets with the given gateways, or nil.
func prunerFor(m *merger, gateways [][]core.Gateway) *hubPruner {
	create := func() *hubPruner { return newHubPruner(m, gateways) }
	return accel.Add(m.core.Accelerators.Local(), accel.HubPruning, pruningBreakEven, create).For(len(gateways))
}

// newHubPruner returns nil if the index does not tell the hubs' own labels.
func newHubPruner(m *merger, gateways [][]core.Gateway) *hubPruner {
	if m.hierarchy == nil || m.ownLabels.loader.All() != nil {
		return nil
	}
	counts := make([]int32, m.labels.count())
	for i := range sampledTargets {
		for _, entry := range m.merge(gateways[i*len(gateways)/sampledTargets], true, nil) {
			if entry.Hub >= 0 {
				counts[entry.Hub]++
			}
		}
	}
	p := &hubPruner{popular: counts}
	for hub, count := range counts {
		if count == 0 {
			continue
		}
		p.popular[hub] = 0
		if int(count)*len(gateways) >= popularCount*sampledTargets {
			p.near = append(p.near, nearHubsOf(int32(hub), m.labels.of(m.ownLabels.byHub[hub])))
			p.popular[hub] = int32(len(p.near))
		}
	}
	return p
}

func nearHubsOf(hub int32, own hubs.Label) (near nearHubs) {
	vector.Fill(near.dist[:], graph.Far)
	for _, entry := range own {
		if entry.Hub == hub || entry.Dist() >= near.dist[numNearHubs-1] {
			continue
		}
		at, _ := slices.BinarySearch(near.dist[:], entry.Dist())
		copy(near.hub[at+1:], near.hub[at:])
		copy(near.dist[at+1:], near.dist[at:])
		near.hub[at], near.dist[at] = entry.Hub, entry.Dist()
	}
	return near
}

// prune drops, in place, the entries that a point does not need. byHub holds the same distances
// as the label, and positions has room for as many numbers.
func (p *hubPruner) prune(label hubs.Label, byHub *hubTable, positions []int32) hubs.Label {
	table, n := byHub.lessFar, 0
	for i := range label {
		positions[n] = int32(i)
		n += int(vector.Bit(p.popular[label[i].Hub] != 0))
	}
	for _, i := range positions[:n] {
		hub := label[i].Hub
		needless := p.near[p.popular[hub]-1].least(table) <= table[hub]
		// A negative hub marks the entry for the next loop.
		label[i].Hub = hub | -int32(vector.Bit(needless))
	}
	n = 0
	for i := range label {
		entry := label[i]
		label[n] = entry
		n += int(vector.Bit(entry.Hub >= 0))
	}
	return label[:n]
}

// least returns the distance to the hub by way of a near one, as hubTable.lessFar holds distances.
func (near *nearHubs) least(table []int64) int64 {
	var least int64
	for i := 0; i < numNearHubs; i += 4 {
		hub, dist := (*[4]int32)(near.hub[i:]), (*[4]int64)(near.dist[i:])
		least = min(least, min(table[hub[0]]+dist[0], table[hub[1]]+dist[1]), min(table[hub[2]]+dist[2], table[hub[3]]+dist[3]))
	}
	return least
}
