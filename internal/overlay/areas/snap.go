package areas

import (
	"cmp"
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/overlay/floor"
	"l1sp/internal/space/cells"
)

// AppendCandidates implements floor.Solver. A closed area is an obstacle like any other.
func (s *solver) AppendCandidates(dst []floor.Candidate, p geom.Point, radius float64) []floor.Candidate {
	if !s.hasClosures() {
		return s.plainSolver.AppendCandidates(dst, p, radius)
	}
	if s.locate(&s.from, p) {
		return append(dst, floor.Candidate{At: p, End: p, InMain: s.isInMain(&s.from)})
	}
	if !isInRange(s.steps(p)) || s.isOffMap(p) || s.info.Cells && !cells.IsCell(p) || radius <= 0 {
		return dst
	}
	if s.info.Clearance != (geom.Point{}) {
		// Only the plain index knows the walls that a point beside them must not pass.
		offered := s.plainSolver.AppendCandidates(nil, p, radius)
		allOpen := true
		for i, c := range offered {
			allOpen = allOpen && s.locate(&s.from, c.At)
			offered[i].InMain = allOpen && s.isInMain(&s.from)
		}
		if allOpen {
			return append(dst, offered...)
		}
	}
	return s.appendNearest(dst, vecOf(s.steps(p)), radius*s.space.Scale+s.tolerance)
}

func (s *solver) isInMain(e *end) bool {
	partOf, main := s.router.partsOnce()
	return slices.ContainsFunc(e.places, func(at place) bool { return partOf[at.piece] == main })
}

// appendNearest appends the nearest points of each part of open space within a radius, in steps.
func (s *solver) appendNearest(dst []floor.Candidate, v vec, radius float64) []floor.Candidate {
	type nearest struct {
		first, last vec
		move        float64
		part        int32
	}
	partOf, main := s.router.partsOnce()
	tie := s.tolerance / 8
	least := map[int32]float64{}
	var all []nearest
	s.router.eachNearest(v, radius, func(first, last vec, id pieceID) {
		n := nearest{first, last, first.l1(v), partOf[id]}
		if best, known := least[n.part]; n.move <= radius && (!known || n.move <= best+tie) {
			if all = append(all, n); !known || n.move < best {
				least[n.part] = n.move
			}
		}
	})
	slices.SortStableFunc(all, func(a, b nearest) int { return cmp.Compare(a.part, b.part) })
	start := len(dst)
	for _, n := range all {
		if n.move > least[n.part]+tie {
			continue
		}
		for _, at := range [...]vec{n.first, n.last} {
			c := floor.Candidate{At: s.user(at), End: s.user(n.last), Move: least[n.part] / s.space.Scale, InMain: n.part == main}
			if !slices.Contains(dst[start:], c) {
				dst = append(dst, c)
			}
		}
	}
	return dst
}

func (n *network) eachNearest(v vec, radius float64, visit func(first, last vec, id pieceID)) {
	for _, id := range n.boxes.near(nil, geom.Box{Min: v.point(), Max: v.point()}.Grown(min(radius, maxSteps))) {
		points := n.pieces[id].nearest(v)
		least := min(points[0].l1(v), points[1].l1(v), points[2].l1(v))
		ties := slices.DeleteFunc(points[:], func(p vec) bool { return p.l1(v) > least+n.tolerance/8 })
		slices.SortFunc(ties, func(a, b vec) int { return cmp.Compare(a[0], b[0]) })
		first, last := ties[0], ties[len(ties)-1]
		if first.l1(last) <= n.tolerance {
			last = first
		}
		visit(first, last, pieceID(id))
	}
}

func (n *network) parts() ([]int32, int32) {
	return findParts(len(n.pieces), func(id pieceID) float64 { return n.pieces[id].area() }, func(id pieceID, visit func(pieceID)) {
		for s := range sides {
			for _, way := range n.passages.Of(sideKey(id, s)) {
				visit(way.piece)
			}
		}
	})
}

// findParts returns, for each of n pieces, the first piece of its connected part, and that of the largest part.
func findParts(n int, areaOf func(pieceID) float64, eachNeighbour func(pieceID, func(pieceID))) (partOf []int32, main int32) {
	partOf = slices.Repeat([]int32{-1}, n)
	largest := 0.0
	var stack []pieceID
	for first := range int32(n) {
		area := 0.0
		enter := func(id pieceID) {
			if partOf[id] < 0 {
				partOf[id], area, stack = first, area+areaOf(id), append(stack, id)
			}
		}
		for enter(pieceID(first)); len(stack) > 0; {
			id := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			eachNeighbour(id, enter)
		}
		if area > largest {
			largest, main = area, first
		}
	}
	return partOf, main
}
