package repair

import "l1sp/internal/geom"

// A ringSet holds rings end to end, without closing points.
type ringSet[P geom.Point | vec] struct {
	points []P
	first  []int32 // ring i owns points [first[i], first[i+1])
}

func newRingSet[P geom.Point | vec](points, rings int) ringSet[P] {
	return ringSet[P]{make([]P, 0, points), make([]int32, 1, rings+1)}
}

func (s *ringSet[P]) count() int     { return len(s.first) - 1 }
func (s *ringSet[P]) ring(i int) []P { return s.points[s.first[i]:s.first[i+1]] }

// endRing makes a ring of the points appended since the last one.
func (s *ringSet[P]) endRing() { s.first = append(s.first, int32(len(s.points))) }

// count returns the numbers of vertices, without closing points, and of rings.
func count(lists ...[]geom.Polygon) (vertices, rings int) {
	for _, polygons := range lists {
		for _, p := range polygons {
			rings += len(p.Rings)
			for _, ring := range p.Rings {
				vertices += len(ring.Open())
			}
		}
	}
	return vertices, rings
}

// hasThreePoints reports whether the ring has three distinct points.
func hasThreePoints(r geom.Ring) bool {
	second := 0
	for i, p := range r {
		switch {
		case p == r[0]:
		case second == 0:
			second = i
		case p != r[second]:
			return true
		}
	}
	return false
}

// boxesOf returns the box of all rings, and that of those with three points.
func boxesOf(lists ...[]geom.Polygon) (all, proper geom.Box) {
	all, proper = geom.NoBox(), geom.NoBox()
	for _, polygons := range lists {
		for _, p := range polygons {
			for _, r := range p.Rings {
				b := geom.BoxOf(r)
				all = all.Union(b)
				if hasThreePoints(r) {
					proper = proper.Union(b)
				}
			}
		}
	}
	return all, proper
}
