package labels

import (
	"math/bits"

	"l1sp/internal/graph"
)

// An ascentCache remembers the steps from nodes towards hubs. Near their hubs, many paths
// take the same, and one load here spares those of a label, its exits and a node's arcs.
// It serves one goroutine, and changes no result.
type ascentCache []knownStep

type knownStep struct {
	key  uint64 // 0 if the place is not in use
	next step
}

func newAscentCache(labels int) ascentCache {
	const ascentsPerLabel, mostAscents = 2, 1 << 17
	return make(ascentCache, min(ascentsPerLabel*labels+1, mostAscents))
}

// slot returns the only place in which the cache may hold the step from a node towards a
// hub, and the key that it has there.
func (c ascentCache) slot(v graph.NodeID, hub int32) (*knownStep, uint64) {
	const golden = 0x9e3779b97f4a7c15 // 2^64 over the golden ratio
	key := uint64(hub+1)<<32 | uint64(v)
	place, _ := bits.Mul64(key*golden, uint64(len(c)))
	return &c[place], key
}

func (c ascentCache) add(v graph.NodeID, hub int32, next step) {
	slot, key := c.slot(v, hub)
	*slot = knownStep{key, next}
}

// extend lengthens a half by the steps towards a hub that the cache knows.
func (c ascentCache) extend(half []step, hub int32) []step {
	// Only in a damaged index can the steps go round.
	for range c {
		slot, key := c.slot(half[len(half)-1].node, hub)
		if slot.key != key {
			break
		}
		half = append(half, slot.next)
	}
	return half
}
