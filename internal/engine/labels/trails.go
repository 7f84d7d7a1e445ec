package labels

import (
	"math/bits"

	"l1sp/internal/graph"
	"l1sp/internal/memory"
	"l1sp/internal/prefetch"
)

// A trailCache remembers trails: the steps from a node up to a hub. The halves of different
// paths soon run into one trail, and one load here then spares six for each step that is
// left. It serves one goroutine, and changes no result. Its zero value remembers nothing.
type trailCache struct {
	// slots is indexed by a hash of the node and the hub. Their number is a power of two.
	slots []trail
	// steps never grows beyond its capacity: the cache then starts afresh.
	steps []step
}

// A trail is the steps from first up to, but without, end. An unused one has none.
type trail struct {
	node       graph.NodeID
	hub        int32
	first, end int32
}

// reserve makes the cache for so many labels, unless memory is short.
func (c *trailCache) reserve(labels int) {
	const slotsPerLabel, mostSlots, stepsPerSlot, bytesPerSlot = 8, 1 << 17, 4, 48
	slots := min(1<<bits.Len(uint(slotsPerLabel*labels)), mostSlots)
	if memory.Check(int64(bytesPerSlot*slots)) == nil {
		c.slots, c.steps = memory.Scattered[trail](slots), memory.Scattered[step](stepsPerSlot * slots)[:0]
	}
}

// slot returns the only place in which the cache may hold a trail.
func (c *trailCache) slot(v graph.NodeID, hub int32) *trail {
	const golden = 0x9e3779b97f4a7c15 // 2^64 over the golden ratio
	return &c.slots[(uint64(hub)<<32|uint64(v))*golden>>40&uint64(len(c.slots)-1)]
}

// expect starts fetching what find will read.
func (c *trailCache) expect(v graph.NodeID, hub int32) {
	if c.slots != nil {
		prefetch.Value(c.slot(v, hub))
	}
}

// find returns the steps from a node, itself included, or none. They are valid until add.
func (c *trailCache) find(v graph.NodeID, hub int32) []step {
	if c.slots == nil {
		return nil
	}
	if t := c.slot(v, hub); t.node == v && t.hub == hub {
		return c.steps[t.first:t.end]
	}
	return nil
}

// add remembers the trails from the first n of some steps, which end at a hub.
func (c *trailCache) add(steps []step, n int, hub int32) {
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
		*c.slot(at.node, hub) = trail{at.node, hub, int32(first + i), int32(len(c.steps))}
	}
}
