package locate

import (
	"math"

	"l1sp/internal/geom"
	"l1sp/internal/space"
)

// Under snapping, the places of a point depend on the other point of its pair, yet a
// matrix and nearest sites must prepare each point once. So each is prepared at its
// nearest candidates, and at those in the main part of free space, the
// largest. Nearly every pair meets in one of those two ways. A Summary tells in a
// few numbers which pairs might not; those are answered one by one.

// A Summary tells to which parts of free space a point may move. It is in steps.
type Summary struct {
	Given geom.Point
	// ToMain is the point's move to the main part, or +Inf if that is out of its reach.
	ToMain float64
	// Reach is its longest move, which is 0 for a free point.
	Reach float64
	// others is the box round the other parts that are no farther, or nil if there are none.
	others *geom.Box
	// NearestPart is that of a nearest candidate.
	NearestPart space.CutLineID
	// Moved says that the point is blocked, slides that a candidate of its slides, and
	// PassesToMain that another part is nearer than the main one.
	Moved, slides, PassesToMain bool
}

// Summarize takes a point at its nearest candidates, and leaves it there.
func (l *Locator) Summarize(at *Movable) Summary {
	main := l.mainPart()
	st := Summary{Given: at.Given, Moved: at.Moved, Reach: at.reach, NearestPart: l.PartOf(at.Places[0]), ToMain: l.moveTo(at, main)}
	addOther := func(part space.CutLineID) {
		if part == main {
			return
		}
		if st.others == nil {
			st.others = new(geom.NoBox())
		}
		*st.others = st.others.Union(l.boxOf(part))
	}
	if !at.Moved {
		for _, p := range at.Places {
			addOther(l.PartOf(p))
		}
		return st
	}
	st.ToMain = l.gatherUntil(at, func(c candidate) bool { return c.part == main })
	st.PassesToMain = st.ToMain > at.nearest+l.tie()
	for _, c := range at.candidates {
		if c.move <= st.ToMain+l.tie() {
			addOther(c.part)
			st.slides = st.slides || c.slides
		}
	}
	return st
}

// MoveToMain moves a point on to its candidates in the main part. It reports false, and
// leaves the point as it is, if it has none or if they are its only places already.
func (l *Locator) MoveToMain(at *Movable, st Summary) bool {
	if st.others == nil || math.IsInf(st.ToMain, 1) {
		return false
	}
	main := l.mainPart()
	if at.Moved {
		l.choose(at, func(c candidate) bool { return c.part == main })
	}
	return at.Moved
}

// MeetsAsPrepared reports whether two points surely meet at their nearest candidates, if a
// path joins those, and otherwise in the main part or nowhere.
func (l *Locator) MeetsAsPrepared(a, b *Summary, joined bool) bool {
	return !a.Moved && !b.Moved || (joined || !l.mayMeetElsewhere(a, b)) && !l.maySlide(a, b)
}

// gap returns the L1 distance from p to a box.
func gap(p geom.Point, b *geom.Box) float64 { return p.L1(b.Clamp(p)) }

// mayMeetElsewhere reports whether two points might meet in a part other than the main
// one. Such a part is no farther than the main one from at least one of them, and so
// lies in that one's box of other parts.
func (l *Locator) mayMeetElsewhere(a, b *Summary) bool {
	inMain := a.ToMain + b.ToMain
	reaches := func(from *Summary, others *geom.Box) bool {
		move := 0.0
		if from.Moved {
			move = min(inMain, from.Reach)
		}
		// A free point beyond the open plane's box lies beyond the box of its own part too.
		return others != nil && gap(l.box.Clamp(from.Given), others) <= move+2*l.Space.Tolerance()
	}
	return reaches(a, b.others) || reaches(b, a.others)
}

// maySlide reports whether one of two points might slide along a wall to a place straight
// above or below the other. Their x are then no farther apart than their moves.
func (l *Locator) maySlide(a, b *Summary) bool {
	if !a.slides && !b.slides {
		return false
	}
	return math.Abs(a.Given.X-b.Given.X) <= l.longestMove(a)+l.longestMove(b)
}

// longestMove bounds the moves to the candidates at which a point is prepared.
func (l *Locator) longestMove(st *Summary) float64 {
	if !st.Moved {
		return 0
	}
	return min(st.ToMain, st.Reach) + l.Space.Tolerance()
}
