package many

import (
	"math"
	"slices"
	"sort"
	"unsafe"

	"l1sp/internal/accel"
	"l1sp/internal/core"
	"l1sp/internal/geom"
	"l1sp/internal/graph"
	"l1sp/internal/locate"
	"l1sp/internal/memory"
	"l1sp/internal/space"
)

// siteLists are an accelerator: sites of which each node of G knows the k nearest. Those nearest to a
// query point are then among the ones of its gateways, or have trivial paths to it, or
// lie in its region. So the work for a point does not grow with their number.
type siteLists struct {
	*pointSet
	k      int
	tie    int64        // the tolerance, in steps
	points []geom.Point // the user's; nil unless some site may be answered on its own
	// Node v has the shortlist hits[v*k:][:sizes[v]].
	hits  []hit
	sizes []uint8
	// local has a tree for the members of each region, at the same positions.
	local kdTree
	// outer holds the sites beyond the open plane's box, which are not in the point set.
	outer kdTree

	// Under snapping, each site has a summary, and given holds all that have a place.
	summaries []locate.Summary
	given     kdTree
	// farthestFromMain is the largest ToMain among them.
	farthestFromMain float64
}

// maxShortlist is the largest k for which there are lists.
const maxShortlist = 128

// listsBreakEven returns after how many rows the lists are repaid.
func listsBreakEven(nodes, sites, k int) int {
	// A hit costs about as much as hitCost sites in a row, and a row rowCost more than its sites.
	// Up to quickHits take less time than to prepare the rows.
	const hitCost, rowCost, quickHits = 4, 500, 1 << 20
	if hits := k * nodes; hits > quickHits && sites <= alwaysPrepared {
		return hits * hitCost / (sites + rowCost)
	}
	return 0
}

// addSiteLists returns the accelerator, which any goroutine may come to make.
func (s *Solver) addSiteLists(points []geom.Point, k, breakEven int) *accel.Accelerator[siteLists] {
	if k > maxShortlist {
		return nil
	}
	if breakEven > 0 {
		points = slices.Clone(points)
	}
	maker := NewSolver(s.locator.Clone(), s.roles, nil)
	return accel.Add(s.core.Accelerators.Local(), accel.SiteLists, breakEven, func() *siteLists {
		lists, _ := maker.listSites(points, k) // if they do not fit, rows need no memory for each node
		return lists
	})
}

func (l *siteLists) shortlistOf(v graph.NodeID) shortlist {
	first := int(v) * l.k
	return shortlist{l.hits[first : first+int(l.sizes[v]) : first+l.k], l.tie}
}

