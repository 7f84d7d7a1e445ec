package query

import (
	"errors"
	"math"

	"l1sp/internal/core"
	"l1sp/internal/geom"
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// The reasons why a point is not free.
var (
	ErrBlocked = errors.New("not in free space")
	ErrOffMap  = errors.New("off the earth, or too far from the map for its projection")
)

// A locatedPoint is a query point together with the trapezoids that hold it.
type locatedPoint struct {
	// places is empty for a point that is not free, and has several on a contact.
	places  []space.Place
	entries []core.Entry
	// overhang is how far the point lies outside the box that the index covers. It is
	// zero except on the open plane, where such a point is first moved onto the box.
	overhang geom.Point
}

// steps returns a point in integer steps, not yet rounded.
func (m *Index) steps(p geom.Point) (x, y float64) {
	if m.turned {
		p = m.info.Frame.ToMetric(p)
	}
	return (p.X - m.space.Origin.X) * m.space.Scale, (p.Y - m.space.Origin.Y) * m.space.Scale
}

// user is the inverse of steps.
func (m *Index) user(x, y float64) geom.Point {
	p := m.space.Metric(x, y)
	if m.turned {
		return m.info.Frame.ToUser(p)
	}
	return p
}

// locate fills at for the point p, and reports whether it is free.
func (s *Solver) locate(at *locatedPoint, p geom.Point) bool {
	at.places, at.entries, at.overhang = at.places[:0], at.entries[:0], geom.Point{}
	x, y := s.steps(p)
	if !(math.Abs(x)+math.Abs(y) < math.MaxFloat64/8) {
		return false
	}
	box := s.space
	nearX, nearY := min(max(x, float64(box.Min.X)), float64(box.Max.X)), min(max(y, float64(box.Min.Y)), float64(box.Max.Y))
	if s.info.Open {
		x, y, at.overhang = nearX, nearY, geom.Point{X: x - nearX, Y: y - nearY}
	}
	if x == nearX && y == nearY {
		at.places = append(at.places, space.Place{X: space.Round(x), Y: space.Round(y)})
		s.locator.Find(at.places)
		x, y = float64(at.places[0].X), float64(at.places[0].Y)
	}
	if len(at.places) == 0 || at.places[0].Trap < 0 {
		at.places = s.locator.Near(at.places[:0], x, y, s.snap)
	}
	at.entries = s.core.AppendEntries(at.entries, at.places)
	return len(at.places) > 0
}

// Check returns nil for a point that is free or snaps to one, and otherwise the reason.
func (s *Solver) Check(p geom.Point) error {
	if !s.locate(&s.s, p) {
		return ErrBlocked
	}
	return nil
}

// Snap returns the points between which a pair is measured, and its distance.
func (s *Solver) Snap(pair geom.Pair) (geom.Pair, float64) {
	distance := s.Distance(pair)
	if math.IsNaN(distance) {
		return pair, distance
	}
	from, to := s.s.point(), s.t.point()
	return geom.Pair{S: s.user(from.X, from.Y), T: s.user(to.X, to.Y)}, distance
}

// Distance returns +Inf if no path joins a pair's points, and NaN if one is not free.
func (s *Solver) Distance(pair geom.Pair) float64 {
	if !s.locate(&s.s, pair.S) || !s.locate(&s.t, pair.T) {
		return math.NaN()
	}
	return s.length(s.between(&s.s, &s.t)) + s.outside(s.s.overhang, s.t.overhang)
}

// between returns the distance between the places of two points.
func (s *Solver) between(a, b *locatedPoint) int64 {
	best := s.searcher.Distance(a.entries, b.entries)
	for _, from := range a.places {
		for _, to := range b.places {
			best = min(best, s.core.Direct(from, to))
		}
	}
	return best
}

// length returns a length in integer steps in the user's units, with Far as +Inf.
func (m *Index) length(steps int64) float64 {
	return vector.Length(steps, m.unit)
}

// outside returns what two points add to the distance between their places by lying
// beyond the open plane's box: |st| - |s't'|. On one side, only their difference counts.
func (m *Index) outside(a, b geom.Point) float64 {
	return (math.Abs(a.X-b.X) + math.Abs(a.Y-b.Y)) * m.unit
}
