package trees

import (
	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/engine/tiles"
	"l1sp/internal/graph"
)

// A searcher is the paper's query: s takes its gateways in G and t in G1.
type searcher[T tiles.Number] struct {
	engine.Defaults
	*core.Core
	table    *trees[T]
	stats    *engine.Stats
	from, to []core.Sight
	ps, qs   []core.Gateway
	method   engine.Method
	toInG1   core.Sight
	dc       divider[T]
}

// dcBreakEven is the product of the gateway counts from which DC is faster than
// Scan, as BenchmarkStaircases measures it.
const dcBreakEven = 2500

func (s *searcher[T]) Distance(from, to []core.Entry) int64 {
	s.from, s.to = s.LookAll(s.from, from), s.LookAll(s.to, to)
	best := graph.Far
	for i := range s.to {
		b := &s.to[i]
		s.toInG1.Look(s.table.slots1(), b.Entry)
		s.qs = s.toInG1.AppendGateways(s.qs[:0])
		for k := range s.from {
			switch a := &s.from[k]; {
			case s.Part[a.Junction] != s.Part[b.Junction] || a.Straight(b) >= best:
			case a.Meets(b) >= 0:
				best = a.Straight(b)
			default:
				best = min(best, s.throughGateways(a))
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

// throughGateways returns the least |sp| + d(p,q) + |qt| over the gateways p of a
// and q in s.qs: the paper's main sub-problem (section 3).
func (s *searcher[T]) throughGateways(a *core.Sight) int64 {
	if s.method != engine.DC || s.stats != nil {
		s.ps = a.AppendGateways(s.ps[:0])
	}
	s.stats.Count(len(s.ps), len(s.qs), 0)
	if s.method == engine.DC || s.method == engine.Auto && len(s.ps)*len(s.qs) >= dcBreakEven {
		best, probes := s.dc.search(s.table, a, &s.toInG1, s.qs)
		s.stats.Count(0, 0, probes)
		return best
	}
	s.stats.Count(0, 0, len(s.ps)*len(s.qs))
	return s.scan()
}

// scan is the paper's straightforward query (section 2).
func (s *searcher[T]) scan() int64 {
	t, best := s.table, graph.Far
	for _, q := range s.qs {
		cells, least := t.Row(t.row1[q.Node]), graph.Far
		for i := range s.ps {
			least = min(least, s.ps[i].Cost+t.Length(cells[t.Column[s.ps[i].Node]]))
		}
		best = min(best, least+q.Cost)
	}
	return best
}

func (s *searcher[T]) Walk(dst []graph.NodeID, ps, qs []core.Gateway, length int64) ([]graph.NodeID, bool) {
	return s.table.Walk(dst, ps, qs, length)
}
