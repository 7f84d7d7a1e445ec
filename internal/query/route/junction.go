package route

import (
	"slices"

	"l1sp/internal/groups"
	"l1sp/internal/prefetch"
	"l1sp/internal/space"
)

// A junction lists the regions that open onto it, and its windows, for each side from
// the bottom.
type junction struct {
	windows [2][]window
	ports   [2][]port
	// lo and hi are the ends of the chord.
	lo, hi int64
}

// A port is the opening of a region onto a junction.
type port struct {
	// Horizontal lines from lo to hi pass the whole corridor. If lo > hi, none does.
	lo, hi int64
	// farX and far are the junction at the corridor's other end, and farWall is the wall
	// on it. For a pocket, far is -1.
	farX    int64
	far     space.JunctionID
	farWall space.WallID
	// legs pass the corridor from here.
	legs []leg
	// wall is the region's wall on this junction, and top is its upper end.
	wall space.WallID
	top  int64
}

// lastOfSpine returns the trapezoid with which a corridor meets its junction To.
func lastOfSpine(r *space.Region) space.TrapID { return r.First + space.TrapID(r.Spine) - 1 }

// groupJunctionWalls lists the walls on each junction.
func groupJunctionWalls(s *space.Space, junctions int) groups.Set[space.WallID] {
	return groups.New(junctions, func(add func(int, space.WallID)) {
		for i := range s.Regions {
			r := &s.Regions[i]
			add(int(r.From), r.First.Inner())
			if r.Spine > 0 {
				add(int(r.To), lastOfSpine(r).Outer())
			}
		}
	})
}

// junctionX returns the x of a junction that has walls. Only in a damaged index do they
// differ in that. Those that differ from the first get no port and no line, so whatever
// keeps its heading from junction to junction gets ever farther, and ends.
func (a *Atlas) junctionX(j space.JunctionID) int64 {
	return a.space.Walls[a.junctionWalls.Of(int(j))[0]].X
}

func (a *Atlas) newJunction(id int) *junction {
	walls := slices.Clone(a.junctionWalls.Of(id))
	slices.SortFunc(walls, a.compareWalls)
	j := &junction{lo: space.MaxSteps}
	for _, w := range walls {
		j.lo, j.hi = min(j.lo, a.space.Walls[w].Lo), max(j.hi, a.space.Walls[w].Hi)
	}
	ports := a.ports.take(len(walls), &a.short)[:0]
	for side := range space.Side(2) {
		start := len(ports)
		for _, w := range walls {
			if a.space.Side(w) == side && a.space.Walls[w].X == a.junctionX(space.JunctionID(id)) {
				ports = append(ports, a.newPort(w))
			}
		}
		j.ports[side] = ports[start:]
		j.windows[side] = a.findWindows(space.JunctionID(id), side)
	}
	return j
}

func (a *Atlas) newPort(w space.WallID) port {
	p := port{lo: 1, hi: 0, far: -1, wall: w, top: a.space.Walls[w].Hi}
	corridor := &a.space.Regions[a.space.RegionOf(w.Trap())]
	if corridor.Spine == 0 {
		return p
	}
	last := lastOfSpine(corridor)
	p.legs = a.regionOf(last).appendClimb(nil, last, -1)
	p.far, p.farWall = corridor.From, corridor.First.Inner()
	if w == corridor.First.Inner() {
		reverse(p.legs)
		p.far, p.farWall = corridor.To, last.Outer()
	}
	p.farX = a.junctionX(p.far)
	if len(p.legs) == 1 && p.legs[0].out().X == p.farX {
		p.lo, p.hi = p.legs[0].lo, p.legs[0].hi
	}
	return p
}

// portsFrom returns the ports on one side that reach up to y or above.
func (j *junction) portsFrom(side space.Side, y int64) []port {
	ports := j.ports[side]
	lo, hi := 0, len(ports)
	for lo < hi {
		if middle := (lo + hi) / 2; ports[middle].top < y {
			lo = middle + 1
		} else {
			hi = middle
		}
	}
	return ports[lo:]
}

// corridorAt returns the corridor on one side that the horizontal line at y passes, or nil.
// Where rounding has flattened an obstacle there are two. It then takes the one that the
// core does: a band rather than a canal, and of two bands the lower.
func (j *junction) corridorAt(side space.Side, y int64) (found *port) {
	ports := j.portsFrom(side, y)
	for i := range ports {
		p := &ports[i]
		if p.lo <= y && y <= p.hi {
			if p.lo < p.hi {
				return p
			}
			found = p
		}
		if p.top > y {
			break
		}
	}
	return found
}

// expect starts fetching the windows and the ports on one side, unless they are many.
func (j *junction) expect(side space.Side) {
	const few = 8
	prefetch.Slice(j.windows[side][:min(len(j.windows[side]), few)])
	prefetch.Slice(j.ports[side][:min(len(j.ports[side]), few/2)])
}
