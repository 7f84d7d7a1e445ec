package query

import (
	"math"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/geom"
	"l1sp/internal/space"
)

// A batch is the memory of the stages that many pairs pass together.
type batch struct {
	places  [2 * engine.BatchPairs]space.Place
	outside [2 * engine.BatchPairs]bool
	ends    [2 * engine.BatchPairs]core.End
	pair    [engine.BatchPairs]int // the pair of each two ends
	lengths [engine.BatchPairs]int64
	near    []space.Place

	// The pairs that the engine's shortcut leaves, with their positions and answers.
	rest      [engine.BatchPairs]geom.Pair
	positions [engine.BatchPairs]int
	answers   [engine.BatchPairs]float64
}

// Distances sets out[i] to the distance of pairs[i]: +Inf if no path joins its
// points, and NaN if one of them is not free. It is fastest on many pairs at once.
func (s *Solver) Distances(pairs []geom.Pair, out []float64) {
	// A few pairs are not worth what an engine prepares for its shortcut.
	if len(pairs) < engine.BatchPairs {
		s.solveBatch(pairs, out)
		return
	}
	for len(pairs) > 0 {
		n := min(len(pairs), engine.BatchPairs)
		s.solveByShortcut(pairs[:n], out[:n])
		pairs, out = pairs[n:], out[n:]
	}
}

// solveByShortcut lets the engine answer what it can, and gives the rest to solveBatch.
func (s *Solver) solveByShortcut(pairs []geom.Pair, out []float64) {
	b := &s.batch
	positions := s.searcher.Shortcut(pairs, out, b.positions[:0])
	if len(positions) == 0 {
		return
	}
	for k, i := range positions {
		b.rest[k] = pairs[i]
	}
	s.solveBatch(b.rest[:len(positions)], b.answers[:])
	for k, i := range positions {
		out[i] = b.answers[k]
	}
}

// solveBatch takes the pairs whose points have one place each through the stages
// together. That is all but those on a contact or beyond the box, which go one by one.
func (s *Solver) solveBatch(pairs []geom.Pair, out []float64) {
	b := &s.batch
	places := b.places[:2*len(pairs)]
	maxX, maxY := float64(s.space.Max.X), float64(s.space.Max.Y)
	for i := range pairs {
		for k, p := range [2]geom.Point{pairs[i].S, pairs[i].T} {
			x, y := s.steps(p)
			if b.outside[2*i+k] = !(x >= 0 && x <= maxX && y >= 0 && y <= maxY); b.outside[2*i+k] {
				x, y = 0, 0
			}
			places[2*i+k] = space.Place{X: space.Round(x), Y: space.Round(y)}
		}
	}
	s.locator.Find(places)
	for i := range places {
		s.core.Expect(places[i].Trap)
	}

	n := 0
	for i := range pairs {
		from, to := &places[2*i], &places[2*i+1]
		if b.outside[2*i] || b.outside[2*i+1] || from.Trap < 0 && !s.settle(from) || to.Trap < 0 && !s.settle(to) {
			out[i] = s.Distance(pairs[i])
			continue
		}
		a, z := s.core.Room(from.Trap), s.core.Room(to.Trap)
		if a.Part != z.Part {
			out[i] = math.Inf(1)
			continue
		}
		b.ends[2*n] = core.End{a.Entry(from, 0), a.Entry(from, 1)}
		b.ends[2*n+1] = core.End{z.Entry(to, 0), z.Entry(to, 1)}
		b.pair[n] = i
		n++
	}
	s.searcher.Distances(b.ends[:2*n], b.lengths[:n])
	for k, i := range b.pair[:n] {
		out[i] = s.length(min(b.lengths[k], s.core.Direct(places[2*i], places[2*i+1])))
	}
}

// settle finds the place of a point that Find left open, if it has exactly one.
func (s *Solver) settle(at *space.Place) bool {
	s.batch.near = s.locator.Near(s.batch.near[:0], float64(at.X), float64(at.Y), s.snap)
	if len(s.batch.near) != 1 {
		return false
	}
	*at = s.batch.near[0]
	return true
}
