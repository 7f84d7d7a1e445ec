package core

import (
	"cmp"
	"math"
	"slices"

	"l1sp/internal/space"
)

// A Port is where a canal meets a junction.
type Port struct {
	Junction space.JunctionID
	Y        int64
	// Side is the side of the junction on which the canal lies.
	Side space.Side
	// Middle is twice the middle height of the canal's first wall. It orders the
	// corridors that reach one node from one side.
	Middle int64
}

// A SketchedCanal is a Canal whose ends have no node numbers yet.
type SketchedCanal struct {
	A, B     Port
	Weight   int64
	Crossing Crossing
}

// A Sketch is a core without its graphs.
type Sketch struct {
	// X places the junctions, and never falls.
	X []int64
	// Depth is the depth of each junction's x in the cut-line tree. Between two
	// junctions of one depth, a sight line always meets one of a smaller depth.
	Depth  []int32
	Bands  []Band
	Canals []SketchedCanal
}

// NewSketch returns the sketch of the given junctions and corridors, with a balanced
// cut-line tree. That adds junctions, so it also returns each given one's new number.
func NewSketch(x []int64, bands []Band, canals []SketchedCanal) (*Sketch, []space.JunctionID) {
	s := &Sketch{X: x, Bands: bands, Canals: canals}
	s.partBands()
	tree := newCutLineTree(s.X, s.vertices())
	for _, x := range s.X {
		s.Depth = append(s.Depth, tree.depthOf(x))
	}
	s.splitBands(tree)
	return s, s.sortJunctions()[:len(x)]
}

// SuperLevel returns how many levels of the cut-line tree form one super-level of
// G1 in a map with that many holes: log log h (Wang, section 4).
func SuperLevel(holes int) int32 {
	return int32(math.Round(math.Log2(math.Log2(float64(max(holes, 4))))))
}

// partBands keeps sight lines from forking. Rounding can flatten a sliver of an
// obstacle, so that the bands on both sides of it touch; the upper gives way by one unit.
func (s *Sketch) partBands() {
	for _, side := range newBandIndex(len(s.X), s.Bands) {
		for j := range s.X {
			bands := side.Of(j)
			for i := 1; i < len(bands); i++ {
				if bands[i].Lo == bands[i-1].Hi {
					bands[i].Lo++
				}
			}
		}
	}
}

// vertices returns the heights of the core vertices on each junction, in no order
// and with repeats.
func (s *Sketch) vertices() [][]int64 {
	heights := make([][]int64, len(s.X))
	for _, b := range s.Bands {
		for _, j := range b.Ends {
			heights[j] = append(heights[j], b.Lo, b.Hi)
		}
	}
	for _, c := range s.Canals {
		for _, p := range []Port{c.A, c.B} {
			heights[p.Junction] = append(heights[p.Junction], p.Y)
		}
	}
	return heights
}

// splitBands puts a junction where a band crosses a cut-line higher than both its
// ends. Without it a sight line could meet any number of junctions of one level,
// and two long halls whose holes alternate in x would make G quadratic.
func (s *Sketch) splitBands(tree *cutLineTree) {
	for i, b := range s.Bands {
		left, right := b.Ends[space.Left], b.Ends[space.Right]
		x, depth := tree.highest(s.X[left], s.X[right])
		if x == s.X[left] || x == s.X[right] {
			continue
		}
		middle := space.JunctionID(len(s.X))
		s.X, s.Depth = append(s.X, x), append(s.Depth, depth)
		s.Bands[i].Ends[space.Right] = middle
		s.Bands = append(s.Bands, Band{
			Ends: [2]space.JunctionID{middle, right}, Lo: b.Lo, Hi: b.Hi, Crossing: NoCrossing,
		})
	}
}

// sortJunctions numbers the junctions from the left, and returns the new numbers.
func (s *Sketch) sortJunctions() []space.JunctionID {
	order := make([]int, len(s.X))
	for j := range order {
		order[j] = j
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(s.X[a], s.X[b]) })
	renamed := make([]space.JunctionID, len(order))
	x, depth := make([]int64, len(order)), make([]int32, len(order))
	for j, old := range order {
		renamed[old], x[j], depth[j] = space.JunctionID(j), s.X[old], s.Depth[old]
	}
	s.X, s.Depth = x, depth
	for i := range s.Bands {
		ends := &s.Bands[i].Ends
		ends[0], ends[1] = renamed[ends[0]], renamed[ends[1]]
	}
	for i := range s.Canals {
		c := &s.Canals[i]
		c.A.Junction, c.B.Junction = renamed[c.A.Junction], renamed[c.B.Junction]
	}
	return renamed
}
