// Package hierarchy contracts a graph: it removes unimportant nodes one by one, and
// adds shortcuts that keep the distances between the rest (Geisberger et al.,
// contraction hierarchies). The nodes that are left are the top.
//
// A removed node keeps the arcs that it had then. They lead upward: to nodes removed
// later, or to the top. Between any two nodes some shortest path climbs such arcs,
// may cross the top, and descends such arcs.
package hierarchy

import (
	"cmp"
	"context"
	"iter"
	"math"
	"slices"

	"l1sp/internal/graph"
	"l1sp/internal/groups"
	"l1sp/internal/memory"
	"l1sp/internal/parallel"
)

// NoMiddle is the tag of an arc that is an edge of the graph. The tag of a shortcut
// is its middle: the removed node whose arcs to both its ends it stands for.
const NoMiddle = -1

// TopLevel is the level of the nodes of the top.
const TopLevel = math.MaxInt32

// A Hierarchy is a contracted graph. Its nodes keep their numbers.
type Hierarchy struct {
	// Level holds a number for each node that rises along every upward arc.
	Level []int32
	// Top lists the nodes that were not removed, near ones together.
	Top []graph.NodeID
	// TopGraph joins those by arcs of positive weight, and numbers them by position in Top.
	TopGraph *graph.Graph

	// Points holds the position of each node.
	Points []Point

	spans  []span // by node
	chunks [][]graph.Arc
}

// A span is the place of a node's arcs in Hierarchy.chunks.
type span struct{ chunk, start, end int32 }

// Arcs returns the upward arcs of a removed node, or all arcs of a node of the top.
// They are ordered by the rising level of their heads.
func (h *Hierarchy) Arcs(v graph.NodeID) []graph.Arc {
	s := h.spans[v]
	return h.chunks[s.chunk][s.start:s.end]
}

// Descend yields the removed nodes level by level from the highest, near ones together.
func (h *Hierarchy) Descend(threads int) iter.Seq[[]graph.NodeID] {
	return func(yield func([]graph.NodeID) bool) {
		var highest int32
		for _, level := range h.Level {
			if level != TopLevel {
				highest = max(highest, level)
			}
		}
		levels := groups.New(int(highest)+1, func(add func(int, graph.NodeID)) {
			for v, level := range h.Level {
				if level != TopLevel {
					add(int(level), graph.NodeID(v))
				}
			}
		})
		for level := int(highest); level >= 0; level-- {
			nodes := levels.Of(level)
			Arrange(nodes, h.Points, threads)
			if !yield(nodes) {
				return
			}
		}
	}
}

// Options are the choices of a contraction.
type Options struct {
	// Top is the size of the top to aim for. It stays larger once its nodes have Degree
	// arcs on average, since each step then costs much and orders the nodes badly. It is
	// empty if Top is 0 and no graph has that Degree.
	Top, Degree int
	Threads     int
	// Progress is told, from any thread, of more nodes removed.
	Progress func(more int)
}

// Contract returns the hierarchy of a graph whose nodes lie at the points. It is the
// same on any number of threads.
//
// It works in passes. Each partitions the remaining graph into cells, which threads
// contract on their own, within their caches. Where an edge joins two cells one
// of its ends is held back for a later pass, whose cuts lie elsewhere.
func Contract(ctx context.Context, g *graph.Graph, points []Point, opt Options) (*Hierarchy, error) {
	n := g.Len()
	h := &Hierarchy{Points: points, Level: memory.Scattered[int32](n), spans: memory.Scattered[span](n)}
	r, err := firstRemainder(ctx, g, points, opt.Threads)
	if err != nil {
		return nil, err
	}
	workers := parallel.NewScratch(opt.Threads, func() *cell { return &cell{hierarchy: h} })
	// An edge without length could lead a walk across the top in circles.
	for limit := int32(firstLimit); len(r.nodes) > opt.Top && r.degree() < opt.Degree || r.hasZeroEdge(); {
		// Far from the end a pass does more, to spare the work between passes.
		rounds := int32(2)
		if len(r.nodes) > 4*opt.Top && r.degree() < opt.Degree/2 {
			rounds = 4
		}
		held := r.heldBack(opt.Threads)
		outcomes := make([]outcome, len(r.first)-1)
		firstChunk := len(h.chunks)
		h.chunks = append(h.chunks, make([][]graph.Arc, len(outcomes))...)
		err := parallel.ForContext(ctx, opt.Threads, len(outcomes), func(worker, i int) error {
			c := workers.Of(worker)
			c.load(r, i, held, int32(firstChunk+i))
			for round := range rounds {
				opt.Progress(c.removeUpTo(ctx, limit+round*limitStep))
			}
			outcomes[i] = c.store(r)
			return ctx.Err()
		})
		if err != nil {
			return nil, err
		}
		limit += rounds * limitStep
		r = r.next(outcomes, opt.Threads)
	}
	h.keepTop(r)
	opt.Progress(len(h.Top))
	return h, h.sortArcs(ctx, opt.Threads)
}

func (h *Hierarchy) sortArcs(ctx context.Context, threads int) error {
	const share = 1 << 14 // nodes for one thread at a time
	return parallel.ForContext(ctx, threads, (len(h.spans)+share-1)/share, func(_, i int) error {
		for v := i * share; v < min((i+1)*share, len(h.spans)); v++ {
			slices.SortFunc(h.Arcs(graph.NodeID(v)), func(a, b graph.Arc) int {
				return cmp.Or(cmp.Compare(h.Level[a.Head], h.Level[b.Head]), cmp.Compare(a.Head, b.Head))
			})
		}
		return nil
	})
}

// keepTop makes the last remainder the top.
func (h *Hierarchy) keepTop(r *remainder) {
	h.TopGraph = r.graph
	arcs := make([]graph.Arc, 0, r.graph.NumArcs())
	for i, v := range r.nodes {
		start := len(arcs)
		for _, arc := range r.graph.Arcs(graph.NodeID(i)) {
			arc.Head = r.nodes[arc.Head].id
			arcs = append(arcs, arc)
		}
		h.Top = append(h.Top, v.id)
		h.Level[v.id] = TopLevel
		h.spans[v.id] = span{int32(len(h.chunks)), int32(start), int32(len(arcs))}
	}
	h.chunks = append(h.chunks, arcs)
}
