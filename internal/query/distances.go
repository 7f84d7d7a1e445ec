package query

import (
	"math"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/geom"
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// A batch is the memory of the stages that many pairs pass together.
type batch struct {
	places  [2 * engine.BatchPairs]space.Place
	outside [2 * engine.BatchPairs]bool
	near    []space.Place

	// The pairs that have been located: their ends, their positions among the pairs, and
	// the lengths of their ways through the core.
	ends    [2 * engine.BatchPairs]core.End
	pair    [engine.BatchPairs]int
	lengths [engine.BatchPairs]int64
	// The ones of those that the engine must search, with their lengths.
	searched [engine.BatchPairs]int
	found    [engine.BatchPairs]int64

	// The pairs that the engine's shortcut leaves, with their positions and answers.
	rest      [engine.BatchPairs]geom.Pair
	positions [engine.BatchPairs]int
	answers   [engine.BatchPairs]float64

	// monotone is nil until the core has been asked enough pairs.
	monotone *core.MonotoneTest
	// searchAll leaves out that test, since the user has named a method to see it run.
	searchAll bool
}

// On a graph of more nodes than this, the test for monotone pairs is made as soon as enough
// pairs are in sight. Its garbage is then gone before the engine's blocks fill the memory.
const hugeGraph = 1 << 22

// Distances sets out[i] to the distance of pairs[i]: +Inf if no path joins its
// points, and NaN if one of them is not free. It is fastest on many pairs at once.
func (s *Solver) Distances(pairs []geom.Pair, out []float64) {
	// A few pairs are not worth what an engine prepares for its shortcut.
	solve := s.solveByShortcut
	if len(pairs) < engine.BatchPairs {
		solve = s.solveBatch
	}
	s.core.ExpectPairs(len(pairs))
	if len(s.core.G.Y) > hugeGraph {
		s.testsMonotone(len(pairs))
	}
	// To go on after a fault could use up the memory whose lack it reports.
	for len(pairs) > 0 && s.core.Err() == nil {
		n := min(len(pairs), engine.BatchPairs)
		solve(pairs[:n], out[:n])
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
	places := s.findPlaces(pairs)
	n := 0
	for i := range pairs {
		from, to := &places[2*i], &places[2*i+1]
		if b.outside[2*i] || b.outside[2*i+1] || from.Trap < 0 && !s.settle(from) || to.Trap < 0 && !s.settle(to) {
			out[i] = s.Distance(pairs[i])
			continue
		}
		fromRoom, toRoom := s.core.Room(from.Trap), s.core.Room(to.Trap)
		if fromRoom.Part != toRoom.Part {
			out[i] = math.Inf(1)
			continue
		}
		fromRoom.SetEnd(&b.ends[2*n], from)
		toRoom.SetEnd(&b.ends[2*n+1], to)
		// Until the core has been searched, the answer is the way within a region.
		out[i] = math.Inf(1)
		if fromRoom.Region == toRoom.Region {
			out[i] = s.length(s.space.Direct(*from, *to))
		}
		b.pair[n] = i
		n++
	}
	for k, length := range s.throughCore(b.ends[:2*n]) {
		if i, through := b.pair[k], s.length(length); through < out[i] {
			out[i] = through
		}
	}
}

// findPlaces returns the two places of each pair, as far as Locator.Find tells them,
// and notes the points outside the box.
func (s *Solver) findPlaces(pairs []geom.Pair) []space.Place {
	b := &s.batch
	places := b.places[:2*len(pairs)]
	maxX, maxY := float64(s.space.Max.X), float64(s.space.Max.Y)
	for i := range places {
		p := &pairs[i>>1].S
		if i&1 == 1 {
			p = &pairs[i>>1].T
		}
		x, y := s.steps(*p)
		b.outside[i] = !(x >= 0 && x <= maxX && y >= 0 && y <= maxY)
		if b.outside[i] {
			x, y = 0, 0
		}
		at := &places[i]
		at.X, at.Y, at.Cost = space.Round(x), space.Round(y), 0
	}
	s.find(places)
	for i := range places {
		s.core.Expect(places[i].Trap)
	}
	return places
}

// throughCore returns the distance between each two ends, which it may overwrite. The
// engine gets only the pairs that are not known to be monotone.
func (s *Solver) throughCore(ends []core.End) []int64 {
	b := &s.batch
	lengths := b.lengths[:len(ends)/2]
	if !s.testsMonotone(len(lengths)) {
		s.searcher.Distances(ends, lengths)
		return lengths
	}
	b.monotone.Distances(ends, lengths)
	n := 0
	for k, length := range lengths {
		b.searched[n] = k
		n += int(vector.Bit(length == core.Unsettled))
	}
	for i, k := range b.searched[:n] {
		ends[2*i], ends[2*i+1] = ends[2*k], ends[2*k+1]
	}
	s.searcher.Distances(ends[:2*n], b.found[:n])
	for i, k := range b.searched[:n] {
		lengths[k] = b.found[i]
	}
	return lengths
}

// search returns the distance through the core between two points with the given entries.
func (s *Solver) search(from, to []core.Entry) int64 {
	s.core.ExpectPairs(1)
	if s.testsMonotone(1) {
		if length := s.batch.monotone.Distance(from, to); length != core.Unsettled {
			return length
		}
	}
	return s.searcher.Distance(from, to)
}

// testsMonotone reports whether the next pairs, which are so many, are to be tested.
func (s *Solver) testsMonotone(pairs int) bool {
	b := &s.batch
	if b.monotone == nil && !b.searchAll {
		b.monotone = s.core.MonotoneTestFor(pairs)
	}
	return b.monotone != nil
}

// settle finds the place of a point that Find left open, if it has exactly one.
func (s *Solver) settle(at *space.Place) bool {
	s.batch.near = s.locator.Near(s.batch.near[:0], float64(at.X), float64(at.Y), 0)
	if len(s.batch.near) != 1 {
		return false
	}
	*at = s.batch.near[0]
	return true
}
