package route

import (
	"l1sp/internal/space"
)

// A rayCache remembers how far rays get. Axis paths run level with corners, so the same
// rays come up again and again. It serves one goroutine, and changes no result.
type rayCache struct {
	shots  []shot  // by a hash of the start
	chords []chord // by wall, modulo their number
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
		const shotsPerTrapezoid, mostShots = 16, 1 << 18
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

// A chord is the extent of the chord of a wall.
type chord struct {
	lo, hi int64
	wall   space.WallID
	known  bool
}

// chordSlot returns the only place in which the cache may hold the chord of a wall.
func (c *rayCache) chordSlot(a *Atlas, w space.WallID) *chord {
	if c.chords == nil {
		const mostChords = 1 << 16
		c.chords = reserve[chord](1, min(len(a.space.Walls), mostChords), &a.short)
	}
	return &c.chords[uint32(w)%uint32(len(c.chords))]
}

// uprightEnds is Atlas.uprightEnds, but faster on a chord that has come up before.
func (c *rayCache) uprightEnds(a *Atlas, r ray) (lo, hi int64) {
	w, onChord := a.wallAt(r)
	if !onChord {
		return a.uprightEnds(r)
	}
	slot := c.chordSlot(a, w)
	if !slot.known || slot.wall != w {
		lo, hi = a.uprightEnds(r)
		*slot = chord{lo: lo, hi: hi, wall: w, known: true}
	}
	return slot.lo, slot.hi
}
