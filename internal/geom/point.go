// Package geom holds the points, boxes, polygons and exact predicates that the
// other packages share.
package geom

import "math"

// MaxCoordinate bounds the magnitude of a coordinate that a user gives. Below it a
// float64 still tells whole numbers apart.
const MaxCoordinate = 1e15

// A Point is a position, or a move from one position to another.
type Point struct{ X, Y float64 }

// A Pair is one question: how far is it from S to T?
type Pair struct{ S, T Point }

// Position returns p, as a point on a storey returns its own.
func (p Point) Position() Point { return p }

// Add returns p moved by q.
func (p Point) Add(q Point) Point { return Point{p.X + q.X, p.Y + q.Y} }

// Sub returns the move from q to p.
func (p Point) Sub(q Point) Point { return Point{p.X - q.X, p.Y - q.Y} }

// Scaled returns p with each coordinate multiplied by that of by. The conversions
// forbid fusing the products with a later sum, so every platform rounds alike.
func (p Point) Scaled(by Point) Point { return Point{float64(p.X * by.X), float64(p.Y * by.Y)} }

// L1 returns |dx| + |dy| between p and q.
func (p Point) L1(q Point) float64 { return math.Abs(p.X-q.X) + math.Abs(p.Y-q.Y) }

// Finite reports whether both coordinates are.
func (p Point) Finite() bool { return Finite(p.X) && Finite(p.Y) }

// Finite reports whether v is neither infinite nor NaN.
func Finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }
