package repair

import (
	"cmp"
	"slices"

	"l1sp/internal/parallel"
)

// severalRings is the owner of a point where vertices of several rings lie.
const severalRings = -1

// A welder closes the contacts that rounding has opened: it merges vertices
// that nearly coincide, and bends each edge through the vertices that it nearly
// meets. Two copies of a wall then share all their vertices and leave no sliver.
//
//	       \   /                \   /
//	        \ /                  \ /
//	         v        becomes   __v__
//	a-----------------b     a--'     '--b
//
// Within one ring only float noise is welded, so that a wall far thinner than
// the tolerance still blocks the way.
type welder struct {
	workers
	precision
	lattice *lattice
	welded  []vec // where it has joined something, with repeats
	// budget bounds the vertices found near an edge and those inserted. Like
	// crossings, these can be quadratic in number.
	budget int

	rings   ringSet[vec]
	owner   []int32       // the ring of each vertex
	finders [2]bendFinder // for the flat edges and for the steep ones
}

// newWelder serves a map with so many vertices in all.
func (c workers) newWelder(l *lattice, p precision, vertices int) welder {
	w := welder{workers: c, precision: p, lattice: l, budget: c.maxCrossings + 2*vertices}
	w.finders[1].steep = true
	return w
}

// bend returns the rings with their edges bent through the vertices near them. With
// oneRing, all rings count as parts of one.
func (w *welder) bend(rings ringSet[vec], oneRing bool) (ringSet[vec], error) {
	const worthThreads = 1 << 14
	w.rings = rings
	w.setOwners(rings, oneRing)
	var err error
	if len(rings.points) < worthThreads {
		err = cmp.Or(w.finders[0].find(w), w.finders[1].find(w))
	} else {
		err = parallel.ForContext(w.ctx, w.threads, len(w.finders), func(_, i int) error { return w.finders[i].find(w) })
	}
	if err != nil {
		return rings, err
	}
	return w.bent(slices.Concat(w.finders[0].bends, w.finders[1].bends)), nil
}

// spent returns how much of the budget is gone.
func (w *welder) spent() int { return w.finders[0].spent + w.finders[1].spent }

// crossings returns how many the sweeps have passed.
func (w *welder) crossings() int { return w.finders[0].sweep.crossings + w.finders[1].sweep.crossings }

// release frees the scratch memory, and keeps the counts.
func (w *welder) release() {
	w.rings, w.owner = ringSet[vec]{}, nil
	for i, f := range w.finders {
		w.finders[i] = bendFinder{steep: f.steep, spent: f.spent, sweep: sweep{crossings: f.sweep.crossings}}
	}
}

func (w *welder) setOwners(rings ringSet[vec], oneRing bool) {
	w.owner = append(w.owner[:0], make([]int32, len(rings.points))...)
	for r := 1; r < rings.count() && !oneRing; r++ {
		for i := rings.first[r]; i < rings.first[r+1]; i++ {
			w.owner[i] = int32(r)
		}
	}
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
