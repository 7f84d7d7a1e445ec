package core

import "sort"

// A cutLineTree is the paper's (section 2): a search tree over the junctions' x in
// which each cut-line halves the core vertices of its range.
type cutLineTree struct {
	lines []cutLine // from the left
	root  cutLineID
	// lineOf gives the cut-line of each junction.
	lineOf []cutLineID
}

// A cutLineID is a position in cutLineTree.lines.
type cutLineID int32

type cutLine struct {
	x           int64
	left, right cutLineID // the children
	depth       int32
}

// newCutLineTree takes the x of each junction, in order, and the number of its vertices.
func newCutLineTree(x []int64, vertices func(junction int) int) *cutLineTree {
	t := &cutLineTree{lineOf: make([]cutLineID, len(x))}
	before := []int{0} // before[i] is the weight of lines[:i]
	for j := range x {
		if j == 0 || x[j] != x[j-1] {
			before = append(before, before[len(t.lines)])
			t.lines = append(t.lines, cutLine{x: x[j]})
		}
		t.lineOf[j] = cutLineID(len(t.lines) - 1)
		before[len(t.lines)] += 1 + vertices(j)
	}
	var subtree func(lo, hi int, depth int32) cutLineID
	subtree = func(lo, hi int, depth int32) cutLineID {
		if lo == hi {
			return -1
		}
		half := (before[lo] + before[hi]) / 2
		median := lo + sort.SearchInts(before[lo+1:hi+1], half+1)
		line := &t.lines[median]
		line.depth = depth
		line.left = subtree(lo, median, depth+1)
		line.right = subtree(median+1, hi, depth+1)
		return cutLineID(median)
	}
	t.root = subtree(0, len(t.lines), 0)
	return t
}

// highest returns the cut-line nearest the root among those from first to last.
func (t *cutLineTree) highest(first, last cutLineID) cutLineID {
	for at := t.root; ; {
		switch {
		case at < first:
			at = t.lines[at].right
		case at > last:
			at = t.lines[at].left
		default:
			return at
		}
	}
}
