package route

import (
	"math/bits"

	"l1sp/internal/prefetch"
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// A chordCache is accel.ChordCache, for one goroutine. It remembers the chords of the walls of
// trapezoids. Axis paths turn at corners, so the same ones come up again and again.
type chordCache struct {
	atlas *Atlas
	// slots is by trapezoid, modulo their number, which is a power of two.
	slots []knownChords
	hits  int
}

// knownChords are those of a trapezoid's two walls, in one cache line.
type knownChords struct {
	x      [2]int64
	chords [2]chord
	// mark is one more than the trapezoid.
	mark space.TrapID
	_    [12]byte
}

func newChordCache(a *Atlas) *chordCache {
	const mostSlots = 1 << 15
	slots := min(1<<bits.Len(uint(len(a.space.Parent))), mostSlots)
	return &chordCache{atlas: a, slots: reserve[knownChords](1, slots, &a.short)}
}

// expect starts fetching what chordAt will read for some points, unless the cache is nil.
func (c *chordCache) expect(points []Point) {
	for i := 0; c != nil && i < len(points); i++ {
		prefetch.Value(c.slot(points[i].trap))
	}
}

// chordAt gives what Atlas.chordAt does.
func (c *chordCache) chordAt(p position) chord {
	known := c.slot(p.trap)
	if known.mark == p.trap+1 {
		c.hits++
	} else {
		c.learn(known, p.trap)
	}
	if wall := vector.Bit(p.x != known.x[0]); p.x == known.x[wall] {
		return known.chords[wall]
	}
	return c.atlas.chordAt(p)
}

func (c *chordCache) slot(t space.TrapID) *knownChords { return &c.slots[int(t)&(len(c.slots)-1)] }

func (c *chordCache) learn(known *knownChords, t space.TrapID) {
	known.mark = t + 1
	for i, w := range [...]space.WallID{t.Inner(), t.Outer()} {
		known.x[i], known.chords[i] = c.atlas.space.Walls[w].X, c.atlas.chordOfWall(w)
	}
}
