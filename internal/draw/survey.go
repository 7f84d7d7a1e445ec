package draw

import (
	"math"

	"l1sp/internal/geom"
	"l1sp/internal/query"
)

// NewScene returns the bare map.
func NewScene(m *query.Index) *Scene {
	info := m.Info()
	return &Scene{
		Walls: m.Outline(), Open: info.Open, Scale: info.Frame.Scale,
		LonLat: info.LonLat, Meridian: info.Frame.Origin.X, Cells: info.Cells,
	}
}

// Locate tells whether a point is free, and where it snaps to.
func Locate(s *query.Solver, p geom.Point) End {
	_, path := s.Path(geom.Pair{S: p, T: p}, query.Taut, nil)
	if len(path) == 0 {
		return End{Given: p, At: p, Blocked: true}
	}
	return End{Given: p, At: path[0]}
}

// NewRoute answers a pair.
func NewRoute(s *query.Solver, name string, pair geom.Pair, style query.PathStyle) Route {
	r := Route{Name: name, S: Locate(s, pair.S), T: Locate(s, pair.T), Distance: math.NaN()}
	if !r.S.Blocked && !r.T.Blocked {
		r.Distance, r.Path = s.Path(pair, style, nil)
	}
	if len(r.Path) > 0 {
		// Where an end snaps to depends on the other one.
		r.S.At, r.T.At = r.Path[0], r.Path[len(r.Path)-1]
	}
	return r
}

// LocateAll locates the points, and leaves out those that are NaN for being unreadable.
func LocateAll(s *query.Solver, points []geom.Point) []End {
	ends := make([]End, 0, len(points))
	for _, p := range points {
		if p.Finite() {
			ends = append(ends, Locate(s, p))
		}
	}
	return ends
}

// NewField returns the distances from a source. Its solvers do not snap: the
// result would be the same, but every pixel inside an obstacle would search for a way out.
func NewField(m *query.Index, source End) *Field {
	return &Field{Source: source, Measure: func() func([]geom.Point, []float64) {
		s, err := m.Solver(query.Options{})
		var pairs []geom.Pair
		return func(to []geom.Point, out []float64) {
			if err != nil {
				return // the first solver of an index meets any such error, and the source took one
			}
			pairs = pairs[:0]
			for _, p := range to {
				pairs = append(pairs, geom.Pair{S: source.At, T: p})
			}
			s.Distances(pairs, out)
		}
	}}
}

// AddGraph adds the graph, and the gateways of the pairs so far.
func (s *Scene) AddGraph(m *query.Solver) {
	s.Graph = &Graph{Junctions: m.Junctions()}
	s.Graph.Nodes, s.Graph.Added = m.Nodes()
	if s.hasTours() {
		return
	}
	pairs := make([]geom.Pair, len(s.Routes))
	for i, r := range s.Routes {
		pairs[i] = geom.Pair{S: r.S.Given, T: r.T.Given}
	}
	for i, g := range m.Gateways(pairs) {
		s.Routes[i].GatewaysS, s.Routes[i].GatewaysT = g.S, g.T
	}
}
