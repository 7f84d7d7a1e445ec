package labels

import (
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine/labels/hierarchy"
	"l1sp/internal/graph"
	"l1sp/internal/prefetch"
)

// A walker is the memory for finding a shortest path in the hierarchy.
type walker struct {
	// halves lead from the two ends to one node.
	halves    [2][]step
	footholds [2]foothold
	ps, qs    []core.Gateway
	nodes     []graph.NodeID // for walkOnG
}

// A step is a node of a half, with the middle of the arc that leads to it.
type step struct{ node, middle graph.NodeID }

// Walk climbs from both points to a node on the path. Its steps are the arcs taken.
func (s *searcher) Walk(dst []graph.Step, ps, qs []core.Gateway, length int64) ([]graph.Step, bool) {
	w := &s.walker
	w.halves = [2][]step{w.halves[0][:0], w.halves[1][:0]}
	w.ps, w.qs = append(w.ps[:0], ps...), append(w.qs[:0], qs...)
	c := &contest{ps: w.ps, qs: w.qs, best: length + 1}
	if c.narrow(); !c.open() {
		return dst, false
	}
	var found bool
	switch {
	case s.hierarchy == nil:
		return s.walkOnG(dst, c)
	case s.partial():
		found = s.findByClimbing(c)
	default:
		found = s.findByLabels(c)
	}
	if !found {
		return dst, false
	}
	return w.join(dst)
}

// bestLink returns a link between labelled gateways that makes a way just short of c.best.
func (s *searcher) bestLink(c *contest) (link, bool) {
	c.lead()
	if l, found := s.comparer.linkOf(c.ps[:1], c.qs[:1], c.best-1); found {
		return l, true
	}
	return s.comparer.linkOf(c.ps, c.qs, c.best-1)
}

// findByLabels sets the halves where every node has a label.
func (s *searcher) findByLabels(c *contest) bool {
	l, found := s.bestLink(c)
	if !found {
		return false
	}
	for end, gateway := range l.ends {
		s.walker.halves[end] = append(s.walker.halves[end], step{node: gateway.Node, middle: hierarchy.NoMiddle})
	}
	return s.ascendToHub(l.hub)
}

// findByClimbing sets the halves where gateways may lack labels.
func (s *searcher) findByClimbing(c *contest) bool {
	up := &s.climber
	// The way to a hub may lead through any node of the top, which then needs a label.
	up.pastLabels = !s.hierarchy.topLabelled
	defer func() { up.pastLabels = false }()
	up.begin(c.best)
	up.enter(0, c.ps, hullOf(c.qs))
	up.enter(1, c.qs, hullOf(c.ps))
	var l link
	var linked bool
	if up.toFirstLabels() {
		l, linked = s.comparer.linkOf(up.ends[0].reached, up.ends[1].reached, c.best-1)
	}
	if !linked {
		up.finish()
		if up.meeting >= 0 {
			return s.retrace(0, up.meeting) && s.retrace(1, up.meeting)
		}
		c.ps, c.qs = up.ends[0].reached, up.ends[1].reached
		if c.narrow(); !c.open() {
			return false
		}
		l, linked = s.bestLink(c)
	}
	return linked && s.retrace(0, int32(l.ends[0].Junction)) && s.retrace(1, int32(l.ends[1].Junction)) && s.ascendToHub(l.hub)
}

// retrace sets a half to the steps by which its end of the climb came to a visit.
func (s *searcher) retrace(end int, number int32) bool {
	half, visits := &s.walker.halves[end], s.climber.visits.all
	for range visits {
		at := &visits[number]
		by := at.by[end]
		if by.visit < 0 {
			*half = append(*half, step{node: at.id, middle: hierarchy.NoMiddle})
			slices.Reverse(*half)
			return true
		}
		s.hierarchy.needMiddles(visits[by.visit].id)
		*half = append(*half, step{node: at.id, middle: s.hierarchy.middles[by.word]})
		number = by.visit
	}
	return false
}

// join appends the steps of both halves, and reports whether those end at one node.
func (w *walker) join(dst []graph.Step) ([]graph.Step, bool) {
	up, down := w.halves[0], w.halves[1]
	for i := 1; i < len(up); i++ {
		dst = append(dst, graph.Step{Node: up[i-1].node, Middle: up[i].middle})
	}
	for _, at := range slices.Backward(down) {
		dst = append(dst, graph.Step{Node: at.node, Middle: at.middle})
	}
	return dst, up[len(up)-1].node == down[len(down)-1].node
}

// Split finds the two arcs of a shortcut among those of its middle.
func (s *searcher) Split(step graph.Step, next graph.NodeID) (first, second graph.Step, ok bool) {
	h := s.hierarchy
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
