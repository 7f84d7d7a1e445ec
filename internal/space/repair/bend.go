package repair

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// A bend is a vertex to insert into the edge that leaves another.
type bend struct{ after, vertex int32 }

// bent returns the rings with the bends inserted.
func (w *welder) bent(bends []bend) ringSet[vec] {
	if len(bends) == 0 {
		return w.rings
	}
	slices.SortStableFunc(bends, func(a, b bend) int { return cmp.Compare(a.after, b.after) })
	out := newRingSet[vec](len(w.rings.points)+len(bends), w.rings.count())
	for r := range w.rings.count() {
		ring := w.rings.ring(r)
		for i, a := range ring {
			n := 0
			for n < len(bends) && bends[n].after == w.rings.first[r]+int32(i) {
				n++
			}
			out.points = w.appendBends(append(out.points, a), a, ring[(i+1)%len(ring)], bends[:n])
			bends = bends[n:]
		}
		out.endRing()
	}
	return out
}

// appendBends appends the points through which the edge from a to b must pass.
func (w *welder) appendBends(dst []vec, a, b vec, bends []bend) []vec {
	previous := a
	for i, this := range bends {
		v, next := w.rings.points[this.vertex], b
		if i+1 < len(bends) {
			next = w.rings.points[bends[i+1].vertex]
		}
		if gap := distance(v, a, b); gap == 0 {
			dst = append(dst, v)
		} else if min(w.gapAt(previous, this.vertex, a, b), w.gapAt(next, this.vertex, a, b)) >= gap {
			dst = append(dst, v)
			w.welded = append(w.welded, v)
		}
		previous = v
	}
	return dst
}

// gapAt is how far the edge from a to b and the edges at a vertex are from
// meeting at p, or infinite unless p is right beside that vertex.
//
// Where they meet better at p, the vertex is left out. Welding both would draw
// the contact out into a tiny shared wall, and so join two rooms that only touch.
func (w *welder) gapAt(p vec, vertex int32, a, b vec) float64 {
	v := w.rings.points[vertex]
	if max(p.x-v.x, v.x-p.x, p.y-v.y, v.y-p.y) > 4*w.units(w.reach()) {
		return math.Inf(1)
	}
	r := sort.Search(w.rings.count(), func(r int) bool { return w.rings.first[r+1] > vertex })
	ring, i := w.rings.ring(r), int(vertex-w.rings.first[r])
	before, after := ring[(i+len(ring)-1)%len(ring)], ring[(i+1)%len(ring)]
	return max(distance(p, a, b), min(distance(p, v, before), distance(p, v, after)))
}

// distance is how far p is from the segment between a and b, measured along
// the axis that is more nearly across it. It is infinite beyond the ends.
func distance(p, a, b vec) float64 {
	d := b.minus(a)
	if max(d.y, -d.y) > max(d.x, -d.x) {
		return distance(vec{p.y, p.x}, vec{a.y, a.x}, vec{b.y, b.x})
	}
	switch {
	case p == a || p == b:
		return 0
	case p.x <= min(a.x, b.x) || p.x >= max(a.x, b.x):
		return math.Inf(1)
	}
	return math.Abs(cross(d, p.minus(a)).float() / float64(d.x))
}
