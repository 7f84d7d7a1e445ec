package repair

import (
	"slices"
	"sort"
)

// severalRings is the owner of a point where vertices of several rings lie.
const severalRings = -1

// A welder closes the contacts that rounding has opened: it merges vertices
// that nearly coincide, and bends each edge through the vertices that it nearly
// meets. Two copies of a wall then share all their vertices and leave no sliver.
//
// Within one ring only float noise is welded, so that a wall far thinner than
// the tolerance still blocks the way.
type welder struct {
	precision
	lattice *lattice
	rings   ringSet[vec]
	owner   []int32 // the ring of each vertex
	bends   []bend
	welded  map[vec]struct{}
	sweep   sweep
	// budget is spent on each vertex found near an edge and each one inserted.
	// Like crossings, these can be quadratic in number.
	budget int
}

// A hit is a vertex within reach of a strand.
type hit struct {
	at     vec
	vertex int32 // one of those at that point
	strand int32
	owner  int32
	// noisy says that it is within ownReach.
	noisy bool
	// misses counts the hits up to this one that are not exactly on their strand.
	misses int32
}

// weld returns the welded rings and the number of points where it joined
// something. With oneRing, all rings count as parts of one. It overwrites rings.
func (c *crew) weld(rings ringSet[vec], l *lattice, p precision, oneRing bool) (ringSet[vec], int, error) {
	w := welder{precision: p, lattice: l, rings: rings, owner: make([]int32, len(rings.points)), welded: map[vec]struct{}{}}
	w.sweep.ctx = c.ctx
	w.budget = MaxCrossings + 2*len(rings.points)
	if oneRing {
		w.merge = 0
	} else {
		for r := range rings.count() {
			for i := rings.first[r]; i < rings.first[r+1]; i++ {
				w.owner[i] = int32(r)
			}
		}
		w.mergeVertices()
	}
	for _, steep := range []bool{false, true} {
		if err := w.findBends(steep); err != nil {
			return rings, 0, err
		}
		w.swapAxes()
	}
	return w.bent(), len(w.welded), nil
}

// mergeVertices moves the vertices that share a cluster on both axes, and
// belong to more than one ring, to the first of them.
func (w *welder) mergeVertices() {
	xs, ys := leaders(w.lattice.x.near, w.units(w.merge)), leaders(w.lattice.y.near, w.units(w.merge))
	if len(xs)+len(ys) == 0 {
		return
	}
	cells := map[vec][]int32{}
	for i, v := range w.rings.points {
		x, nearX := xs[v.x]
		y, nearY := ys[v.y]
		if nearX {
			v.x = x
		}
		if nearY {
			v.y = y
		}
		if nearX || nearY {
			cells[v] = append(cells[v], int32(i))
		}
	}
	for _, cell := range cells {
		if w.ownerOf(cell) != severalRings {
			continue
		}
		for _, i := range cell {
			if to := w.rings.points[cell[0]]; w.rings.points[i] != to {
				w.rings.points[i], w.welded[to] = to, struct{}{}
			}
		}
	}
}

// leaders maps each value that shares a cluster to the cluster's least.
func leaders(sorted []int64, width int64) map[int64]int64 {
	leader := map[int64]int64{}
	for run := range clusters(sorted, width) {
		if len(run) > 1 {
			for _, v := range run {
				leader[v] = run[0]
			}
		}
	}
	return leader
}

func (w *welder) ownerOf(vertices []int32) int32 {
	owner := w.owner[vertices[0]]
	for _, i := range vertices[1:] {
		if w.owner[i] != owner {
			return severalRings
		}
	}
	return owner
}

func (w *welder) swapAxes() {
	for i, v := range w.rings.points {
		w.rings.points[i] = vec{v.y, v.x}
	}
}

