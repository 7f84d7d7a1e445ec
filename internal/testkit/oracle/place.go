package oracle

import (
	"math"

	"l1sp/internal/geom"
)

// A sector is a closed wedge of free directions at a point of the boundary:
// counter-clockwise from the direction of first to that of last. Where
// obstacles touch, the point has several, and no path leads from one straight
// into another.
//
//	      \ free /
//	       \    /
//	blocked  ><  blocked
//	       /    \
//	      / free \
type sector struct{ first, last *point }

// A place is a free point with its sectors. Away from the boundary it has none,
// and every direction is free.
type place struct {
	*point
	sectors []sector
	node    int // for a corner: the graph's number for sectors[0]
}

// noSector is the sector of a direction that leads into an obstacle.
const noSector = -1

// towards returns the number of the sector that holds the direction to q.
func (p place) towards(q *point) int {
	if len(p.sectors) == 0 {
		return 0
	}
	for i, s := range p.sectors {
		if !p.sweepsBefore(s.first, s.last, q) {
			return i
		}
	}
	return noSector
}

// sweepsBefore reports whether a ray from p, turning counter-clockwise from
// the direction of start, meets a strictly before b.
func (p place) sweepsBefore(start, a, b *point) bool {
	secondHalf := func(q *point) bool {
		turn := side(p.point, start, q)
		return turn < 0 || turn == 0 && compare(p.point, start) != compare(p.point, q)
	}
	if late := secondHalf(b); late != secondHalf(a) {
		return late
	}
	return side(p.point, a, b) > 0
}

// findCorners gives each wall a sector at its start, which ends at the first
// arriving wall counter-clockwise from it.
func (s *Space) findCorners() {
	leaving, arriving := map[*point][]*point{}, map[*point][]*point{}
	for _, wall := range s.walls {
		if leaving[wall.a] == nil {
			s.corners = append(s.corners, place{point: wall.a})
		}
		leaving[wall.a] = append(leaving[wall.a], wall.b)
		arriving[wall.b] = append(arriving[wall.b], wall.a)
	}
	for i := range s.corners {
		c := &s.corners[i]
		c.node = s.sectors
		for _, first := range leaving[c.point] {
			last := arriving[c.point][0]
			for _, other := range arriving[c.point][1:] {
				if c.sweepsBefore(first, other, last) {
					last = other
				}
			}
			c.sectors = append(c.sectors, sector{first, last})
		}
		s.sectors += len(c.sectors)
	}
}

// cornerNear returns the corner nearest to p, if one is within the tolerance.
func (s *Space) cornerNear(p geom.Point) (nearest place, found bool) {
	reach := s.Tolerance
	for _, c := range s.corners {
		if d := L1(p, c.Point); d <= reach {
			nearest, reach, found = c, d, true
		}
	}
	return nearest, found
}

// locate returns the place that p stands for. Within the tolerance of a corner,
// or else of a wall, that is a point exactly on it.
func (s *Space) locate(p geom.Point) (at place, free bool) {
	if sum := p.X + p.Y; math.IsNaN(sum) || math.IsInf(sum, 0) {
		return place{}, false
	}
	if corner, found := s.cornerNear(p); found {
		return corner, true
	}
	given, reach := exactly(p), s.Tolerance
	for _, wall := range s.walls {
		if d, t := wall.nearest(p); d <= reach {
			at, reach = place{point: given, sectors: []sector{{wall.b, wall.a}}}, d
			if !wall.holds(given) {
				at.point = along(wall.a, wall.b, rat(t))
			}
		}
	}
	if at.point != nil {
		return at, true
	}
	return place{point: given}, s.freeBeside(given, forward)
}

// sees reports whether a path can go straight from p to another place q
// without passing a corner, and through which sector of each.
func (s *Space) sees(p, q place) (fromP, fromQ int, ok bool) {
	if fromP = p.towards(q.point); fromP == noSector {
		return 0, 0, false
	}
	if fromQ = q.towards(p.point); fromQ == noSector {
		return 0, 0, false
	}
	sight := segment{p.point, q.point}
	for _, wall := range s.walls {
		if !sight.apart(wall) && (sight.holds(wall.a) || sight.crosses(wall)) {
			return 0, 0, false
		}
	}
	return fromP, fromQ, true
}
