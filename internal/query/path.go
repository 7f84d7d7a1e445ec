package query

import (
	"math"

	"l1sp/internal/geom"
	"l1sp/internal/query/route"
)

// A PathStyle is a choice among the many shortest paths of the L1 metric.
type PathStyle = route.Style

// The styles.
const (
	Taut        = route.Taut
	Axis        = route.Axis
	FewestBends = route.FewestBends
)

// paths is a solver's memory for paths.
type paths struct {
	tracer *route.Tracer // nil until the first path
}

// Path returns the distance of a pair as Distances does, and appends the points of a
// shortest path to buf: none unless the distance is finite, else at least two.
func (s *Solver) Path(pair geom.Pair, style PathStyle, buf []geom.Point) (float64, []geom.Point) {
	if !s.locatePair(pair) {
		return math.NaN(), buf
	}
	if s.paths.tracer == nil {
		s.paths.tracer = s.atlas.Tracer(s.core, s.searcher)
	}
	if s.info.Cells && style == Taut {
		style = Axis // a path between cells has no slants
	}
	from := route.End{Places: s.s.places, Overhang: s.s.overhang}
	to := route.End{Places: s.t.places, Overhang: s.t.overhang}
	steps, points, ok := s.paths.tracer.Trace(&from, &to, style)
	if !ok {
		s.lost.Store(true)
		return math.NaN(), buf
	}
	for _, p := range points {
		buf = append(buf, s.user(p.X, p.Y))
	}
	return s.length(steps) + s.outside(s.s.overhang, s.t.overhang), buf
}