// findBends treats the edges that are no steeper than a diagonal, for which
// being near a vertex means passing just under or over it. For the steep ones
// the axes have been swapped.
func (w *welder) findBends(steep bool) error {
	across := &w.lattice.y
	if steep {
		across = &w.lattice.x
	}
	var after, next []int32
	for r := range w.rings.count() {
		ring := w.rings.ring(r)
		for i, a := range ring {
			b := ring[(i+1)%len(ring)]
			run, rise := max(b.x-a.x, a.x-b.x), max(b.y-a.y, a.y-b.y)
			if rise > run || rise == run && (steep || run == 0) || rise == 0 && !across.isNear(a.y) {
				continue
			}
			after, next = append(after, w.rings.first[r]+int32(i)), append(next, w.rings.first[r]+int32((i+1)%len(ring)))
		}
	}
	if len(after) == 0 {
		return nil
	}
	edges := make([]piece, len(after))
	for i := range edges {
		edges[i] = edge(w.rings.points[after[i]], w.rings.points[next[i]])
	}
	hits, err := w.findHits(edges)
	if err != nil {
		return err
	}
	for i := range edges {
		if w.bendEdge(&edges[i], after[i], w.sweep.strandOf[i], hits); w.budget < 0 {
			return ErrCrossings
		}
	}
	return nil
}

// findHits returns the hits of the edges' strands, by strand and then in the
// order of the sweep.
func (w *welder) findHits(edges []piece) ([]hit, error) {
	var hits []hit
	reach, ownReach := w.units(w.reach()), w.units(w.ownReach())
	s := &w.sweep
	var vertex, owner int32
	near := func(st *strand) bool {
		off := st.offset(s.at.vec).abs()
		if product(reach, st.dir.x).less(off) {
			return false
		}
		hits = append(hits, hit{s.at.vec, vertex, st.serial, owner, !product(ownReach, st.dir.x).less(off), int32(off.sign())})
		return true
	}
	for s.begin(edges, w.rings.points); s.next(); {
		if s.crossings > MaxCrossings || len(hits) > w.budget {
			return nil, ErrCrossings
		}
		if len(s.stops) == 0 {
			continue
		}
		vertex, owner = slices.Min(s.stops), w.ownerOf(s.stops)
		// A vertex exactly on an edge must stay on it if another bends the edge.
		for _, st := range s.in {
			if st.slot != nil {
				near(st)
			}
		}
		if s.below != nil {
			for n := s.below.slot; n != nil && near(n.strand); {
				n = n.down
			}
		}
		if s.above != nil {
			for n := s.above.slot; n != nil && near(n.strand); {
				n = n.up
			}
		}
	}
	if s.err != nil {
		return nil, s.err
	}
	w.budget -= len(hits)
	slices.SortFunc(hits, func(a, b hit) int {
		if a.strand != b.strand {
			return int(a.strand - b.strand)
		}
		return spot{vec: a.at}.compare(spot{vec: b.at})
	})
	for i := 1; i < len(hits); i++ {
		hits[i].misses += hits[i-1].misses
	}
	return hits, nil
}

// bendEdge records the bends of an edge, in the direction of its ring. An edge
// that misses no vertex is left whole.
func (w *welder) bendEdge(e *piece, after, strand int32, hits []hit) {
	from := func(x int64) int {
		return sort.Search(len(hits), func(i int) bool {
			return hits[i].strand > strand || hits[i].strand == strand && hits[i].at.x >= x
		})
	}
	lo, hi := from(e.from.x+1), from(e.to.x)
	if lo == hi || hits[hi-1].misses == 0 || lo > 0 && hits[hi-1].misses == hits[lo-1].misses {
		return
	}
	w.budget -= hi - lo
	n := len(w.bends)
	for _, h := range hits[lo:hi] {
		if h.noisy || h.owner != w.owner[after] {
			w.bends = append(w.bends, bend{after, h.vertex})
		}
	}
	if e.weight.subject < 0 {
		slices.Reverse(w.bends[n:])
	}
}
