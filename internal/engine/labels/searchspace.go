package labels

import (
	"slices"

	"l1sp/internal/graph"
)

// A searchSpace is the nodes that an upward search has reached. It finds them by a hash table
// with linear probing, written out because a map would take most of the search's time.
type searchSpace struct {
	nodes []reachedNode
	slots []hashSlot // a power of two of them, at most a quarter in use
}

// A reachedNode is what an upward search knows of a node, for each of its two sides.
type reachedNode struct {
	node
	id      graph.NodeID
	slot    uint32 // in searchSpace.slots
	cost    [2]int64
	parent  [2]parent
	settled [2]bool
	// stalled says that no shortest path needs to rise to the node.
	stalled bool
}

// A parent is the last step to a node: from a position in the search space, by the arc at a
// word. The position is -1 for a gateway.
type parent struct {
	position int32
	word     uint32
}

type hashSlot struct {
	id   graph.NodeID
	mark int32 // one more than the position in searchSpace.nodes, or 0 for an empty slot
}

// golden is 2^64 over the golden ratio, the multiplier of Fibonacci hashing.
const golden = 0x9e3779b97f4a7c15

func (s *searchSpace) clear() {
	for i := range s.nodes {
		s.slots[s.nodes[i].slot].mark = 0
	}
	s.nodes = s.nodes[:0]
}

// slotOf returns the slot of a node, or the empty one that it would get.
func (s *searchSpace) slotOf(v graph.NodeID) uint32 {
	mask := uint32(len(s.slots) - 1)
	slot := uint32(uint64(v)*golden>>32) & mask
	for s.slots[slot].mark != 0 && s.slots[slot].id != v {
		slot = (slot + 1) & mask
	}
	return slot
}

// find returns a node if it has been reached, and else nil. The space must not be empty.
func (s *searchSpace) find(v graph.NodeID) *reachedNode {
	if mark := s.slots[s.slotOf(v)].mark; mark != 0 {
		return &s.nodes[mark-1]
	}
	return nil
}

// withLabel returns the position of the node that has a label, or -1.
func (s *searchSpace) withLabel(label int32) int32 {
	return int32(slices.IndexFunc(s.nodes, func(n reachedNode) bool { return n.label() == label }))
}

// enter returns the position of a node, which it adds if need be.
func (s *searchSpace) enter(v graph.NodeID, n *node) int32 {
	if 4*len(s.nodes) >= len(s.slots) {
		s.grow()
	}
	slot := s.slotOf(v)
	if s.slots[slot].mark == 0 {
		s.nodes = append(s.nodes, reachedNode{node: *n, id: v, slot: slot, cost: [2]int64{graph.Far, graph.Far}})
		s.slots[slot] = hashSlot{v, int32(len(s.nodes))}
	}
	return s.slots[slot].mark - 1
}

func (s *searchSpace) grow() {
	const fewest = 1024
	s.slots = make([]hashSlot, max(2*len(s.slots), fewest))
	for i := range s.nodes {
		at := &s.nodes[i]
		at.slot = s.slotOf(at.id)
		s.slots[at.slot] = hashSlot{at.id, int32(i + 1)}
	}
}
