// Package wavefront finds the distance from a set of sources to every point near
// them, from the trapezoids alone. Its work follows the area that it reaches.
//
// Along a chord that distance falls and rises with slopes of -1 and 1, so it is
// known from the bottoms of its valleys:
//
//	distance
//	   |  \      /\
//	   |   \    /  \  /
//	   |    \  /    \/
//	   |     \/      b
//	   |      a
//	   +------------------ height on the chord
//
// A trapezoid is convex, so a valley crosses it level and moves only as far up or
// down as the far wall forces it to. The search is Dijkstra's, over valleys: it
// takes the cheapest, drops it if another on its chord is as good there, and
// otherwise sends it across each trapezoid of the chord.
package wavefront

import (
	"cmp"
	"context"
	"slices"

	"l1sp/internal/graph"
	"l1sp/internal/memory"
	"l1sp/internal/space"
)

// A valley is a height on a chord at which the distance has a local minimum.
type valley struct {
	y, cost int64
	from    space.WallID // by which it came onto the chord
}

// costAt returns the cost of going on along the chord to a height.
func (v valley) costAt(y int64) int64 { return v.cost + space.Abs(y-v.y) }

// A chord holds its valleys from the bottom. None is as good as another at that
// other's height, so at any height the best is the next one above or below.
type chord []valley

// above returns the position of the first valley at or above a height.
func (c chord) above(y int64) int {
	i, _ := slices.BinarySearchFunc(c, y, func(v valley, y int64) int { return cmp.Compare(v.y, y) })
	return i
}

// beats reports whether the valleys on either side of position i reach a height
// at no more than the given cost.
func (c chord) beats(i int, y, cost int64) bool {
	return i > 0 && c[i-1].costAt(y) <= cost || i < len(c) && c[i].costAt(y) <= cost
}

// A Front is one goroutine's search. Spread fills it, and the other methods read
// it until the next Spread; any number of goroutines may read at once.
type Front struct {
	*Graph
	limit   int64
	rival   Rival
	sources []space.Place // by trapezoid

	reached   []space.TrapID
	isReached []bool
	// chordOf is, by wall, one more than the position of its chord in chords, or
	// zero if nothing has arrived there.
	chordOf []int32
	chords  []chord
	touched []space.WallID // one wall of each of those chords
	others  []space.WallID // on the chord at hand

	// queue holds the valleys that are on their way: Node is the wall at which one
	// arrives, and Tag the position of its height in heights.
	queue   graph.Heap
	heights []int64
	vacant  []int32 // positions in heights
}

// FrontBytes returns the size of an empty Front.
func (g *Graph) FrontBytes() int64 { return 9 * int64(len(g.next)/2) }

// NewFront returns a search. Making one takes time that follows the size of the map,
// so keep it for the next Spread, or Release it.
func (g *Graph) NewFront() *Front {
	if f, ok := g.spare.Get().(*Front); ok {
		return f
	}
	return &Front{Graph: g, isReached: make([]bool, len(g.next)/2), chordOf: make([]int32, len(g.next))}
}

// Release ends the use of a search, so that NewFront can return it again.
func (f *Front) Release() {
	f.reset()
	f.spare.Put(f)
}

// Spread follows all paths from the sources, each of which starts at its Cost,
// until they cost more than limit. It fails when ctx ends or memory is short.
func (f *Front) Spread(ctx context.Context, sources []space.Place, limit int64) error {
	f.reset()
	f.limit = limit
	for _, source := range sources {
		if source.Cost <= limit {
			f.sources = append(f.sources, source)
			f.need(source.Trap)
			f.reach(source.Trap)
			f.send(source, source.Trap.Inner())
			f.send(source, source.Trap.Outer())
		}
	}
	slices.SortStableFunc(f.sources, func(a, b space.Place) int { return cmp.Compare(a.Trap, b.Trap) })

	const checkEvery, bytesPerValley = 1 << 10, 128
	for n := 1; len(f.queue) > 0; n++ {
		if n%checkEvery == 0 {
			if err := cmp.Or(ctx.Err(), memory.Check(checkEvery*bytesPerValley)); err != nil {
				return err
			}
		}
		item := f.queue.Pop()
		f.vacant = append(f.vacant, item.Tag)
		f.settle(valley{y: f.heights[item.Tag], cost: item.Key, from: space.WallID(item.Node)})
	}
	return nil
}

