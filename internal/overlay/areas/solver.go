package areas

import (
	"math"
	"slices"

	"l1sp/internal/engine"
	"l1sp/internal/geom"
	"l1sp/internal/locate"
	"l1sp/internal/overlay/floor"
	"l1sp/internal/query"
	"l1sp/internal/space/cells"
)

// A solver answers on one goroutine.
type solver struct {
	*view
	router      *router
	plainSolver floor.Solver
	// outerSolver is nil unless there is an outer index.
	outerSolver floor.Solver

	from, to end
	turn     turn
	lengths  []float64
	pair     [1]geom.Pair
	// memory is nil until the first search.
	memory *search
}

func (s *solver) search() *search {
	if s.memory == nil {
		s.memory = newSearch(s.router.graph)
	}
	return s.memory
}

// locate sets the places of a user's point, and reports whether it is free.
func (s *solver) locate(e *end, p geom.Point) bool {
	e.places, e.gateways, e.overhang = e.places[:0], e.gateways[:0], vec{}
	at := s.steps(p)
	if !isInRange(at) || s.isOffMap(p) || s.info.Cells && !cells.IsCell(p) {
		return false
	}
	e.given = vec{math.RoundToEven(at.X), math.RoundToEven(at.Y)}
	inFrame := e.given
	if s.info.Open {
		inFrame = vecOf(s.frame.Clamp(e.given.point()))
		e.overhang = vecOf(e.given.point().Sub(inFrame.point()))
	}
	s.router.locate(e, inFrame)
	return len(e.places) > 0
}

// outerPlace returns the position of a place that the outer index serves, or -1.
func (s *solver) outerPlace(e *end) int {
	if s.outerSolver == nil {
		return -1
	}
	return slices.IndexFunc(e.places, s.router.isOuter)
}

// attach locates a point and finds its gateways. It reports whether the point is free.
func (s *solver) attach(e *end, p geom.Point, way floor.Way) bool {
	if !s.locate(e, p) {
		return false
	}
	s.router.findGateways(e, way, &s.turn)
	if place, portals := s.outerPlace(e), s.router.portals; place >= 0 && len(portals) > 0 {
		s.lengths = slices.Grow(s.lengths[:0], len(portals))[:len(portals)]
		s.outerSolver.Row(s.unscaled(e.places[place].at), s.router.portalTargets, s.lengths)
		for i, node := range portals {
			if cost := s.costOf(s.lengths[i]); cost < inf {
				e.gateways = append(e.gateways, gateway{cost: cost, node: node, piece: noPiece, place: int32(place)})
			}
		}
	}
	return true
}

// withoutNodes returns the cheapest way that needs no node: the direct one, or with noPiece that of the outer index.
func (s *solver) withoutNodes(from, to *end) directWay {
	best := s.router.direct(from, to)
	if a, b := s.outerPlace(from), s.outerPlace(to); a >= 0 && b >= 0 {
		s.pair[0] = geom.Pair{S: s.unscaled(from.places[a].at), T: s.unscaled(to.places[b].at)}
		s.lengths = append(s.lengths[:0], 0)
		s.outerSolver.Costs(s.pair[:], s.lengths)
		if cost := s.costOf(s.lengths[0]); cost <= best.cost {
			best = directWay{cost: cost, from: from.places[a], to: to.places[b], piece: noPiece}
		}
	}
	return best
}

// userCost returns the cost between two points in the user's units, given that between their places.
// outside says that the cheapest way stays beyond one side of the open plane's frame.
func (s *solver) userCost(from, to *end, cost float64) (total float64, outside bool) {
	a, b := from.overhang, to.overhang
	if a == (vec{}) && b == a {
		return cost * s.unit, false
	}
	total = cost*s.unit + (a.l1(vec{})+b.l1(vec{}))/s.space.Scale
	if straight := from.given.l1(to.given) / s.space.Scale; (a[0]*b[0] > 0 || a[1]*b[1] > 0) && straight <= total {
		return straight, true
	}
	return total, false
}

// Costs implements floor.Solver.
func (s *solver) Costs(pairs []geom.Pair, out []float64) {
	table, landmarks := s.router.table.For(len(pairs)), s.router.landmarks.For(len(pairs))
	from, to := &s.from, &s.to
	for i, pair := range pairs {
		if !s.attach(from, pair.S, floor.Outward) || !s.attach(to, pair.T, floor.Inward) {
			out[i] = math.NaN()
			continue
		}
		cost := s.withoutNodes(from, to).cost
		switch {
		case table != nil:
			cost = min(cost, table.between(from.gateways, to.gateways))
		case landmarks != nil:
			cost, _ = s.search().between(from.gateways, to.gateways, landmarks.bound(to.gateways), cost)
		default:
			cost, _ = s.search().between(from.gateways, to.gateways, s.router.graph.bound(to.box()), cost)
		}
		out[i], _ = s.userCost(from, to, cost)
	}
}

type targets struct {
	ends []end
	way  floor.Way
}

func (t *targets) Len() int { return len(t.ends) }

