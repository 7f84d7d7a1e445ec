package labels

import "l1sp/internal/core"

// A solver finds the shortest ways between gateways, for one goroutine. Distances and walks
// both come from it.
type solver struct {
	*Engine
	upward   upwardSearch
	comparer comparer
}

func (e *Engine) newSolver() solver {
	return solver{
		Engine:   e,
		upward:   upwardSearch{hierarchy: e.hierarchy},
		comparer: comparer{labels: e.labels, byHub: newHubTable(e.labels.count())},
	}
}

// solve lowers the best of each pair to the shortest way between its gateways.
func (s *solver) solve(pairs []pair) {
	s.largePages.For(len(pairs))
	s.comparer.prefixes = s.prefixes.For(len(pairs))
	if !s.partial() {
		s.comparer.compare(pairs)
		return
	}
	for i := range pairs {
		if i+1 < len(pairs) {
			s.expectNodes(pairs[i+1].from)
			s.expectNodes(pairs[i+1].to)
		}
		s.searchUpward(pairs[i : i+1])
		s.comparer.compare(pairs[i : i+1])
	}
}

func (s *solver) expectNodes(gateways []core.Gateway) {
	if s.hierarchy.numbers != nil {
		return // see upwardSearch.enter
	}
	for i := range gateways {
		s.hierarchy.expect(gateways[i].Node)
	}
}

// searchUpward takes a batch of one pair. It replaces the gateways by the labelled nodes above
// them that could beat the best way which it finds meanwhile. They are valid until the next call.
func (s *solver) searchUpward(one []pair) {
	p, up := &one[0], &s.upward
	up.begin(p.best)
	if !p.open() {
		return
	}
	up.enter(0, p.from, lowerBoundOf(p.to))
	up.enter(1, p.to, lowerBoundOf(p.from))
	// The first two labels give a path, and the rest of the search has that to beat.
	if up.toFirstLabels() {
		p.from, p.to, p.best = up.sides[0].labelled, up.sides[1].labelled, up.best
		s.comparer.compareFirst(one, 1)
		up.best = p.best
	}
	up.finish()
	if up.best < p.best {
		p.best, p.via.hub = up.best, noHub
	}
	p.from, p.to = up.sides[0].labelled, up.sides[1].labelled
	if len(p.from) == 1 && len(p.to) == 1 {
		p.from = nil // those two have been compared
	}
	p.narrow()
}
