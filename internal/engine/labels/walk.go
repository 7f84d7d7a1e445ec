package labels

import (
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/engine/hierarchy"
	"l1sp/internal/graph"
	"l1sp/internal/prefetch"
)

// A walker finds shortest paths in the hierarchy, on one goroutine. A path has two halves,
// which lead from the two points up to one node. Its steps are the arcs taken.
type walker struct {
	*searcher
	linkings []linking
	halves   []half // two for each linking
	// ascending lists the halves that must rise to a hub, and rising those not yet there.
	ascending, rising []*half
	trails            trailCache
	arcs              []arc
	path              []graph.NodeID // for walkOnG
}

func (e *Engine) Walker() (engine.Walker, error) { return &walker{searcher: e.newSearcher(nil)}, nil }

func (w *walker) Walk(walks []core.Walk) {
	if w.pairs += len(walks); w.pairs > fewPairs {
		w.expectMany()
	}
	// A few walks share too little to repay the cache's memory.
	const fewWalks = 256
	if w.pairs > fewWalks && w.pairs-len(walks) <= fewWalks && w.hierarchy != nil {
		w.trails.reserve(w.labels.count())
	}
	w.linkings, w.halves, w.ascending = resize(w.linkings, len(walks)), resize(w.halves, 2*len(walks)), w.ascending[:0]
	for i := range walks {
		l := &w.linkings[i]
		l.contest, l.linked = contest{ps: walks[i].From, qs: walks[i].To, best: walks[i].Length}, false
		w.halves[2*i].steps, w.halves[2*i+1].steps = w.halves[2*i].steps[:0], w.halves[2*i+1].steps[:0]
	}
	if w.partial() {
		for i := range walks {
			w.climbToLink(&w.linkings[i], (*[2]half)(w.halves[2*i:]))
		}
	} else {
		w.comparer.linkAll(w.linkings)
	}
	for i := range walks {
		if l := &w.linkings[i]; l.linked && w.hierarchy != nil {
			w.setOut(&w.halves[2*i], l.link.ends[0].Node, l.link.hub)
			w.setOut(&w.halves[2*i+1], l.link.ends[1].Node, l.link.hub)
		}
	}
	w.ascend()
	for i := range walks {
		walk, l := &walks[i], &w.linkings[i]
		walk.Length = l.best
		if l.linked && w.hierarchy == nil {
			walk.Steps = w.walkOnG(walk.Steps[:0], &l.link)
		} else {
			walk.Steps = join(walk.Steps[:0], w.halves[2*i].steps, w.halves[2*i+1].steps)
		}
	}
}

// climbToLink decides a linking whose gateways may lack labels. It sets the halves as far as
// the two climbs go: to where they meet, or else to the labelled nodes of the link.
func (w *walker) climbToLink(l *linking, halves *[2]half) {
	if l.narrow(); !l.open() {
		return
	}
	up := &w.climber
	// The way to a hub may lead through any node of the top, which then needs a label.
	up.pastLabels = !w.hierarchy.topLabelled
	up.begin(l.best)
	up.enter(0, l.ps, hullOf(l.qs))
	up.enter(1, l.qs, hullOf(l.ps))
	// The first two labels give a path, and the rest of the climb has that to beat.
	if up.toFirstLabels() {
		l.ps, l.qs, l.best = up.ends[0].reached, up.ends[1].reached, up.best
		w.comparer.linkAtOnce(l, everyGateway)
		up.best = l.best
	}
	up.finish()
	l.linked = l.linked && l.best <= up.best
	l.ps, l.qs, l.best = up.ends[0].reached, up.ends[1].reached, up.best
	for _, n := range [...]int{1, everyGateway} {
		if l.narrow(); l.open() {
			l.lead()
			w.comparer.linkAtOnce(l, n)
		}
	}
	for end := range halves {
		switch {
		case l.linked:
			w.retrace(&halves[end], end, int32(l.link.ends[end].Junction))
		case up.meeting >= 0:
			w.retrace(&halves[end], end, up.meeting)
		}
	}
}

// retrace sets a half to the steps by which its end of the climb came to a visit.
func (w *walker) retrace(h *half, end int, number int32) {
	visits := w.climber.visits.all
	for range visits {
		at := &visits[number]
		by := at.by[end]
		if by.visit < 0 {
			h.steps = append(h.steps, step{node: at.id, middle: hierarchy.NoMiddle})
			break
		}
		w.hierarchy.needMiddles(visits[by.visit].id)
		h.steps = append(h.steps, step{node: at.id, middle: w.hierarchy.middles[by.word]})
		number = by.visit
	}
	slices.Reverse(h.steps)
}

// join appends the steps of two halves, unless those fail to end at one node.
func join(dst []graph.Step, up, down []step) []graph.Step {
	if len(up) == 0 || len(down) == 0 || up[len(up)-1].node != down[len(down)-1].node {
		return dst
	}
	for i := 1; i < len(up); i++ {
		dst = append(dst, graph.Step{Node: up[i-1].node, Middle: up[i].middle})
	}
	for _, at := range slices.Backward(down) {
		dst = append(dst, graph.Step{Node: at.node, Middle: at.middle})
	}
	return dst
}

// Split finds the two arcs of a shortcut among those of its middle.
func (w *walker) Split(step graph.Step, next graph.NodeID) (first, second graph.Step, ok bool) {
	h := w.hierarchy
	h.needMiddles(step.Middle)
	prefetch.Value(&h.middles[h.nodes[step.Middle].first])
	back, on, ok := h.middlesTo(step.Middle, step.Node, next)
	h.expect(max(back, 0))
	h.expect(max(on, 0))
	return graph.Step{Node: step.Node, Middle: back}, graph.Step{Node: step.Middle, Middle: on}, ok
}

// middlesTo returns the middles of the arcs from v to two nodes.
func (s *arcSet) middlesTo(v, a, b graph.NodeID) (toA, toB graph.NodeID, found bool) {
	words, first := s.words, s.nodes[v].first
	var atA, atB uint32
	for at, last := first+1, first+uint32(words[first]>>1); at <= last; {
		// Without a branch: sign is all ones for an arc with a detour.
		sign := words[at] >> 31
		head := graph.NodeID(words[at] ^ sign)
		if head == a {
			atA = at
		}
		if head == b {
			atB = at
		}
		at += 1 + uint32(sign&2)
	}
	return s.middles[atA], s.middles[atB], atA != 0 && atB != 0
}
