package route

import "l1sp/internal/space"

// A way tells on which side a path passes each obstacle.
type way struct {
	// direct says that the way stays within the region of its two ends. If not, it
	// leaves the start's region and enters the target's by these doors, and the legs
	// pass the corridors in between.
	direct bool
	doors  [2]int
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
	stubs   [2][1]span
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
	s.addExit(start, from, w.doors[start])
	s.legs = append(s.legs, w.legs...)
	s.addArrival(to, w.doors[target])
}

// addDirect adds the legs between two places of one region.
func (s *sleeve) addDirect(from, to *space.Place) {
	if from.Trap == to.Trap {
		s.startX = from.X
		s.hasStub[start] = space.Abs(to.X-from.X) > s.near
		s.hasStub[target] = s.hasStub[start]
		if s.hasStub[start] {
			s.stubs[start][0] = trapezoidSpan(from.Trap, s.wallThrough(from), s.wallThrough(to))
			s.legs = append(s.legs, leg{tree: s.stubs[start][:]})
		}
		return
	}
	ancestor := s.atlas.regionOf(from.Trap).commonAncestor(from.Trap, to.Trap)
	s.addClimb(start, from, ancestor)
	tail := len(s.legs)
	s.addClimb(target, to, ancestor)
	reverse(s.legs[tail:])
}

// addExit adds the legs from one end to the junction of one of its doors.
func (s *sleeve) addExit(end int, at *space.Place, door int) {
	corridor := &s.atlas.space.Regions[s.atlas.space.RegionOf(at.Trap)]
	if door == 0 || corridor.Spine == 0 {
		s.addClimb(end, at, -1)
		return
	}
	r, last := s.atlas.regionOf(at.Trap), lastOfSpine(corridor)
	onSpine := r.commonAncestor(at.Trap, last)
	s.addClimb(end, at, onSpine)
	s.legs = r.appendDescent(s.legs, onSpine, last)
}

// addArrival adds the legs from the junction of one of the target's doors to the target.
func (s *sleeve) addArrival(to *space.Place, door int) {
	tail := len(s.legs)
	s.addExit(target, to, door)
	reverse(s.legs[tail:])
}

// addClimb adds the legs from one end to the outer chord of its trapezoid or of an
// ancestor. An ancestor of -1 stands for the region's junction From.
func (s *sleeve) addClimb(end int, at *space.Place, ancestor space.TrapID) {
	if at.Trap == ancestor {
		s.addStub(end, at, at.Trap.Outer())
		return
	}
	s.addStub(end, at, at.Trap.Inner())
	s.legs = s.atlas.regionOf(at.Trap).appendClimb(s.legs, s.atlas.space.Parent[at.Trap], ancestor)
}

// addStub adds the leg from one end to a wall of its trapezoid.
func (s *sleeve) addStub(end int, at *space.Place, exit space.WallID) {
	wall := s.atlas.space.Walls[exit]
	x := wall.X
	s.hasStub[end] = space.Abs(wall.X-at.X) > s.near
	if s.hasStub[end] {
		x = at.X
		s.stubs[end][0] = trapezoidSpan(at.Trap, s.wallThrough(at), wall)
		s.legs = append(s.legs, leg{tree: s.stubs[end][:]})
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
