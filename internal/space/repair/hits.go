package repair

import (
	"cmp"
	"slices"
	"sort"
)

// A bendFinder finds the bends of the edges that are no steeper than a diagonal,
// for which being near a vertex means passing just under or over it. For the steep
// edges it swaps the axes.
type bendFinder struct {
	steep bool
	bends []bend
	spent int // of the welder's budget

	sweep   sweep
	swapped []vec
	edges   []piece
	after   []int32 // the vertex that each edge leaves
	hits    []hit
}

// A hit is a vertex within reach of a sweep edge.
type hit struct {
	at        vec
	vertex    int32 // one of those at that point
	sweepEdge int32
	owner     int32
	// noisy says that it is within ownReach.
	noisy bool
	// misses counts the hits up to this one that are not exactly on their sweep edge.
	misses int32
}

// find sets the bends for the welder's rings.
func (f *bendFinder) find(w *welder) error {
	rings, across := w.rings, &w.lattice.y
	if f.steep {
		f.swapped = slices.Grow(f.swapped[:0], len(rings.points))
		for _, v := range rings.points {
			f.swapped = append(f.swapped, vec{v.y, v.x})
		}
		rings.points, across = f.swapped, &w.lattice.x
	}
	f.bends, f.after = f.bends[:0], f.after[:0]
	f.edges = slices.Grow(f.edges[:0], len(rings.points)/2)
	for r := range rings.count() {
		ring := rings.ring(r)
		for i, a := range ring {
			b := ring[(i+1)%len(ring)]
			run, rise := max(b.x-a.x, a.x-b.x), max(b.y-a.y, a.y-b.y)
			flat := rise < run || rise == run && run > 0 && !f.steep
			// A level edge can only miss a vertex whose height is near its own.
			if flat && (rise > 0 || across.isNear(a.y)) {
				f.edges, f.after = append(f.edges, edge(a, b)), append(f.after, rings.first[r]+int32(i))
			}
		}
	}
	if len(f.edges) == 0 {
		return nil
	}
	if err := f.findHits(w, rings.points); err != nil {
		return err
	}
	for i := 0; i < len(f.edges) && len(f.hits) > 0; i++ {
		if f.bendEdge(i, w.owner[f.after[i]]); f.spent > w.budget {
			return ErrCrossings
		}
	}
	return nil
}

// findHits sets the hits of the edges' sweep edges, by sweep edge and then in the order
// of the sweep.
func (f *bendFinder) findHits(w *welder, vertices []vec) error {
	s := &f.sweep
	s.workers, f.hits = w.workers, f.hits[:0]
	reach, ownReach := w.units(w.reach()), w.units(w.ownReach())
	var vertex, owner int32
	near := func(st *sweepEdge) bool {
		off := st.offset(s.at.vec).abs()
		if product(reach, st.dir.x).less(off) {
			return false
		}
		noisy := !product(ownReach, st.dir.x).less(off)
		f.hits = append(grown(s, f.hits), hit{s.at.vec, vertex, st.serial, owner, noisy, int32(off.sign())})
		return true
	}
	for s.begin(f.edges, vertices); s.next(); {
		if f.spent+len(f.hits) > w.budget {
			return ErrCrossings
		}
		if len(s.stops) == 0 {
			continue
		}
		vertex, owner = slices.Min(s.stops), w.ownerOf(s.stops)
		// A vertex exactly on an edge must stay on it if another bends the edge.
		for _, st := range s.in {
			if st.seat != nil {
				near(st)
			}
		}
		if s.below != nil {
			for n := s.below.seat; n != nil && near(n.sweepEdge); {
				n = n.down
			}
		}
		if s.above != nil {
			for n := s.above.seat; n != nil && near(n.sweepEdge); {
				n = n.up
			}
		}
	}
	if s.err != nil {
		return s.err
	}
	f.spent += len(f.hits)
	slices.SortFunc(f.hits, func(a, b hit) int { return cmp.Or(cmp.Compare(a.sweepEdge, b.sweepEdge), a.at.compare(b.at)) })
	for i := 1; i < len(f.hits); i++ {
		f.hits[i].misses += f.hits[i-1].misses
	}
	return nil
}

// bendEdge records the bends of edge i, in the direction of its ring. An edge that
// misses no vertex is left whole.
func (f *bendFinder) bendEdge(i int, ring int32) {
	e, sweepEdge, hits := &f.edges[i], f.sweep.sweepEdgeOf[i], f.hits
	from := func(x int64) int {
		return sort.Search(len(hits), func(i int) bool {
			return hits[i].sweepEdge > sweepEdge || hits[i].sweepEdge == sweepEdge && hits[i].at.x >= x
		})
	}
	lo, hi := from(e.from.x+1), from(e.to.x)
	if lo == hi || hits[hi-1].misses == 0 || lo > 0 && hits[hi-1].misses == hits[lo-1].misses {
		return
	}
	f.spent += hi - lo
	n := len(f.bends)
	for _, h := range hits[lo:hi] {
		if h.noisy || h.owner != ring {
			f.bends = append(f.bends, bend{f.after[i], h.vertex})
		}
	}
	if e.weight.subject < 0 {
		slices.Reverse(f.bends[n:])
	}
}
