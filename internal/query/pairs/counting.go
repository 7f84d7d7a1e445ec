package pairs

import (
	"l1sp/internal/engine"
	"l1sp/internal/geom"
)

// CountIn makes the solver note the steps of each pair in the stats that its searchers have.
func (s *Solver) CountIn(stats *engine.Stats) { s.stats = stats }

// answerCounting is answer for one pair after another, so that each step belongs to one pair.
func (s *Solver) answerCounting(pairs []geom.Pair, out []float64, first int) {
	s.locator.ExpectPoints(2 * len(pairs))
	for i := range pairs {
		// Other jobs share the locator and the searcher.
		s.takeSteps()
		s.stats.BeginPair()
		s.answer(pairs[i:i+1], out[i:i+1], first+i)
		s.stats.Step(s.takeSteps())
		s.stats.EndPair()
	}
}

// takeSteps returns the steps that the stages before the searcher have taken since its last call.
func (s *Solver) takeSteps() int {
	steps := s.locator.TakeSteps() + s.steps
	s.steps = 0
	if s.monotone != nil {
		steps += s.monotone.TakeSteps()
	}
	return steps
}