// Targets implements floor.Solver.
func (s *solver) Targets(points []geom.Point, way floor.Way) (floor.Targets, error) {
	t := &targets{make([]end, len(points)), way}
	for i, p := range points {
		if e := &s.to; s.attach(e, p, way.Reversed()) {
			t.ends[i] = end{e.given, e.overhang, slices.Clone(e.places), slices.Clone(e.gateways)}
		}
	}
	return t, s.Err()
}

// Row implements floor.Solver.
func (s *solver) Row(p geom.Point, prepared floor.Targets, out []float64) {
	t := prepared.(*targets)
	free := s.attach(&s.from, p, t.way)
	var table *costTable
	if len(t.ends) <= len(s.router.graph.points) {
		table = s.router.table.For(1)
	}
	if table == nil {
		s.search().spread(s.from.gateways, t.way, inf)
	}
	for i := range t.ends {
		target := &t.ends[i]
		if !free || len(target.places) == 0 {
			out[i] = math.NaN()
			continue
		}
		from, to := &s.from, target
		if t.way == floor.Inward {
			from, to = to, from
		}
		cost := s.withoutNodes(from, to).cost
		if table != nil {
			cost = min(cost, table.between(from.gateways, to.gateways))
		} else {
			cost = min(cost, s.memory.exitCost(target.gateways))
		}
		out[i], _ = s.userCost(from, to, cost)
	}
}

// A cheapestWay joins two points by a walk in a graph or, if that is empty, by the direct way.
type cheapestWay struct {
	from, to *end
	graph    *digraph
	walk     []nodeID
	direct   directWay
}

// AppendPath implements floor.Solver.
func (s *solver) AppendPath(dst []geom.Point, pair geom.Pair, style query.PathStyle) ([]geom.Point, float64) {
	from, to := &s.from, &s.to
	if !s.attach(from, pair.S, floor.Outward) || !s.attach(to, pair.T, floor.Inward) {
		return dst, math.NaN()
	}
	w := cheapestWay{from: from, to: to, graph: s.router.graph, direct: s.withoutNodes(from, to)}
	cost, last := s.search().between(from.gateways, to.gateways, w.graph.bound(to.box()), w.direct.cost)
	total, outside := s.userCost(from, to, cost)
	if total == inf {
		return dst, total
	}
	var points []vec
	outer := func(a, b vec) []vec { return s.outerPath(a, b, style) }
	switch w.walk = s.memory.walkTo(last); {
	case outside:
	case last == noNode && w.direct.piece == noPiece:
		points = outer(w.direct.from.at, w.direct.to.at)
	default:
		points = s.router.path(&w, style, outer)
	}
	points = s.withOverhangs(points, style)
	dst = append(dst, pair.S)
	for i := 1; i < len(points)-1; i++ {
		dst = append(dst, s.user(points[i]))
	}
	return append(dst, pair.T), total
}

// withOverhangs leads a path on to the points in hand that lie beyond the open plane's frame.
func (s *solver) withOverhangs(points []vec, style query.PathStyle) []vec {
	if s.from.overhang == (vec{}) && s.to.overhang == (vec{}) {
		return points
	}
	t := tracer{layout: &layout{scale: s.scale}}
	goTo := func(to vec) {
		if n := len(t.points); n > 0 && style != query.Taut {
			t.add(vec{to[0], t.points[n-1][1]}, s.plain.rate)
		}
		t.add(to, s.plain.rate)
	}
	goTo(s.from.given)
	if len(points) > 0 {
		goTo(points[0])
		t.points, t.rate = append(t.points, points[1:]...), 0
	}
	goTo(s.to.given)
	return t.points
}

func (s *solver) outerPath(from, to vec, style query.PathStyle) []vec {
	path, _ := s.outerSolver.AppendPath(nil, geom.Pair{S: s.unscaled(from), T: s.unscaled(to)}, style)
	points := []vec{from}
	for i := 1; i < len(path)-1; i++ {
		p := vec{path[i].X * s.space.Scale, path[i].Y * s.space.Scale}
		// The outer index has steps of its own, which must not tilt the first or the last segment.
		for axis := range p {
			for _, end := range [...]vec{from, to} {
				if math.Abs(p[axis]-end[axis]) <= s.noise {
					p[axis] = end[axis]
				}
			}
		}
		points = append(points, p)
	}
	return append(points, to)
}

// Check implements floor.Solver.
func (s *solver) Check(p geom.Point) error {
	if s.locate(&s.from, p) {
		return nil
	}
	if err := s.plainSolver.Check(p); err != nil {
		return err
	}
	return locate.ErrBlocked
}

// IsContact implements floor.Solver.
func (s *solver) IsContact(p geom.Point) bool {
	return s.locate(&s.from, p) && s.router.isContact(&s.from)
}

// TakeStats implements floor.Solver. Only the outer index has searches of the kind that are counted.
func (s *solver) TakeStats() engine.Stats {
	if s.outerSolver != nil {
		return s.outerSolver.TakeStats()
	}
	return s.plainSolver.TakeStats()
}

// Err implements floor.Solver.
func (s *solver) Err() error {
	if err := s.plainSolver.Err(); err != nil || s.outerSolver == nil {
		return err
	}
	return s.outerSolver.Err()
}
