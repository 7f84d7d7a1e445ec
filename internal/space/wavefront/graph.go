package wavefront

import (
	"slices"
	"sync"

	"l1sp/internal/space"
)

// A Graph tells which walls of a space share a chord. It serves any number of
// goroutines.
type Graph struct {
	space *space.Space
	// next links the walls of each chord into a cycle.
	next  []space.WallID
	spare sync.Pool // of *Front
}

// NewGraph links the walls of a space that space.Open has read, in one pass over its trapezoids.
func NewGraph(s *space.Space) *Graph {
	g := &Graph{space: s, next: make([]space.WallID, len(s.Walls))}
	for w := range g.next {
		g.next[w] = space.WallID(w)
	}
	for t, parent := range s.Parent {
		if parent >= 0 {
			g.join(space.TrapID(t).Inner(), parent.Outer())
		}
	}

	const none = -1
	first := slices.Repeat([]space.WallID{none}, s.CutLines) // a wall of each cut-line
	attach := func(w space.WallID, j space.CutLineID) {
		if first[j] == none {
			first[j] = w
		} else {
			g.join(w, first[j])
		}
	}
	for _, region := range s.Regions {
		attach(region.First.Inner(), region.From)
		if region.Spine > 0 {
			last := region.First + space.TrapID(region.Spine) - 1
			attach(last.Outer(), region.To)
		}
	}
	return g
}

// join makes one cycle of the two that hold these walls.
func (g *Graph) join(a, b space.WallID) { g.next[a], g.next[b] = g.next[b], g.next[a] }
