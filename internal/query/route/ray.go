package route

import (
	"sort"

	"l1sp/internal/space"
)

// A ray is a point that moves along a horizontal line through free space, wherever that
// leads. It lies in its trapezoid, or anywhere on a chord of it.
type ray struct {
	x, y int64
	trap space.TrapID
}

func rayAt(p Point) ray { return ray{int64(p.X), int64(p.Y), p.trap} }

// wallAt returns the wall of its trapezoid on whose chord a ray lies, if there is one.
func (a *Atlas) wallAt(r ray) (w space.WallID, onChord bool) {
	if a.space.Walls[r.trap.Inner()].X == r.x {
		return r.trap.Inner(), true
	}
	return r.trap.Outer(), a.space.Walls[r.trap.Outer()].X == r.x
}

// wallAhead returns the wall by which a ray of the given heading leaves a trapezoid.
func (a *Atlas) wallAhead(trap space.TrapID, heading space.Side) space.Wall {
	left, right := a.space.Sides(trap)
	if heading == space.Right {
		return right
	}
	return left
}

// upright names the upright of a ray: the longest vertical segment through it that a path
// can follow.
func (a *Atlas) upright(r ray) int {
	return a.space.Upright(space.Place{X: r.x, Y: r.y, Trap: r.trap})
}

// uprightEnds returns the lowest and the highest point of a ray's upright.
func (a *Atlas) uprightEnds(r ray) (lo, hi int64) {
	w, onChord := a.wallAt(r)
	if !onChord {
		left, right := a.space.Sides(r.trap)
		floor, ceiling := space.Heights(left, right, float64(r.x))
		return space.Round(floor), space.Round(ceiling)
	}
	chord, trapezoids := a.space.Chord(w), len(a.space.Parent)
	if chord >= trapezoids {
		j := a.junctions.get(chord - trapezoids)
		return j.lo, j.hi
	}
	region := a.regionOf(r.trap)
	lo, hi = a.space.Walls[w].Lo, a.space.Walls[w].Hi
	for side := range space.Side(2) {
		if walls := region.walls.Of(region.wallsKey(space.TrapID(chord), side)); len(walls) > 0 {
			lo = min(lo, a.space.Walls[walls[0]].Lo)
			hi = max(hi, a.space.Walls[walls[len(walls)-1]].Hi)
		}
	}
	return lo, hi
}

// short reports whether x lies before goal for one who has the given heading.
func short(x, goal int64, heading space.Side) bool {
	if heading == space.Right {
		return x < goal
	}
	return x > goal
}

// shoot moves a ray to x. If a wall is in the way, it leaves the ray on the last chord
// before that, or where it was, and reports false. It passes whole corridors by windows,
// and the parts of a chain by its tree.
func (a *Atlas) shoot(r *ray, x int64) bool {
	// Most rays end within a few trapezoids, which single steps pass faster than a tree.
	const singleSteps = 3
	heading := towards(r.x, x)
	for steps := 1; r.x != x; steps++ {
		if w, onChord := a.wallAt(*r); onChord && !a.leaveChord(r, w, x) {
			return false
		}
		if r.x == x {
			break
		}
		ahead := a.wallAhead(r.trap, heading)
		if short(x, ahead.X, heading) {
			left, right := a.space.Sides(r.trap)
			floor, ceiling := space.Heights(left, right, float64(x))
			free := floor-1 <= float64(r.y) && float64(r.y) <= ceiling+1
			if free {
				r.x = x
			}
			return free
		}
		if r.y < ahead.Lo || r.y > ahead.Hi || !short(r.x, ahead.X, heading) {
			return false
		}
		r.x = ahead.X
		if steps >= singleSteps {
			region := a.regionOf(r.trap)
			chain := leg{span: region.chains[region.member(r.trap).chain].root}
			chain.backward = uint8(chain.heading() ^ heading)
			r.glide(chain, x)
		}
	}
	return true
}

// leaveChord takes a ray from the chord of a wall towards x: through the whole corridors
// that it passes, and then into the next trapezoid, if there is one.
func (a *Atlas) leaveChord(r *ray, w space.WallID, x int64) bool {
	heading := towards(r.x, x)
	chord, trapezoids := a.space.Chord(w), len(a.space.Parent)
	if chord < trapezoids {
		region := a.regionOf(w.Trap())
		walls := region.walls.Of(region.wallsKey(space.TrapID(chord), heading))
		i := sort.Search(len(walls), func(i int) bool { return a.space.Walls[walls[i]].Hi >= r.y })
		// Two walls may meet in a point, and then both hold the ray.
		for _, next := range walls[i:min(i+2, len(walls))] {
			if a.enter(r, next) {
				return true
			}
		}
		return false
	}
	j := a.crossJunctions(r, space.JunctionID(chord-trapezoids), x)
	if r.x == x {
		return true
	}
	ports := j.portsFrom(heading, r.y)
	for i := range min(2, len(ports)) {
		if a.enter(r, ports[i].wall) {
			return true
		}
	}
	return false
}

// crossJunctions takes a ray from a junction through all windows and corridors that it
// passes whole, but not beyond x. It returns the junction on which the ray then lies.
func (a *Atlas) crossJunctions(r *ray, at space.JunctionID, x int64) *junction {
	heading := towards(r.x, x)
	reaches := func(end int64) bool { return !short(end, r.x, heading) && !short(x, end, heading) }
	for {
		if w := a.junctions.get(int(at)).windowAt(heading, r.y); w != nil && reaches(w.endX) {
			at = w.far
			r.x, r.trap = w.endX, w.endTrap
			continue
		}
		j := a.junctions.get(int(a.standIn[at]))
		p := j.corridorAt(heading, r.y)
		if p == nil || p.farX == r.x || !reaches(p.farX) {
			return j
		}
		at = p.far
		r.x, r.trap = p.farX, p.farWall.Trap()
	}
}

// enter takes a ray on the chord of a wall into that wall's trapezoid, if it gets any way in.
func (a *Atlas) enter(r *ray, w space.WallID) bool {
	in, out := &a.space.Walls[w], &a.space.Walls[w.Opposite()]
	underFloor := r.y < in.Lo || r.y == in.Lo && r.y < out.Lo
	overCeiling := r.y > in.Hi || r.y == in.Hi && r.y > out.Hi
	if in.X != r.x || underFloor || overCeiling {
		return false
	}
	r.trap = w.Trap()
	return true
}

// glide moves a ray on a chord of a leg through all trapezoids of it that the ray passes
// whole, but not beyond x. It reports whether the ray got to the leg's end.
func (r *ray) glide(l leg, x int64) bool {
	s, exit := l.span, l.out().X
	switch {
	case !short(r.x, exit, l.heading()):
		return true
	case s.lo <= r.y && r.y <= s.hi && !short(x, exit, l.heading()):
		r.x, r.trap = exit, l.lastTrap()
		return true
	case !l.splits():
		return false
	}
	first, second := l.halves()
	return r.glide(first, x) && r.glide(second, x)
}
