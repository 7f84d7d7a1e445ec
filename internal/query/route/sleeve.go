package route

import (
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// A way tells on which side a path passes each obstacle.
type way struct {
	// direct says that the way stays within the region of its two ends. If not, it leaves
	// the trapezoid of each end by the wall at this x, and the legs pass all in between.
	direct bool
	exits  [2]int64
	legs   []leg
}

// The two ends of a path.
const start, target = 0, 1

// A sleeve is the trapezoids of a way, as legs. Each leg begins on the chord on which the
// one before it ends.
//
//	  head    leg       leg      tail
//	+---:--+--------+-----------+---:--+
//	|   s  :        :           :   t  |
//	+---:--+-._  _.-+---+   +---+---:--+
//	           \/       +---+
type sleeve struct {
	atlas *Atlas
	legs  []leg
	// near is how far from a chord an end may lie and still count as on it.
	near int64
	// stubs are the head and the tail: the parts of the ends' own trapezoids that the way
	// passes. An end on the way's first or last chord has none.
	stubs   [2]span
	hasStub [2]bool
	// startX is that of the start, or of its chord if it has no stub.
	startX int64
}

// lay makes the sleeve of a way between two places.
func (s *sleeve) lay(from, to *space.Place, w *way) {
	s.legs = s.legs[:0]
	if w.direct {
		s.addDirect(from, to)
		return
	}
	s.addStub(start, from, w.exits[start])
	s.legs = append(s.legs, w.legs...)
	s.addStub(target, to, w.exits[target])
}

// addDirect adds the legs between two places of one region.
func (s *sleeve) addDirect(from, to *space.Place) {
	if from.Trap == to.Trap {
		s.startX = from.X
		s.hasStub[start] = space.Abs(to.X-from.X) > s.near
		s.hasStub[target] = s.hasStub[start]
		if s.hasStub[start] {
			s.stubs[start] = trapezoidSpan(from.Trap, s.wallThrough(from), s.wallThrough(to))
			s.legs = append(s.legs, leg{span: &s.stubs[start]})
		}
		return
	}
	r := s.atlas.regionOf(from.Trap)
	ancestor := r.commonAncestor(from.Trap, to.Trap)
	s.addStub(start, from, s.atlas.wallTowards(from.Trap, ancestor))
	s.legs = s.atlas.appendClimbBeyond(s.legs, from.Trap, ancestor)
	tail := len(s.legs)
	s.legs = s.atlas.appendClimbBeyond(s.legs, to.Trap, ancestor)
	reverse(s.legs[tail:])
	s.addStub(target, to, s.atlas.wallTowards(to.Trap, ancestor))
}

// addExit adds the legs from the start to the junction of one of its doors.
func (s *sleeve) addExit(from *space.Place, door int) {
	s.addStub(start, from, s.atlas.exitWall(from.Trap, door))
	s.legs = s.atlas.appendExit(s.legs, from.Trap, door)
}

// addArrival adds the legs from the junction of one of the target's doors to the target.
func (s *sleeve) addArrival(to *space.Place, door int) {
	s.legs = s.atlas.appendArrival(s.legs, to.Trap, door)
	s.addStub(target, to, s.atlas.exitWall(to.Trap, door))
}

// wallTowards returns the x of the wall by which a path leaves a trapezoid for the outer chord
// of an ancestor, which may be the trapezoid itself.
func (a *Atlas) wallTowards(t, ancestor space.TrapID) int64 {
	if t == ancestor {
		return a.space.Walls[t.Outer()].X
	}
	return a.space.Walls[t.Inner()].X
}

// appendClimbBeyond appends the legs from that wall to that chord. An ancestor of -1 stands
// for the region's junction From.
func (a *Atlas) appendClimbBeyond(legs []leg, t, ancestor space.TrapID) []leg {
	if t == ancestor {
		return legs
	}
	return a.regionOf(t).appendClimb(legs, a.space.Parent[t], ancestor)
}

// exitWall returns the x of the wall by which a path leaves a trapezoid for one of its doors.
func (a *Atlas) exitWall(t space.TrapID, door int) int64 { return a.core.Room(t).Doors[door].X }

// appendExit appends the legs from that wall to the door's junction.
func (a *Atlas) appendExit(legs []leg, t space.TrapID, door int) []leg {
	corridor := &a.space.Regions[a.space.RegionOf(t)]
	if door == 0 || corridor.Spine == 0 {
		return a.appendClimbBeyond(legs, t, -1)
	}
	r, last := a.regionOf(t), lastOfSpine(corridor)
	onSpine := r.commonAncestor(t, last)
	return r.appendDescent(a.appendClimbBeyond(legs, t, onSpine), onSpine, last)
}

// appendArrival appends the legs of appendExit the other way round.
func (a *Atlas) appendArrival(legs []leg, t space.TrapID, door int) []leg {
	first := len(legs)
	legs = a.appendExit(legs, t, door)
	reverse(legs[first:])
	return legs
}

// addStub adds the leg from the start to the wall of its trapezoid at x, or from such a wall
// to the target.
func (s *sleeve) addStub(end int, at *space.Place, x int64) {
	walls := s.atlas.space.Walls[at.Trap.Inner():][:2]
	wall := walls[vector.Bit(walls[0].X != x)]
	s.hasStub[end] = space.Abs(wall.X-at.X) > s.near
	if s.hasStub[end] {
		x = at.X
		s.stubs[end] = trapezoidSpan(at.Trap, s.wallThrough(at), wall)
		s.legs = append(s.legs, leg{&s.stubs[end], uint8(end)})
	}
	if end == start {
		s.startX = x
	}
}

// wallThrough returns the vertical segment through a place, from floor to ceiling.
func (s *sleeve) wallThrough(at *space.Place) space.Wall {
	left, right := s.atlas.space.Sides(at.Trap)
	floor, ceiling := space.Heights(left, right, float64(at.X))
	return space.Wall{X: at.X, Lo: min(space.Round(floor), at.Y), Hi: max(space.Round(ceiling), at.Y)}
}
