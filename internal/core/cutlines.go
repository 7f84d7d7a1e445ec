package core

import (
	"slices"
	"sort"
)

// A cutLineTree is the paper's (section 2): a search tree over the junctions' x in
// which each cut-line halves the core vertices of its range.
type cutLineTree struct {
	x      []int64 // distinct, rising
	before []int   // before[i] is the weight of x[:i]
}

// newCutLineTree takes the x of each junction, in order, and its vertices.
func newCutLineTree(x []int64, vertices [][]int64) *cutLineTree {
	t := &cutLineTree{before: []int{0}}
	for j := range x {
		if j == 0 || x[j] != x[j-1] {
			t.x, t.before = append(t.x, x[j]), append(t.before, t.before[len(t.x)])
		}
		t.before[len(t.x)] += 1 + len(vertices[j])
	}
	return t
}

// highest returns the cut-line nearest the root among those from left to right,
// both of which are cut-lines, and its depth.
func (t *cutLineTree) highest(left, right int64) (x int64, depth int32) {
	first, _ := slices.BinarySearch(t.x, left)
	last, _ := slices.BinarySearch(t.x, right)
	for lo, hi := 0, len(t.x); ; depth++ {
		half := (t.before[lo] + t.before[hi]) / 2
		median := lo + sort.SearchInts(t.before[lo+1:hi+1], half+1)
		switch {
		case median < first:
			lo = median + 1
		case median > last:
			hi = median
		default:
			return t.x[median], depth
		}
	}
}

func (t *cutLineTree) depthOf(x int64) int32 {
	_, depth := t.highest(x, x)
	return depth
}
