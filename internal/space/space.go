// Package space holds free space as trapezoids on integer coordinates, grouped into
// regions, and finds the trapezoid of a point. Its subpackage repair cuts a map into
// those trapezoids.
//
// All coordinates and lengths are whole numbers of steps, so sums are exact and ties are real.
package space

import (
	"errors"
	"math"
	"slices"

	"l1sp/internal/accel"
	"l1sp/internal/geom"
	"l1sp/internal/index"
)

// Positions in the arrays of an index; -1 is none.
type (
	// A TrapID is a position in Space.Parent.
	TrapID int32
	// A WallID is a position in Space.Walls.
	WallID int32
	// A RegionID is a position in Space.Regions.
	RegionID int32
	// A CutLineID is a position in Core.X.
	CutLineID int32
)

// MaxSteps bounds the integer coordinates, which are never negative. Up to
// here a float64 holds them exactly.
const MaxSteps = 1 << 52

// ErrTooLarge refuses a map whose parts could not be numbered in 31 bits.
var ErrTooLarge = errors.New("the map is too large for an index")

// A Side is a horizontal direction.
type Side uint8

// The sides.
const (
	Left Side = iota
	Right
)

// A Point is a position on the integer coordinates.
type Point struct{ X, Y int64 }

// A Place is a point in a trapezoid.
type Place struct {
	X, Y int64
	// Cost is the way here from the query point, which lies within the tolerance.
	Cost int64
	Trap TrapID
}

// A Wall is a vertical side of a trapezoid.
type Wall struct{ X, Lo, Hi int64 }

// A Space is free space cut into trapezoids, which are grouped into regions.
type Space struct {
	// Accelerators are those of the index, or nil in a space that was built.
	Accelerators *accel.Set

	// The metric's point p has the integer coordinates (p - Origin) * Scale,
	// rounded. Scale is a power of two, so whole numbers stay exact.
	Origin geom.Point
	Scale  float64
	// Walls holds each trapezoid's inner wall, then its outer one.
	Walls []Wall
	// Parent is the trapezoid whose outer wall shares a chord with this one's
	// inner wall. It comes earlier in the same region, or is -1 for the region's
	// first trapezoid, whose inner wall is on the cut-line From.
	Parent  []TrapID
	Regions []Region
	// Large says that the space has the layout of a large map in its file: small blocks, and
	// sections that spare a question every pass over all trapezoids.
	Large bool

	// The rest is set only in a space that was read from a file.

	// Min and Max are the corners of the trapezoids' bounding box.
	Min, Max Point
	// CutLines is above the number of every cut-line that a region names.
	CutLines  int
	tolerance float64    // in steps
	region    []RegionID // by trapezoid

	// firstRegion and firstTrap hold the first of each block, and last their numbers.
	firstRegion []RegionID
	firstTrap   []TrapID
	loader      index.Loader // of the arrays above

	tiles             *tiles // nil unless Large
	segmentTree       segmentTree
	buckets           func() *buckets
	bucketsWhenRepaid *accel.Accelerator[buckets]
	cascade           *accel.Accelerator[cascade] // its root
	preprocess        func()
	jumps             []jump // by trapezoid
	jumpLoader        index.Loader
}

// Tolerance returns the contract's tolerance in steps.
func (s *Space) Tolerance() float64 { return s.tolerance }

// RegionOf returns the region of a trapezoid.
func (s *Space) RegionOf(t TrapID) RegionID { return s.region[t] }

// A Region is a tree of trapezoids: a corridor with the pockets that hang from
// it, or a pocket that hangs from a cut-line. It owns the trapezoids from First
// up to the next region's First. Here Spine is 3:
//
//	     +---+-----+---+
//	     |   :  3  : 4 |
//	From | 0 +-----+---+         0, 1, 2  the corridor
//	     |   +-----+------+      3, 4     a pocket that hangs from the outer chord of 0
//	     |   :  1  :  2   | To
//	     +---+-----+------+
type Region struct {
	First TrapID
	// Spine counts the corridor's own trapezoids. They come first, in order from
	// cut-line From to cut-line To. A pocket has none, and To = From.
	Spine    int32
	From, To CutLineID
}

// Inner returns the wall of t that faces its parent.
func (t TrapID) Inner() WallID { return WallID(2 * t) }

// Outer returns the wall of t that faces its children.
func (t TrapID) Outer() WallID { return WallID(2*t + 1) }

// Trap returns the trapezoid that w belongs to.
func (w WallID) Trap() TrapID { return TrapID(w / 2) }

// Opposite returns the other wall of the same trapezoid.
func (w WallID) Opposite() WallID { return w ^ 1 }

// End returns the trapezoid after the last one of region r.
func (s *Space) End(r RegionID) TrapID {
	if !s.loader.Complete() {
		// The next region may be in a block that is still packed.
		if block, first := slices.BinarySearch(s.firstRegion, r+1); first {
			return s.firstTrap[block]
		}
	}
	if int(r)+1 < len(s.Regions) {
		return s.Regions[r+1].First
	}
	return TrapID(len(s.Parent))
}

// Sides returns the left and the right wall of t.
func (s *Space) Sides(t TrapID) (left, right Wall) {
	left, right = s.Walls[t.Inner()], s.Walls[t.Outer()]
	if left.X > right.X {
		return right, left
	}
	return left, right
}

// Side returns the side of a wall on which its trapezoid lies.
func (s *Space) Side(w WallID) Side {
	if s.Walls[w.Opposite()].X > s.Walls[w].X {
		return Right
	}
	return Left
}

// Cross returns the transfer that enters a trapezoid by wall w and leaves by the other.
func (s *Space) Cross(w WallID) Transfer {
	in, out := s.Walls[w], s.Walls[w.Opposite()]
	return Transfer{Lo: in.Lo, Hi: in.Hi, Cost: Abs(out.X - in.X)}.Then(out.Clamp())
}

// Heights returns the floor and the ceiling, at x, of the trapezoid between two walls.
func Heights(left, right Wall, x float64) (floor, ceiling float64) {
	along := (x - float64(left.X)) / float64(right.X-left.X)
	// The conversions forbid fused multiply-adds, so every platform rounds alike.
	return float64(left.Lo) + float64(along*float64(right.Lo-left.Lo)),
		float64(left.Hi) + float64(along*float64(right.Hi-left.Hi))
}

// Metric returns the metric's point at the given integer coordinates.
func (s *Space) Metric(x, y float64) geom.Point {
	return geom.Point{X: x/s.Scale + s.Origin.X, Y: y/s.Scale + s.Origin.Y}
}

// Round returns the integer nearest to a coordinate.
func Round(v float64) int64 { return int64(math.RoundToEven(v)) }

// Abs returns the magnitude of v.
func Abs(v int64) int64 { return max(v, -v) }
