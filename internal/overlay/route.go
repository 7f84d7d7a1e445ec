package overlay

import (
	"errors"
	"math"
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/index"
	"l1sp/internal/overlay/floor"
	"l1sp/internal/query"
)

// A Route is a path through a building.
type Route struct {
	Spots []Spot
	Links []Passage
}

// A Passage is a route's use of a link, which leads from its spot At to the next.
type Passage struct{ Link, At int }

// add appends a spot, unless the route stands there.
func (r *Route) add(p Spot) {
	if n := len(r.Spots); n == 0 || r.Spots[n-1] != p {
		r.Spots = append(r.Spots, p)
	}
}

// Finish gives a route that stays in one spot its second.
func (r *Route) Finish() {
	if len(r.Spots) == 1 {
		r.Spots = append(r.Spots, r.Spots[0])
	}
}

// Extend adds a cheapest path for a pair to a route, if there is one, and returns its cost.
func (s *Solver) Extend(r *Route, pair Pair, style query.PathStyle) float64 {
	s.PassOvers = s.PassOvers[:0]
	if s.checkFree(pair.S) == nil && s.checkFree(pair.T) == nil {
		return s.extendFree(r, pair, style)
	}
	m := s.meet(pair.S, pair.T, floor.Outward)
	s.notePassOver(0, m)
	if !(m.cost < math.Inf(1)) {
		return m.cost
	}
	if s.options.Counted {
		s.AddMove(r, pair.S, m.point.Spot, style)
	}
	s.extendFree(r, Pair{m.point.Spot, m.site.Spot}, style)
	if s.options.Counted {
		s.AddMove(r, m.site.Spot, pair.T, style)
	}
	return m.cost
}

// AddMove adds the move between a blocked spot and its place, which heeds no walls.
func (s *Solver) AddMove(r *Route, from, to Spot, style query.PathStyle) {
	r.add(from)
	frame := s.info.Frame
	a, b := frame.ToMetric(from.Position()), frame.ToMetric(to.Position())
	if isSlanted := min(math.Abs(a.X-b.X), math.Abs(a.Y-b.Y)) > s.info.Tolerance; isSlanted && (style != query.Taut || s.info.Cells) {
		r.add(spotAt(frame.ToUser(geom.Point{X: b.X, Y: a.Y}), from.Storey))
	}
	r.add(to)
}

func (s *Solver) extendFree(r *Route, pair Pair, style query.PathStyle) float64 {
	from, to := s.levels[pair.S.Storey], s.levels[pair.T.Storey]
	direct := [1]float64{math.Inf(1)}
	if from == to {
		s.floor(from.storey).Costs([]geom.Pair{{S: pair.S.Position(), T: pair.T.Position()}}, direct[:])
	}
	s.leaving = s.row(from.columns[floor.Outward], pair.S.Position(), s.leaving)
	s.arriving = s.row(to.columns[floor.Inward], pair.T.Position(), s.arriving)
	cost, last := s.byLinks(from, to, s.leaving, s.arriving, direct[0])
	if !(cost < math.Inf(1)) {
		return cost
	}
	here := pair.S
	for _, end := range s.endsArrivedAt(last) {
		arrival := s.search.labels[end]
		s.addWalk(r, here, s.ends[arrival.takenAt], style)
		here = s.ends[end]
		r.Links = append(r.Links, Passage{int(arrival.link), len(r.Spots) - 1})
		r.Spots = append(r.Spots, here)
	}
	s.addWalk(r, here, pair.T, style)
	return cost
}

// endsArrivedAt returns the ends at which links arrive on the search's way to one of them, in order.
func (s *Solver) endsArrivedAt(last endID) (ends []endID) {
	labels := s.search.labels
	for end := last; end != noEnd; end = labels[labels[end].takenAt].walkedFrom {
		if len(ends) == len(labels) {
			s.fail(errNoWalk)
			return nil
		}
		ends = append(ends, end)
	}
	slices.Reverse(ends)
	return ends
}

var errNoWalk = index.Damaged(errors.New("its costs do not fit its floors"))

// addWalk adds a cheapest path between two free spots of one storey.
func (s *Solver) addWalk(r *Route, from, to Spot, style query.PathStyle) {
	r.add(from)
	solver := s.floor(from.Storey)
	if from == to || solver == nil {
		return
	}
	s.points, _ = solver.AppendPath(s.points[:0], geom.Pair{S: from.Position(), T: to.Position()}, style)
	if len(s.points) < 2 {
		s.fail(solver.Err())
		s.fail(errNoWalk)
		return
	}
	// The floor's own first and last points are the same but for rounding.
	for _, p := range s.points[1 : len(s.points)-1] {
		r.add(spotAt(p, from.Storey))
	}
	r.add(to)
}
