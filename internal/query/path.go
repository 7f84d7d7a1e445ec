package query

import (
	"errors"
	"math"
	"slices"

	"l1sp/internal/engine"
	"l1sp/internal/geom"
	"l1sp/internal/index"
	"l1sp/internal/query/route"
	"l1sp/internal/space"
)

// A PathStyle is a choice among the many shortest paths of the L1 metric.
type PathStyle = route.Style

// The styles.
const (
	Taut        = route.Taut
	Axis        = route.Axis
	FewestBends = route.FewestBends
)

// BatchPairs is the most pairs that PlanPaths takes.
const BatchPairs = engine.BatchPairs

// paths is a solver's memory for paths.
type paths struct {
	tracer *route.Tracer // nil until the first path
	// pairs are the planned ones. One with a point that is not free has no places.
	pairs []route.Pair
	// places holds the one place of most of their ends, and unusual the places of the others.
	places  [2 * BatchPairs]space.Place
	unusual []space.Place
	// distances are those of the pairs by the user's method, if it is to be seen running.
	distances [BatchPairs]float64
}

// Path returns the distance of a pair as Distances does, and appends the points of a
// shortest path to buf: none unless the distance is finite, else at least two.
func (s *Solver) Path(pair geom.Pair, style PathStyle, buf []geom.Point) (float64, []geom.Point) {
	s.PlanPaths([]geom.Pair{pair}, style)
	return s.PlannedPath(0, buf)
}

// PlanPaths does for many pairs together the part of Path that is faster so.
func (s *Solver) PlanPaths(pairs []geom.Pair, style PathStyle) {
	p := &s.paths
	if p.tracer == nil && !s.openTracer() {
		return
	}
	if s.showsSearch() {
		s.Distances(pairs, p.distances[:len(pairs)])
	} else {
		s.core.ExpectPairs(len(pairs))
	}
	copy(p.places[:], s.findPlaces(pairs))
	p.pairs, p.unusual = p.pairs[:0], p.unusual[:0]
	for i, pair := range pairs {
		var ends route.Pair
		from, to := p.places[2*i:][:1], p.places[2*i+1:][:1]
		switch {
		case !s.batch.outside[2*i] && !s.batch.outside[2*i+1] && from[0].Trap >= 0 && to[0].Trap >= 0:
			ends.From.Places, ends.To.Places = from, to
		case s.locatePair(pair):
			ends = route.Pair{From: p.endAt(&s.s), To: p.endAt(&s.t)}
		}
		p.pairs = append(p.pairs, ends)
	}
	if s.info.Cells && style == Taut {
		style = Axis // a path between cells has no slants
	}
	p.tracer.Plan(p.pairs, style)
}

// showsSearch reports whether the user wants to see the method run, or its counts. A path
// needs no method, since the engine's walk has its length.
func (s *Solver) showsSearch() bool { return s.options.Stats || s.options.Method != engine.Auto }

// openTracer takes the walker of the first engine, whichever has the method. After a failure
// the index has an error.
func (s *Solver) openTracer() bool {
	walker, err := s.engines[0].Walker()
	if s.fail(err); err == nil {
		s.paths.tracer = s.atlas.Tracer(s.core, walker, s.searcher)
	}
	return err == nil
}

// endAt returns a lasting copy of a point.
func (p *paths) endAt(at *locatedPoint) route.End {
	p.unusual = append(p.unusual, at.places...)
	return route.End{Places: p.unusual[len(p.unusual)-len(at.places):], Overhang: at.overhang}
}

// PlannedPath is Path for the pair at a position in the last call of PlanPaths.
func (s *Solver) PlannedPath(i int, buf []geom.Point) (float64, []geom.Point) {
	p := &s.paths
	if p.tracer == nil || len(p.pairs[i].From.Places) == 0 {
		return math.NaN(), buf
	}
	steps, points, ok := p.tracer.Trace(i)
	if !ok {
		s.fail(errLost)
		return math.NaN(), buf
	}
	buf = s.appendUser(buf, points)
	if s.showsSearch() {
		return p.distances[i], buf
	}
	return s.length(steps) + s.outside(p.pairs[i].From.Overhang, p.pairs[i].To.Overhang), buf
}

// appendUser appends the points of a path in the user's coordinates, as user gives them.
func (m *Index) appendUser(dst []geom.Point, path []route.Point) []geom.Point {
	dst = slices.Grow(dst, len(path))[:len(dst)+len(path)]
	added, origin, unit := dst[len(dst)-len(path):], m.space.Origin, m.unit
	for i := range path {
		// The unit is a power of two, so this is Space.Metric without its divisions.
		added[i] = geom.Point{X: path[i].X*unit + origin.X, Y: path[i].Y*unit + origin.Y}
	}
	for i := 0; m.turned && i < len(added); i++ {
		added[i] = m.info.Frame.ToUser(added[i])
	}
	return dst
}

var errLost = index.Damaged(errors.New("its distances do not fit its graph"))
