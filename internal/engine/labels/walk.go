package labels

import (
	"slices"

	"l1sp/internal/accel"
	"l1sp/internal/core"
	"l1sp/internal/engine/hierarchy"
	"l1sp/internal/graph"
	"l1sp/internal/prefetch"
)

// A walker finds shortest paths in the hierarchy, on one goroutine. A path has two halves,
// which lead from the two points up to one node: a hub, or else where their upward searches meet.
type walker struct {
	solver
	pairs  []pair
	halves []halfPath // two for each pair
	// toHubs lists the halves that must rise to a hub, and rising those not yet there.
	toHubs, rising []*halfPath
	cache          *accel.Accelerator[hubPathCache]
	arcs           []arc
	path           []graph.NodeID // for walkOnG
}

func (e *Engine) newWalker() *walker {
	w := &walker{solver: e.newSolver(), cache: e.addHubPathCache()}
	w.comparer.findsHubs = true
	// The way to a hub may lead through any node of the top, which then needs a label.
	w.upward.pastLabels = e.partial() && !e.hierarchy.topLabelled
	return w
}

func (w *walker) Walk(walks []core.Walk) {
	w.pairs, w.halves, w.toHubs = w.pairs[:0], resize(w.halves, 2*len(walks)), w.toHubs[:0]
	for i := range walks {
		w.pairs = append(w.pairs, newPair(walks[i].From, walks[i].To, walks[i].Length))
	}
	if w.hierarchy == nil {
		w.walkOnG(walks)
		return
	}
	w.beginHalves()
	w.riseToHubs(w.cache.For(len(walks)))
	for i := range walks {
		walks[i].Length = w.pairs[i].best
		walks[i].Steps = join(walks[i].Steps[:0], w.halves[2*i].steps, w.halves[2*i+1].steps)
		for k := 0; w.hierarchy.numbers != nil && k < len(walks[i].Steps); k++ {
			walks[i].Steps[k].Node = w.hierarchy.nodeOfG(walks[i].Steps[k].Node)
		}
	}
}

// beginHalves solves the pairs, and gives each half its steps as far as a labelled node.
func (w *walker) beginHalves() {
	if !w.partial() {
		w.solve(w.pairs)
	}
	for i := range w.pairs {
		if w.partial() {
			// The search space serves one pair at a time.
			w.solve(w.pairs[i : i+1])
		}
		via := &w.pairs[i].via
		for side := range 2 {
			h := &w.halves[2*i+side]
			h.steps = w.appendToLabel(h.steps[:0], via, side)
			if via.hub != noHub && len(h.steps) > 0 {
				h.at, h.hub, h.firstLabelled = h.steps[len(h.steps)-1].node, via.hub, len(h.steps)-1
				w.toHubs = append(w.toHubs, h)
			}
		}
	}
}

// appendToLabel appends the steps from one side's gateway to its labelled node or, if the best
// way passes no hub, to where the sides of the last upward search met.
func (w *walker) appendToLabel(dst []step, via *viaHub, side int) []step {
	switch {
	case w.partial() && via.hub == noHub:
		return w.retrace(dst, side, w.upward.meeting)
	case w.partial():
		return w.retrace(dst, side, w.upward.space.withLabel(via.labels[side]))
	case via.hub == noHub:
		return dst
	default:
		return append(dst, step{node: graph.NodeID(via.labels[side]), middle: hierarchy.NoMiddle})
	}
}

// retrace fills an empty list with the steps by which one side of the upward search came to a
// position in its space, unless that is -1.
func (w *walker) retrace(steps []step, side int, position int32) []step {
	nodes := w.upward.space.nodes
	// Only in a damaged index do parents form a cycle.
	for position >= 0 && len(steps) < len(nodes) {
		by := nodes[position].parent[side]
		at := step{node: nodes[position].id, middle: hierarchy.NoMiddle}
		if by.position >= 0 {
			w.hierarchy.needMiddles(nodes[by.position].id)
			at.middle = w.hierarchy.middles[by.word]
		}
		steps, position = append(steps, at), by.position
	}
	slices.Reverse(steps)
	return steps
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
	middle := h.number(step.Middle)
	h.needMiddles(middle)
	prefetch.Value(&h.middles[h.at(middle).first])
	back, on, ok := h.middlesTo(middle, h.number(step.Node), h.number(next))
	if h.numbers == nil {
		h.expect(max(back, 0))
		h.expect(max(on, 0))
	}
	return graph.Step{Node: step.Node, Middle: back}, graph.Step{Node: step.Middle, Middle: on}, ok
}

// middlesTo returns the middles of the arcs from v to two nodes.
func (s *arcSet) middlesTo(v, a, b graph.NodeID) (toA, toB graph.NodeID, found bool) {
	words, first := s.words, s.at(v).first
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
