package repair

import "l1sp/internal/geom"

// A ChordID is a position in Decomposition.Chords.
type ChordID int32

// A Chord is a vertical segment of free space: a group of trapezoid walls at
// one x that overlap in positive length. Walls that meet in a point only are
// different chords, which closes contacts of zero width. A dead-end wall and
// the tip of a triangle are chords with a single trapezoid.
type Chord struct {
	X float64
	// Column ranks the exact x, which X rounds: chords share a column exactly
	// when they lie on one vertical line.
	Column int32
}

// A Wall is the vertical side of a trapezoid; Lo <= Hi.
type Wall struct {
	Chord  ChordID
	Lo, Hi float64
}

// A Trapezoid lies between two walls in different columns, and between a
// straight floor and a straight ceiling on the boundary of free space.
type Trapezoid struct{ Left, Right Wall }

// A Decomposition is free space as a graph whose nodes are chords and whose edges are
// trapezoids. Coordinates are those of the metric: Frame has been applied.
type Decomposition struct {
	// Chords are sorted by column, then from the bottom.
	Chords []Chord
	// Trapezoids are sorted by left chord, then from the bottom. A wall stands
	// only where a corner of free space needs one, so there are O(corners).
	Trapezoids []Trapezoid
	// Open says that free space is unbounded. The trapezoids then fill a
	// rectangle that holds all obstacles strictly inside it, and everything
	// beyond that rectangle is free.
	Open bool
	// Bounds is the bounding box of free space or, if Open, of the obstacles.
	Bounds geom.Box
	// Tolerance is the contract's, in the units of the metric.
	Tolerance float64
	Frame     geom.Frame
	// WithoutClearance is the same map, in the same frame, before the clearance
	// shrank it. On the open plane its rectangle is the larger one. It is nil if
	// there is no clearance.
	WithoutClearance *Decomposition
}
