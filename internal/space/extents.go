package space

import (
	"cmp"
	"math"
	"slices"
)

// extents is an interval tree over the trapezoids in a slab that is narrower than the tolerance.
// Walls that are nearly in line can cut such a slab into thousands of leaves, all within the
// tolerance of a point's x, so there only the height tells which trapezoids are near.
//
// They are in the order of lo. The middle of any part is the root of that part's tree.
type extents []extent

// An extent holds the heights between which a trapezoid lies within the slab.
type extent struct {
	lo, hi float64
	// highest is the greatest hi in the tree under this extent.
	highest float64
	trap    TrapID
}

// newExtents returns those of the trapezoids that the nodes below a slab's own list. It is never nil.
func (s *Space) newExtents(at slab) extents {
	var traps []TrapID
	var gatherBelow func(slab)
	gatherBelow = func(parent slab) {
		for _, half := range parent.halves() {
			traps = append(traps, s.segmentTree.list(half.lo, half.hi)...)
			if half.hi > half.lo+1 {
				gatherBelow(half)
			}
		}
	}
	gatherBelow(at)
	slices.Sort(traps)
	all := extents{}
	for _, t := range slices.Compact(traps) {
		s.Need(t)
		left, right := s.Sides(t)
		floor0, ceiling0 := Heights(left, right, float64(max(left.X, s.segmentTree.x[at.lo])))
		floor1, ceiling1 := Heights(left, right, float64(min(right.X, s.segmentTree.x[at.hi])))
		all = append(all, extent{lo: min(floor0, floor1), hi: max(ceiling0, ceiling1), trap: t})
	}
	slices.SortFunc(all, func(a, b extent) int { return cmp.Compare(a.lo, b.lo) })
	all.noteHighest()
	return all
}

// noteHighest sets each highest, and returns that of the root.
func (e extents) noteHighest() float64 {
	if len(e) == 0 {
		return math.Inf(-1)
	}
	middle := len(e) / 2
	e[middle].highest = max(e[middle].hi, e[:middle].noteHighest(), e[middle+1:].noteHighest())
	return e[middle].highest
}

// tryExtents tries the trapezoids that come within the radius of the point's height.
func (l *Locator) tryExtents(e extents) {
	const rounding = 2
	lo, hi := l.y-l.radius-rounding, l.y+l.radius+rounding
	for ; len(e) > 0; e = e[len(e)/2+1:] {
		root := &e[len(e)/2]
		if l.Steps++; root.highest < lo {
			return
		}
		l.tryExtents(e[:len(e)/2])
		if l.Steps++; root.lo > hi {
			return
		}
		if l.Steps++; root.hi >= lo {
			l.try(root.trap)
		}
	}
}
