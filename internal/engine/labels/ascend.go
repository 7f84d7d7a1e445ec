package labels

import (
	"slices"

	"l1sp/internal/engine/hierarchy"
	"l1sp/internal/graph"
	"l1sp/internal/prefetch"
)

// A half is the part of a walk from one of its points up to a hub.
type half struct {
	steps []step
	hub   int32
	// at is the last node so far, and label the number of its label, or -1.
	at    graph.NodeID
	label int32
	// word is that of the arc by which the half goes on, in arcSet.words.
	word uint32
	// The half rises from this position in steps. trail is the rest of it, if that is known.
	foot  int
	trail []step
}

// A step is a node of a half, with the middle of the arc that leads to it.
type step struct{ node, middle graph.NodeID }

// setOut lets a half rise to a hub: from its last node or, if it has none, from a gateway.
func (w *walker) setOut(h *half, gateway graph.NodeID, hub int32) {
	if len(h.steps) == 0 {
		h.steps = append(h.steps, step{node: gateway, middle: hierarchy.NoMiddle})
	}
	h.foot = len(h.steps) - 1
	h.at, h.hub = h.steps[h.foot].node, hub
	w.trails.expect(h.at, hub)
	w.ascending = append(w.ascending, h)
}

// ascend takes the halves that have set out to their hubs. An arc costs four reads that each
// wait for the one before, so all halves make one read before any makes the next.
func (w *walker) ascend() {
	w.rising = append(w.rising[:0], w.ascending...)
	for rising := w.rising; len(rising) > 0; {
		rising = slices.DeleteFunc(rising, w.joinsTrail)
		for _, h := range rising {
			w.expectSpoke(h)
		}
		rising = slices.DeleteFunc(rising, func(h *half) bool { return !w.findExit(h) })
		for _, h := range rising {
			w.takeExit(h)
		}
	}
	for _, h := range w.ascending {
		if len(h.trail) > 0 {
			h.steps = append(h.steps, h.trail[1:]...)
		}
	}
	for _, h := range w.ascending {
		risen := h.steps[h.foot:]
		w.trails.add(risen, len(risen)-len(h.trail), h.hub)
	}
}

// joinsTrail reports whether the rest of a half is known. Either way it starts fetching
// what comes next.
func (w *walker) joinsTrail(h *half) bool {
	if h.trail = w.trails.find(h.at, h.hub); len(h.trail) > 0 {
		prefetch.Value(&h.trail[0])
		return true
	}
	w.hierarchy.expect(h.at)
	if !w.partial() {
		prefetch.Value(&w.labels.first[h.at])
	}
	return false
}

// labelOf returns the number of a node's label, or -1.
func (w *walker) labelOf(v graph.NodeID) int32 {
	if w.partial() {
		return w.hierarchy.node(v).label()
	}
	return int32(v)
}

// expectSpoke starts fetching what findExit will read.
func (w *walker) expectSpoke(h *half) {
	// The hubs of most paths are among the first of a label.
	const likelySpokes = 12
	w.hierarchy.expectArcs(w.hierarchy.node(h.at))
	if h.label = w.labelOf(h.at); h.label >= 0 {
		spokes := w.labels.slice(int(h.label))
		prefetch.Slice(spokes[:min(len(spokes), likelySpokes)])
		prefetch.Value(&w.exits.all[w.labels.first[h.label]])
	}
}

// findExit sets a half's word, and reports whether it goes on. It does not at its hub.
func (w *walker) findExit(h *half) bool {
	position, left := w.findHub(h.label, h.hub)
	// Only in a damaged index can a half lose its hub, or pass more nodes than there are.
	if left == graph.Far || len(h.steps) > w.nodes {
		return false
	}
	s := w.hierarchy
	s.needMiddles(h.at)
	w.exits.need(h.label)
	first := s.nodes[h.at].first
	words, exit := uint32(s.words[first]>>1), uint32(w.exits.all[position])
	if exit >= words {
		return false
	}
	if h.word = first + words - exit; words > numExits {
		return w.chooseExit(h, left)
	}
	prefetch.Value(&s.middles[h.word])
	return true
}

// chooseExit is for a node with so many arcs that several may share an exit. Of those, it
// moves a half's word to the one that leads to the hub within the distance left.
func (w *walker) chooseExit(h *half, left int64) bool {
	s := w.hierarchy
	tail := s.node(h.at)
	w.arcs = s.appendArcs(w.arcs[:0], tail)
	for _, a := range w.arcs {
		if (h.word-a.word)%numExits != 0 {
			continue
		}
		weight := tail.To(s.node(a.head).Point) + a.detour
		if _, rest := w.findHub(w.labelOf(a.head), h.hub); rest == left-weight {
			h.word = a.word
			return true
		}
	}
	return false
}

// takeExit lengthens a half by the arc at its word.
func (w *walker) takeExit(h *half) {
	s := w.hierarchy
	word := s.words[h.word]
	// Only the exit of a damaged index leads to a word that is no head.
	h.at = min(graph.NodeID(word^word>>31), graph.NodeID(len(s.nodes)-1))
	h.steps = append(h.steps, step{node: h.at, middle: s.middles[h.word]})
	w.trails.expect(h.at, h.hub)
}

// findHub returns the position in labelSet.all of a label's spoke of a hub, and its
// distance. That is Far if there is none, or no label.
func (w *walker) findHub(label, hub int32) (position int, dist int64) {
	if label < 0 {
		return 0, graph.Far
	}
	position, dist = find(w.labels.of(label), hub)
	return w.labels.first[label] + position, dist
}
