package table

import (
	"cmp"
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/graph"
	"l1sp/internal/space"
)

// nearbyOrder lists the nodes junction by junction, such that junctions near each
// other in the plane are mostly near in the list. The two entries of a query point
// then fall in one tile of the table.
func nearbyOrder(x []int64, l *core.Layer) []graph.NodeID {
	type site struct {
		at       [2]int64
		junction space.JunctionID
	}
	var sites []site
	for j := range space.JunctionID(len(x)) {
		if ys := l.Nodes(j); len(ys) > 0 {
			sites = append(sites, site{[2]int64{x[j], ys[len(ys)/2]}, j})
		}
	}
	var halve func([]site)
	halve = func(sites []site) {
		if len(sites) < 2 {
			return
		}
		var by [2]func(a, b site) int
		var extent [2]int64
		for axis := range by {
			by[axis] = func(a, b site) int { return cmp.Compare(a.at[axis], b.at[axis]) }
			extent[axis] = slices.MaxFunc(sites, by[axis]).at[axis] - slices.MinFunc(sites, by[axis]).at[axis]
		}
		axis := 0
		if extent[1] > extent[0] {
			axis = 1
		}
		slices.SortStableFunc(sites, by[axis])
		halve(sites[:len(sites)/2])
		halve(sites[len(sites)/2:])
	}
	halve(sites)
	order := make([]graph.NodeID, 0, len(l.Y))
	for _, s := range sites {
		for v := l.FirstNode[s.junction]; v < l.FirstNode[s.junction+1]; v++ {
			order = append(order, v)
		}
	}
	return order
}
