package space

import (
	"cmp"
	"slices"
)

// A span is a trapezoid with the positions of its walls in index.Slabs.X.
type span struct {
	trap        TrapID
	left, right int32
}

// buildSlabs returns the segment tree over a space.
func buildSlabs(space *Space) Slabs {
	var s Slabs
	for _, w := range space.Walls {
		s.X = append(s.X, w.X)
	}
	slices.Sort(s.X)
	s.X = slices.Compact(s.X)
	spans := make([]span, len(space.Parent))
	for t := range TrapID(len(spans)) {
		left, right := space.Sides(t)
		l, _ := slices.BinarySearch(s.X, left.X)
		r, _ := slices.BinarySearch(s.X, right.X)
		spans[t] = span{t, int32(l), int32(r)}
	}
	// descend lists a node between its subtrees, which is the order of their numbers.
	var descend func(lo, hi int32, overlapping []span)
	descend = func(lo, hi int32, overlapping []span) {
		middle := (lo + hi) / 2
		var own []TrapID
		var left, right []span
		for _, sp := range overlapping {
			if sp.left <= lo && sp.right >= hi {
				own = append(own, sp.trap)
				continue
			}
			if sp.left < middle {
				left = append(left, sp)
			}
			if sp.right > middle {
				right = append(right, sp)
			}
		}
		if hi > lo+1 {
			descend(lo, middle, left)
		}
		s.First = append(s.First, int32(len(s.Traps)))
		s.Traps = appendFromBottom(s.Traps, space, own, float64(s.X[lo]+s.X[hi])/2)
		if hi > lo+1 {
			descend(middle, hi, right)
		}
	}
	descend(0, int32(len(s.X)-1), spans)
	s.First = append(s.First, int32(len(s.Traps)))
	return s
}

// appendFromBottom appends the trapezoids in the order in which the line at x meets them.
func appendFromBottom(dst []TrapID, space *Space, traps []TrapID, x float64) []TrapID {
	type met struct {
		trap   TrapID
		height float64
	}
	order := make([]met, len(traps))
	for i, t := range traps {
		left, right := space.Sides(t)
		floor, ceiling := Heights(left, right, x)
		order[i] = met{t, floor + ceiling}
	}
	slices.SortFunc(order, func(a, b met) int { return cmp.Or(cmp.Compare(a.height, b.height), cmp.Compare(a.trap, b.trap)) })
	for _, m := range order {
		dst = append(dst, m.trap)
	}
	return dst
}
