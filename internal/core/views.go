package core

import (
	"slices"
	"sort"

	"l1sp/internal/groups"
	"l1sp/internal/space"
)

// lists holds a list for each cut-line. They are cut from a few large arrays, since
// millions of small ones would keep the garbage collector busy.
type lists[T any] struct {
	of   [][]T
	free []T
}

func newLists[T any](cutLines int) lists[T] { return lists[T]{of: make([][]T, cutLines)} }

// set gives a cut-line a copy of the items.
func (l *lists[T]) set(j space.CutLineID, items []T) {
	const largest = 1 << 16
	if len(items) > len(l.free) {
		l.free = make([]T, max(len(items), min(4*len(l.of), largest)))
	}
	n := copy(l.free, items)
	l.of[j], l.free = l.free[:n:n], l.free[n:]
}

// A window is a range of heights from which a cut-line's sight lines to one side first
// meet the same cut-line of a level at least as high.
//
//	   j            a           b
//	hi +- - - - - - | - - - - - +
//	   |   window onto b        |
//	lo +- - - - - - | - - - - - +        a is of a lower level than j
//	   |            |###########
type window struct {
	lo, hi int64
	onto   space.CutLineID
}

// views lists the windows of each cut-line to one side. They rise and are disjoint.
type views struct {
	lists[window]
	side space.Side
}

// newViews goes against the sight lines, so that a cut-line can look through the
// windows of the lower ones before it.
func (s *Sketch) newViews(side space.Side, level []int32) *views {
	v := &views{lists: newLists[window](len(s.X)), side: side}
	bands := bandsBeside(len(s.X), s.Bands, side)
	var found []window
	var look func(own int32, w window)
	look = func(own int32, w window) {
		if level[w.onto] <= own {
			found = append(found, w)
			return
		}
		beyond := v.of[w.onto]
		first := sort.Search(len(beyond), func(i int) bool { return beyond[i].hi >= w.lo })
		for _, next := range beyond[first:] {
			if next.lo > w.hi {
				break
			}
			look(own, window{max(w.lo, next.lo), min(w.hi, next.hi), next.onto})
		}
	}
	for j := range cutLinesTowards(len(s.X), 1-side) {
		found = found[:0]
		for _, b := range bands.Of(int(j)) {
			look(level[j], window{b.Lo, b.Hi, b.Ends[side]})
		}
		v.set(j, found)
	}
	return v
}

// project returns the heights on each cut-line once the vertices have been handed on
// from window to window. They rise.
func (v *views) project(vertices *groups.Set[int64]) lists[int64] {
	heights := newLists[int64](len(v.of))
	// A parcel is some heights on their way to a cut-line. Those for one cut-line form a
	// chain, in which 0 is the end. The parcels that have arrived form another, for reuse.
	type parcel struct {
		heights []int64
		next    int32
	}
	parcels := make([]parcel, 1)
	waiting := make([]int32, len(v.of))
	var spare int32
	var ys []int64
	for j := range cutLinesTowards(len(v.of), v.side) {
		ys = append(ys[:0], vertices.Of(int(j))...)
		for waiting[j] != 0 {
			arrived := waiting[j]
			p := &parcels[arrived]
			ys = append(ys, p.heights...)
			waiting[j] = p.next
			p.next, spare = spare, arrived
		}
		slices.Sort(ys)
		heights.set(j, slices.Compact(ys))

		rest := heights.of[j]
		for _, w := range v.of[j] {
			first, _ := slices.BinarySearch(rest, w.lo)
			end, _ := slices.BinarySearch(rest, w.hi+1)
			if first < end {
				if spare == 0 {
					spare = int32(len(parcels))
					parcels = append(parcels, parcel{})
				}
				sent := spare
				spare = parcels[sent].next
				parcels[sent] = parcel{rest[first:end], waiting[w.onto]}
				waiting[w.onto] = sent
			}
			rest = rest[end:]
		}
	}
	return heights
}
