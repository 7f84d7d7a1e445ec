// Package pairs answers pairs of points. Each takes one way: it is located, tried within its
// region, and then searched for on the core, by sight lines, gateways and the engine. Two
// accelerators are stages of that way, and answer some pairs early: the faces and the monotone test.
//
// Up to engine.BatchPairs pairs pass each stage together, so that their cache misses overlap.
package pairs

import (
	"math"
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/geom"
	"l1sp/internal/graph"
	"l1sp/internal/locate"
	"l1sp/internal/space"
)

// A Solver answers pairs on one goroutine. It allocates only to grow its buffers.
type Solver struct {
	locator  *locate.Locator
	core     *core.Core
	searcher engine.Searcher
	accelerators
	// stats is nil unless steps are counted. steps are those of the direct way.
	stats *engine.Stats
	steps int

	// PassOvers are those of the last call of Distances.
	PassOvers []locate.PassOver

	positions []space.Point
	open      [engine.BatchPairs]int
	lengths   [engine.BatchPairs]int64
	// Each search on the core has two ends, the position of its pair, and a length.
	ends     []core.End
	pairOf   []int
	searched []int64
	// pair and distance are the batch of Distance.
	pair     [1]geom.Pair
	distance [1]float64
}

// NewSolver returns a solver that takes every pair to the searcher.
func NewSolver(locator *locate.Locator, searcher engine.Searcher) *Solver {
	return &Solver{locator: locator, core: locator.Core, searcher: searcher}
}

// Distance is Distances for one pair.
func (s *Solver) Distance(pair geom.Pair) float64 {
	s.pair[0], s.distance[0] = pair, math.NaN()
	s.Distances(s.pair[:], s.distance[:])
	return s.distance[0]
}

// Distances sets out[i] to the distance of pairs[i]: +Inf if no path joins its
// points, and NaN if one of them is not free. It is fastest on many pairs at once.
func (s *Solver) Distances(pairs []geom.Pair, out []float64) {
	s.core.ExpectPoints(2 * len(pairs))
	s.PassOvers = s.PassOvers[:0]
	for first := 0; len(pairs) > 0; first += engine.BatchPairs {
		n := min(len(pairs), engine.BatchPairs)
		if s.stats == nil {
			s.answer(pairs[:n], out[:n], first)
		} else {
			s.answerCounting(pairs[:n], out[:n], first)
		}
		// To go on after a fault could use up the memory whose lack it reports.
		if pairs, out = pairs[n:], out[n:]; len(pairs) > 0 && s.core.Err() != nil {
			return
		}
	}
}

// answer takes one batch along the way, whose first pair has the given position.
func (s *Solver) answer(pairs []geom.Pair, out []float64, first int) {
	s.positions = s.locator.AppendPositions(s.positions[:0], pairs)
	open := s.answerByFaces(out)
	if s.onlyFaces = len(open) == 0; s.onlyFaces {
		return
	}
	located := s.locator.Pairs(pairs, s.positions, open)
	s.PassOvers = s.locator.AppendPassOvers(s.PassOvers, first)
	s.measure(located, s.lengths[:len(open)])
	for k, i := range open {
		out[i] = s.locator.Distance(&located[k], s.lengths[k])
	}
}

// measure sets each length to the least between a place of one point and one of the other.
func (s *Solver) measure(pairs []locate.Pair, lengths []int64) {
	s.ends, s.pairOf = s.ends[:0], s.pairOf[:0]
	for i := range pairs {
		lengths[i] = graph.Far
		from, to := pairs[i].From.Places, pairs[i].To.Places
		for a := range from {
			for b := range to {
				lengths[i] = min(lengths[i], s.direct(&from[a], &to[b], i))
			}
		}
	}
	s.answerIfMonotone(lengths)
	if len(s.pairOf) == 0 {
		return
	}
	s.searched = slices.Grow(s.searched[:0], len(s.pairOf))[:len(s.pairOf)]
	s.searcher.Distances(s.ends, s.searched)
	for k, i := range s.pairOf {
		lengths[i] = min(lengths[i], s.searched[k])
	}
}

// direct returns the length of the way between two places within their region, or graph.Far if
// they share none. If a path joins them at all, it lists them for a search on the core.
func (s *Solver) direct(from, to *space.Place, pair int) int64 {
	fromRoom, toRoom := s.core.Room(from.Trap), s.core.Room(to.Trap)
	if fromRoom.Part != toRoom.Part {
		return graph.Far
	}
	n := len(s.ends)
	s.ends, s.pairOf = slices.Grow(s.ends, 2)[:n+2], append(s.pairOf, pair)
	fromRoom.SetEnd(&s.ends[n], from)
	toRoom.SetEnd(&s.ends[n+1], to)
	if fromRoom.Region != toRoom.Region {
		return graph.Far
	}
	length, steps := s.core.Space.CountedDirect(*from, *to)
	s.steps += steps
	return length
}

// Snap returns the points between which a pair is measured, and its distance. A free
// point comes back as it was given.
func (s *Solver) Snap(given geom.Pair) (geom.Pair, float64) {
	var from, to locate.Movable
	if !s.locator.LocatePair(&from, &to, given) {
		return given, math.NaN()
	}
	var choices []locate.Pair
	for a := range from.Places {
		for b := range to.Places {
			choice := locate.Pair{From: from.Point, To: to.Point}
			choice.From.Places, choice.To.Places = from.Places[a:a+1], to.Places[b:b+1]
			choices = append(choices, choice)
		}
	}
	lengths := make([]int64, len(choices))
	s.measure(choices, lengths)
	best := slices.Index(lengths, slices.Min(lengths))
	chosen := &choices[best]
	if from.Moved {
		given.S = s.locator.UserPlace(chosen.From.Places[0])
	}
	if to.Moved {
		given.T = s.locator.UserPlace(chosen.To.Places[0])
	}
	return given, s.locator.Distance(chosen, lengths[best])
}
