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
	table   *distances[T]
	divider *divider[T] // nil under the method Scan
	stats   *engine.Stats

	// inG has the sight lines of all ends, and inG1 those of the targets.
	inG, inG1 *core.Sights
	targets   []core.End
	ps, qs    []core.Gateway
}

func (s *searcher[T]) Distances(ends []core.End, out []int64) {
	s.targets = s.targets[:0]
	for i := range out {
		s.targets = append(s.targets, ends[2*i+1])
	}
	s.inG.Follow(ends)
	s.inG1.Follow(s.targets)
	for i := range out {
		out[i] = s.between(s.inG.Of(2*i), s.inG.Of(2*i+1), s.inG1.Of(i))
	}
	s.stats.Step(s.inG.TakeSteps() + s.inG1.TakeSteps())
}

// between returns the distance between two ends, given their sight lines.
func (s *searcher[T]) between(from, to, toInG1 []core.Sight) int64 {
	best := graph.Far
	for i := range to {
		b := &to[i]
		s.qs = toInG1[i].AppendUnordered(s.qs[:0])
		s.stats.Step(len(toInG1[i].Stops))
		for k := range from {
			a := &from[k]
			straight := a.Straight(b)
			switch {
			case straight >= best: // no path between these entries can be shorter
			case s.inG.Meeting(a, b) >= 0:
				best = straight
			default:
				best = min(best, s.throughGateways(a, &toInG1[i]))
			}
		}
	}
	return best
}

// throughGateways returns the least |sp| + d(p,q) + |qt| over the gateways p of a in G, and
// those of b in G1, which s.qs holds: the paper's main sub-problem (section 3).
func (s *searcher[T]) throughGateways(a, b *core.Sight) int64 {
	s.ps = a.AppendUnordered(s.ps[:0])
	s.stats.Step(len(a.Stops))
	if s.divider == nil {
		s.stats.Count(len(s.ps), len(s.qs), len(s.ps)*len(s.qs))
		return s.table.scan(s.ps, s.qs)
	}
	best, done := s.divider.search(a, b, s.ps, s.qs)
	s.stats.Count(len(s.ps), len(s.qs), done.probes)
	s.stats.Divide(done.divisions)
	s.stats.Step(done.stops)
	return best
}
