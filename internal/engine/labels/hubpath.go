package labels

import (
	"slices"

	"l1sp/internal/graph"
	"l1sp/internal/prefetch"
)

// A halfPath is the part of a walk from one of its points up to a hub.
type halfPath struct {
	steps []step
	// firstLabelled is the position in steps from which on labels tell the way.
	firstLabelled int
	hub           int32
	// at is the last node so far, and label the number of its label, or -1.
	at    graph.NodeID
	label int32
	// word is that of the arc by which the half goes on, in arcSet.words.
	word uint32
	// cached is the rest of the half, if a hubPathCache has it.
	cached []step
}

// A step is a node of a half, by its number in the hierarchy, with the middle of the arc that leads
// to it, by its number in G.
type step struct{ node, middle graph.NodeID }

// riseToHubs follows first arcs until each of w.toHubs is at its hub. An arc costs four reads that
// each wait for the one before, so all halves make one read before any makes the next. The cache
// may be nil.
func (w *walker) riseToHubs(cache *hubPathCache) {
	w.rising = append(w.rising[:0], w.toHubs...)
	for rising := w.rising; len(rising) > 0; {
		if cache != nil {
			rising = cache.dropKnown(rising)
		}
		for _, h := range rising {
			w.expectNode(h)
		}
		for _, h := range rising {
			w.expectEntry(h)
		}
		rising = slices.DeleteFunc(rising, func(h *halfPath) bool { return !w.findArc(h) })
		for _, h := range rising {
			w.takeArc(h)
		}
	}
	if cache != nil {
		cache.complete(w.toHubs)
	}
}

// labelOf returns the number of a node's label, or -1.
func (w *walker) labelOf(v graph.NodeID) int32 {
	if w.partial() {
		return w.hierarchy.node(v).label()
	}
	return int32(v)
}

// expectNode starts fetching what expectEntry will read.
func (w *walker) expectNode(h *halfPath) {
	w.hierarchy.expect(h.at)
	if !w.partial() {
		w.labels.expect(int32(h.at))
	}
}

// expectEntry sets a half's label, and starts fetching what findArc will read.
func (w *walker) expectEntry(h *halfPath) {
	// The hubs of most paths are among the first of a label.
	const likelyEntries = 12
	w.hierarchy.expectArcs(w.hierarchy.node(h.at))
	if h.label = w.labelOf(h.at); h.label >= 0 {
		entries := w.labels.slice(int(h.label))
		prefetch.Slice(entries[:min(len(entries), likelyEntries)])
		prefetch.Value(&w.firstArcs.all[w.labels.first[h.label]])
	}
}

// findArc sets a half's word, and reports whether it goes on. It does not at its hub.
func (w *walker) findArc(h *halfPath) bool {
	position, left := w.findEntry(h.label, h.hub)
	// Only in a damaged index can a half lose its hub, or pass more nodes than there are.
	if left == graph.Far || len(h.steps) > w.nodes {
		return false
	}
	s := w.hierarchy
	s.needMiddles(h.at)
	w.firstArcs.need(h.label)
	first := s.at(h.at).first
	words, code := uint32(s.words[first]>>1), uint32(w.firstArcs.all[position])
	if code >= words {
		return false
	}
	if h.word = first + words - code; words > numArcCodes {
		return w.chooseArc(h, left)
	}
	prefetch.Value(&s.middles[h.word])
	return true
}

// chooseArc is for a node with so many arcs that several may share a code. Of those, it
// moves a half's word to the one that leads to the hub within the distance left.
func (w *walker) chooseArc(h *halfPath, left int64) bool {
	s := w.hierarchy
	tail := s.node(h.at)
	w.arcs = s.appendArcs(w.arcs[:0], tail)
	for _, a := range w.arcs {
		if (h.word-a.word)%numArcCodes != 0 {
			continue
		}
		weight := tail.To(s.node(a.head).Point) + a.detour
		if _, rest := w.findEntry(w.labelOf(a.head), h.hub); rest == left-weight {
			h.word = a.word
			return true
		}
	}
	return false
}

// takeArc lengthens a half by the arc at its word.
func (w *walker) takeArc(h *halfPath) {
	s := w.hierarchy
	word := s.words[h.word]
	// Only in a damaged index does a first arc name a word that is no head.
	h.at = min(graph.NodeID(word^word>>31), graph.NodeID(s.count-1))
	h.steps = append(h.steps, step{node: h.at, middle: s.middles[h.word]})
}

// findEntry returns the position in labelSet.all of a label's entry for a hub, and its
// distance. That is Far if there is none, or no label.
func (w *walker) findEntry(label, hub int32) (position int, dist int64) {
	if label < 0 {
		return 0, graph.Far
	}
	position, dist = findHub(w.labels.of(label), hub)
	return w.labels.first[label] + position, dist
}
