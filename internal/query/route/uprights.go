package route

import (
	"math/bits"

	"l1sp/internal/prefetch"
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// An extent is the lowest and the highest point of an upright.
type extent struct{ lo, hi int64 }

// holds reports whether the extent, longer by a margin at each end, has a height.
func (e extent) holds(y, margin int64) bool { return max(e.lo-y, y-e.hi) <= margin }

// A chordCache remembers the chords of trapezoids. Axis paths turn at corners, so the same
// ones come up again and again. It serves one goroutine, and changes no result.
type chordCache struct {
	// slots is by trapezoid, modulo their number, which is a power of two.
	slots []knownChords
}

// knownChords are those of a trapezoid's two walls, in one cache line.
type knownChords struct {
	x       [2]int64
	extents [2]extent
	// mark is one more than the trapezoid.
	mark space.TrapID
	_    [12]byte
}

// expect starts fetching what appendUprights will read. It must come first.
func (c *chordCache) expect(a *Atlas, points []Point) {
	if c.slots == nil {
		const mostSlots = 1 << 15
		c.slots = reserve[knownChords](1, min(1<<bits.Len(uint(len(a.space.Parent))), mostSlots), &a.short)
	}
	for _, p := range points {
		prefetch.Value(c.slot(p.trap))
	}
}

// appendUprights appends the extent of the upright of each point.
func (c *chordCache) appendUprights(dst []extent, a *Atlas, points []Point) []extent {
	for _, p := range points {
		known, x := c.slot(p.trap), int64(p.X)
		if known.mark != p.trap+1 {
			known.learn(a, p.trap)
		}
		if wall := vector.Bit(x != known.x[0]); x == known.x[wall] {
			dst = append(dst, known.extents[wall])
			continue
		}
		left, right := a.space.Sides(p.trap)
		floor, ceiling := space.Heights(left, right, float64(x))
		dst = append(dst, extent{space.Round(floor), space.Round(ceiling)})
	}
	return dst
}

func (c *chordCache) slot(t space.TrapID) *knownChords { return &c.slots[int(t)&(len(c.slots)-1)] }

func (k *knownChords) learn(a *Atlas, t space.TrapID) {
	k.mark = t + 1
	for i, w := range [...]space.WallID{t.Inner(), t.Outer()} {
		k.x[i] = a.space.Walls[w].X
		k.extents[i].lo, k.extents[i].hi = a.chordEnds(w)
	}
}

// chordEnds returns the lowest and the highest point of a wall's chord.
func (a *Atlas) chordEnds(w space.WallID) (lo, hi int64) {
	chord, trapezoids := a.space.Chord(w), len(a.space.Parent)
	if chord >= trapezoids {
		j := a.junctions.get(chord - trapezoids)
		return j.lo, j.hi
	}
	region := a.regionOf(w.Trap())
	lo, hi = a.space.Walls[w].Lo, a.space.Walls[w].Hi
	for side := range space.Side(2) {
		if walls := region.walls.Of(region.wallsKey(space.TrapID(chord), side)); len(walls) > 0 {
			lo = min(lo, a.space.Walls[walls[0]].Lo)
			hi = max(hi, a.space.Walls[walls[len(walls)-1]].Hi)
		}
	}
	return lo, hi
}
