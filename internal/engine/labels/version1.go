package labels

import (
	"slices"
	"sort"

	"l1sp/internal/core"
	"l1sp/internal/graph"
	"l1sp/internal/index"
)

// This file has what only an index of format version 1 needs. It labels every node, and
// has neither wards nor a hierarchy.

// Scopes stand in for wards. A hub's scope is the coarseLog of twice its distance from
// the farthest node that lists it. Hubs are numbered by falling scope, so two nodes far
// apart can share only hubs from the fronts of their labels. Each of the largest scopes
// counts as one ward, and the lowest of those wards takes in all smaller scopes.
type scopes struct {
	lowest int // the scope of ward 0
}

// wardScopes returns the wards of so many hubs, given for each scope how many have it or
// a larger one.
func wardScopes(counts []int32, hubs int) (*scopes, warding, error) {
	const numScopes = 256
	if len(counts) != numScopes || !index.AllWithin(counts, 0, int64(hubs)+1) {
		return nil, warding{}, index.Invalid("the list of scopes")
	}
	s := &scopes{}
	for scope, count := range counts {
		if count > 0 {
			s.lowest = max(scope+1-numWards, 0)
		}
	}
	z := warding{wards: make([]uint8, hubs), served: make([]wardSet, hubs)}
	hub := 0
	for ward := numWards - 1; ward >= 0; ward-- {
		end := int(counts[s.lowest+ward])
		if ward == 0 {
			end = hubs
		}
		for ; hub < end; hub++ {
			z.served[hub] = 1<<(ward+1) - 1
		}
	}
	return s, z, nil
}

// wardOf returns the ward of the distance between the bounding boxes of two lists of gateways.
func (s *scopes) wardOf(ps, qs []core.Gateway) wardSet {
	box := func(gateways []core.Gateway) (left, right, bottom, top int64) {
		left, bottom = graph.Far, graph.Far
		for i := range gateways {
			g := &gateways[i]
			left, right = min(left, g.X), max(right, g.X)
			bottom, top = min(bottom, g.Y), max(top, g.Y)
		}
		return left, right, bottom, top
	}
	pLeft, pRight, pBottom, pTop := box(ps)
	qLeft, qRight, qBottom, qTop := box(qs)
	apart := max(pLeft-qRight, qLeft-pRight, 0) + max(pBottom-qTop, qBottom-pTop, 0)
	return 1 << min(max(coarseLog(apart)-s.lowest, 0), numWards-1)
}

// walkOnG appends the steps of a link without a hierarchy, or none if the index is damaged.
// It asks the labels at every edge of G.
func (w *walker) walkOnG(dst []graph.Step, l *link) []graph.Step {
	toHub := func(v graph.NodeID) int64 {
		label := w.labels.of(int32(v))
		if i := sort.Search(len(label), func(i int) bool { return label[i].Hub >= l.hub }); i < len(label) && label[i].Hub == l.hub {
			return label[i].Dist()
		}
		return graph.Far
	}
	nodes, fromP := w.core.Descend(w.path[:0], l.ends[0].Node, toHub)
	atHub := len(nodes) - 1
	nodes, fromQ := w.core.Descend(nodes[:atHub], l.ends[1].Node, toHub)
	if w.path = nodes; !fromP || !fromQ {
		return dst
	}
	slices.Reverse(nodes[atHub:])
	for _, v := range nodes {
		dst = append(dst, graph.StepAlongEdge(v))
	}
	return dst
}