// reset undoes the last search, in time that follows its size.
func (f *Front) reset() {
	for _, t := range f.reached {
		f.isReached[t] = false
	}
	for _, w := range f.touched {
		f.name(w, 0)
	}
	f.sources, f.reached = f.sources[:0], f.reached[:0]
	f.chords, f.touched = f.chords[:0], f.touched[:0]
	f.queue, f.heights, f.vacant = f.queue[:0], f.heights[:0], f.vacant[:0]
}

// name sets chordOf for all walls on the chord of w.
func (f *Front) name(w space.WallID, number int32) {
	f.chordOf[w] = number
	f.others = f.appendOthers(f.others[:0], w)
	for _, other := range f.others {
		f.chordOf[other] = number
	}
}

func (f *Front) reach(t space.TrapID) {
	if !f.isReached[t] {
		f.isReached[t] = true
		f.reached = append(f.reached, t)
	}
}

// onWall moves a traveller to the nearest point of a wall of its trapezoid or chord.
func (f *Front) onWall(at space.Place, w space.WallID) space.Place {
	wall := &f.space.Walls[w]
	y := min(max(at.Y, wall.Lo), wall.Hi)
	cost := at.Cost + space.Abs(wall.X-at.X) + space.Abs(y-at.Y)
	return space.Place{X: wall.X, Y: y, Cost: cost, Trap: w.Trap()}
}

// send queues the arrival of a traveller at a wall of its trapezoid.
func (f *Front) send(at space.Place, w space.WallID) {
	at = f.onWall(at, w)
	if at.Cost > f.limit || f.rival.outruns(at, w) {
		return
	}
	var tag int32
	if last := len(f.vacant) - 1; last >= 0 {
		tag, f.vacant = f.vacant[last], f.vacant[:last]
		f.heights[tag] = at.Y
	} else {
		tag = int32(len(f.heights))
		f.heights = append(f.heights, at.Y)
	}
	f.queue.Push(graph.Item{Key: at.Cost, Node: graph.NodeID(w), Tag: tag})
}

// settle adds a valley to its chord unless it is beaten there, and sends it on.
func (f *Front) settle(v valley) {
	c := f.chordAt(v.from)
	i := c.above(v.y)
	if c.beats(i, v.y, v.cost) {
		return
	}
	at := space.Place{X: f.space.Walls[v.from].X, Y: v.y, Cost: v.cost}
	f.others = f.appendOthers(f.others[:0], v.from)
	for _, w := range f.others {
		entry := f.onWall(at, w)
		if entry.Cost <= f.limit && !c.beats(i, entry.Y, entry.Cost) {
			f.reach(w.Trap())
			f.send(entry, w.Opposite())
		}
	}
	*c = slices.Insert(*c, i, v)
}

// chordAt returns the chord of a wall, which is empty on the first call.
func (f *Front) chordAt(w space.WallID) *chord {
	if f.chordOf[w] == 0 {
		n := len(f.chords)
		// An earlier search may have left a chord here, whose memory serves again.
		f.chords = slices.Grow(f.chords, 1)[:n+1]
		f.chords[n] = f.chords[n][:0]
		f.touched = append(f.touched, w)
		f.name(w, int32(n+1))
	}
	return &f.chords[f.chordOf[w]-1]
}

// Reached returns the trapezoids that have a point within the limit.
func (f *Front) Reached() []space.TrapID { return f.reached }

// Reaches reports whether a trapezoid is among them.
func (f *Front) Reaches(t space.TrapID) bool { return f.isReached[t] }

// AppendStarts appends the places of a trapezoid from which shortest paths run
// straight to its other points: its sources, and the points at which paths come
// in. The distance of a point of t is the least of Cost + |dx| + |dy| over these,
// if that is within the limit.
func (f *Front) AppendStarts(dst []space.Place, t space.TrapID) []space.Place {
	i, _ := slices.BinarySearchFunc(f.sources, t, func(p space.Place, t space.TrapID) int { return cmp.Compare(p.Trap, t) })
	for ; i < len(f.sources) && f.sources[i].Trap == t; i++ {
		dst = append(dst, f.sources[i])
	}
	for _, w := range [...]space.WallID{t.Inner(), t.Outer()} {
		if f.chordOf[w] == 0 {
			continue
		}
		c, wall := f.chords[f.chordOf[w]-1], f.space.Walls[w]
		// Past the wall's ends only the next valley counts.
		first, last := max(c.above(wall.Lo)-1, 0), min(c.above(wall.Hi), len(c)-1)
		for _, v := range c[first : last+1] {
			entry := f.onWall(space.Place{X: wall.X, Y: v.y, Cost: v.cost}, w)
			if v.from != w && entry.Cost <= f.limit {
				dst = append(dst, entry)
			}
		}
	}
	return dst
}
