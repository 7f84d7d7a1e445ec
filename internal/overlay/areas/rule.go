package areas

import (
	"math"

	"l1sp/internal/geom"
	"l1sp/internal/overlay/floor"
)

// A vec is a position in the plain index's steps, indexed by axis so that one piece of code
// serves both.
type vec [2]float64

func vecOf(p geom.Point) vec    { return vec{p.X, p.Y} }
func (v vec) point() geom.Point { return geom.Point{X: v[0], Y: v[1]} }
func (v vec) l1(to vec) float64 { return math.Abs(v[0]-to[0]) + math.Abs(v[1]-to[1]) }

// clamp is spelled with comparisons, which are several times as fast as min and max of floats.
func clamp(v, lo, hi float64) float64 {
	if v < lo {
		v = lo
	}
	if v > hi {
		return hi
	}
	return v
}

// A side is a direction, and the side of a piece that faces it.
type side uint8

const (
	west side = iota
	east
	south
	north
	sides
)

// along is the axis of a move towards the side, and across the axis of the side itself.
func (s side) along() int     { return int(s>>1) & 1 }
func (s side) across() int    { return 1 - s.along() }
func (s side) opposite() side { return s ^ 1 }

// sideways returns the directions along the side: to lesser and to greater coordinates.
func (s side) sideways() (down, up side) { return s&2 ^ 2, s&2 ^ 3 }

// travelled returns the traveller's direction where a search spreads towards s.
func (s side) travelled(way floor.Way) side { return s ^ side(way) }

// towards returns the direction from one coordinate of an axis to another.
func towards(axis int, from, to float64) side {
	if to < from {
		return side(2 * axis)
	}
	return side(2*axis + 1)
}

// barredBy is the direction that each floor.Direction forbids, or sides for none.
var barredBy = [...]side{floor.AnyWay: sides, floor.North: south, floor.South: north, floor.East: west, floor.West: east}

var inf = math.Inf(1)

// A rule says what a step costs. Costs are whole numbers of a small unit, so that a sum does not
// depend on the order of its terms. They are rounded up, which keeps lower bounds true.
type rule struct {
	// rate is the cost of one step of length.
	rate   float64
	barred side
	// slack is the length up to which a step in the barred direction is rounding noise.
	slack float32
}

// rateTo returns the rate in a direction, which is +Inf if that is barred.
func (r *rule) rateTo(s side) float64 {
	if s == r.barred {
		return inf
	}
	return r.rate
}

// step returns the cost of a step of some length in a direction.
func (r *rule) step(s side, length float64) float64 {
	if s == r.barred && length > float64(r.slack) {
		return inf
	}
	return math.Ceil(r.rate * length)
}

// move returns the cost of the straight way between two points.
func (r *rule) move(from, to vec) float64 {
	dx, dy := math.Abs(to[0]-from[0]), math.Abs(to[1]-from[1])
	return r.step(towards(0, from[0], to[0]), dx) + r.step(towards(1, from[1], to[1]), dy)
}

// spread is move for a search in some way: against the traveller if that is inward.
func (r *rule) spread(from, to vec, way floor.Way) float64 {
	if way == floor.Inward {
		return r.move(to, from)
	}
	return r.move(from, to)
}
