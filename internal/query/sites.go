package query

import (
	"math"
	"slices"
	"sort"
	"unsafe"

	"l1sp/internal/core"
	"l1sp/internal/geom"
	"l1sp/internal/graph"
	"l1sp/internal/memory"
	"l1sp/internal/space"
)

// siteLists are sites of which each node of G knows the k nearest. Those nearest to a
// query point are then among the ones of its gateways, or have trivial paths to it, or
// lie in its region. So the work for a point does not grow with their number.
type siteLists struct {
	*crowd
	k      int
	points []geom.Point // the user's; nil unless some site may be answered on its own
	// Node v has the shortlist hits[v*k:][:sizes[v]].
	hits  []hit
	sizes []uint8
	// local has a tree for the members of each region, at the same positions.
	local kdTree
	// outer holds the sites beyond the open plane's box, which are not in the crowd.
	outer kdTree

	// Under snapping, each site has a standing, and given holds all that have a place.
	standings []standing
	given     kdTree
	// farthestFromMain is the largest toMain among them.
	farthestFromMain float64
}

func (l *siteLists) shortlistOf(v graph.NodeID) shortlist {
	first := int(v) * l.k
	return l.hits[first : first+int(l.sizes[v]) : first+l.k]
}

func (s *Solver) listSites(points []geom.Point, k int) (*siteLists, error) {
	// A hit stands on a shortlist and may stand in the queue, and a node has about four arcs.
	bytesPerNode := int64(2*k+4) * int64(unsafe.Sizeof(hit{}))
	if err := memory.Check(bytesPerNode * int64(len(s.core.G.Y))); err != nil {
		return nil, err
	}
	c, err := s.newCrowd(len(points))
	if err != nil {
		return nil, err
	}
	l := &siteLists{crowd: c, k: k}
	if s.snap > 0 {
		l.standings, l.given = make([]standing, len(points)), make(kdTree, 0, len(points))
	}
	for i, p := range points {
		s.addSite(l, i, p)
	}
	if len(l.outer) > 0 || s.snap > 0 {
		l.points = slices.Clone(points)
	}
	s.finish(c)
	l.outer.arrange()
	l.given.arrange()
	s.plantLocalTrees(l)
	s.fillShortlists(l)
	return l, nil
}

func (s *Solver) addSite(l *siteLists, i int, p geom.Point) {
	at := &s.many.point
	if !s.locate(at, p) {
		return
	}
	if at.overhang != (geom.Point{}) {
		l.outer = append(l.outer, kdNode{at: at.given, item: int32(i)})
		return
	}
	s.add(l.crowd, at, i)
	if l.standings == nil {
		return
	}
	l.standings[i] = s.standingOf(at)
	l.given = append(l.given, kdNode{at: at.given, item: int32(i)})
	l.farthestFromMain = max(l.farthestFromMain, l.standings[i].toMain)
	if s.moveToMain(at, l.standings[i]) {
		s.add(l.crowd, at, i)
	}
}

func (s *Solver) plantLocalTrees(l *siteLists) {
	l.local = make(kdTree, len(l.members))
	for i := range l.members {
		l.local[i] = kdNode{at: positionOf(l.members[i].place()), item: int32(i)}
	}
	for first := 0; first < len(l.members); {
		_, after := l.span(s.space, s.core.Room(l.members[first].trap).Region)
		l.local[first:after].arrange()
		first = after
	}
}

// fillShortlists is one Dijkstra search from all sites, in which a node is settled up to k times.
func (s *Solver) fillShortlists(l *siteLists) {
	edges := s.core.Graph()
	l.hits, l.sizes = make([]hit, l.k*edges.Len()), make([]uint8, edges.Len())
	offer := func(v graph.NodeID, h hit) bool {
		list := l.shortlistOf(v)
		taken := list.offer(h)
		l.sizes[v] = uint8(len(list))
		return taken
	}
	for i := range l.arrivals {
		for _, g := range s.look([]core.Entry{l.arrivals[i].entry()}) {
			offer(g.Node, hit{g.Cost, l.arrivals[i].point})
		}
	}
	var heap graph.Heap
	for v := range graph.NodeID(edges.Len()) {
		for _, h := range l.shortlistOf(v) {
			heap.Push(graph.Item{Key: h.dist, Node: v, Tag: h.site})
		}
	}
	for len(heap) > 0 {
		at := heap.Pop()
		if !slices.Contains(l.shortlistOf(at.Node), hit{at.Key, at.Tag}) {
			continue
		}
		for _, arc := range edges.Arcs(at.Node) {
			if h := (hit{at.Key + arc.Weight, at.Tag}); offer(arc.Head, h) {
				heap.Push(graph.Item{Key: h.dist, Node: arc.Head, Tag: h.site})
			}
		}
	}
}

// rankByLists finds the sites nearest to p, which is located in s.many.point.
func (s *Solver) rankByLists(best *ranking, p geom.Point, l *siteLists) {
	at := &s.many.point
	s.many.shortlist = slices.Grow(s.many.shortlist[:0], l.k)[:0:l.k]
	s.offerInside(at, l)
	var source standing
	if l.standings != nil {
		if source = s.standingOf(at); s.moveToMain(at, source) {
			s.offerInside(at, l)
		}
	}
	outside := s.outside(at.overhang, geom.Point{})
	for _, h := range s.many.shortlist {
		best.list = append(best.list, Neighbour{int(h.site), s.length(h.dist) + outside})
	}
	if l.standings != nil && !s.correct(best, p, &source, l) {
		s.rankOneByOne(best, p, &source, l)
	}
	s.offerEach(best, p, l, l.outer, s.reachOf(&source))
}

