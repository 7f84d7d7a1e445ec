package labels

import (
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/graph"
	"l1sp/internal/groups"
	"l1sp/internal/vector"
)

// labelTargets are targets under the labels engine: each hub's legs or, for a hub that
// many targets have, its distance to all of them, which a vector loop reads faster.
type labelTargets struct {
	byHub groups.Set[leg]
	toAll map[int32][]uint64
}

// A leg is the way from a hub to a target.
type leg struct {
	cost  int64
	point int32
}

// merged calls visit once for each hub of the gateways' labels, with the least distance to it.
func (s *searcher) merged(gateways []core.Gateway, visit func(hub int32, dist int64)) {
	for i := range gateways {
		s.scatter(&gateways[i], int32(len(s.reach)))
	}
	for _, label := range s.touched {
		for _, r := range label {
			if dist := s.reach[r.Hub]; dist != graph.Far {
				s.reach[r.Hub] = graph.Far
				visit(r.Hub, dist)
			}
		}
	}
	s.touched = s.touched[:0]
}

func (s *searcher) prepare(gateways [][]core.Gateway) *labelTargets {
	points := make([]int, len(s.reach))
	for _, own := range gateways {
		s.merged(own, func(hub int32, _ int64) { points[hub]++ })
	}
	t := &labelTargets{toAll: map[int32][]uint64{}}
	t.byHub = groups.New(len(s.reach), func(add func(int, leg)) {
		for i, own := range gateways {
			s.merged(own, func(hub int32, dist int64) {
				if points[hub] < len(gateways)/4 {
					add(int(hub), leg{cost: dist, point: int32(i)})
					return
				}
				if t.toAll[hub] == nil {
					t.toAll[hub] = slices.Repeat([]uint64{uint64(graph.Far)}, len(gateways))
				}
				t.toAll[hub][i] = uint64(dist)
			})
		}
	})
	return t
}

func (t *labelTargets) spread(s *searcher, from []core.Gateway, out []int64) {
	vector.Fill(out, graph.Far)
	s.merged(from, func(hub int32, dist int64) {
		legs := t.byHub.Of(int(hub))
		for _, l := range legs {
			out[l.point] = min(out[l.point], dist+l.cost)
		}
		if len(legs) == 0 {
			vector.MinPlus(out, t.toAll[hub], 0, dist)
		}
	})
}
