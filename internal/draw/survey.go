package draw

import (
	"cmp"
	"errors"
	"math"
	"sync"

	"l1sp"
	"l1sp/internal/geom"
	"l1sp/internal/recast"
)

// A Survey fills a scene with the answers of an index. It keeps the first fault of the index,
// after which the scene is meaningless.
type Survey struct {
	*Scene
	// index has the options. In sites every point moves as a site does.
	index, sites *l1sp.Index
	options      l1sp.QueryOptions

	lock  sync.Mutex
	fault error
}

// NewSurvey starts with the bare map of an index, whose view has the given options.
func NewSurvey(ix *l1sp.Index, opt l1sp.QueryOptions) *Survey {
	s, info := &Survey{index: ix, options: opt}, ix.Info()
	opt.Snap = cmp.Or(opt.SnapSites, opt.Snap)
	var err error
	s.sites, err = ix.With(opt)
	s.note(err)
	s.Scene = &Scene{Scale: geom.Point(info.Scale), LonLat: info.LonLat, Meridian: info.Meridian, Cells: info.Cells}
	s.addStoreys(info)
	return s
}

// Err reports the first fault of the index, also one that Render met in measuring a field.
func (s *Survey) Err() error {
	s.lock.Lock()
	defer s.lock.Unlock()
	return s.fault
}

// note keeps an error for Err, unless it only says that a point is not free.
func (s *Survey) note(err error) {
	s.lock.Lock()
	defer s.lock.Unlock()
	if s.fault == nil && !errors.Is(err, l1sp.ErrBlocked) && !errors.Is(err, l1sp.ErrOffMap) {
		s.fault = err
	}
}

// locate tells whether a point is free, and where it snaps to in a view of the index.
func (s *Survey) locate(view *l1sp.Index, p l1sp.Spot) End {
	moved, err := view.Spots().Snap(p, p)
	if s.note(err); err != nil {
		blocked := EndOf(p, p)
		blocked.Blocked = true
		return blocked
	}
	return EndOf(p, moved.S)
}

// LocateAll locates sites or stops, and leaves out those that are NaN for being unreadable.
func (s *Survey) LocateAll(points []l1sp.Spot) []End {
	ends := make([]End, 0, len(points))
	for _, p := range points {
		if SpotOf(p).Finite() {
			ends = append(ends, s.locate(s.sites, p))
		}
	}
	return ends
}

// AddRoute answers a pair, and returns the route that it has added.
func (s *Survey) AddRoute(name string, pair l1sp.SpotPair, style l1sp.PathStyle) Route {
	r := Route{Name: name, S: s.locate(s.index, pair.S), T: s.locate(s.sites, pair.T), Distance: math.NaN()}
	if !r.S.Blocked && !r.T.Blocked {
		path, err := s.index.Spots().Path(pair.S, pair.T, style)
		s.note(err)
		r.Distance, r.Paths = path.Length, PathsOf(path)
	}
	if len(r.Paths) > 0 && !s.options.CountSnap {
		// Where an end snaps to depends on the other one.
		walks := r.Paths[0]
		r.S.At, r.T.At = walks[0].first(), walks[len(walks)-1].last()
	}
	s.Routes = append(s.Routes, r)
	return r
}

// AddNetwork adds a network that has been found for some pins.
func (s *Survey) AddNetwork(name string, pins []l1sp.Spot, network l1sp.SpotNetwork) {
	r := Route{Name: name, Pins: s.LocateAll(pins), Distance: network.Length}
	for _, line := range network.Lines {
		r.Paths = append(r.Paths, PathsOf(l1sp.Route{Spots: line})...)
	}
	for i, pin := range r.Pins {
		if pin.At != pin.Given {
			r.Pins[i].At = nearestOn(r.Paths, pin)
		}
	}
	s.Routes = append(s.Routes, r)
}

// nearestOn returns where a network joins a pin that has snapped, which depends on the other pins.
func nearestOn(lines []Path, pin End) geom.Point {
	at, least := pin.At, math.Inf(1)
	for _, line := range lines {
		for _, walk := range line {
			for _, p := range walk.Points {
				if gap := p.L1(pin.Given); gap < least && walk.Storey == pin.Storey {
					at, least = p, gap
				}
			}
		}
	}
	return at
}

// AddField adds the distances from a source. They are measured without snapping: the result
// would be the same, but every pixel inside an obstacle would search for a way out.
func (s *Survey) AddField(from l1sp.Spot) {
	source := s.locate(s.sites, from)
	unsnapped, err := s.index.With(l1sp.QueryOptions{Closed: s.options.Closed})
	s.note(err)
	// From a point to itself, a counted move counts twice.
	move, err := s.sites.Spots().Distance(from, from)
	s.note(err)
	move /= 2
	s.Field = &Field{Source: source, Measure: func() func(int, []geom.Point, []float64) {
		var pairs []l1sp.SpotPair
		return func(storey int, to []geom.Point, out []float64) {
			pairs = pairs[:0]
			for _, p := range to {
				pairs = append(pairs, l1sp.SpotPair{S: l1sp.Point(source.At).On(source.Storey), T: l1sp.Point(p).On(storey)})
			}
			s.note(unsnapped.Spots().Distances(pairs, out))
			for i := range out[:len(pairs)] {
				out[i] += move
			}
		}
	}}
}

// AddGraph adds the graph, and the gateways of the pairs so far. The index must have one storey.
func (s *Survey) AddGraph() {
	var pairs []l1sp.Pair
	isOfPairs := s.hasPairs()
	for i := 0; i < len(s.Routes) && isOfPairs; i++ {
		pairs = append(pairs, l1sp.Pair{S: l1sp.Point(s.Routes[i].S.Given), T: l1sp.Point(s.Routes[i].T.Given)})
	}
	g, err := s.index.Graph(pairs)
	s.note(err)
	s.Graph = &Graph{Nodes: recast.Points[geom.Point](g.Nodes), Added: recast.Points[geom.Point](g.Added)}
	for _, line := range g.CutLines {
		s.Graph.CutLines = append(s.Graph.CutLines, [2]geom.Point{geom.Point(line.S), geom.Point(line.T)})
	}
	for i, found := range g.Gateways {
		s.Routes[i].GatewaysS, s.Routes[i].GatewaysT = recast.Points[geom.Point](found.S), recast.Points[geom.Point](found.T)
	}
}
