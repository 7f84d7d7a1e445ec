package route

import (
	"math"

	"l1sp/internal/space"
)

// A beam is the last horizontal segment of a growing path, at a height that is not chosen
// yet: any from lo to hi will do. The beam narrows as it passes hourglasses, and only when
// nothing of it would be left does the path turn, and a new beam begin.
//
//	+-----------+      +---------
//	|  - - - - -|######|  - - - -     The first beam narrows twice and ends at the
//	|  - - - - -+------+  - - - -     wall marked *. The second one begins there,
//	s  - - - - - - - - - -*########   as high as the chord.
//	|  - -+---+
//
// Turning as late as possible gives the fewest bends that a sleeve of rectangles allows,
// since a new beam holds all that an earlier one could. It also gives a shortest path,
// since each segment takes the height of a traveller who changes height only when forced.
type beam struct {
	lo, hi int64
	// x and y are where that traveller is, in or on a chord of trap. The way there is
	// cost long, and another height of the beam costs its difference from y more.
	x, y, cost int64
	trap       space.TrapID
	// moving says that the beam has passed an hourglass, and so has a heading.
	moving  bool
	heading space.Side
	// bends counts those of the path so far.
	bends int32
}

// A firstSegment is the direction in which a path leaves its start.
type firstSegment uint8

const (
	// vertically includes the paths whose first, vertical segment has no length.
	vertically firstSegment = iota
	horizontally
)

// A beamPath takes a beam through hourglasses, and writes down the path that it leaves behind.
type beamPath struct {
	beam
	// points is the path up to the point above or below which the beam begins.
	points []Point
	// near is how far apart two heights may be and still count as level.
	near int64
}

// begin starts a path at a place, moved to x.
func (p *beamPath) begin(at *space.Place, x int64, first firstSegment) {
	p.beam = beam{x: x, y: at.Y, cost: at.Cost, trap: at.Trap}
	p.points = append(p.points[:0], p.here())
	if first == horizontally {
		p.lo, p.hi = at.Y-p.near, at.Y+p.near
		return
	}
	p.widen()
	p.bends = 1
}

// resume goes on with a beam whose path is of no interest.
func (p *beamPath) resume(b *beam) {
	p.beam = *b
	p.points = append(p.points[:0], p.here())
}

// cross resumes a beam, and takes it through a corridor that lies ahead in the given heading. For one
// that it passes level, it reads no hourglass.
func (p *beamPath) cross(b *beam, corridor *adjacentRegion, heading space.Side) {
	if !b.meets(corridor.lo, corridor.hi) || b.moving && b.heading != heading {
		p.resume(b)
		p.passAll(corridor.hourglasses)
		return
	}
	p.beam = *b
	p.narrow(corridor.lo, corridor.hi)
	p.moveTo(corridor.farX, p.y)
	p.trap, p.moving, p.heading = corridor.farWall.Trap(), true, heading
}

func (b *beam) here() Point { return Point{float64(b.x), float64(b.y), b.trap} }

// widen begins a new beam, which may go to either side at any height.
func (b *beam) widen() {
	b.lo, b.hi = math.MinInt64/2, math.MaxInt64/2
	b.moving = false
}

// meets reports whether the beam has a height from lo to hi.
func (b *beam) meets(lo, hi int64) bool { return max(b.lo, lo) <= min(b.hi, hi) }

// narrow keeps the heights from lo to hi, of which the beam must have some.
func (b *beam) narrow(lo, hi int64) {
	b.lo, b.hi = max(b.lo, lo), min(b.hi, hi)
	b.moveTo(b.x, min(max(b.y, b.lo), b.hi))
}

func (b *beam) moveTo(x, y int64) {
	b.cost += space.Abs(x-b.x) + space.Abs(y-b.y)
	b.x, b.y = x, y
}

// settle fixes the beam at the traveller's height, and writes it down.
func (p *beamPath) settle() {
	begins := p.points[len(p.points)-1]
	begins.Y = float64(p.y)
	p.points = append(p.points, begins, p.here())
}

// turn ends the beam where it is, and begins the next one above or below.
func (p *beamPath) turn() {
	p.settle()
	p.widen()
	p.bends += 2
}

func (p *beamPath) passAll(hourglasses []directedHourglass) {
	for len(hourglasses) > 0 {
		p.pass(hourglasses[0])
		hourglasses = hourglasses[1+p.passLevel(hourglasses[1:]):]
	}
}

