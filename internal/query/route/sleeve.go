// Package route draws shortest paths. A path is first a sleeve, the trapezoids that
// it passes, and then a line through that sleeve in one of two styles.
package route

import (
	"cmp"
	"math"
	"sync"

	"l1sp/internal/core"
	"l1sp/internal/groups"
	"l1sp/internal/space"
)

// A Point is a point of a path, on the index's integer coordinates or beyond them.
type Point struct {
	X, Y float64
	trap space.TrapID // one that holds the point, in the axis style
}

// An Atlas is what the tracers of one plane share.
type Atlas struct {
	*space.Space
	open bool
	// slack is how far from a line a point may lie and still count as on it:
	// above rounding, and far below the tolerance.
	slack float64
	// walls lists, under twice the chord plus the side on which their trapezoids
	// lie, the walls from the bottom.
	walls func() *groups.Set[space.WallID]
}

// NewAtlas returns the atlas of a plane with so many junctions. If open, all beyond
// the plane's bounding box is free.
func NewAtlas(p *space.Space, junctions int, open bool) *Atlas {
	a := &Atlas{Space: p, open: open, slack: max(p.Tolerance()/256, 4)}
	a.walls = sync.OnceValue(func() *groups.Set[space.WallID] {
		walls := groups.New(2*(len(p.Parent)+junctions), func(add func(int, space.WallID)) {
			for w := range space.WallID(len(p.Walls)) {
				add(2*p.Chord(w)+int(a.Side(w)), w)
			}
		})
		walls.Sort(func(v, w space.WallID) int { return cmp.Compare(p.Walls[v].Hi, p.Walls[w].Hi) })
		return &walls
	})
	return a
}

// A Tracer draws paths on one goroutine. Its points are valid until its next use.
type Tracer struct {
	*Atlas
	// sleeve lists the walls that the path crosses: in turn one by which it leaves a
	// trapezoid, and one on the same chord by which it enters the next.
	sleeve, tail  []space.WallID
	points, spare []Point
	funnel        funnel
}

// Tracer returns a new tracer.
func (a *Atlas) Tracer() *Tracer { return &Tracer{Atlas: a} }

// cross appends a wall to a sleeve. Crossing a wall and straight back is as good as
// not crossing it, so each trapezoid is passed once at most.
func cross(sleeve []space.WallID, w space.WallID) []space.WallID {
	if n := len(sleeve); n > 0 && sleeve[n-1] == w {
		return sleeve[:n-1]
	}
	return append(sleeve, w)
}

// climb extends a sleeve from t into its parent.
func (t *Tracer) climb(sleeve []space.WallID, from space.TrapID) ([]space.WallID, space.TrapID) {
	parent := t.Parent[from]
	return append(sleeve, from.Inner(), parent.Outer()), parent
}

// join completes the sleeve with the tail, which was made from the far end.
func (t *Tracer) join() {
	for i := len(t.tail) - 1; i >= 0; i-- {
		t.sleeve = cross(t.sleeve, t.tail[i])
	}
}

// Within makes the sleeve between two trapezoids of one region.
func (t *Tracer) Within(a, b space.TrapID) {
	t.sleeve, t.tail = t.sleeve[:0], t.tail[:0]
	for a != b {
		// A parent comes before its children, so the later one is no ancestor.
		if a > b {
			t.sleeve, a = t.climb(t.sleeve, a)
		} else {
			t.tail, b = t.climb(t.tail, b)
		}
	}
	t.join()
}

// Through makes the sleeve that leaves a by one of its doors, crosses corridors,
// and comes to b by one of its doors.
func (t *Tracer) Through(a space.TrapID, doorA int, crossings []core.Crossing, b space.TrapID, doorB int) {
	t.sleeve = t.leave(t.sleeve[:0], a, doorA)
	for _, c := range crossings {
		region := t.Regions[c.Region()]
		w, step := region.First.Inner(), space.WallID(1)
		if c.Backward() {
			w, step = w+space.WallID(2*region.Spine-1), -1
		}
		for range 2 * region.Spine {
			t.sleeve, w = cross(t.sleeve, w), w+step
		}
	}
	t.tail = t.leave(t.tail[:0], b, doorB)
	t.join()
}

// leave appends the walls from a trapezoid to the junction of one of its doors.
func (t *Tracer) leave(sleeve []space.WallID, from space.TrapID, door int) []space.WallID {
	region := t.Regions[t.RegionOf(from)]
	afterSpine := region.First + space.TrapID(region.Spine)
	if door == 0 || region.Spine == 0 {
		for from != region.First {
			sleeve, from = t.climb(sleeve, from)
		}
		return append(sleeve, from.Inner())
	}
	for from >= afterSpine {
		sleeve, from = t.climb(sleeve, from)
	}
	for w := from.Outer(); w < afterSpine.Inner(); w++ {
		sleeve = cross(sleeve, w)
	}
	return sleeve
}

// tidy drops repeated points and those on the line between their neighbours, in
// place. The first and the last point stay.
func (t *Tracer) tidy(points []Point) []Point {
	kept := points[:1]
	for _, c := range points[1:] {
		for n := len(kept); n > 1 && t.between(kept[n-2], kept[n-1], c); n-- {
			kept = kept[:n-1]
		}
		kept = append(kept, c)
	}
	return kept
}

func (t *Tracer) between(a, b, c Point) bool {
	direct := l1(a, c)
	return math.Abs(turn(a, b, c)) <= t.slack*direct && l1(a, b)+l1(b, c) <= direct+t.slack
}

func l1(a, b Point) float64 { return math.Abs(a.X-b.X) + math.Abs(a.Y-b.Y) }

// turn is positive if a, b, c turn left. Differences of coordinates are exact, so
// it errs only for points within a unit or two of a line, which tidy then drops.
func turn(a, b, c Point) float64 { return float64((b.X-a.X)*(c.Y-a.Y)) - float64((b.Y-a.Y)*(c.X-a.X)) }

// beyond returns a bit for each side of the open plane's bounding box that p is on or past.
func (a *Atlas) beyond(p Point) (sides uint) {
	for i, past := range [...]bool{p.X <= float64(a.Min.X), p.X >= float64(a.Max.X), p.Y <= float64(a.Min.Y), p.Y >= float64(a.Max.Y)} {
		if past && a.open {
			sides |= 1 << i
		}
	}
	return sides
}
