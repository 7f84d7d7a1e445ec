package route

import (
	"sort"

	"l1sp/internal/prefetch"
	"l1sp/internal/space"
)

// A ray moves along a horizontal line through free space, wherever that leads. Unlike a sight
// line of the core, it goes on past the highest cut-line and into pockets, and it may graze a
// corner from above or from below.
type ray struct {
	// position is where the ray is now.
	position
	from    position
	goal    int64 // an x
	heading space.Side
	// cutLine is the one that the ray has come to last.
	cutLine space.CutLineID
	// limit is an x that a ray which has stopped before its goal does not get past.
	limit int64
}

func newRay(from position, goal int64) ray {
	return ray{position: from, from: from, goal: goal, heading: towards(from.x, goal)}
}

// shoot moves each ray to its goal. If a wall is in the way, it leaves the ray on the last chord
// before that, or where it was. All rays take one step before any takes the next, so that their
// cache misses overlap. It reorders them.
func (a *Atlas) shoot(rays []*ray) {
	for _, r := range rays {
		a.expectWalls(r.trap)
	}
	for going := rays; len(going) > 0; {
		going = selectRays(going, a.toCutLine)
		a.crossCorridors(going)
		going = selectRays(going, a.enterRegion)
	}
	for _, r := range rays {
		r.limit = a.wallAhead(r.trap, r.heading).X
	}
}

// selectRays moves the rays for which goesOn is true to the front, and returns them.
func selectRays(rays []*ray, goesOn func(*ray) bool) []*ray {
	n := 0
	for i, r := range rays {
		if goesOn(r) {
			rays[i], rays[n] = rays[n], r
			n++
		}
	}
	return rays[:n]
}

// toCutLine moves a ray within its region. It reports whether that leaves the ray on a cut-line
// before its goal.
func (a *Atlas) toCutLine(r *ray) bool {
	// Most rays end within a few trapezoids, which single steps pass faster than a tree.
	const singleSteps = 2
	trapezoids := len(a.space.Parent)
	for steps := 1; r.x != r.goal; steps++ {
		if w, onChord := a.wallAt(r.position); onChord {
			chord := a.space.Chord(w)
			if chord >= trapezoids {
				r.cutLine = space.CutLineID(chord - trapezoids)
				return true
			}
			if !a.leaveChord(r, space.TrapID(chord)) {
				break
			}
		}
		if !a.passTrapezoid(r) {
			break
		}
		if steps >= singleSteps {
			region := a.regionOf(r.trap)
			chain := directedHourglass{hourglass: &region.chains[region.member(r.trap).chain].tree[0]}
			chain.backward = uint8(chain.heading() ^ r.heading)
			r.pass(chain)
		}
	}
	return false
}

// crossCorridors takes rays from their cut-lines through all whole corridors on their way. Each
// cut-line costs three reads that wait for each other.
func (a *Atlas) crossCorridors(rays []*ray) {
	for len(rays) > 0 {
		for _, r := range rays {
			prefetch.Whole(a.cutLines.get(int(r.cutLine)))
		}
		for _, r := range rays {
			a.cutLines.get(int(r.cutLine)).expect(r.heading)
		}
		rays = selectRays(rays, a.cross)
	}
}

// cross takes a ray from its cut-line through a whole sight range or corridor, but not past its
// goal. If there is no such way, it starts fetching what enterRegion reads, and reports false.
func (a *Atlas) cross(r *ray) bool {
	if r.x == r.goal {
		return false
	}
	reaches := func(end int64) bool { return !isBefore(end, r.x, r.heading) && !isBefore(r.goal, end, r.heading) }
	if s := a.cutLines.get(int(r.cutLine)).sightRangeAt(r.heading, r.y); s != nil && reaches(s.endX) {
		r.x, r.trap, r.cutLine = s.endX, s.endTrap, s.far
		a.space.Need(r.trap)
		return true
	}
	walled := a.cutLines.get(int(a.walled[r.cutLine]))
	if c := walled.corridorAt(r.heading, r.y); c != nil && c.farX != r.x && reaches(c.farX) {
		r.x, r.trap, r.cutLine = c.farX, c.farWall.Trap(), c.far
		return true
	}
	if regions := walled.adjacentFrom(r.heading, r.y); len(regions) > 0 {
		a.expectWalls(regions[0].wall.Trap())
	}
	return false
}

// enterRegion takes a ray from its cut-line through the first trapezoid beyond, if it gets there.
func (a *Atlas) enterRegion(r *ray) bool {
	if r.x == r.goal {
		return false
	}
	regions := a.cutLines.get(int(a.walled[r.cutLine])).adjacentFrom(r.heading, r.y)
	// Two walls may meet in a point, and then both hold the ray.
	entered := len(regions) > 0 && a.enter(r, regions[0].wall) || len(regions) > 1 && a.enter(r, regions[1].wall)
	return entered && a.passTrapezoid(r)
}

// passTrapezoid moves a ray to its goal or to the wall ahead, whichever comes first, if nothing is in the way.
func (a *Atlas) passTrapezoid(r *ray) (free bool) {
	x := r.goal
	if ahead := a.wallAhead(r.trap, r.heading); isBefore(x, ahead.X, r.heading) {
		left, right := a.space.Sides(r.trap)
		floor, ceiling := space.Heights(left, right, float64(x))
		free = floor-1 <= float64(r.y) && float64(r.y) <= ceiling+1
	} else {
		x, free = ahead.X, ahead.Lo <= r.y && r.y <= ahead.Hi && isBefore(r.x, ahead.X, r.heading)
	}
	if free {
		r.x = x
	}
	return free
}

// leaveChord takes a ray from the outer chord of a trapezoid into the next one, if there is one.
func (a *Atlas) leaveChord(r *ray, chord space.TrapID) bool {
	region := a.regionOf(chord)
	walls := region.walls.Of(region.wallsKey(chord, r.heading))
	walls = walls[sort.Search(len(walls), func(i int) bool { return a.space.Walls[walls[i]].Hi >= r.y }):]
	return len(walls) > 0 && a.enter(r, walls[0]) || len(walls) > 1 && a.enter(r, walls[1])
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

// pass moves a ray on a chord of an hourglass through all trapezoids of it that the ray passes
// whole, but not beyond its goal. It reports whether the ray got to the end of the hourglass.
func (r *ray) pass(h directedHourglass) bool {
	exit := h.out().X
	switch {
	case !isBefore(r.x, exit, h.heading()):
		return true
	case h.lo <= r.y && r.y <= h.hi && !isBefore(r.goal, exit, h.heading()):
		r.x, r.trap = exit, h.lastTrap()
		return true
	case !h.splits():
		return false
	}
	first, second := h.halves()
	return r.pass(first) && r.pass(second)
}
