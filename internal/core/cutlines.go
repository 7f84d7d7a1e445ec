package core

import "sort"

// A cutLineTree is the paper's (section 2): a search tree over the cut-lines' x in
// which each column, the cut-lines of one x, halves the core vertices of its range.
type cutLineTree struct {
	columns []column // from the left
	root    columnID
	// columnOf gives the column of each cut-line.
	columnOf []columnID
}

// A columnID is a position in cutLineTree.columns.
type columnID int32

type column struct {
	x           int64
	left, right columnID // the children
	depth       int32
}

// newCutLineTree takes the x of each cut-line, in order, and the number of its vertices.
func newCutLineTree(x []int64, vertices func(cutLine int) int) *cutLineTree {
	t := &cutLineTree{columnOf: make([]columnID, len(x))}
	before := []int{0} // before[i] is the weight of columns[:i]
	for j := range x {
		if j == 0 || x[j] != x[j-1] {
			before = append(before, before[len(t.columns)])
			t.columns = append(t.columns, column{x: x[j]})
		}
		t.columnOf[j] = columnID(len(t.columns) - 1)
		before[len(t.columns)] += 1 + vertices(j)
	}
	var subtree func(lo, hi int, depth int32) columnID
	subtree = func(lo, hi int, depth int32) columnID {
		if lo == hi {
			return -1
		}
		half := (before[lo] + before[hi]) / 2
		median := lo + sort.SearchInts(before[lo+1:hi+1], half+1)
		line := &t.columns[median]
		line.depth = depth
		line.left = subtree(lo, median, depth+1)
		line.right = subtree(median+1, hi, depth+1)
		return columnID(median)
	}
	t.root = subtree(0, len(t.columns), 0)
	return t
}

// highest returns the column nearest the root among those from first to last.
func (t *cutLineTree) highest(first, last columnID) columnID {
	for at := t.root; ; {
		switch {
		case at < first:
			at = t.columns[at].right
		case at > last:
			at = t.columns[at].left
		default:
			return at
		}
	}
}
