package query

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"l1sp/internal/engine"
	"l1sp/internal/geom"
	"l1sp/internal/index"
	"l1sp/internal/locate"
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
	pairs     []locate.Pair
	given     []geom.Pair
	style     PathStyle
	positions []space.Point
	all       []int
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
		s.core.ExpectPoints(2 * len(pairs))
	}
	for len(p.all) < len(pairs) {
		p.all = append(p.all, len(p.all))
	}
	p.positions = s.located.AppendPositions(p.positions[:0], pairs)
	p.pairs = s.locator.Pairs(pairs, p.positions, p.all[:len(pairs)])
	if s.info.Cells && style == Taut {
		style = Axis // a path between cells has no slants
	}
	p.given, p.style = append(p.given[:0], pairs...), style
	p.tracer.Plan(p.pairs, style)
}

// AppendPassOvers appends those of the last call of PlanPaths, whose first pair has the given position.
func (s *Solver) AppendPassOvers(dst []locate.PassOver, first int) []locate.PassOver {
	return s.locator.AppendPassOvers(dst, first)
}

// AppendMove appends a move under snapping to a path that ends at its start. It is straight, or
// has one bend in a style that keeps to the axes.
func (m *Index) AppendMove(path []geom.Point, to geom.Point, style PathStyle) []geom.Point {
	frame, tolerance := &m.info.Frame, m.info.Tolerance
	a, b := frame.ToMetric(path[len(path)-1]), frame.ToMetric(to)
	dx, dy := math.Abs(a.X-b.X), math.Abs(a.Y-b.Y)
	switch {
	case dx+dy <= tolerance:
		return path
	case (style != Taut || m.info.Cells) && min(dx, dy) > tolerance:
		path = append(path, frame.ToUser(geom.Point{X: b.X, Y: a.Y}))
	}
	return append(path, to)
}

// addMoves makes the path from position first of buf start and end at the points as given.
func (s *Solver) addMoves(buf []geom.Point, first int, given geom.Pair) []geom.Point {
	for _, end := range [...]geom.Point{given.T, given.S} {
		buf = s.AppendMove(buf, end, s.paths.style)
		slices.Reverse(buf[first:])
	}
	if tidy := slices.Compact(buf[first:]); len(tidy) > 1 {
		return buf[:first+len(tidy)]
	}
	return append(buf[:first+1], buf[first])
}

// showsSearch reports whether the user wants to see the method run, or its counts. A path
// needs no method, since the engine's walk has its length.
func (s *Solver) showsSearch() bool { return s.options.Stats || s.options.Method != engine.Auto }

// openTracer reports whether paths can be drawn. If not, the index has an error.
func (s *Solver) openTracer() bool {
	walker, walkerErr := s.roles.Paths()
	walls, wallsErr := s.core.CutLineWalls()
	err := cmp.Or(walkerErr, wallsErr)
	if s.located.Fail(err); err == nil {
		s.paths.tracer = s.atlas.Tracer(s.core, walls, walker, s.searcher)
	}
	return err == nil
}

// PlannedPath is Path for the pair at a position in the last call of PlanPaths.
func (s *Solver) PlannedPath(i int, buf []geom.Point) (float64, []geom.Point) {
	p := &s.paths
	if p.tracer == nil || len(p.pairs[i].From.Places) == 0 {
		return math.NaN(), buf
	}
	steps, points, ok := p.tracer.Trace(i)
	if !ok {
		s.located.Fail(errLost)
		return math.NaN(), buf
	}
	buf = s.appendUser(buf, points)
	if s.options.CountSnap && len(points) > 0 {
		buf = s.addMoves(buf, len(buf)-len(points), p.given[i])
	}
	if s.showsSearch() {
		return p.distances[i], buf
	}
	return s.located.Length(steps) + s.located.Outside(p.pairs[i].From.Overhang, p.pairs[i].To.Overhang), buf
}

// appendUser appends the points of a path in the user's coordinates.
func (m *Index) appendUser(dst []geom.Point, path []route.Point) []geom.Point {
	dst = slices.Grow(dst, len(path))[:len(dst)+len(path)]
	added := dst[len(dst)-len(path):]
	for i := range path {
		added[i] = geom.Point{X: path[i].X, Y: path[i].Y}
	}
	m.located.ToUser(added)
	return dst
}

var errLost = index.Damaged(errors.New("its distances do not fit its graph"))
