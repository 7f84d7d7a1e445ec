package query

import (
	"math"

	"l1sp/internal/geom"
	"l1sp/internal/space"
)

// Under snapping, the places of a point depend on the other point of its pair, yet a
// matrix and nearest sites must prepare each point once. So each is prepared at its
// nearest candidates, and at those in the main part of free space, the one with the most
// trapezoids. Nearly every pair meets in one of those two ways. A standing tells in a
// few numbers which pairs might not; those are answered one by one.

// parts describes the parts of free space, by their numbers.
type parts struct {
	main    space.JunctionID
	boxes   map[space.JunctionID]geom.Box // in steps
	regions map[space.JunctionID][]space.RegionID
}

func (m *Index) describeParts() *parts {
	p := &parts{boxes: map[space.JunctionID]geom.Box{}, regions: map[space.JunctionID][]space.RegionID{}}
	sizes := map[space.JunctionID]int{}
	for r, region := range m.space.Regions {
		part, end := m.core.Part[region.From], m.space.End(space.RegionID(r))
		box, known := p.boxes[part]
		if !known {
			box = geom.NoBox()
		}
		for _, w := range m.space.Walls[region.First.Inner():end.Inner()] {
			x := float64(w.X)
			box = box.Union(geom.Box{Min: geom.Point{X: x, Y: float64(w.Lo)}, Max: geom.Point{X: x, Y: float64(w.Hi)}})
		}
		p.boxes[part] = box
		p.regions[part] = append(p.regions[part], space.RegionID(r))
		sizes[part] += int(end - region.First)
		if sizes[part] > sizes[p.main] {
			p.main = part
		}
	}
	return p
}

// A standing is how a point stands to the parts of free space. It is in steps.
type standing struct {
	given geom.Point
	// toMain is the point's move to the main part, or +Inf if that is out of its reach.
	toMain float64
	// rivals is the box round the other parts that are no farther, or nil if there are none.
	rivals *geom.Box
	// moved and slides say that the point is blocked, and that a candidate of its slides.
	moved, slides bool
}

// standingOf takes a point at its nearest candidates, and leaves it there.
func (s *Solver) standingOf(at *locatedPoint) standing {
	parts := s.parts()
	st := standing{given: at.given, moved: at.moved, toMain: s.moveTo(at, parts.main)}
	addRival := func(part space.JunctionID) {
		if part == parts.main {
			return
		}
		if st.rivals == nil {
			st.rivals = new(geom.NoBox())
		}
		*st.rivals = st.rivals.Union(parts.boxes[part])
	}
	if !at.moved {
		for _, p := range at.places {
			addRival(s.partOf(p))
		}
		return st
	}
	st.toMain = s.gatherUntil(at, func(c candidate) bool { return c.part == parts.main })
	for _, c := range at.candidates {
		if c.move <= st.toMain+s.tie() {
			addRival(c.part)
			st.slides = st.slides || c.slides
		}
	}
	return st
}

// moveToMain moves a point on to its candidates in the main part. It reports false, and
// leaves the point as it is, if it has none or if they are its only places already.
func (s *Solver) moveToMain(at *locatedPoint, st standing) bool {
	if st.rivals == nil || math.IsInf(st.toMain, 1) {
		return false
	}
	main := s.parts().main
	if at.moved {
		s.choose(at, func(c candidate) bool { return c.part == main })
	}
	return at.moved
}

// mayMeetElsewhere reports whether two points might meet in a part other than the main
// one. Such a part is no farther than the main one from at least one of them, and so
// lies in that one's box of rivals.
func (s *Solver) mayMeetElsewhere(a, b *standing) bool {
	inMain := a.toMain + b.toMain
	reaches := func(from *standing, rivals *geom.Box) bool {
		move := 0.0
		if from.moved {
			move = min(inMain, s.snap)
		}
		// A free point beyond the open plane's box lies beyond the box of its own part too.
		return rivals != nil && gap(s.box.Clamp(from.given), rivals) <= move+2*s.space.Tolerance()
	}
	return reaches(a, b.rivals) || reaches(b, a.rivals)
}

// maySlide reports whether one of two points might slide along a wall to a place straight
// above or below the other. Their x are then no farther apart than their moves.
func (s *Solver) maySlide(a, b *standing) bool {
	if !a.slides && !b.slides {
		return false
	}
	return math.Abs(a.given.X-b.given.X) <= s.longestMove(a)+s.longestMove(b)
}

// longestMove bounds the moves to the candidates at which a point is prepared.
func (s *Solver) longestMove(st *standing) float64 {
	if !st.moved {
		return 0
	}
	return min(st.toMain, s.snap) + s.space.Tolerance()
}
