package repair

import (
	"cmp"
	"slices"

	"l1sp/internal/groups"
)

// An island is a group of obstacles whose boxes keep clear of all other
// obstacles' boxes and of all other edges. Nothing outside it can be welded to it
// or cross it, so it is repaired alone, on any thread, in a sweep that fits the
// cache. Nearly every building of a town is an island, or every row of houses. The
// polygons that are left are the mainland.
//
//	+------------------------------+
//	|  [A]     [B][B]          [M]-+--+     A, B, C: islands
//	|             [B]    [C]       |  M     M, and the floor: mainland
//	+------------------------------+

// A bounds is a box on the lattice, and the polygon that it belongs to.
type bounds struct {
	lo, hi  vec
	polygon int32
}

func boundsOf(points []vec, margin int64, polygon int32) bounds {
	b := bounds{points[0], points[0], polygon}
	for _, v := range points[1:] {
		b.cover(v, v)
	}
	b.lo = b.lo.minus(vec{margin, margin})
	b.hi = b.hi.minus(vec{-margin, -margin})
	return b
}

func (b *bounds) cover(lo, hi vec) {
	b.lo = vec{min(b.lo.x, lo.x), min(b.lo.y, lo.y)}
	b.hi = vec{max(b.hi.x, hi.x), max(b.hi.y, hi.y)}
}

// findIslands returns the polygons of each island, and those of the mainland, in
// their order. Boxes count as clear of each other if they are two margins apart.
func (j *job) findIslands(s *polygonSet, margin int64) (islands groups.Set[int32], mainland []int32) {
	// A door may free any part of an obstacle, without an edge near it.
	isObstacle := func(p span) bool {
		return len(j.Opened) == 0 && len(s.vertices(p)) > 0 && (p.role == blockedRole || p.role == baseRole && j.Obstacles)
	}
	land := int32(len(s.polygons)) // stands for the mainland
	sets := newPartition(len(s.polygons) + 1)
	var boxes []bounds
	for i, p := range s.polygons {
		if isObstacle(p) {
			boxes = append(boxes, boundsOf(s.vertices(p), margin, int32(i)))
		} else {
			sets.join(int32(i), land)
		}
	}
	if len(boxes) > 0 {
		for _, p := range s.polygons {
			for r := p.first; r < p.end && !isObstacle(p); r++ {
				ring := s.rings.ring(int(r))
				for i, a := range ring {
					boxes = append(boxes, boundsOf([]vec{a, ring[(i+1)%len(ring)]}, margin, land))
				}
			}
		}
		joinMeetingBoxes(boxes, sets)
	}

	// An island is numbered when its first polygon comes up.
	number, count := make([]int32, len(s.polygons)), int32(0)
	for i := range land {
		switch leader := sets.leader(i); leader {
		case sets.leader(land):
			number[i], mainland = -1, append(mainland, i)
		case i:
			number[i] = count
			count++
		default:
			number[i] = number[leader]
		}
	}
	return groups.New(int(count), func(add func(int, int32)) {
		for i, island := range number {
			if island >= 0 {
				add(int(island), int32(i))
			}
		}
	}), mainland
}

// joinMeetingBoxes joins the polygons of all boxes that meet. Where many overlap in x it may
// join others too, which keeps the time at O(n log n).
func joinMeetingBoxes(boxes []bounds, sets partition) {
	// Rows of twice the mean height hold each box fewer than three times on average.
	all, heights := boxes[0], 0.0
	for _, b := range boxes {
		all.cover(b.lo, b.hi)
		heights += float64(b.hi.y - b.lo.y)
	}
	height := max(2*int64(heights/float64(len(boxes))), (all.hi.y-all.lo.y)/int64(len(boxes))) + 1
	rowOf := func(y int64) int { return int((y - all.lo.y) / height) }
	rows := groups.New(rowOf(all.hi.y)+1, func(add func(int, int32)) {
		for i, b := range boxes {
			for row := rowOf(b.lo.y); row <= rowOf(b.hi.y); row++ {
				add(row, int32(i))
			}
		}
	})

	const many = 64
	var row, open []bounds // open: those that reach as far right as the next one starts
	for r := range rows.Len() {
		row, open = row[:0], open[:0]
		for _, i := range rows.Of(r) {
			row = append(row, boxes[i])
		}
		slices.SortFunc(row, func(a, b bounds) int { return cmp.Compare(a.lo.x, b.lo.x) })
		for _, b := range row {
			open = slices.DeleteFunc(open, func(o bounds) bool { return o.hi.x < b.lo.x })
			tooMany := len(open) >= many
			for _, o := range open {
				if tooMany || o.lo.y <= b.hi.y && b.lo.y <= o.hi.y {
					sets.join(o.polygon, b.polygon)
				}
				if tooMany {
					b.cover(o.lo, o.hi)
				}
			}
			if tooMany {
				open = open[:0]
			}
			open = append(open, b)
		}
	}
}

// A partition keeps numbers in disjoint sets. Each number points to a lower one of
// its set, and the least, its leader, to itself.
type partition []int32

func newPartition(n int) partition {
	p := make(partition, n)
	for i := range p {
		p[i] = int32(i)
	}
	return p
}

func (p partition) leader(i int32) int32 {
	for p[i] != i {
		p[i] = p[p[i]]
		i = p[i]
	}
	return i
}

func (p partition) join(a, b int32) {
	a, b = p.leader(a), p.leader(b)
	p[max(a, b)] = min(a, b)
}
