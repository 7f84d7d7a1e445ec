package route

import (
	"sort"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/graph"
	"l1sp/internal/space"
)

// An Unfolder turns a path on the core into the corridors that it crosses, for one goroutine.
type Unfolder struct {
	core     *core.Core
	searcher engine.Searcher

	from, to  []core.Sight
	ps, qs    []core.Gateway
	nodes     []graph.NodeID
	crossings []core.Crossing
	lost      bool
}

// NewUnfolder returns an unfolder that asks the searcher for its paths in G.
func NewUnfolder(c *core.Core, searcher engine.Searcher) *Unfolder {
	return &Unfolder{core: c, searcher: searcher}
}

// Crossings returns the corridors of a path between two entries that has the given
// length, their distance. They are valid until the next call. It reports false if there
// is no such path, which means that the index is damaged.
func (w *Unfolder) Crossings(from, to core.Entry, length int64) ([]core.Crossing, bool) {
	w.crossings, w.lost = w.crossings[:0], false
	w.from = w.core.LookAll(w.from, []core.Entry{from})
	w.to = w.core.LookAll(w.to, []core.Entry{to})
	if j := w.from[0].Meets(&w.to[0]); j >= 0 {
		w.along(from.Junction, j, from.Y)
		w.along(j, to.Junction, to.Y)
		return w.crossings, !w.lost
	}
	w.ps = core.GatewaysOf(w.ps, w.from)
	w.qs = core.GatewaysOf(w.qs, w.to)
	var found bool
	if w.nodes, found = w.searcher.Walk(w.nodes[:0], w.ps, w.qs, length); !found {
		return nil, false
	}
	junction := w.core.JunctionOf()
	w.along(from.Junction, junction[w.nodes[0]], from.Y)
	for i, next := range w.nodes[1:] {
		w.step(w.nodes[i], next)
	}
	w.along(junction[w.nodes[len(w.nodes)-1]], to.Junction, to.Y)
	return w.crossings, !w.lost
}

// step follows the lightest edge of G between two nodes.
func (w *Unfolder) step(v, next graph.NodeID) {
	edge := graph.Arc{Weight: graph.Far}
	for _, arc := range w.core.Graph().Arcs(v) {
		if arc.Head == next && arc.Weight < edge.Weight {
			edge = arc
		}
	}
	switch junction := w.core.JunctionOf(); {
	case edge.Weight == graph.Far:
		w.lost = true
	case edge.Tag == core.Horizontal:
		w.along(junction[v], junction[next], w.core.G.Y[v])
	case edge.Tag == core.Vertical:
	case w.core.Canals[edge.Tag].A == v:
		w.cross(w.core.Canals[edge.Tag].Crossing)
	default:
		w.cross(w.core.Canals[edge.Tag].Crossing.Reverse())
	}
}

// along walks the sight line at height y from one junction to another.
func (w *Unfolder) along(j, goal space.JunctionID, y int64) {
	side := space.Left
	if goal > j {
		side = space.Right
	}
	for j != goal {
		bands := w.core.BandsAt()[side].Of(int(j))
		i := sort.Search(len(bands), func(i int) bool { return bands[i].Hi >= y })
		if i == len(bands) {
			w.lost = true
			return
		}
		if j = bands[i].Ends[side]; side == space.Right {
			w.cross(bands[i].Crossing)
		} else {
			w.cross(bands[i].Crossing.Reverse())
		}
	}
}

func (w *Unfolder) cross(c core.Crossing) {
	if c.Region() >= 0 {
		w.crossings = append(w.crossings, c)
	}
}
