package query

import (
	"cmp"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"l1sp/internal/geom"
)

// A Neighbour is a site, numbered from 0, with its distance from a point.
type Neighbour struct {
	Site     int
	Distance float64
}

func compareNeighbours(a, b Neighbour) int {
	return cmp.Or(cmp.Compare(a.Distance, b.Distance), cmp.Compare(a.Site, b.Site))
}

// Sites are points among which to find the k nearest. Goroutines with the same options may share them.
//
// There are two ways, with the same answers. A row of distances to all sites needs little
// preparation, and costs time for each site. Shortlists cost a search of all G, and then
// next to nothing. Where that search is long, rows serve until they have cost as much.
type Sites struct {
	k int
	// rows is nil if shortlists serve from the start.
	rows     *Targets
	rowsLeft atomic.Int64
	// lists gives nil if there is no room for shortlists.
	lists func() *siteLists
}

const (
	// Shortlists are kept for k up to maxShortlist.
	maxShortlist = 128
	// They are made at once if they have no more than quickHits over all nodes.
	quickHits = 1 << 20
	// A hit costs about as much as hitCost sites in a row, and a row rowCost more than its sites.
	hitCost, rowCost = 4, 500
)

// Sites prepares points for Nearest. Those that are not free are never found.
func (s *Solver) Sites(points []geom.Point, k int) (*Sites, error) {
	k = max(min(k, len(points)), 1)
	hits := int64(k) * int64(len(s.core.G.Y))
	if k > maxShortlist {
		return s.sitesByRows(points, k, always)
	}
	if hits > quickHits && len(points) <= alwaysPrepared {
		return s.sitesByRows(points, k, hits*hitCost/int64(len(points)+rowCost))
	}
	lists, err := s.listSites(points, k)
	if err != nil {
		return s.sitesByRows(points, k, always) // rows need no memory for each node
	}
	return &Sites{k: k, lists: func() *siteLists { return lists }}, nil
}

const always = math.MaxInt64

// sitesByRows returns sites for which rows answer so many points, and shortlists the rest.
func (s *Solver) sitesByRows(points []geom.Point, k int, rows int64) (*Sites, error) {
	targets, err := s.Targets(points)
	if err != nil {
		return nil, err
	}
	sites := &Sites{k: k, rows: targets}
	sites.rowsLeft.Store(rows)
	if rows != always {
		index, options, points := s.Index, s.options, slices.Clone(points)
		sites.lists = sync.OnceValue(func() *siteLists { return index.listSitesApart(options, points, k) })
	}
	return sites, nil
}

// listSitesApart makes shortlists with a solver of their own, or returns nil if they do not fit.
func (m *Index) listSitesApart(options Options, points []geom.Point, k int) *siteLists {
	s, err := m.Solver(options)
	if err != nil {
		return nil
	}
	lists, _ := s.listSites(points, k)
	return lists
}

// Nearest returns the k sites nearest to p by path length, or all that a path reaches if
// they are fewer: nearest first, and equals by number. They are valid until the solver's
// next use. It reports whether p is free.
func (s *Solver) Nearest(p geom.Point, sites *Sites) (found []Neighbour, free bool) {
	if !s.locate(&s.many.point, p) {
		return nil, false
	}
	best := ranking{k: sites.k, list: s.many.neighbours[:0]}
	var lists *siteLists
	if sites.rows == nil || sites.rowsLeft.Add(-1) < 0 {
		lists = sites.lists()
	}
	if lists != nil {
		s.rankByLists(&best, p, lists)
	} else {
		s.rankByRow(&best, p, sites.rows)
	}
	s.many.neighbours = best.list
	return best.list, true
}

func (s *Solver) rankByRow(best *ranking, p geom.Point, t *Targets) {
	s.many.row = slices.Grow(s.many.row[:0], t.count)[:t.count]
	s.Row(p, t, s.many.row)
	if best.k <= maxShortlist {
		for site, distance := range s.many.row {
			best.offer(Neighbour{site, distance})
		}
		return
	}
	for site, distance := range s.many.row {
		if distance < math.Inf(1) {
			best.list = append(best.list, Neighbour{site, distance})
		}
	}
	slices.SortFunc(best.list, compareNeighbours)
	best.list = best.list[:min(len(best.list), best.k)]
}

// A ranking keeps the k best neighbours offered, in order.
type ranking struct {
	k    int
	list []Neighbour
}

// bound returns the distance beyond which no neighbour can enter.
func (r *ranking) bound() float64 {
	if len(r.list) < r.k {
		return math.Inf(1)
	}
	return r.list[r.k-1].Distance
}

// offer takes a site that is not on the list, unless no path reaches it.
func (r *ranking) offer(n Neighbour) {
	if !(n.Distance <= r.bound()) || math.IsInf(n.Distance, 1) {
		return
	}
	i, _ := slices.BinarySearchFunc(r.list, n, compareNeighbours)
	r.list = slices.Insert(r.list, i, n)
	r.list = r.list[:min(len(r.list), r.k)]
}

// remove takes a site off the list, and returns its distance there, or +Inf if it was not on it.
func (r *ranking) remove(site int) float64 {
	i := slices.IndexFunc(r.list, func(n Neighbour) bool { return n.Site == site })
	if i < 0 {
		return math.Inf(1)
	}
	distance := r.list[i].Distance
	r.list = slices.Delete(r.list, i, i+1)
	return distance
}
