package labels

import (
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine"
)

// A searcher finds distances, on one goroutine. Both points take their gateways in G.
type searcher struct {
	solver
	stats    *engine.Stats
	sights   *core.Sights
	gateways []core.Gateway // of all ends
	pairs    []pair
	trimmed  trimmedComparer
}

func (s *searcher) Distances(ends []core.End, out []int64) {
	s.search(ends, out)
	s.stats.Step(s.sights.TakeSteps())
}

func (s *searcher) search(ends []core.End, out []int64) {
	s.sights.Follow(ends)
	for i := range out {
		out[i] = s.sights.Trivial(2*i, 2*i+1).Length
	}
	if s.trimmed.trimmedLabels = s.trimmedLabels.For(len(out)); s.trimmed.trimmedLabels != nil {
		s.trimmed.compare(s.sights, ends, &s.comparer.byHub, out, s.stats)
		return
	}
	s.gateways, s.pairs = s.gateways[:0], s.pairs[:0]
	for i, trivial := range out {
		from, to := s.gatewaysOf(2*i), s.gatewaysOf(2*i+1)
		s.pairs = append(s.pairs, newPair(from, to, trivial))
		s.stats.Count(len(from), len(to), 0)
	}
	s.solve(s.pairs)
	for i := range out {
		out[i] = s.pairs[i].best
	}
	s.stats.Count(0, 0, s.comparer.entriesRead+s.upward.arcsRead)
	s.comparer.entriesRead, s.upward.arcsRead = 0, 0
}

// gatewaysOf adds those of an end to s.gateways, and returns them.
func (s *searcher) gatewaysOf(end int) []core.Gateway {
	first := len(s.gateways)
	s.gateways = s.sights.AppendGateways(s.gateways, end)
	return s.gateways[first:]
}

// resize returns n values of no meaning, in the memory of old if they fit.
func resize[T any](old []T, n int) []T { return slices.Grow(old[:0], n)[:n] }