func (s *Solver) listSites(points []geom.Point, k int) (*siteLists, error) {
	// A hit stands on a shortlist and may stand in the queue, and a node has about four arcs.
	bytesPerNode := int64(2*k+4) * int64(unsafe.Sizeof(hit{}))
	if err := memory.Check(bytesPerNode * int64(len(s.core.G.Y))); err != nil {
		return nil, err
	}
	if err := s.core.Unpack(); err != nil {
		return nil, err
	}
	c, err := s.newPointSet(len(points))
	if err != nil {
		return nil, err
	}
	l := &siteLists{pointSet: c, k: k, tie: int64(s.space.Tolerance())}
	if s.locator.Snaps() {
		l.summaries, l.given = make([]locate.Summary, len(points)), make(kdTree, 0, len(points))
	}
	for i, p := range points {
		s.addSite(l, i, p)
	}
	if len(l.outer) > 0 || s.locator.Snaps() {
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
	at := &s.point
	if !s.locator.LocateSite(at, p) {
		return
	}
	if at.Overhang != (geom.Point{}) {
		l.outer = append(l.outer, kdNode{at: at.Given, item: int32(i)})
		return
	}
	s.add(l.pointSet, at, i)
	if l.summaries == nil {
		return
	}
	l.summaries[i] = s.locator.Summarize(at)
	l.given = append(l.given, kdNode{at: at.Given, item: int32(i)})
	l.farthestFromMain = max(l.farthestFromMain, l.summaries[i].ToMain)
	if s.locator.MoveToMain(at, l.summaries[i]) {
		s.add(l.pointSet, at, i)
	}
}

func (s *Solver) plantLocalTrees(l *siteLists) {
	l.local = make(kdTree, len(l.members))
	for i := range l.members {
		l.local[i] = kdNode{at: locate.PositionOf(l.members[i].place()), item: int32(i)}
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
		l.sizes[v] = uint8(len(list.hits))
		return taken
	}
	s.followEach(l.entries, func(i int, sight *core.Sight) {
		s.gateways = sight.AppendUnordered(s.gateways[:0])
		for _, g := range s.gateways {
			offer(g.Node, hit{g.Cost, l.entries[i].point})
		}
	})
	var heap graph.Heap
	for v := range graph.NodeID(edges.Len()) {
		for _, h := range l.shortlistOf(v).hits {
			heap.Push(graph.Item{Key: h.dist, Node: v, Tag: h.site})
		}
	}
	for len(heap) > 0 {
		at := heap.Pop()
		if !slices.Contains(l.shortlistOf(at.Node).hits, hit{at.Key, at.Tag}) {
			continue
		}
		for _, arc := range edges.Arcs(at.Node) {
			if h := (hit{at.Key + arc.Weight, at.Tag}); offer(arc.Head, h) {
				heap.Push(graph.Item{Key: h.dist, Node: arc.Head, Tag: h.site})
			}
		}
	}
}

// rankByLists finds the sites nearest to p, which is located in s.point.
func (s *Solver) rankByLists(best *ranking, p geom.Point, l *siteLists) {
	at := &s.point
	s.shortlist = shortlist{slices.Grow(s.shortlist.hits[:0], l.k)[:0:l.k], l.tie}
	s.offerInside(at, l)
	var source locate.Summary
	if l.summaries != nil {
		if source = s.locator.Summarize(at); s.locator.MoveToMain(at, source) {
			s.offerInside(at, l)
		}
	}
	outside := s.locator.Outside(at.Overhang, geom.Point{})
	for _, h := range s.shortlist.hits {
		best.list = append(best.list, Neighbour{int(h.site), s.locator.Length(h.dist) + outside})
	}
	if l.summaries != nil && !s.correct(best, p, &source, l) {
		s.rankOneByOne(best, p, &source, l)
	}
	s.offerEach(best, p, l, l.outer, source.Reach)
	if l.summaries != nil {
		s.findPassOvers(best, p, &source, l)
	}
}

// findPassOvers answers on their own the sites found whose nearest part is not the source's.
func (s *Solver) findPassOvers(best *ranking, p geom.Point, source *locate.Summary, l *siteLists) {
	for _, n := range best.list {
		// A site beyond the open plane's box has no summary.
		if site := &l.summaries[n.Site]; (source.Moved || site.Moved) && (site.NearestPart != source.NearestPart || *site == locate.Summary{}) {
			s.pairs.Distance(geom.Pair{S: p, T: l.points[n.Site]})
			s.notePassOver(n.Site)
		}
	}
}

// searchRadius returns the distance in the empty plane, in steps, beyond which no site can
// enter a ranking if it and the source move by no more than slack in all.
func (s *Solver) searchRadius(best *ranking, slack float64) float64 {
	return (best.bound()+s.locator.Info.Tolerance)*s.space.Scale + slack
}

// offerEach offers the ranking each site of a tree that could enter it, as a pair of its own.
func (s *Solver) offerEach(best *ranking, p geom.Point, l *siteLists, sites kdTree, slack float64) {
	sites.search(s.point.Given, s.searchRadius(best, slack), func(site int32) float64 {
		best.offer(Neighbour{int(site), s.pairs.Distance(geom.Pair{S: p, T: l.points[site]})})
		return s.searchRadius(best, slack)
	})
}

// slack bounds the total move of a source and any site.
func (s *Solver) slack(source *locate.Summary, l *siteLists) float64 {
	return min(source.Reach+s.locator.SiteReach(), source.ToMain+l.farthestFromMain+s.space.Tolerance())
}

// correct answers on their own the sites that may meet the source where the shortlists do
// not look. It reports false if one proves farther than listed: the shortlists may then
// have dropped a site that belongs in its place.
func (s *Solver) correct(best *ranking, p geom.Point, source *locate.Summary, l *siteLists) (sound bool) {
	sound = true
	slack := s.slack(source, l)
	l.given.search(source.Given, s.searchRadius(best, slack), func(site int32) float64 {
		target := &l.summaries[site]
		if !s.locator.MeetsAsPrepared(source, target, false) {
			n := Neighbour{int(site), s.pairs.Distance(geom.Pair{S: p, T: l.points[site]})}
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
func (s *Solver) rankOneByOne(best *ranking, p geom.Point, source *locate.Summary, l *siteLists) {
	best.list = best.list[:0]
	s.offerEach(best, p, l, l.given, s.slack(source, l))
}

// offerInside offers s.shortlist the sites of the point set that may belong on it.
func (s *Solver) offerInside(at *locate.Movable, l *siteLists) {
	list := &s.shortlist
	// A float64 may round a bound down; one step in 2^40 more makes up for that.
	bound := func() float64 { return float64(list.bound()) * (1 + 0x1p-40) }
	for _, from := range at.Places {
		first, after := l.span(s.space, s.core.Room(from.Trap).Region)
		l.local[first:after].search(locate.PositionOf(from), bound(), func(item int32) float64 {
			to := &l.members[item]
			list.offer(hit{s.space.Direct(from, to.place()), to.point})
			return bound()
		})
	}
	// Where sites are dense, those of the own region leave the core little or nothing to do.
	ends := s.endsOf(at)
	if slices.ContainsFunc(ends, func(e core.End) bool { return min(e[0].Cost, e[1].Cost) <= list.bound() }) {
		s.offerOnCore(ends, l, list)
	}
}

// offerOnCore offers the list every site that may belong on it by a path over the core.
func (s *Solver) offerOnCore(from []core.End, l *siteLists, list *shortlist) {
	for _, p := range s.look(from) {
		for _, h := range l.shortlistOf(p.Node).hits {
			if h.dist += p.Cost; h.dist > list.bound() {
				break
			}
			list.offer(h)
		}
	}
	for sight := range s.sights.Each {
		for _, stop := range sight.Stops {
			// A trivial path passes the highest cut-line between its ends, where both sight lines stop.
			if cost := sight.CostTo(&stop); cost <= list.bound() {
				l.offerSeen(list, l.passers.Of(int(stop.Slot)), sight, cost)
			}
		}
	}
}

// offerSeen offers the entries seen from a slot, outward from the height of the sight,
// which reaches the slot at the given cost.
func (c *pointSet) offerSeen(list *shortlist, seen []int32, sight *core.Sight, cost int64) {
	level := sort.Search(len(seen), func(k int) bool { return c.entries[seen[k]].y >= sight.Y })
	bound := list.bound()
	for _, step := range [...]int{1, -1} {
		for k := level + min(step, 0); k >= 0 && k < len(seen); k += step {
			a := &c.entries[seen[k]]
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
