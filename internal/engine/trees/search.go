package trees

import (
	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/engine/tiles"
	"l1sp/internal/graph"
	"l1sp/internal/vector"
)

// distances is the paper's table: d(p,q) for each node p of G and each node q of G1.
type distances[T vector.Unsigned] struct {
	*tiles.Table[T]
	shift uint8
	// row and rowOffset are by node of G1, and columnOffset is by node of G.
	row          []graph.NodeID
	rowOffset    []int
	columnOffset []int32
}

func openDistances[T vector.Unsigned](c *core.Core, g1 *core.NodeSet, source *tiles.Source[T]) (*distances[T], error) {
	table, err := source.Table(false)
	if err != nil {
		return nil, err
	}
	d := &distances[T]{Table: table, shift: source.Shift}
	d.row, _ = source.Rows.Of(g1)
	for _, row := range d.row {
		d.rowOffset = append(d.rowOffset, table.RowOffset(int(row)))
	}
	columns, _ := source.Columns.Of(&c.G)
	for _, column := range columns {
		d.columnOffset = append(d.columnOffset, int32(table.ColumnOffset(int(column))))
	}
	return d, nil
}

// from returns the numbers of a node of G1, in which the offsets of columns count.
func (d *distances[T]) from(q graph.NodeID) []T {
	d.Need(int(d.row[q]))
	return d.Numbers[d.rowOffset[q]:]
}

// to returns the distance to a node of G among such numbers.
func (d *distances[T]) to(numbers []T, p graph.NodeID) int64 {
	return int64(numbers[d.columnOffset[p]]) << (d.shift & 63)
}

// scan returns the least |sp| + d(p,q) + |qt| over all pairs of gateways. It is the paper's
// straightforward query (section 2).
func (d *distances[T]) scan(ps, qs []core.Gateway) int64 {
	best := graph.Far
	for k := range qs {
		numbers := d.from(qs[k].Node)
		least := graph.Far
		for i := range ps {
			least = min(least, ps[i].Cost+d.to(numbers, ps[i].Node))
		}
		best = min(best, least+qs[k].Cost)
	}
	return best
}

// A searcher is the paper's query: s takes its gateways in G and t in G1.
type searcher[T vector.Unsigned] struct {
	engine.Defaults
	core    *core.Core
	slots1  *core.Slots
	table   *distances[T]
	divider *divider[T] // nil under the method Scan
	stats   *engine.Stats

	// from and to are the sight lines in G, and toInG1 is one of t's in G1.
	from, to []core.Sight
	toInG1   core.Sight
	ps, qs   []core.Gateway
}

func (s *searcher[T]) Distance(from, to []core.Entry) int64 {
	s.from = s.core.LookAll(s.from, from)
	s.to = s.core.LookAll(s.to, to)
	best := graph.Far
	for i := range s.to {
		b := &s.to[i]
		s.qs = s.qs[:0]
		for k := range s.from {
			a := &s.from[k]
			straight := a.Straight(b)
			switch {
			case s.core.Part[a.Junction] != s.core.Part[b.Junction]:
			case straight >= best: // no path between these entries can be shorter
			case a.Meets(b) >= 0:
				best = straight
			default:
				best = min(best, s.throughGateways(a, b))
			}
		}
	}
	return best
}

func (s *searcher[T]) Distances(ends []core.End, out []int64) {
	for i := range out {
		out[i] = s.Distance(ends[2*i].Entries(), ends[2*i+1].Entries())
	}
}

// throughGateways returns the least |sp| + d(p,q) + |qt| over the gateways p of a and q of b:
// the paper's main sub-problem (section 3). It finds those of b unless s.qs has them.
func (s *searcher[T]) throughGateways(a, b *core.Sight) int64 {
	if len(s.qs) == 0 {
		s.toInG1.Look(s.slots1, b.Entry)
		s.qs = s.toInG1.AppendUnordered(s.qs)
	}
	s.ps = a.AppendUnordered(s.ps[:0])
	if s.divider == nil {
		s.stats.Count(len(s.ps), len(s.qs), len(s.ps)*len(s.qs))
		return s.table.scan(s.ps, s.qs)
	}
	best, probes := s.divider.search(a, &s.toInG1, s.ps, s.qs)
	s.stats.Count(len(s.ps), len(s.qs), probes)
	return best
}
