package route

import (
	"l1sp/internal/space"
)

// A rayCache remembers how far rays get. Axis paths run level with corners, so the same
// rays come up again and again. It serves one goroutine, and changes no result.
type rayCache struct {
	shots []shot // by a hash of the start
}

// A shot is a ray from a chord, and the last chord that it reaches.
type shot struct {
	y int64
	// from is twice the wall of the first chord, plus the heading, plus one.
	from     uint32
	lastTrap space.TrapID
	lastX    int64
	// limit is an x that the ray does not get past.
	limit int64
}

// lastChord returns a ray from the chord of a wall, moved to the last chord that it reaches,
// and an x that it does not get past.
func (c *rayCache) lastChord(a *Atlas, w space.WallID, y int64, heading space.Side) (last ray, limit int64) {
	if c.shots == nil {
		const shotsPerTrapezoid, mostShots = 8, 1 << 17
		c.shots = reserve[shot](1, min(shotsPerTrapezoid*len(a.space.Parent), mostShots), &a.short)
	}
	from := 2*uint32(w) + uint32(heading) + 1
	s := &c.shots[scatter(uint64(y)+uint64(from), len(c.shots))]
	if s.from != from || s.y != y {
		r := ray{x: a.space.Walls[w].X, y: y, trap: w.Trap()}
		a.shoot(&r, sign(heading)*(space.MaxSteps+1))
		*s = shot{y: y, from: from, lastTrap: r.trap, lastX: r.x, limit: a.wallAhead(r.trap, heading).X}
	}
	return ray{x: s.lastX, y: y, trap: s.lastTrap}, s.limit
}
