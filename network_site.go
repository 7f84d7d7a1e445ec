package l1sp

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"l1sp/internal/geom"
	"l1sp/internal/recast"
	"l1sp/internal/solve/network"
)

// A networkSite is a view of an index as package network sees it: in the metric's coordinates,
// and with no directions. It is a network.Costs.
type networkSite struct {
	*network.Map
	frame geom.Frame
	// In snapping every point moves as a site does, and in plain none. Neither counts moves.
	snapping, plain Spots
	// canProve is false where the walls and borders do not tell all places at which a cost changes.
	canProve bool
}

// lazyNetworkSite is made for a view's first network.
type lazyNetworkSite struct {
	once sync.Once
	site *networkSite
	err  error
}

func (ix *Index) networkSite() (*networkSite, error) {
	c, err := ix.open()
	if err != nil {
		return nil, err
	}
	lazy := &ix.networks
	lazy.once.Do(func() { lazy.site, lazy.err = ix.newNetworkSite(c.file.Info.Frame) })
	return lazy.site, lazy.err
}

// withSnap returns a view with the same closures, in which all points move by up to a limit.
func (ix *Index) withSnap(limit float64) Spots {
	view := &Index{contents: ix.contents, info: ix.info, options: ix.options}
	view.options.Snap, view.options.SnapSites, view.options.CountSnap = limit, 0, false
	if ix.isBuilding() {
		view.building = &buildingView{plan: ix.building.plan, closed: ix.building.closed}
	}
	return view.Spots()
}

func (ix *Index) newNetworkSite(frame geom.Frame) (*networkSite, error) {
	s := &networkSite{frame: frame, snapping: ix.withSnap(cmp.Or(ix.options.SnapSites, ix.options.Snap)), plain: ix.withSnap(0)}
	site, closed := network.Site{Tolerance: ix.info.Tolerance, Cells: ix.info.Cells}, ix.Closures()
	for storey := range max(len(ix.info.Storeys), 1) {
		walls, err := ix.Spots().Outline(storey)
		if err != nil {
			return nil, err
		}
		var borders []geom.Ring
		for i, area := range ix.Areas(storey) {
			site.Directed = site.Directed || area.OneWay != AnyWay
			if area.Factor != 1 || area.OneWay != AnyWay || closed.Areas[storey][i] {
				borders = append(borders, recast.Rings[geom.Ring](slices.Concat(area.Polygons...))...)
			}
		}
		site.Walls = append(site.Walls, s.ringsInMetric(recast.Rings[geom.Ring](walls)))
		site.Borders = append(site.Borders, s.ringsInMetric(borders))
	}
	for i, link := range ix.Links() {
		if !closed.Links[i] {
			site.Directed = site.Directed || link.OneWay
			site.Links = append(site.Links, network.Edge{s.inMetric(link.From), s.inMetric(link.To)})
		}
	}
	s.Map, s.canProve = network.NewMap(site), ix.info.Areas == 0 || ix.info.ClearanceX+ix.info.ClearanceY == 0
	return s, nil
}

func (s *networkSite) ringsInMetric(rings []geom.Ring) []geom.Ring {
	return appendConverted(nil, rings, func(ring geom.Ring) geom.Ring { return appendConverted(nil, ring, s.frame.ToMetric) })
}

func (s *networkSite) inMetric(p Spot) network.Point {
	return network.Point{Point: s.frame.ToMetric(geom.Point(p.Point())), Storey: p.Storey}
}

func (s *networkSite) spot(p network.Point) Spot { return Point(s.frame.ToUser(p.Point)).On(p.Storey) }

// Edges is that of network.Costs.
func (s *networkSite) Edges(edges []network.Edge, out []float64) error {
	pairs := appendConverted(nil, edges, func(e network.Edge) SpotPair { return SpotPair{s.spot(e[0]), s.spot(e[1])} })
	if err := s.plain.Distances(pairs, out); err != nil || !s.Directed {
		return err
	}
	for i, pair := range pairs {
		pairs[i] = SpotPair{pair.T, pair.S}
	}
	back := make([]float64, len(pairs))
	err := s.plain.Distances(pairs, back)
	for i, cost := range back {
		out[i] = min(out[i], cost)
	}
	return err
}

// Rows is that of network.Costs.
func (s *networkSite) Rows(points []network.Point) (func(from int, out []float64) error, error) {
	spots := appendConverted(nil, points, s.spot)
	targets, err := s.plain.Targets(spots)
	return func(from int, out []float64) error { return targets.Row(spots[from], out) }, err
}

// Bends is that of network.Costs.
func (s *networkSite) Bends(e network.Edge) ([]network.Point, error) {
	way, err := s.way(e, Taut)
	return appendConverted(nil, way, s.inMetric), err
}

// way returns the spots of an edge's way in its cheaper direction, from its first end to its second.
func (s *networkSite) way(e network.Edge, style PathStyle) ([]Spot, error) {
	from, to := s.spot(e[0]), s.spot(e[1])
	there, err := s.plain.Path(from, to, style)
	if err != nil || !s.Directed {
		return there.Spots, err
	}
	back, err := s.plain.Path(to, from, style)
	if back.Length < there.Length {
		slices.Reverse(back.Spots)
		return back.Spots, err
	}
	return there.Spots, err
}

// draw returns the spots of a line of a network.
func (s *networkSite) draw(line []network.Point) (spots []Spot, err error) {
	for i := range line[1:] {
		way, err := s.way(network.Edge{line[i], line[i+1]}, Axis)
		if err != nil {
			return nil, err
		}
		for _, p := range way[min(len(spots), 1, len(way)):] {
			if n := len(spots); n > 1 && s.goesStraight(spots[n-2], spots[n-1], p) {
				spots = spots[:n-1]
			}
			spots = append(spots, p)
		}
	}
	return spots, nil
}

// goesStraight reports whether a line needs no point at b. It keeps those where a cost may change.
func (s *networkSite) goesStraight(a, b, c Spot) bool {
	p, q, r := s.inMetric(a), s.inMetric(b), s.inMetric(c)
	if p.Storey != q.Storey || q.Storey != r.Storey || len(s.Borders[p.Storey]) > 0 || s.IsLinkEnd(q) {
		return false
	}
	box := geom.BoxOf([]geom.Point{p.Point, q.Point, r.Point})
	isBetween := p.L1(q.Point)+q.L1(r.Point) <= p.L1(r.Point)+s.Tolerance
	return isBetween && math.Min(box.Max.X-box.Min.X, box.Max.Y-box.Min.Y) <= s.Tolerance/16
}
