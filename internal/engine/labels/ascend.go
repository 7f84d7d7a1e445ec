package labels

import (
	"l1sp/internal/graph"
	"l1sp/internal/prefetch"
)

// A foothold is a labelled node on the way to a hub.
type foothold struct {
	node graph.NodeID
	left int64 // to the hub
	// exits lists the node's arcs up to the one to try next. That is the exit of the hub's
	// spoke, unless the node has so many arcs that several share its byte.
	exits []arc
}

// ascendToHub lengthens both halves of a walk to a hub that the labels of their last
// nodes share. The halves take turns, so that their cache misses overlap.
func (s *searcher) ascendToHub(hub int32) bool {
	w := &s.walker
	for end, half := range w.halves {
		v := half[len(half)-1].node
		position, left := s.findHub(v, hub)
		s.stand(&w.footholds[end], v, position, left)
	}
	// Only in a damaged index can a half pass more nodes than have labels.
	for range s.labels.count() + 1 {
		moving := false
		for end := range w.footholds {
			if exits := w.footholds[end].exits; len(exits) > 0 {
				s.expectHub(exits[len(exits)-1].head)
				moving = true
			}
		}
		if !moving {
			break
		}
		s.leave(0, hub)
		s.leave(1, hub)
	}
	return w.footholds[0].left == 0 && w.footholds[1].left == 0
}

// leave moves one half on by an arc. At the hub there is none that fits.
func (s *searcher) leave(end int, hub int32) {
	w, h := &s.walker, s.hierarchy
	at := &w.footholds[end]
	for ; len(at.exits) > 0; at.exits = at.exits[:max(len(at.exits)-numExits, 0)] {
		a := at.exits[len(at.exits)-1]
		weight := h.node(at.node).To(h.node(a.head).Point) + a.detour
		if position, left := s.findHub(a.head, hub); left == at.left-weight {
			w.halves[end] = append(w.halves[end], step{node: a.head, middle: h.middles[a.word]})
			s.stand(at, a.head, position, left)
			return
		}
	}
}

// stand puts a foothold on a node, given what findHub returns for it.
func (s *searcher) stand(at *foothold, v graph.NodeID, position int, left int64) {
	at.node, at.left, at.exits = v, left, at.exits[:0]
	if left == graph.Far {
		return
	}
	s.hierarchy.needMiddles(v)
	at.exits = s.hierarchy.appendArcs(at.exits, s.hierarchy.node(v))
	at.exits = at.exits[:max(len(at.exits)-int(s.exits.all[position]), 0)]
}

// labelOf returns the number of a node's label, or -1.
func (s *searcher) labelOf(v graph.NodeID) int32 {
	if s.partial() {
		return s.hierarchy.node(v).label()
	}
	return int32(v)
}

// findHub returns the position in labelSet.all of a node's spoke of a hub, and its
// distance. That is Far if there is none.
func (s *searcher) findHub(v graph.NodeID, hub int32) (position int, dist int64) {
	label := s.labelOf(v)
	if label < 0 {
		return 0, graph.Far
	}
	s.exits.need(label)
	position, dist = find(s.labels.of(label), hub)
	return s.labels.first[label] + position, dist
}

// expectHub starts fetching what findHub and stand will read of a node.
func (s *searcher) expectHub(v graph.NodeID) {
	h := s.hierarchy
	h.expect(v)
	if label := s.labelOf(v); label >= 0 {
		spokes := s.labels.slice(int(label))
		prefetch.Slice(spokes[:min(len(spokes), fetchedAhead/2)])
		prefetch.Slice(s.exits.all[s.labels.first[label]:][:min(len(spokes), fetchedAhead)])
	}
	first := h.node(v).first
	prefetch.Value(&h.words[first])
	prefetch.Value(&h.middles[first])
}
