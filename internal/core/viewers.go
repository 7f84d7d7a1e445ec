package core

import (
	"l1sp/internal/space"
)

// Viewers takes a set of bits for each cut-line. It returns, by slot, the union of those of all
// cut-lines from which a sight line may pass the slot. The core must be unpacked.
func (s *Slots) Viewers(setOf func(space.CutLineID) int64) ([]int64, error) {
	if err := s.unpack(); err != nil {
		return nil, err
	}
	viewers, carried := make([]int64, len(s.All)), make([]int64, len(s.All))
	for side := range space.Side(2) {
		clear(carried)
		for j := range cutLinesTowards(len(s.x), side) {
			for id := s.nodeSet.firstSlot(j); id < s.nodeSet.firstSlot(j+1); id++ {
				set := carried[id] | setOf(j)
				viewers[id] |= set
				s.carry(carried, &s.All[id], side, set)
			}
		}
	}
	return viewers, nil
}

// carry adds a set to those of the slots that the sight lines of one slot pass next.
func (s *Slots) carry(sets []int64, from *Slot, side space.Side, set int64) {
	if from.onward[side] < 0 {
		return
	}
	next := s.Find(from.onward[side], from.Bottom+1)
	for ; s.All[next].Top < from.Top; next++ {
		sets[next] |= set
	}
	sets[next] |= set
}
