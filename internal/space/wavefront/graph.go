package wavefront

import (
	"slices"
	"sync"

	"l1sp/internal/groups"
	"l1sp/internal/index"
	"l1sp/internal/space"
)

// A Graph tells which walls of a space share a chord. It serves any number of
// goroutines, and unpacks the space as far as they get.
type Graph struct {
	space   *space.Space
	wallsOn func(space.CutLineID) []space.WallID
	// next links the walls of each chord within a region into a cycle. A wall on a cut-line has
	// the complement of that cut-line instead. The loader fills it by the blocks of the space.
	next   []space.WallID
	loader index.Loader
	spare  sync.Pool // of *Front
}

// NewGraph returns the graph of a space that is unpacked, after one pass over its regions.
func NewGraph(s *space.Space) *Graph {
	walls := groups.New(s.CutLines, s.EachCutLineWall)
	return NewGraphOf(s, func(j space.CutLineID) []space.WallID { return walls.Of(int(j)) })
}

// NewGraphOf returns the graph of a space whose walls on each cut-line are known, rising.
func NewGraphOf(s *space.Space, wallsOn func(space.CutLineID) []space.WallID) *Graph {
	g := &Graph{space: s, wallsOn: wallsOn, next: make([]space.WallID, len(s.Walls))}
	g.loader.Init(s.Blocks(), nil, func(block int) error {
		g.link(s.Span(block))
		return nil
	})
	return g
}

func (g *Graph) link(span space.Span) {
	s := g.space
	s.Need(span.First)
	for t := span.First; t < span.End; t++ {
		g.next[t.Inner()], g.next[t.Outer()] = t.Inner(), t.Outer()
		if parent := s.Parent[t]; parent >= 0 {
			g.join(t.Inner(), parent.Outer())
		}
	}
	for _, region := range s.Regions[span.FirstRegion:span.EndRegion] {
		g.next[region.First.Inner()] = ^space.WallID(region.From)
		if region.Spine > 0 {
			last := region.First + space.TrapID(region.Spine) - 1
			g.next[last.Outer()] = ^space.WallID(region.To)
		}
	}
}

// join makes one cycle of the two that hold these walls.
func (g *Graph) join(a, b space.WallID) { g.next[a], g.next[b] = g.next[b], g.next[a] }

// need unpacks and links a trapezoid.
func (g *Graph) need(t space.TrapID) {
	if !g.loader.Complete() {
		g.loader.Need(g.space.BlockOf(t))
	}
}

// appendOthers appends the other walls on the chord of one, whose trapezoid has been needed.
func (g *Graph) appendOthers(dst []space.WallID, w space.WallID) []space.WallID {
	if g.next[w] >= 0 {
		for other := g.next[w]; other != w; other = g.next[other] {
			dst = append(dst, other)
		}
		return dst
	}
	walls := g.wallsOn(space.CutLineID(^g.next[w]))
	own, _ := slices.BinarySearch(walls, w)
	for i := 1; i < len(walls); i++ {
		if own--; own < 0 {
			own = len(walls) - 1
		}
		g.need(walls[own].Trap())
		dst = append(dst, walls[own])
	}
	return dst
}
