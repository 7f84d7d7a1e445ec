package many

import "l1sp/internal/groups"

// slotLists holds a list of entries for each slot of G. Where the entries are few, only the slots
// that they pass take time and memory.
type slotLists struct {
	lists groups.Set[int32]
	// keys is nil if each slot is its own key in lists. Otherwise key 0 has the empty list.
	keys map[int]int
}

// newSlotLists calls fill, which must add the same each time, two or three times.
func newSlotLists(slots, entries int, fill func(add func(slot int, entry int32))) slotLists {
	// A map takes as long for the stops of one entry as an array for so many slots.
	const slotsPerEntry = 256
	if slots <= slotsPerEntry*entries {
		return slotLists{lists: groups.New(slots, fill)}
	}
	keys := map[int]int{}
	fill(func(slot int, _ int32) {
		if keys[slot] == 0 {
			key := len(keys) + 1
			keys[slot] = key
		}
	})
	lists := groups.New(len(keys)+1, func(add func(int, int32)) {
		fill(func(slot int, entry int32) { add(keys[slot], entry) })
	})
	return slotLists{lists, keys}
}

// Of returns the list of a slot.
func (l *slotLists) Of(slot int) []int32 {
	if l.keys != nil {
		slot = l.keys[slot]
	}
	return l.lists.Of(slot)
}
