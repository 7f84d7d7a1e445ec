package core

import (
	"math"
	"slices"

	"l1sp/internal/accel"
	"l1sp/internal/memory"
	"l1sp/internal/space"
)

// A cascade takes a sight line from one stop to the next, so that all its stops together
// cost O(log n). It stands for the paper's fractional cascading (Wang, section 2).
//
// Both ends of a slot are nodes of the cut-line onward too, so the slot's sight lines arrive in a
// run of slots there: its *fan*. A slot's *weight* is the number of slots in which its sight
// lines end: 1 if it leads nowhere, and else the sum over its fan.
//
//	*- - - - - - -*- - - - - -*
//	|             |  1        |
//	|  4          *- - - - - -*       weights, looking right
//	|             |           *
//	|             |  3        *
//	*- - - - - - -*- - - - - -*
//
// A fan's search tree halves weights, not slots (Gilbert and Moore, 1959). From a slot of weight W
// it reaches one of weight w in at most log2(W/w) + 3 comparisons. Along a sight line those
// logarithms add up to that of the first weight, which is at most the number of heights plus one.
type cascade struct {
	fans [2][]fan // by side and slot
	// splits holds each search tree in pre-order. A split is the last slot of its lower part.
	splits []SlotID
}

// A fan is a run of slots from first, whose search tree starts at splits[tree]. One of up to
// shortFan slots has no tree, and holds minus its length there.
type fan struct{ first, tree int32 }

// shortFan slots are halved in three comparisons.
const shortFan = 8

// addCascade lets the cascade be made once searches have often found the rulers crowded. set is
// nil for slots that belong to no index.
func (s *Slots) addCascade(set *accel.Set) {
	const searchesPerSlot = 4
	s.cascade = accel.AddPreprocessing(set, searchesPerSlot*len(s.All), s.newCascade)
}

// newCascade takes a pass over all slots. It returns nil if memory is short, or the index is damaged.
func (s *Slots) newCascade() *cascade {
	const bytesPerSlot = 28
	if s.unpack() != nil || memory.Check(bytesPerSlot*int64(len(s.All))) != nil {
		return nil
	}
	c := new(cascade)
	// A node is in the fans of at most one cut-line on each side and level.
	mostSplits := min(4*mostLevels*int64(len(s.All)), math.MaxInt32/2)
	weights := make([]uint32, len(s.All))
	var middles []float64
	for side := range space.Side(2) {
		c.fans[side] = make([]fan, len(s.All))
		for j := range cutLinesTowards(len(s.x), 1-side) {
			for id, last := s.slotsOf(j); id <= last; id++ {
				slot := &s.All[id]
				if weights[id] = 1; slot.onward[side] < 0 {
					continue
				}
				next, top := s.slotsOf(slot.onward[side])
				first, _ := s.search(next, top, slot.Bottom+1)
				total := 0.0
				middles = middles[:0]
				for next = first; next == first || next <= top && s.All[next].Bottom < slot.Top; next++ {
					weight := float64(max(weights[next], 1))
					middles = append(middles, total+weight/2)
					total += weight
				}
				weights[id] = uint32(min(total, math.MaxUint32))
				if c.fans[side][id] = c.newFan(first, middles, total); int64(len(c.splits)) > mostSplits {
					return nil
				}
			}
		}
	}
	return c
}

// newFan returns the fan of the slots from first. Their weights, laid end to end up to total,
// have the given middles. A tree is preceded by the fan's last slot.
func (c *cascade) newFan(first SlotID, middles []float64, total float64) fan {
	if len(middles) <= shortFan {
		return fan{first, -int32(len(middles))}
	}
	c.splits = append(c.splits, first+SlotID(len(middles))-1)
	f := fan{first, int32(len(c.splits))}
	c.appendTree(first, middles, 0, total)
	return f
}

// appendTree appends the search tree over the slots from first, whose middles lie from lo up to hi.
func (c *cascade) appendTree(first SlotID, middles []float64, lo, hi float64) {
	if len(middles) < 2 {
		return
	}
	half := (lo + hi) / 2
	lower, _ := slices.BinarySearch(middles, half)
	if 0 < lower && lower < len(middles) {
		c.splits = append(c.splits, first+SlotID(lower)-1)
	}
	c.appendTree(first, middles[:lower], lo, half)
	c.appendTree(first+SlotID(lower), middles[lower:], half, hi)
}

// onward returns the slot that the sight line at height y reaches next, from a slot to one side,
// and the steps that this took.
func (c *cascade) onward(s *Slots, from SlotID, side space.Side, y int64) (slot SlotID, steps int) {
	f := c.fans[side][from]
	if f.tree < 0 {
		slot, steps = s.search(f.first, f.first-f.tree-1, y)
		return slot, steps + 1
	}
	lo, hi, node := f.first, c.splits[f.tree-1], f.tree
	for steps = 2; lo < hi; steps++ {
		split := c.splits[node]
		node++
		if s.All[split].Top < y {
			node += split - lo // the lower part's tree
			lo = split + 1
		} else {
			hi = split
		}
	}
	return lo, steps
}