// passLevel takes a moving beam through as many hourglasses as need no turn, and returns their
// number. It does what pass would, in a shorter loop.
func (b *beam) passLevel(hourglasses []directedHourglass) (n int) {
	lo, hi := b.lo, b.hi
	for ; b.moving && n < len(hourglasses); n++ {
		h := hourglasses[n]
		if max(lo, h.lo) > min(hi, h.hi) || h.heading() != b.heading {
			break
		}
		lo, hi = max(lo, h.lo), min(hi, h.hi)
	}
	if n > 0 {
		b.narrow(lo, hi)
		b.enter(hourglasses[n-1], hourglasses[n-1].out().X, b.y)
	}
	return n
}

// pass takes the beam through an hourglass, in O(log n) for each turn.
func (p *beamPath) pass(h directedHourglass) {
	if p.moving && p.heading != h.heading() {
		p.turn()
	}
	switch {
	case p.meets(h.lo, h.hi):
		p.narrow(h.lo, h.hi)
	case h.splits():
		if !p.meets(h.in().Lo, h.in().Hi) {
			p.turn()
			p.pass(h)
			return
		}
		first, second := h.halves()
		p.pass(first)
		p.pass(second)
		return
	case h.lo <= h.hi:
		p.turn()
		p.narrow(h.lo, h.hi)
	case !p.passSteep(h):
		return
	}
	p.moveTo(h.out().X, p.y)
	p.trap = h.lastTrap()
	p.moving, p.heading = true, h.heading()
}

// passSteep takes the beam into a trapezoid that no horizontal line passes. The path
// goes level until it meets the slanted wall. If one step from there reaches the far
// wall, it takes that, and passSteep reports that a beam is left. If not, it follows the
// slanted wall to its end.
//
//	      .-+            .+
//	   .-'.-+->        .'.+->
//	+-'   | .        .'.'
//	+-----'        +'.'
//	+.-'         ->+'
func (p *beamPath) passSteep(h directedHourglass) (beamLeft bool) {
	in, out := h.in(), h.out()
	if !p.meets(in.Lo, in.Hi) {
		p.turn()
	}
	p.narrow(in.Lo, in.Hi)

	// In a rising trapezoid, the path meets the floor, and the ceiling limits the step.
	rising := out.Lo > in.Hi
	met, limit := [2]int64{in.Lo, out.Lo}, [2]int64{in.Hi, out.Hi}
	farthest := p.hi
	if !rising {
		met, limit = limit, met
		farthest = p.lo
	}
	// shareAt tells how far through the trapezoid the line at y meets the slanted wall.
	shareAt := func(y int64) float64 { return float64(y-met[0]) / float64(met[1]-met[0]) }
	xAt := func(y int64) int64 { return in.X + space.Round(shareAt(y)*float64(out.X-in.X)) }

	reach := limit[0] + space.Round(shareAt(farthest)*float64(limit[1]-limit[0]))
	if rising && reach >= out.Lo || !rising && reach <= out.Hi {
		p.enter(h, xAt(farthest), farthest)
		p.turn()
		p.narrow(max(out.Lo, min(reach, farthest)), min(out.Hi, max(reach, farthest)))
		return true
	}

	if p.enter(h, xAt(p.y), p.y); p.x != in.X {
		p.bends++
	}
	p.settle()
	p.moveTo(out.X, met[1])
	p.trap = h.lastTrap()
	p.points = append(p.points, p.here())
	p.widen()
	p.bends++
	return false
}

// enter moves the traveller into the last trapezoid of an hourglass.
func (b *beam) enter(h directedHourglass, x, y int64) {
	b.moveTo(x, y)
	b.trap = h.lastTrap()
}

// finish ends the path at a place above or below the end of the beam, or in it.
func (p *beamPath) finish(to *space.Place) {
	inBeam := p.meets(to.Y-p.near, to.Y+p.near)
	if !inBeam {
		p.bends++
	}
	// Of the two single bends from the start, take the one that sets out horizontally.
	levelWithStart := len(p.points) == 1 && p.points[0].Y == float64(p.y)
	if inBeam && !levelWithStart {
		p.narrow(to.Y-p.near, to.Y+p.near)
		p.moveTo(p.x, min(max(to.Y, p.lo), p.hi))
	}
	p.settle()
	p.moveTo(p.x, to.Y)
	p.cost += to.Cost
	p.points = append(p.points, p.here())
}
