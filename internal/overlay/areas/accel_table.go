package areas

import (
	"l1sp/internal/accel"
	"l1sp/internal/memory"
	"l1sp/internal/overlay/floor"
	"l1sp/internal/parallel"
)

// A costTable holds the costs between all nodes of a graph, row by row.
type costTable struct {
	nodes int
	costs []float64
}

// mostTableNodes keeps a table within 128 MiB.
const mostTableNodes = 4096

// addTable adds the table, whose making takes one search for each node.
func addTable(set *accel.Set, g *digraph) *accel.Accelerator[costTable] {
	return accel.Add(set, accel.AreaTable, len(g.points), func() *costTable {
		n := len(g.points)
		if n > mostTableNodes || memory.Check(int64(8*n*n)) != nil {
			return nil
		}
		t := &costTable{n, memory.Scattered[float64](n * n)}
		searches := parallel.NewScratch(0, func() *search { return newSearch(g) })
		parallel.For(0, n, func(worker, node int) {
			s := searches.Of(worker)
			s.spread([]gateway{{node: nodeID(node)}}, floor.Outward, inf)
			copy(t.costs[node*n:], s.costs)
		})
		return t
	})
}

// between returns the least cost from the gateways of one point to those of another.
func (t *costTable) between(from, to []gateway) float64 {
	least := inf
	for i := range from {
		row := t.costs[int(from[i].node)*t.nodes:][:t.nodes]
		for k := range to {
			if cost := from[i].cost + row[to[k].node] + to[k].cost; cost < least {
				least = cost
			}
		}
	}
	return least
}
