package route

import (
	"math/bits"

	"l1sp/internal/graph"
)

// A move leads from a node of G to one on another junction, by an edge or by a shortcut.
type move struct {
	graph.Step
	to graph.NodeID
}

// A moveCache remembers the legs of moves. Shortest paths share their moves, and one load
// here spares the splitting of a shortcut and, for each of its edges, the loads of two
// junctions, their windows and a passage. It serves one goroutine, and changes no result.
type moveCache struct {
	// slots is indexed by a hash of the move. One that is not in use leads from a node to itself.
	slots []knownMove
	// legs never grows beyond its capacity: the cache then starts afresh.
	legs []leg
}

// A knownMove is a move whose legs are those from first up to, but without, end in some list.
type knownMove struct {
	move
	first, end int32
}

// reserve makes the cache for a G of so many nodes, or a token one if memory is short.
func (c *moveCache) reserve(nodes int, short *shortage) {
	const slotsPerNode, mostSlots = 8, 1 << 19
	c.slots = reserve[knownMove](1, min(slotsPerNode*nodes, mostSlots), short)
	c.legs = reserve[leg](1, len(c.slots), short)[:0]
}

// slot returns the only place in which the cache may hold a move.
func (c *moveCache) slot(m move) *knownMove {
	return &c.slots[scatter(uint64(m.Node)<<32|uint64(m.to), len(c.slots))]
}

// find returns the legs of a move, if the cache has them.
func (c *moveCache) find(m move) (legs []leg, found bool) {
	known := c.slot(m)
	if known.move != m {
		return nil, false
	}
	return c.legs[known.first:known.end], true
}

// add remembers moves whose legs all lie in legs[first:], which they then share.
func (c *moveCache) add(moves []knownMove, legs []leg, first int) {
	needed := len(legs) - first
	if needed > cap(c.legs) {
		return
	}
	if len(c.legs)+needed > cap(c.legs) {
		clear(c.slots)
		c.legs = c.legs[:0]
	}
	shift := int32(len(c.legs) - first)
	c.legs = append(c.legs, legs[first:]...)
	for _, m := range moves {
		*c.slot(m.move) = knownMove{m.move, m.first + shift, m.end + shift}
	}
}

// scatter hashes a key to a number below n.
func scatter(key uint64, n int) uint64 {
	const golden = 0x9e3779b97f4a7c15 // 2^64 over the golden ratio
	place, _ := bits.Mul64((key^key>>29)*golden, uint64(n))
	return place
}
