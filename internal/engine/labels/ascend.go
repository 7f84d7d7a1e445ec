package labels

import (
	"l1sp/internal/engine/labels/hierarchy"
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
}

// A step is a node of a half, with the middle of the arc that leads to it.
type step struct{ node, middle graph.NodeID }

// setOut lets a half rise to a hub: from its last node or, if it has none, from a gateway.
func (w *walker) setOut(h *half, gateway graph.NodeID, hub int32) {
	if len(h.steps) == 0 {
		h.steps = append(h.steps, step{node: gateway, middle: hierarchy.NoMiddle})
	}
	h.at, h.hub = h.steps[len(h.steps)-1].node, hub
	w.hierarchy.expect(h.at)
	w.rising = append(w.rising, h)
}

// ascend takes the rising halves to their hubs. An arc costs three reads that each wait for
// the one before, so all halves make one read before any makes the next.
func (w *walker) ascend() {
	for rising := w.rising; len(rising) > 0; {
		for _, h := range rising {
			w.expectSpoke(h)
		}
		n := 0
		for _, h := range rising {
			if rising[n] = h; w.findExit(h) {
				n++
			}
		}
		rising = rising[:n]
		for _, h := range rising {
			w.takeExit(h)
		}
	}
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
	s.expect(h.at)
	if !w.partial() {
		prefetch.Value(&w.labels.first[h.at])
	}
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
