package labels

import "l1sp/internal/graph"

// A visit is what a climb knows of a node, for each of its two ends.
type visit struct {
	node
	id    graph.NodeID
	slot  uint32 // in visitTable.slots
	cost  [2]int64
	by    [2]way
	taken [2]bool
	// bettered says that no shortest path needs to climb to the node.
	bettered bool
}

// A way is the last step to a node: from a visit, by the arc at a word. The visit is -1
// for a gateway.
type way struct {
	visit int32
	word  uint32
}

// A visitTable finds visits by node. It is a hash table with linear probing, written out
// because a map would take most of a climb's time.
type visitTable struct {
	all   []visit
	slots []visitSlot // a power of two of them, at most a quarter in use
}

type visitSlot struct {
	id   graph.NodeID
	mark int32 // one more than the position in all, or 0 for an empty slot
}

func (t *visitTable) clear() {
	for i := range t.all {
		t.slots[t.all[i].slot].mark = 0
	}
	t.all = t.all[:0]
}

// slotOf returns the slot of a node, or the empty one that it would get.
func (t *visitTable) slotOf(v graph.NodeID) uint32 {
	const golden = 0x9e3779b97f4a7c15
	mask := uint32(len(t.slots) - 1)
	slot := uint32(uint64(v)*golden>>32) & mask
	for t.slots[slot].mark != 0 && t.slots[slot].id != v {
		slot = (slot + 1) & mask
	}
	return slot
}

// find returns the visit of a node, or nil. The table must not be empty.
func (t *visitTable) find(v graph.NodeID) *visit {
	if mark := t.slots[t.slotOf(v)].mark; mark != 0 {
		return &t.all[mark-1]
	}
	return nil
}

// enter returns the position of a node's visit, which it adds if need be.
func (t *visitTable) enter(v graph.NodeID, n *node) int32 {
	if 4*len(t.all) >= len(t.slots) {
		t.grow()
	}
	slot := t.slotOf(v)
	if t.slots[slot].mark == 0 {
		t.all = append(t.all, visit{node: *n, id: v, slot: slot, cost: [2]int64{graph.Far, graph.Far}})
		t.slots[slot] = visitSlot{v, int32(len(t.all))}
	}
	return t.slots[slot].mark - 1
}

func (t *visitTable) grow() {
	const fewest = 1024
	t.slots = make([]visitSlot, max(2*len(t.slots), fewest))
	for i := range t.all {
		at := &t.all[i]
		at.slot = t.slotOf(at.id)
		t.slots[at.slot] = visitSlot{at.id, int32(i + 1)}
	}
}
