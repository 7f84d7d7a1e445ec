package route

import (
	"slices"

	"l1sp/internal/prefetch"
	"l1sp/internal/space"
)

// A shot is a ray that is followed as far as it gets.
type shot struct {
	from    ray
	heading space.Side
	// common says that other paths are likely to have the same shot.
	common bool
	landing
}

// A landing is where a shot ends.
type landing struct {
	// The last chord that the ray reaches is at x, on a wall of trap. If it reaches none,
	// these are where it starts.
	x    int64
	trap space.TrapID
	// limit is an x that the ray does not get past.
	limit int64
}

// A volley follows many shots together, on one goroutine. Each junction on a ray's way costs
// three reads that wait for each other, so all rays make one read before any makes the next.
type volley struct {
	cache   rayCache
	flights []flight
	flying  []*flight
}

// A flight is a shot on its way.
type flight struct {
	*shot
	ray ray
	at  space.JunctionID
}

// fire sets the landings of shots.
func (v *volley) fire(a *Atlas, shots []*shot) {
	v.flights = v.flights[:0]
	for _, s := range shots {
		if s.common {
			v.cache.expect(a, s)
		}
	}
	for _, s := range shots {
		if !s.common || !v.cache.recall(s) {
			v.flights = append(v.flights, flight{shot: s, ray: s.from})
			a.expectWalls(s.from.trap)
		}
	}
	for i := range v.flights {
		f := &v.flights[i]
		f.at = a.toJunction(&f.ray, farthest(f.heading))
	}
	v.crossJunctions(a)
	for i := range v.flights {
		f := &v.flights[i]
		a.shootFrom(f.at, &f.ray, farthest(f.heading))
		f.landing = landing{f.ray.x, f.ray.trap, a.wallAhead(f.ray.trap, f.heading).X}
		if f.common {
			v.cache.add(f.shot)
		}
	}
}

// crossJunctions takes each flight through all whole corridors on its way.
func (v *volley) crossJunctions(a *Atlas) {
	v.flying = v.flying[:0]
	for i := range v.flights {
		if f := &v.flights[i]; f.at != noJunction {
			v.flying = append(v.flying, f)
		}
	}
	for flying := v.flying; len(flying) > 0; {
		for _, f := range flying {
			prefetch.Whole(a.junctions.get(int(f.at)))
		}
		for _, f := range flying {
			a.junctions.get(int(f.at)).expect(f.heading)
		}
		flying = slices.DeleteFunc(flying, func(f *flight) bool { return !f.cross(a) })
	}
}

// cross moves a flight to its next junction. If there is none, it starts fetching the
// trapezoid that the ray will enter, and reports false.
func (f *flight) cross(a *Atlas) bool {
	if next := a.cross(&f.ray, f.at, f.heading, farthest(f.heading)); next != noJunction {
		f.at = next
		return true
	}
	if ports := a.junctions.get(int(a.standIn[f.at])).portsFrom(f.heading, f.ray.y); len(ports) > 0 {
		a.expectWalls(ports[0].wall.Trap())
	}
	return false
}

// expectWalls starts fetching those of a trapezoid.
func (a *Atlas) expectWalls(t space.TrapID) { prefetch.Slice(a.space.Walls[t.Inner():][:2]) }
