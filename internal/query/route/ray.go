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

// short reports whether x lies before goal for one who has the given heading.
func short(x, goal int64, heading space.Side) bool {
	if heading == space.Right {
		return x < goal
	}
	return x > goal
}

// farthest returns an x that no ray of the given heading reaches.
func farthest(heading space.Side) int64 { return sign(heading) * (space.MaxSteps + 1) }

const noJunction space.JunctionID = -1

// shoot moves a ray to x. If a wall is in the way, it leaves the ray on the last chord before
// that, or where it was, and reports false. It passes whole corridors by windows, and the parts
// of a chain by its tree.
func (a *Atlas) shoot(r *ray, x int64) bool {
	a.shootFrom(a.toJunction(r, x), r, x)
	return r.x == x
}

// shootFrom is shoot for a ray that lies on a junction. It does nothing for noJunction.
func (a *Atlas) shootFrom(at space.JunctionID, r *ray, x int64) {
	heading := towards(r.x, x)
	for at != noJunction && r.x != x {
		if next := a.cross(r, at, heading, x); next != noJunction {
			at = next
			continue
		}
		ports := a.junctions.get(int(a.standIn[at])).portsFrom(heading, r.y)
		// Two walls may meet in a point, and then both hold the ray.
		entered := len(ports) > 0 && a.enter(r, ports[0].wall) || len(ports) > 1 && a.enter(r, ports[1].wall)
		if !entered || !a.passTrapezoid(r, x) {
			return
		}
		at = a.toJunction(r, x)
	}
}

// toJunction moves a ray towards x within its region. It returns the junction on which that
// leaves the ray short of x, or noJunction.
func (a *Atlas) toJunction(r *ray, x int64) space.JunctionID {
	// Most rays end within a few trapezoids, which single steps pass faster than a tree.
	const singleSteps = 2
	heading, trapezoids := towards(r.x, x), len(a.space.Parent)
	for steps := 1; r.x != x; steps++ {
		if w, onChord := a.wallAt(*r); onChord {
			chord := a.space.Chord(w)
			if chord >= trapezoids {
				return space.JunctionID(chord - trapezoids)
			}
			if !a.leaveChord(r, space.TrapID(chord), heading) {
				break
			}
		}
		if !a.passTrapezoid(r, x) {
			break
		}
		if steps >= singleSteps {
			region := a.regionOf(r.trap)
			chain := leg{span: &region.chains[region.member(r.trap).chain].tree[0]}
			chain.backward = uint8(chain.heading() ^ heading)
			r.glide(chain, x)
		}
	}
	return noJunction
}

// passTrapezoid moves a ray to x or to the wall ahead, whichever comes first, if nothing is in the way.
func (a *Atlas) passTrapezoid(r *ray, x int64) (free bool) {
	heading := towards(r.x, x)
	if ahead := a.wallAhead(r.trap, heading); short(x, ahead.X, heading) {
		left, right := a.space.Sides(r.trap)
		floor, ceiling := space.Heights(left, right, float64(x))
		free = floor-1 <= float64(r.y) && float64(r.y) <= ceiling+1
	} else {
		x, free = ahead.X, ahead.Lo <= r.y && r.y <= ahead.Hi && short(r.x, ahead.X, heading)
	}
	if free {
		r.x = x
	}
	return free
}

// leaveChord takes a ray from the outer chord of a trapezoid into the next one, if there is one.
func (a *Atlas) leaveChord(r *ray, chord space.TrapID, heading space.Side) bool {
	region := a.regionOf(chord)
	walls := region.walls.Of(region.wallsKey(chord, heading))
	walls = walls[sort.Search(len(walls), func(i int) bool { return a.space.Walls[walls[i]].Hi >= r.y }):]
	return len(walls) > 0 && a.enter(r, walls[0]) || len(walls) > 1 && a.enter(r, walls[1])
}

// cross takes a ray from a junction through a whole window or corridor, but not past x. It
// returns the junction at the other end, or noJunction if there is no such way.
func (a *Atlas) cross(r *ray, at space.JunctionID, heading space.Side, x int64) space.JunctionID {
	reaches := func(end int64) bool { return !short(end, r.x, heading) && !short(x, end, heading) }
	if w := a.junctions.get(int(at)).windowAt(heading, r.y); w != nil && reaches(w.endX) {
		r.x, r.trap = w.endX, w.endTrap
		return w.far
	}
	if p := a.junctions.get(int(a.standIn[at])).corridorAt(heading, r.y); p != nil && p.farX != r.x && reaches(p.farX) {
		r.x, r.trap = p.farX, p.farWall.Trap()
		return p.far
	}
	return noJunction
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