// reachOf returns how far a point may move, in steps.
func (s *Solver) reachOf(st *standing) float64 {
	if st.moved {
		return s.reach()
	}
	return 0
}

// searchRadius returns the distance in the empty plane, in steps, beyond which no site can
// enter a ranking if it and the source move by no more than slack in all.
func (s *Solver) searchRadius(best *ranking, slack float64) float64 {
	return (best.bound()+s.info.Tolerance)*s.space.Scale + slack
}

// offerEach offers the ranking each site of a tree that could enter it, as a pair of its own.
func (s *Solver) offerEach(best *ranking, p geom.Point, l *siteLists, sites kdTree, slack float64) {
	sites.search(s.many.point.given, s.searchRadius(best, slack), func(site int32) float64 {
		best.offer(Neighbour{int(site), s.Distance(geom.Pair{S: p, T: l.points[site]})})
		return s.searchRadius(best, slack)
	})
}

// slack bounds the total move of a source and any site.
func (s *Solver) slack(source *standing, l *siteLists) float64 {
	return min(s.reachOf(source)+s.reach(), source.toMain+l.farthestFromMain+s.space.Tolerance())
}

// correct answers on their own the sites that may meet the source where the shortlists do
// not look. It reports false if one proves farther than listed: the shortlists may then
// have dropped a site that belongs in its place.
func (s *Solver) correct(best *ranking, p geom.Point, source *standing, l *siteLists) (sound bool) {
	sound = true
	slack := s.slack(source, l)
	l.given.search(source.given, s.searchRadius(best, slack), func(site int32) float64 {
		target := &l.standings[site]
		if (source.moved || target.moved) && (s.mayMeetElsewhere(source, target) || s.maySlide(source, target)) {
			n := Neighbour{int(site), s.Distance(geom.Pair{S: p, T: l.points[site]})}
			if listed := best.remove(n.Site); n.Distance > listed {
				sound = false
				return math.Inf(-1)
			}
			best.offer(n)
		}
		return s.searchRadius(best, slack)
	})
	return sound
}

// rankOneByOne makes the ranking anew, without the shortlists.
func (s *Solver) rankOneByOne(best *ranking, p geom.Point, source *standing, l *siteLists) {
	best.list = best.list[:0]
	s.offerEach(best, p, l, l.given, s.slack(source, l))
}

// offerInside offers s.many.shortlist the sites of the crowd that may belong on it.
func (s *Solver) offerInside(at *locatedPoint, l *siteLists) {
	list := &s.many.shortlist
	// A float64 may round a bound down; one step in 2^40 more makes up for that.
	bound := func() float64 { return float64(list.bound()) * (1 + 0x1p-40) }
	for _, from := range at.places {
		first, after := l.span(s.space, s.core.Room(from.Trap).Region)
		l.local[first:after].search(positionOf(from), bound(), func(item int32) float64 {
			to := &l.members[item]
			list.offer(hit{s.space.Direct(from, to.place()), to.point})
			return bound()
		})
	}
	// Where sites are dense, those of the own region leave the core little or nothing to do.
	if slices.ContainsFunc(at.entries, func(e core.Entry) bool { return e.Cost <= list.bound() }) {
		s.offerOnCore(at.entries, l, list)
	}
}

// offerOnCore offers the list every site that may belong on it by a path over the core.
func (s *Solver) offerOnCore(from []core.Entry, l *siteLists, list *shortlist) {
	for _, p := range s.look(from) {
		for _, h := range l.shortlistOf(p.Node) {
			if h.dist += p.Cost; h.dist > list.bound() {
				break
			}
			list.offer(h)
		}
	}
	for i := range s.many.sights {
		sight := &s.many.sights[i]
		for _, stop := range sight.Stops {
			// A trivial path passes the highest junction between its ends, where both sight lines stop.
			if cost := sight.Cost + space.Abs(stop.X-sight.X()); cost <= list.bound() {
				l.offerSeen(list, l.sightings.Of(int(stop.Slot)), sight, cost)
			}
		}
	}
}

// offerSeen offers the arrivals seen from a slot, outward from the height of the sight,
// which reaches the slot at the given cost.
func (c *crowd) offerSeen(list *shortlist, seen []int32, sight *core.Sight, cost int64) {
	level := sort.Search(len(seen), func(k int) bool { return c.arrivals[seen[k]].y >= sight.Y })
	bound := list.bound()
	for _, step := range [...]int{1, -1} {
		for k := level + min(step, 0); k >= 0 && k < len(seen); k += step {
			a := &c.arrivals[seen[k]]
			if cost+space.Abs(a.y-sight.Y) > bound {
				break
			}
			if dist := a.straight(sight); dist <= bound {
				list.offer(hit{dist, a.point})
				bound = list.bound()
			}
		}
	}
}
