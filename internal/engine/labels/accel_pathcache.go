package labels

import (
	"math/bits"
	"slices"

	"l1sp/internal/accel"
	"l1sp/internal/graph"
	"l1sp/internal/memory"
	"l1sp/internal/prefetch"
)

// A hubPathCache is accel.HubPathCache. It remembers the steps from nodes up to hubs. The halves
// of different paths soon run together, and one load here then spares six for each step that is
// left. The steps from a node to a hub depend on the index alone, so it changes no walk. It serves
// one goroutine.
type hubPathCache struct {
	// slots is indexed by a hash of the node and the hub. Their number is a power of two.
	slots []cachedPath
	// steps never grows beyond its capacity: the cache then starts afresh.
	steps []step
}

// A cachedPath is the steps from first up to, but without, end. An unused one has none.
type cachedPath struct {
	node       graph.NodeID
	hub        int32
	first, end int32
}

// hubPathBreakEven is in walks. Fewer share too little to repay the cache's memory.
const hubPathBreakEven = 256

// addHubPathCache returns the cache of one walker.
func (e *Engine) addHubPathCache() *accel.Accelerator[hubPathCache] {
	return accel.Add(e.core.Accelerators.Local(), accel.HubPathCache, hubPathBreakEven, func() *hubPathCache {
		const slotsPerLabel, mostSlots, stepsPerSlot, bytesPerSlot = 8, 1 << 17, 4, 48
		slots := min(1<<bits.Len(uint(slotsPerLabel*e.labels.count())), mostSlots)
		if memory.Check(int64(bytesPerSlot*slots)) != nil {
			return nil
		}
		return &hubPathCache{slots: memory.Scattered[cachedPath](slots), steps: memory.Scattered[step](stepsPerSlot * slots)[:0]}
	})
}

// slot returns the only place in which the cache may hold the path from a node to a hub.
func (c *hubPathCache) slot(v graph.NodeID, hub int32) *cachedPath {
	return &c.slots[(uint64(hub)<<32|uint64(v))*golden>>40&uint64(len(c.slots)-1)]
}

// dropKnown sets halfPath.cached, and returns, in place, the halves for which that is empty.
func (c *hubPathCache) dropKnown(rising []*halfPath) []*halfPath {
	for _, h := range rising {
		prefetch.Value(c.slot(h.at, h.hub))
	}
	return slices.DeleteFunc(rising, func(h *halfPath) bool {
		h.cached = nil
		if p := c.slot(h.at, h.hub); p.node == h.at && p.hub == h.hub && p.first < p.end {
			h.cached = c.steps[p.first:p.end]
			prefetch.Value(&h.cached[0])
		}
		return h.cached != nil
	})
}

// complete gives each half its cached steps, and only then remembers the others, which may
// overwrite those.
func (c *hubPathCache) complete(halves []*halfPath) {
	for _, h := range halves {
		if h.cached != nil {
			h.steps = append(h.steps, h.cached[1:]...)
		}
	}
	for _, h := range halves {
		labelled := h.steps[h.firstLabelled:]
		c.add(labelled, len(labelled)-len(h.cached), h.hub)
	}
}

// add remembers the paths from the first n of some steps, which end at a hub.
func (c *hubPathCache) add(steps []step, n int, hub int32) {
	if n == 0 || len(steps) > cap(c.steps) {
		return
	}
	if len(c.steps)+len(steps) > cap(c.steps) {
		clear(c.slots)
		c.steps = c.steps[:0]
	}
	first := len(c.steps)
	c.steps = append(c.steps, steps...)
	for i, at := range steps[:n] {
		*c.slot(at.node, hub) = cachedPath{at.node, hub, int32(first + i), int32(len(c.steps))}
	}
}
