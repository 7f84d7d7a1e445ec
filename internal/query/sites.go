package query

import (
	"cmp"
	"slices"
	"sort"

	"l1sp/internal/core"
	"l1sp/internal/graph"
	"l1sp/internal/groups"
	"l1sp/internal/space"
)

// A hit is a site at a distance.
type hit struct {
	Dist int64
	Site int32
}

// Compare orders hits by distance, then by site.
func (h hit) Compare(other hit) int {
	return cmp.Or(cmp.Compare(h.Dist, other.Dist), cmp.Compare(h.Site, other.Site))
}

// A shortlist keeps the best hits offered, in order, each site once. Its capacity
// is how many.
type shortlist []hit

// Bound returns the distance beyond which no hit can enter.
func (l shortlist) Bound() int64 {
	if len(l) < cap(l) {
		return graph.Far / 2
	}
	return l[len(l)-1].Dist
}

// Offer adds a hit if it is among the best, and reports whether it did.
func (l *shortlist) Offer(h hit) bool {
	hits := *l
	if h.Dist > hits.Bound() {
		return false
	}
	i := slices.IndexFunc(hits, func(old hit) bool { return old.Site == h.Site })
	switch {
	case i < 0 && len(hits) < cap(hits):
		i, hits = len(hits), append(hits, h)
	case i < 0:
		i = len(hits) - 1
		fallthrough
	default:
		if hits[i].Compare(h) <= 0 {
			return false
		}
	}
	for ; i > 0 && hits[i-1].Compare(h) > 0; i-- {
		hits[i] = hits[i-1]
	}
	hits[i], *l = h, hits
	return true
}

// coreSites are many points, of which each node of G knows the k nearest. The sites
// nearest a query point are then among those of its gateways, or have trivial
// paths, so the work for a point does not grow with their number. They are read-only.
type coreSites struct {
	sightings groups.Set[sighting]
	nearest   []shortlist // by node
}

// Sites prepares points, given by their entries, for Nearest. It is one Dijkstra
// search from all of them, in which a node is settled up to k times.
func (s *Solver) coreSites(points [][]core.Entry, k int) *coreSites {
	gateways, sightings := s.survey(points)
	edges := s.core.Graph()
	sites := &coreSites{sightings: sightings, nearest: make([]shortlist, edges.Len())}
	hits := make([]hit, k*edges.Len())
	for v := range sites.nearest {
		sites.nearest[v] = hits[v*k : v*k : (v+1)*k]
	}
	var heap graph.Heap
	reach := func(v graph.NodeID, h hit) {
		if sites.nearest[v].Offer(h) {
			heap.Push(graph.Item{Key: h.Dist, Node: v, Tag: h.Site})
		}
	}
	for i, own := range gateways {
		for _, g := range own {
			reach(g.Node, hit{g.Cost, int32(i)})
		}
	}
	for len(heap) > 0 {
		if at := heap.Pop(); slices.Contains(sites.nearest[at.Node], hit{at.Key, at.Tag}) {
			for _, arc := range edges.Arcs(at.Node) {
				reach(arc.Head, hit{at.Key + arc.Weight, at.Tag})
			}
		}
	}
	return sites
}

// Nearest offers the list every site that may belong on it by a path over the core.
func (s *Solver) nearestOnCore(from []core.Entry, sites *coreSites, list *shortlist) {
	if !slices.ContainsFunc(from, func(e core.Entry) bool { return e.Cost <= list.Bound() }) {
		return
	}
	s.many.sights = s.core.LookAll(s.many.sights, from)
	s.many.gateways = core.GatewaysOf(s.many.gateways, s.many.sights)
	for _, p := range s.many.gateways {
		for _, h := range sites.nearest[p.Node] {
			if h.Dist += p.Cost; h.Dist > list.Bound() {
				break
			}
			list.Offer(h)
		}
	}
	for i := range s.many.sights {
		a := &s.many.sights[i]
		for _, at := range a.Stops {
			// A trivial path passes the highest junction between its ends, where both sight lines stop.
			if cost := a.Cost + space.Abs(at.X-a.X()); cost <= list.Bound() {
				offerSeen(list, sites.sightings.Of(int(at.Slot)), a, cost)
			}
		}
	}
}

// offerSeen offers the sites seen from a slot, outward from the height of a, which
// reaches the slot at the given cost.
func offerSeen(list *shortlist, seen []sighting, a *core.Sight, cost int64) {
	level := sort.Search(len(seen), func(k int) bool { return seen[k].y >= a.Y })
	bound := list.Bound()
	for _, step := range [...]int{1, -1} {
		for k := level + min(step, 0); uint(k) < uint(len(seen)) && cost+space.Abs(seen[k].y-a.Y) <= bound; k += step {
			if dist := seen[k].straight(a); dist <= bound {
				list.Offer(hit{dist, seen[k].point})
				bound = list.Bound()
			}
		}
	}
}
