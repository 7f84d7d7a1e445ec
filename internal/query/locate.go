package query

import (
	"errors"
	"math"

	"l1sp/internal/core"
	"l1sp/internal/geom"
	"l1sp/internal/space"
	"l1sp/internal/space/cells"
	"l1sp/internal/vector"
)

// The reasons why a point is not free.
var (
	ErrBlocked = errors.New("not in free space")
	ErrOffMap  = errors.New("off the earth, or too far from the map for its projection")
)

// A locatedPoint is a query point together with the trapezoids that hold it or, if it is
// blocked, those that it snaps to.
type locatedPoint struct {
	// given is the user's point, in steps.
	given geom.Point
	// places is empty for a point that is neither free nor snaps. It has several on a
	// contact, and where several free points are equally near.
	places  []space.Place
	entries []core.Entry
	// overhang is how far the point lies outside the box that the index covers. It is
	// zero except on the open plane, where such a point is first moved onto the box.
	overhang geom.Point
	snapping
}

func positionOf(p space.Place) geom.Point { return geom.Point{X: float64(p.X), Y: float64(p.Y)} }

// steps returns a point in steps, not yet rounded, or NaN if it is off a map in
// degrees or between the cells of a grid.
func (m *Index) steps(p geom.Point) (x, y float64) {
	if m.info.Cells && !cells.IsCell(p) {
		return math.NaN(), math.NaN()
	}
	if m.turned {
		if m.offMap(p) {
			return math.NaN(), math.NaN()
		}
		p = m.info.Frame.ToMetric(p)
	}
	return (p.X - m.space.Origin.X) * m.space.Scale, (p.Y - m.space.Origin.Y) * m.space.Scale
}

func (m *Index) offMap(p geom.Point) bool { return m.coverage != nil && m.coverage.Fit(p) != geom.Fits }

// user is the inverse of steps.
func (m *Index) user(x, y float64) geom.Point {
	p := m.space.Metric(x, y)
	if m.turned {
		return m.info.Frame.ToUser(p)
	}
	return p
}

// locate fills at for the point p, and reports whether it is free or snaps. A blocked
// point takes the nearest free points, whatever their part of free space.
func (s *Solver) locate(at *locatedPoint, p geom.Point) bool {
	at.given.X, at.given.Y = s.steps(p)
	at.places, at.entries, at.overhang = at.places[:0], at.entries[:0], geom.Point{}
	at.forget()
	if !(at.given.L1(geom.Point{}) < math.MaxFloat64/8) {
		return false
	}
	s.placeIfFree(at)
	if len(at.places) == 0 {
		return s.snap > 0 && s.snapToNearest(at)
	}
	at.entries = s.core.AppendEntries(at.entries, at.places)
	return true
}

// placeIfFree finds the places of a point that is free, to within the tolerance.
func (s *Solver) placeIfFree(at *locatedPoint) {
	p := at.given
	if s.info.Open {
		p = s.box.Clamp(at.given)
		at.overhang = at.given.Sub(p)
	}
	if s.box.Contains(p) {
		at.places = append(at.places, space.Place{X: space.Round(p.X), Y: space.Round(p.Y)})
		s.find(at.places)
		p = positionOf(at.places[0])
	}
	if len(at.places) == 0 || at.places[0].Trap < 0 {
		at.places = s.locator.Near(at.places[:0], p.X, p.Y, 0)
	}
}

// Check returns nil for a point that is free or snaps to one, and otherwise the reason.
func (s *Solver) Check(p geom.Point) error {
	switch {
	case s.locate(&s.s, p):
		return nil
	case p.Finite() && s.offMap(p):
		return ErrOffMap
	case p.Finite() && s.info.Cells && !cells.IsCell(p):
		return ErrNoCell
	}
	return ErrBlocked
}

// Distance returns +Inf if no path joins a pair's points, and NaN if one is not free.
func (s *Solver) Distance(pair geom.Pair) float64 {
	if !s.locatePair(pair) {
		return math.NaN()
	}
	return s.length(s.between(&s.s, &s.t)) + s.outside(s.s.overhang, s.t.overhang)
}

// between returns the distance between the places of two points.
func (s *Solver) between(a, b *locatedPoint) int64 {
	best := s.search(a.entries, b.entries)
	for _, from := range a.places {
		for _, to := range b.places {
			best = min(best, s.core.Direct(from, to))
		}
	}
	return best
}

// length returns a length in steps in the user's units, with Far as +Inf.
func (m *Index) length(steps int64) float64 { return vector.Length(steps, m.unit) }

// outside returns what two points add to the distance between their places by lying
// beyond the open plane's box: |st| - |s't'|. On one side, only their difference counts.
func (m *Index) outside(a, b geom.Point) float64 { return float64(a.L1(b) * m.unit) }
