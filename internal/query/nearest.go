package query

import (
	"cmp"
	"math"
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/groups"
)

// A Neighbour is a site, numbered from 0, with its distance from a point.
type Neighbour struct {
	Site     int
	Distance float64
}

func compareNeighbours(a, b Neighbour) int {
	return cmp.Or(cmp.Compare(a.Distance, b.Distance), cmp.Compare(a.Site, b.Site))
}

// Sites are points among which to find the k nearest. Goroutines may share them.
type Sites struct {
	k int
	// all is set, and nothing below, where k is too large for shortlists: a whole
	// row of distances is then the faster way.
	all *Targets

	crowd
	core *coreSites
	// local holds a tree for each region, whose items are positions among its members.
	local groups.Set[kdNode]
	// Sites beyond the open plane's box are in neither; they have a tree of their own.
	outer     kdTree
	outerSpot []locatedPoint
	outerSite []int
}

// Shortlists are kept for k up to maxShortlist, and up to maxHits over all nodes.
const maxShortlist, maxHits = 128, 1 << 25

// Sites prepares points for Nearest. Those that are not free are never found.
func (s *Solver) Sites(points []geom.Point, k int) (*Sites, error) {
	sites := &Sites{k: max(min(k, len(points)), 1)}
	if sites.k > maxShortlist || sites.k*len(s.core.G.Y) > maxHits {
		var err error
		sites.all, err = s.Targets(points)
		return sites, err
	}
	spots := s.locateAll(points)
	for i, at := range spots {
		if len(at.places) > 0 && at.overhang != (geom.Point{}) {
			sites.outer = append(sites.outer, kdNode{at: at.point(), item: int32(len(sites.outer))})
			sites.outerSpot, sites.outerSite, spots[i] = append(sites.outerSpot, at), append(sites.outerSite, i), locatedPoint{}
		}
	}
	sites.outer.arrange()
	c, entries := s.newCrowd(spots)
	sites.crowd, sites.core = c, s.coreSites(entries, sites.k)
	sites.local = groups.New(len(s.space.Regions), func(add func(int, kdNode)) {
		for region := range s.space.Regions {
			for i, member := range c.byRegion.Of(region) {
				add(region, kdNode{at: geom.Point{X: float64(member.X), Y: float64(member.Y)}, item: int32(i)})
			}
		}
	})
	for region := range s.space.Regions {
		kdTree(sites.local.Of(region)).arrange()
	}
	return sites, nil
}

// point returns a free spot's position in integer steps.
func (at *locatedPoint) point() geom.Point {
	return geom.Point{X: float64(at.places[0].X) + at.overhang.X, Y: float64(at.places[0].Y) + at.overhang.Y}
}

// Nearest appends to buf the k sites nearest to p by path length, or all that a path
// reaches if they are fewer: nearest first, and equals by number. It reports whether p is free.
func (s *Solver) Nearest(p geom.Point, sites *Sites) (found []Neighbour, free bool) {
	s.many.neighbours, free = s.appendNearest(p, sites, s.many.neighbours[:0])
	return s.many.neighbours, free
}

func (s *Solver) appendNearest(p geom.Point, sites *Sites, buf []Neighbour) (found []Neighbour, free bool) {
	if !s.locate(&s.s, p) {
		return buf, false
	}
	first := len(buf)
	if sites.all != nil {
		buf = s.appendReachable(buf, p, sites.all)
		slices.SortFunc(buf[first:], compareNeighbours)
		return buf[:min(len(buf), first+sites.k)], true
	}
	outside := s.outside(s.s.overhang, geom.Point{})
	for _, hit := range s.nearestInside(sites) {
		buf = append(buf, Neighbour{int(hit.Site), s.length(hit.Dist) + outside})
	}
	bound := func() float64 {
		if len(buf)-first < sites.k {
			return math.Inf(1)
		}
		return (buf[len(buf)-1].Distance + s.info.Tolerance) * s.space.Scale
	}
	sites.outer.search(s.s.point(), bound(), func(item int32) float64 {
		at := &sites.outerSpot[item]
		n := Neighbour{sites.outerSite[item], s.length(s.between(&s.s, at)) + s.outside(s.s.overhang, at.overhang)}
		if i, _ := slices.BinarySearchFunc(buf[first:], n, compareNeighbours); !math.IsInf(n.Distance, 1) {
			buf = slices.Insert(buf, first+i, n)
			buf = buf[:min(len(buf), first+sites.k)]
		}
		return bound()
	})
	return buf, true
}

// nearestInside returns the nearest to s.s of the sites within the box.
func (s *Solver) nearestInside(sites *Sites) shortlist {
	s.many.shortlist = slices.Grow(s.many.shortlist[:0], sites.k)[:0:sites.k]
	list := &s.many.shortlist
	// A float64 may round a bound down; one step in 2^40 more makes up for that.
	bound := func() float64 { return float64(list.Bound()) * (1 + 0x1p-40) }
	for _, from := range s.s.places {
		region := int(s.core.Room(from.Trap).Region)
		members := sites.byRegion.Of(region)
		kdTree(sites.local.Of(region)).search(geom.Point{X: float64(from.X), Y: float64(from.Y)}, bound(), func(item int32) float64 {
			list.Offer(hit{Dist: s.space.Direct(from, members[item].Place), Site: members[item].point})
			return bound()
		})
	}
	// Where sites are dense, those of the own region leave the core little or nothing to do.
	s.nearestOnCore(s.s.entries, sites.core, list)
	return *list
}

func (s *Solver) appendReachable(buf []Neighbour, p geom.Point, t *Targets) []Neighbour {
	s.many.row = slices.Grow(s.many.row[:0], len(t.points))[:len(t.points)]
	s.Row(p, t, s.many.row)
	for site, distance := range s.many.row {
		if distance < math.Inf(1) {
			buf = append(buf, Neighbour{site, distance})
		}
	}
	return buf
}
