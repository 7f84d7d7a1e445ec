package query

import (
	"math"

	"l1sp/internal/core"
	"l1sp/internal/engine"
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
	ends   [2 * BatchPairs]core.End
}

func (s *Solver) tracer() *route.Tracer {
	if s.paths.tracer == nil {
		s.paths.tracer = s.atlas.Tracer(s.core, s.searcher)
	}
	return s.paths.tracer
}

// BatchPairs is the most pairs that ExpectPaths takes.
const BatchPairs = engine.BatchPairs

// ExpectPaths announces the pairs of the next calls of Path, in their order. It does for
// all together what is faster so, and changes no result.
func (s *Solver) ExpectPaths(pairs []geom.Pair) {
	s.core.ExpectPairs(len(pairs))
	places, ends := s.findPlaces(pairs), s.paths.ends[:0]
	for i := range pairs {
		from, to := &places[2*i], &places[2*i+1]
		if s.batch.outside[2*i] || s.batch.outside[2*i+1] || from.Trap < 0 || to.Trap < 0 {
			continue
		}
		fromRoom, toRoom := s.core.Room(from.Trap), s.core.Room(to.Trap)
		if fromRoom.Part == toRoom.Part {
			ends = ends[:len(ends)+2]
			fromRoom.SetEnd(&ends[len(ends)-2], from)
			toRoom.SetEnd(&ends[len(ends)-1], to)
		}
	}
	lengths := s.throughCore(append(s.batch.ends[:0], ends...))
	s.tracer().Expect(ends, lengths)
}

// Path returns the distance of a pair as Distances does, and appends the points of a
// shortest path to buf: none unless the distance is finite, else at least two.
func (s *Solver) Path(pair geom.Pair, style PathStyle, buf []geom.Point) (float64, []geom.Point) {
	if !s.locatePair(pair) {
		return math.NaN(), buf
	}
	if s.info.Cells && style == Taut {
		style = Axis // a path between cells has no slants
	}
	from := route.End{Places: s.s.places, Overhang: s.s.overhang}
	to := route.End{Places: s.t.places, Overhang: s.t.overhang}
	steps, points, ok := s.tracer().Trace(&from, &to, style)
	if !ok {
		s.lost.Store(true)
		return math.NaN(), buf
	}
	for _, p := range points {
		buf = append(buf, s.user(p.X, p.Y))
	}
	return s.length(steps) + s.outside(s.s.overhang, s.t.overhang), buf
}
