package many

import (
	"cmp"
	"math"
	"slices"

	"l1sp/internal/accel"
	"l1sp/internal/geom"
	"l1sp/internal/locate"
)

// A Neighbour is a site, numbered from 0, with its distance from a point.
type Neighbour struct {
	Site     int
	Distance float64
}

// compareNeighbours orders by distance, and by number where distances tie within a tolerance.
func compareNeighbours(a, b Neighbour, tolerance float64) int {
	if math.Abs(a.Distance-b.Distance) <= tolerance {
		return cmp.Compare(a.Site, b.Site)
	}
	return cmp.Compare(a.Distance, b.Distance)
}

// Sites are points among which to find the k nearest. Goroutines with the same options may share them.
//
// The plain way is a row of distances to all sites, which costs time for each. The accelerator
// siteLists costs a search of all G, and then next to nothing.
type Sites struct {
	k int
	// rows is nil if the lists serve from the start.
	rows  *Targets
	lists *accel.Accelerator[siteLists]
}

// Sites prepares points for Nearest. Those that are not free are never found.
func (s *Solver) Sites(points []geom.Point, k int) (*Sites, error) {
	k = max(min(k, len(points)), 1)
	return s.newSites(points, k, listsBreakEven(len(s.core.G.Y), len(points), k))
}

func (s *Solver) newSites(points []geom.Point, k, breakEven int) (sites *Sites, err error) {
	sites = &Sites{k: k, lists: s.addSiteLists(points, k, breakEven)}
	if sites.lists.For(0) == nil {
		sites.rows, err = s.Targets(points)
	}
	return sites, err
}

// Nearest returns the k sites nearest to p by path length, or all that a path reaches if
// they are fewer: nearest first, and by number if they tie within the tolerance. They are valid until the solver's
// next use. It reports whether p is free.
func (s *Solver) Nearest(p geom.Point, sites *Sites) (found []Neighbour, free bool) {
	s.passOvers = s.passOvers[:0]
	if !s.locator.Locate(&s.point, p) {
		return nil, false
	}
	best := ranking{k: sites.k, tolerance: s.locator.Info.Tolerance, list: s.neighbours[:0]}
	if lists := sites.lists.For(1); lists != nil {
		s.rankByLists(&best, p, lists)
	} else {
		s.rankByRow(&best, p, sites.rows)
		s.passOvers = slices.DeleteFunc(s.passOvers, func(p locate.PassOver) bool { return !best.has(p.Position) })
	}
	s.neighbours = best.list
	return best.list, true
}

func (s *Solver) rankByRow(best *ranking, p geom.Point, t *Targets) {
	s.row = slices.Grow(s.row[:0], t.count)[:t.count]
	s.fillRow(p, t, s.row)
	if best.k <= maxShortlist {
		for site, distance := range s.row {
			best.offer(Neighbour{site, distance})
		}
		return
	}
	for site, distance := range s.row {
		if distance < math.Inf(1) {
			best.list = append(best.list, Neighbour{site, distance})
		}
	}
	slices.SortFunc(best.list, best.compare)
	best.list = best.list[:min(len(best.list), best.k)]
}

// A ranking keeps the k best neighbours offered, in order.
type ranking struct {
	k         int
	tolerance float64
	list      []Neighbour
}

func (r *ranking) compare(a, b Neighbour) int { return compareNeighbours(a, b, r.tolerance) }

func (r *ranking) has(site int) bool {
	return slices.ContainsFunc(r.list, func(n Neighbour) bool { return n.Site == site })
}

// bound returns the distance beyond which no neighbour can enter.
func (r *ranking) bound() float64 {
	if len(r.list) < r.k {
		return math.Inf(1)
	}
	return r.list[r.k-1].Distance + r.tolerance
}

// offer takes a site that is not on the list, unless no path reaches it.
func (r *ranking) offer(n Neighbour) {
	if !(n.Distance <= r.bound()) || math.IsInf(n.Distance, 1) {
		return
	}
	i, _ := slices.BinarySearchFunc(r.list, n, r.compare)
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
