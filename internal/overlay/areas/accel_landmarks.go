package areas

import (
	"slices"

	"l1sp/internal/accel"
	"l1sp/internal/memory"
	"l1sp/internal/overlay/floor"
)

const landmarkCount = 12

// landmarks give A* closer bounds by the triangle inequality (Goldberg and Harrelson, 2005). For
// each node they hold the costs from each landmark, and then the negated costs to each. Either
// kind of value grows along a way by no more than the way costs.
type landmarks struct{ values [][2 * landmarkCount]float64 }

// addLandmarks adds them to a graph that is too large for a table. Their making takes two whole
// searches for each landmark, and a pair about half of one.
func addLandmarks(set *accel.Set, g *digraph) *accel.Accelerator[landmarks] {
	return accel.Add(set, accel.AreaLandmarks, 4*landmarkCount, func() *landmarks {
		n := len(g.points)
		if n <= mostTableNodes || memory.Check(int64(n)*16*landmarkCount) != nil {
			return nil
		}
		l, s := &landmarks{make([][2 * landmarkCount]float64, n)}, newSearch(g)
		// Each landmark is the node that lies farthest from those before it.
		gaps := slices.Repeat([]float64{inf}, n)
		for i := range landmarkCount {
			from := []gateway{{node: nodeID(slices.Index(gaps, slices.Max(gaps)))}}
			for node, p := range g.points {
				gaps[node] = min(gaps[node], p.l1(g.points[from[0].node]))
			}
			s.spread(from, floor.Outward, inf)
			for node, cost := range s.costs {
				l.values[node][i] = cost
			}
			s.spread(from, floor.Inward, inf)
			for node, cost := range s.costs {
				l.values[node][landmarkCount+i] = -cost
			}
		}
		return l
	})
}

// bound returns a lower bound for the cost from a node to a point with these gateways.
func (l *landmarks) bound(to []gateway) func(nodeID) float64 {
	var target [2 * landmarkCount]float64
	for i := range target {
		target[i] = inf
		for _, g := range to {
			target[i] = min(target[i], l.values[g.node][i]+g.cost)
		}
	}
	return func(node nodeID) (least float64) {
		for i, value := range &l.values[node] {
			// The difference of two infinities is NaN, and so bounds nothing.
			if gap := target[i] - value; gap > least {
				least = gap
			}
		}
		return least
	}
}
