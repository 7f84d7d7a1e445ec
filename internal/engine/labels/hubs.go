package labels

import (
	"slices"
	"sort"

	"l1sp/internal/core"
	"l1sp/internal/graph"
)

// scatter lowers reach by a gateway's label, as far as its hubs are below end.
// Spreading one side out by hub beats merging sorted lists, whose every step is a
// branch that cannot be predicted.
func (s *searcher) scatter(p *core.Gateway, end int32) {
	label := s.labels.Of(p.Node)
	n := lowerReach(s.reach[:end], label, p.Cost)
	s.touched = append(s.touched, label[:n])
	s.stats.Count(0, 0, n)
}

// lowerReach and leastReach end at the first hub beyond reach, so one test is both the
// end of the loop and its bounds check. They return how many entries they read.
func lowerReach(reach []int64, label []Reach, cost int64) int {
	for i := range label {
		hub := label[i].Hub
		if uint(hub) >= uint(len(reach)) {
			return i
		}
		reach[hub] = min(reach[hub], cost+label[i].Dist())
	}
	return len(label)
}

func leastReach(reach []int64, label []Reach) (least int64, n int) {
	least = graph.Far
	for i := range label {
		hub := label[i].Hub
		if uint(hub) >= uint(len(reach)) {
			return least, i
		}
		least = min(least, reach[hub]+label[i].Dist())
	}
	return least, len(label)
}

// gather returns the least distance from s through reach and a gateway's label to t.
func (s *searcher) gather(q *core.Gateway, end int32) int64 {
	label := s.labels.Of(q.Node)
	least, n := leastReach(s.reach[:end], label)
	s.stats.Count(0, 0, n)
	return least + q.Cost
}

func (s *searcher) forget() {
	reach := s.reach
	for _, label := range s.touched {
		for i := range label {
			reach[label[i].Hub] = graph.Far
		}
	}
	s.touched = s.touched[:0]
}

// Walk descends from each of the two gateways to a hub that they share.
func (s *searcher) Walk(dst []graph.NodeID, ps, qs []core.Gateway, length int64) ([]graph.NodeID, bool) {
	for i := range ps {
		for k := range qs {
			p, q := &ps[i], &qs[k]
			if core.LowerBound(p, q) > length {
				continue
			}
			hub, dist := s.hub(p.Node, q.Node)
			if p.Cost+dist+q.Cost != length {
				continue
			}
			toHub := func(v graph.NodeID) int64 { return s.toHub(v, hub) }
			dst, fromP := s.Descend(dst, p.Node, toHub)
			atHub := len(dst) - 1
			dst, fromQ := s.Descend(dst[:atHub], q.Node, toHub)
			slices.Reverse(dst[atHub:])
			return dst, fromP && fromQ
		}
	}
	return dst, false
}

// hub returns the distance between two nodes, and a hub on a shortest path between them.
func (s *searcher) hub(p, q graph.NodeID) (hub int32, dist int64) {
	a, b := s.labels.Of(p), s.labels.Of(q)
	dist = graph.Far
	for i, k := 0, 0; i < len(a) && k < len(b); {
		switch {
		case a[i].Hub < b[k].Hub:
			i++
		case a[i].Hub > b[k].Hub:
			k++
		default:
			if d := a[i].Dist() + b[k].Dist(); d < dist {
				hub, dist = a[i].Hub, d
			}
			i, k = i+1, k+1
		}
	}
	return hub, dist
}

func (s *searcher) toHub(v graph.NodeID, hub int32) int64 {
	label := s.labels.Of(v)
	if i := sort.Search(len(label), func(i int) bool { return label[i].Hub >= hub }); i < len(label) && label[i].Hub == hub {
		return label[i].Dist()
	}
	return graph.Far
}
