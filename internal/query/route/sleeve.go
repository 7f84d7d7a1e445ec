package route

import (
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// A way tells on which side a path passes each obstacle.
type way struct {
	// direct says that the way stays within the region of its two ends. If not, it leaves
	// the trapezoid of each end by the wall at this x, and the hourglasses pass all in between.
	direct      bool
	exits       [2]int64
	hourglasses []directedHourglass
}

// The two ends of a path.
const start, target = 0, 1

// A sleeve is the trapezoids of a way, as hourglasses. Each begins on the chord on which the
// one before it ends.
//
//	  head hourglass hourglass   tail
//	+---:--+--------+-----------+---:--+
//	|   s  :        :           :   t  |
//	+---:--+-._  _.-+---+   +---+---:--+
//	           \/       +---+
type sleeve struct {
	atlas       *Atlas
	hourglasses []directedHourglass
	// near is how far from a chord an end may lie and still count as on it.
	near int64
	// partials are the head and the tail: the parts of the ends' own trapezoids that the way
	// passes. An end on the way's first or last chord has none.
	partials   [2]hourglass
	hasPartial [2]bool
	// startX is that of the start, or of its chord if it has no partial trapezoid.
	startX int64
}

// lay makes the sleeve of a way between two places.
func (s *sleeve) lay(from, to *space.Place, w *way) {
	s.hourglasses = s.hourglasses[:0]
	if w.direct {
		s.addDirect(from, to)
		return
	}
	s.addPartial(start, from, w.exits[start])
	s.hourglasses = append(s.hourglasses, w.hourglasses...)
	s.addPartial(target, to, w.exits[target])
}

// addDirect adds the hourglasses between two places of one region.
func (s *sleeve) addDirect(from, to *space.Place) {
	if from.Trap == to.Trap {
		s.startX = from.X
		s.hasPartial[start] = space.Abs(to.X-from.X) > s.near
		s.hasPartial[target] = s.hasPartial[start]
		if s.hasPartial[start] {
			s.partials[start] = trapezoidHourglass(from.Trap, s.wallThrough(from), s.wallThrough(to))
			s.hourglasses = append(s.hourglasses, directedHourglass{hourglass: &s.partials[start]})
		}
		return
	}
	r := s.atlas.regionOf(from.Trap)
	ancestor := r.commonAncestor(from.Trap, to.Trap)
	s.addPartial(start, from, s.atlas.wallTowards(from.Trap, ancestor))
	s.hourglasses = s.atlas.appendClimbBeyond(s.hourglasses, from.Trap, ancestor)
	tail := len(s.hourglasses)
	s.hourglasses = s.atlas.appendClimbBeyond(s.hourglasses, to.Trap, ancestor)
	reverse(s.hourglasses[tail:])
	s.addPartial(target, to, s.atlas.wallTowards(to.Trap, ancestor))
}

// addExit adds the hourglasses from the start to the cut-line of one of its doors.
func (s *sleeve) addExit(from *space.Place, door int) {
	s.addPartial(start, from, s.atlas.exitWall(from.Trap, door))
	s.hourglasses = s.atlas.appendExit(s.hourglasses, from.Trap, door)
}

// addArrival adds the hourglasses from the cut-line of one of the target's doors to the target.
func (s *sleeve) addArrival(to *space.Place, door int) {
	s.hourglasses = s.atlas.appendArrival(s.hourglasses, to.Trap, door)
	s.addPartial(target, to, s.atlas.exitWall(to.Trap, door))
}

// wallTowards returns the x of the wall by which a path leaves a trapezoid for the outer chord
// of an ancestor, which may be the trapezoid itself.
func (a *Atlas) wallTowards(t, ancestor space.TrapID) int64 {
	if t == ancestor {
		return a.space.Walls[t.Outer()].X
	}
	return a.space.Walls[t.Inner()].X
}

// appendClimbBeyond appends the hourglasses from that wall to that chord. An ancestor of -1 stands
// for the region's cut-line From.
func (a *Atlas) appendClimbBeyond(hourglasses []directedHourglass, t, ancestor space.TrapID) []directedHourglass {
	if t == ancestor {
		return hourglasses
	}
	return a.regionOf(t).appendClimb(hourglasses, a.space.Parent[t], ancestor)
}

// exitWall returns the x of the wall by which a path leaves a trapezoid for one of its doors.
func (a *Atlas) exitWall(t space.TrapID, door int) int64 { return a.core.Room(t).Doors[door].X }

// appendExit appends the hourglasses from that wall to the door's cut-line.
func (a *Atlas) appendExit(hourglasses []directedHourglass, t space.TrapID, door int) []directedHourglass {
	corridor := &a.space.Regions[a.space.RegionOf(t)]
	if door == 0 || corridor.Spine == 0 {
		return a.appendClimbBeyond(hourglasses, t, -1)
	}
	r, last := a.regionOf(t), lastOfSpine(corridor)
	onSpine := r.commonAncestor(t, last)
	return r.appendDescent(a.appendClimbBeyond(hourglasses, t, onSpine), onSpine, last)
}

// appendArrival appends the hourglasses of appendExit the other way round.
func (a *Atlas) appendArrival(hourglasses []directedHourglass, t space.TrapID, door int) []directedHourglass {
	first := len(hourglasses)
	hourglasses = a.appendExit(hourglasses, t, door)
	reverse(hourglasses[first:])
	return hourglasses
}

// addPartial adds the hourglass from the start to the wall of its trapezoid at x, or from such a wall
// to the target.
func (s *sleeve) addPartial(end int, at *space.Place, x int64) {
	walls := s.atlas.space.Walls[at.Trap.Inner():][:2]
	wall := walls[vector.Bit(walls[0].X != x)]
	s.hasPartial[end] = space.Abs(wall.X-at.X) > s.near
	if s.hasPartial[end] {
		x = at.X
		s.partials[end] = trapezoidHourglass(at.Trap, s.wallThrough(at), wall)
		s.hourglasses = append(s.hourglasses, directedHourglass{&s.partials[end], uint8(end)})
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
