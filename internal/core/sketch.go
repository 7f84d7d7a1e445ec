package core

import (
	"math"
	"slices"

	"l1sp/internal/groups"
	"l1sp/internal/space"
)

// A Port is where a canal meets a cut-line.
type Port struct {
	CutLine space.CutLineID
	Y       int64
	// Side is the side of the cut-line on which the canal lies.
	Side space.Side
	// Middle is twice the middle height of the canal's first wall. It orders the
	// corridors that reach one node from one side.
	Middle int64
}

// A SketchedCanal is a Canal whose ends have no node numbers yet.
type SketchedCanal struct {
	A, B   Port
	Weight int64
}

// A Sketch is a core without its graphs.
type Sketch struct {
	// X places the cut-lines, and never falls.
	X []int64
	// Depth is the depth of each cut-line's x in the cut-line tree. Between two
	// cut-lines of one depth, a sight line always meets one of a smaller depth.
	Depth  []int32
	Bands  []Band
	Canals []SketchedCanal
	// Threads is the most goroutines that Graph uses; 0 is one for each processor.
	Threads int
}

// NewSketch returns the sketch of the given cut-lines and corridors, with a balanced
// cut-line tree. That adds cut-lines, so it also returns each given one's new number.
func NewSketch(x []int64, bands []Band, canals []SketchedCanal) (*Sketch, []space.CutLineID) {
	s := &Sketch{X: x, Bands: bands, Canals: canals}
	s.partBands()
	vertices := s.vertices()
	tree := newCutLineTree(s.X, func(j int) int { return len(vertices.Of(j)) })
	return s, s.sortCutLines(tree, s.splitBands(tree))[:len(x)]
}

// SuperLevel returns how many levels of the cut-line tree form one super-level of
// G1 in a map with that many holes: log log h (Wang, section 4).
func SuperLevel(holes int) int32 {
	return int32(math.Round(math.Log2(math.Log2(float64(max(holes, 4))))))
}

// partBands keeps sight lines from forking. Rounding can flatten a sliver of an
// obstacle, so that the bands on both sides of it touch; the upper gives way by one unit.
func (s *Sketch) partBands() {
	for side := range space.Side(2) {
		beside := bandsBeside(len(s.X), s.Bands, side)
		for j := range s.X {
			bands := beside.Of(j)
			for i := 1; i < len(bands); i++ {
				if bands[i].Lo == bands[i-1].Hi {
					bands[i].Lo++
				}
			}
		}
	}
}

// vertices returns the heights of the core vertices on each cut-line, in no order
// and with repeats.
func (s *Sketch) vertices() groups.Set[int64] {
	return groups.New(len(s.X), func(add func(int, int64)) {
		for _, b := range s.Bands {
			for _, j := range b.Ends {
				add(int(j), b.Lo)
				add(int(j), b.Hi)
			}
		}
		for _, c := range s.Canals {
			add(int(c.A.CutLine), c.A.Y)
			add(int(c.B.CutLine), c.B.Y)
		}
	})
}

// splitBands puts a cut-line where a band crosses a column higher than both its
// ends. Without it a sight line could meet any number of cut-lines of one level,
// and two long halls whose holes alternate in x would make G quadratic. It returns
// the column of every cut-line, the new ones last.
func (s *Sketch) splitBands(tree *cutLineTree) (columnOf []columnID) {
	columnOf = tree.columnOf
	var split []int
	for i, b := range s.Bands {
		left, right := columnOf[b.Ends[space.Left]], columnOf[b.Ends[space.Right]]
		if line := tree.highest(left, right); line != left && line != right {
			columnOf = append(columnOf, line)
			split = append(split, i)
		}
	}
	s.Bands = slices.Grow(s.Bands, len(split))
	for k, i := range split {
		middle := space.CutLineID(len(s.X) + k)
		second := s.Bands[i]
		second.Ends[space.Left] = middle
		s.Bands[i].Ends[space.Right] = middle
		s.Bands = append(s.Bands, second)
	}
	return columnOf
}

// sortCutLines numbers the cut-lines from the left, sets their X and Depth from their
// columns, and returns their new numbers.
func (s *Sketch) sortCutLines(tree *cutLineTree, columnOf []columnID) []space.CutLineID {
	onLine := groups.New(len(tree.columns), func(add func(int, space.CutLineID)) {
		for j, line := range columnOf {
			add(int(line), space.CutLineID(j))
		}
	})
	renamed := make([]space.CutLineID, len(columnOf))
	s.X, s.Depth = make([]int64, 0, len(columnOf)), make([]int32, 0, len(columnOf))
	for i, line := range tree.columns {
		for _, old := range onLine.Of(i) {
			renamed[old] = space.CutLineID(len(s.X))
			s.X = append(s.X, line.x)
			s.Depth = append(s.Depth, line.depth)
		}
	}
	for i := range s.Bands {
		ends := &s.Bands[i].Ends
		ends[0], ends[1] = renamed[ends[0]], renamed[ends[1]]
	}
	for i := range s.Canals {
		c := &s.Canals[i]
		c.A.CutLine, c.B.CutLine = renamed[c.A.CutLine], renamed[c.B.CutLine]
	}
	return renamed
}
