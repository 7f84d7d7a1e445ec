package labels

import (
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine/labels/hierarchy"
	"l1sp/internal/graph"
	"l1sp/internal/prefetch"
)

// A walker is the memory for finding the nodes of G along a shortest path. The path is
// first found in the hierarchy, and then each shortcut is split at its middle.
type walker struct {
	// steps is the path, as a list that starts at position 0.
	steps []step
	// open and split are the positions of steps that are shortcuts.
	open, split []int32
	arcs        []arc
	ps, qs      []core.Gateway
}

// A step is a node of a path, with the arc to the next.
type step struct {
	node, middle graph.NodeID
	next         int32 // in walker.steps
}

// Walk climbs from both points to a node on the path, and unfolds the arcs taken.
func (s *searcher) Walk(dst []graph.NodeID, ps, qs []core.Gateway, length int64) ([]graph.NodeID, bool) {
	w := &s.walker
	w.steps, w.ps, w.qs = w.steps[:0], append(w.ps[:0], ps...), append(w.qs[:0], qs...)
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
	if !found || !s.splitShortcuts() {
		return dst, false
	}
	for at, n := int32(0), len(w.steps); n > 0; at, n = w.steps[at].next, n-1 {
		dst = append(dst, w.steps[at].node)
	}
	return dst, true
}

// bestLink returns a link between labelled gateways that makes a way just short of c.best.
func (s *searcher) bestLink(c *contest) (link, bool) {
	c.lead()
	if l, found := s.comparer.linkOf(c.ps[:1], c.qs[:1], c.best-1); found {
		return l, true
	}
	return s.comparer.linkOf(c.ps, c.qs, c.best-1)
}

// findByLabels sets the steps where every node has a label.
func (s *searcher) findByLabels(c *contest) bool {
	l, found := s.bestLink(c)
	return found && s.join(func(end int) bool {
		if end == 0 {
			s.walker.add(l.p.Node, hierarchy.NoMiddle)
			return s.ascendToHub(l.hub, l.toP, l.q, l.toQ)
		}
		s.walker.add(l.q.Node, hierarchy.NoMiddle)
		return s.ascendToHub(l.hub, l.toQ, l.p, l.toP)
	})
}

// findByClimbing sets the steps where gateways may lack labels.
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
			return s.join(func(end int) bool { return s.retrace(end, up.meeting) })
		}
		c.ps, c.qs = up.ends[0].reached, up.ends[1].reached
		if c.narrow(); !c.open() {
			return false
		}
		l, linked = s.bestLink(c)
	}
	return linked && s.join(func(end int) bool {
		if end == 0 {
			return s.retrace(end, int32(l.p.Junction)) && s.ascendToHub(l.hub, l.toP, l.q, l.toQ)
		}
		return s.retrace(end, int32(l.q.Junction)) && s.ascendToHub(l.hub, l.toQ, l.p, l.toP)
	})
}

// add appends a step to a node, by an arc with the given middle.
func (w *walker) add(v, middle graph.NodeID) {
	w.steps = append(w.steps, step{node: v, middle: middle})
}

// join makes one path of two halves that end at the same node. half appends the steps
// from one end, each with the middle of the arc that leads to it.
func (s *searcher) join(half func(end int) bool) bool {
	w := &s.walker
	if !half(0) {
		return false
	}
	summit := len(w.steps) - 1
	if !half(1) || w.steps[summit].node != w.steps[len(w.steps)-1].node {
		return false
	}
	// Turned round, each step of the second half has the arc that leaves it.
	for i := range summit {
		w.steps[i].middle = w.steps[i+1].middle
	}
	w.steps = slices.Delete(w.steps, summit, summit+1)
	slices.Reverse(w.steps[summit:])
	for i := range w.steps {
		w.steps[i].next = int32(i + 1)
	}
	return true
}

// retrace appends the steps by which one end of the climb came to a visit.
func (s *searcher) retrace(end int, number int32) bool {
	w, visits := &s.walker, s.climber.visits.all
	first := len(w.steps)
	for range visits {
		at := &visits[number]
		by := at.by[end]
		if by.visit < 0 {
			w.add(at.id, hierarchy.NoMiddle)
			slices.Reverse(w.steps[first:])
			return true
		}
		s.hierarchy.needMiddles(visits[by.visit].id)
		w.add(at.id, s.hierarchy.middles[by.word])
		number = by.visit
	}
	return false
}

// ascendToHub appends the steps from the last one's node to a hub at a distance. The
// path goes on from the hub to another node, for a length beyond.
func (s *searcher) ascendToHub(hub int32, left int64, other *core.Gateway, beyond int64) bool {
	w, h := &s.walker, s.hierarchy
	goal := hierarchy.Point{X: other.X, Y: other.Y}
	for range s.labels.count() {
		v := w.steps[len(w.steps)-1].node
		h.needMiddles(v)
		at := h.node(v)
		w.arcs = h.appendArcs(w.arcs[:0], at)
		// Keep the arcs that could lead on, with the distance that each would leave.
		hopeful := w.arcs[:0]
		for _, a := range w.arcs {
			head := h.node(a.head)
			a.detour = left - a.detour - at.To(head.Point)
			if a.detour >= 0 && head.To(goal) <= a.detour+beyond && head.labelled() {
				hopeful = append(hopeful, a)
				prefetch.Value(&s.labels.first[head.label()])
			}
		}
		for _, a := range hopeful {
			label := s.labels.of(h.nodes[a.head].label())
			prefetch.Slice(label[:min(len(label), fetchedAhead/2)])
		}
		// The last arc leads highest, and so farthest.
		i := len(hopeful) - 1
		for i >= 0 && distanceTo(s.labels.of(h.nodes[hopeful[i].head].label()), hub) != hopeful[i].detour {
			i--
		}
		if i < 0 {
			return left == 0
		}
		w.add(hopeful[i].head, h.middles[hopeful[i].word])
		left = hopeful[i].detour
	}
	return false
}

// splitShortcuts splits the steps until each is an edge of G. All the shortcuts of one
// round are split together, so that their cache misses overlap.
func (s *searcher) splitShortcuts() bool {
	w, h := &s.walker, s.hierarchy
	w.open = w.open[:0]
	for i := range w.steps {
		w.note(int32(i), h)
	}
	for len(w.open) > 0 {
		// Only edges of no length can bring a shortest path back to a node.
		if len(w.steps) > 4*len(h.nodes) {
			return false
		}
		w.split, w.open = w.open, w.split[:0]
		for _, i := range w.split {
			middle := w.steps[i].middle
			h.needMiddles(middle)
			first := h.nodes[middle].first
			prefetch.Value(&h.words[first])
			prefetch.Value(&h.middles[first])
		}
		for _, i := range w.split {
			old := w.steps[i]
			back, on, found := h.halves(old.middle, old.node, w.steps[old.next].node)
			if !found {
				return false
			}
			added := int32(len(w.steps))
			w.steps = append(w.steps, step{node: old.middle, middle: on, next: old.next})
			w.steps[i].middle, w.steps[i].next = back, added
			w.note(i, h)
			w.note(added, h)
		}
	}
	return true
}

// note lists a step for the next round if it is a shortcut.
func (w *walker) note(i int32, h *arcSet) {
	if middle := w.steps[i].middle; middle != hierarchy.NoMiddle {
		w.open = append(w.open, i)
		h.expect(middle)
	}
}

// halves returns the middles of the arcs from v to two nodes.
func (s *arcSet) halves(v, a, b graph.NodeID) (toA, toB graph.NodeID, found bool) {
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
