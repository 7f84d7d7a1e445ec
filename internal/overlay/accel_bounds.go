package overlay

import (
	"math"

	"l1sp/internal/accel"
	"l1sp/internal/geom"
)

// walkBounds let a pair ask its floors for few walks. No walk costs less than |dx| + |dy| times
// its storey's least factor. So a pair starts with those bounds, finds its cheapest way in the
// link table, asks for the true costs of just that way's walks, and repeats until the cheapest way
// has only true ones: the lazy search of Dellin and Srinivasa (2016).
type walkBounds struct {
	ends    []geom.Point // in the metric's coordinates
	factors []float64    // the least of each storey
}

// addBounds adds them unless a storey has many ends, for which each round would take long.
func (g *Graph) addBounds() {
	if g.mostEnds > fewColumns {
		return
	}
	g.bounds = accel.Add(g.accelerators, accel.WalkBounds, 0, func() *walkBounds {
		b := new(walkBounds)
		for _, end := range g.ends {
			b.ends = append(b.ends, g.info.Frame.ToMetric(end.Position()))
		}
		for _, storey := range g.Storeys {
			least := 1.0
			for _, area := range storey.Areas {
				least = min(least, area.Factor)
			}
			b.factors = append(b.factors, least)
		}
		return b
	})
}

// A guess is what a pair knows so far.
type guess struct {
	position int
	from, to *level
	// walks are costs or bounds: the direct walk, those to the ends on the start's storey, and those
	// from the ends on the target's.
	walks  []float64
	isTrue []bool
	// asked is the way whose walks the floors were last asked for, and best the least true cost.
	asked course
	best  float64
}

// A course is a way: two of a guess's walks, by position, and the cost of the links between them.
type course struct {
	first, last int
	links       float64
}

// direct is the way that takes no link.
var direct = course{}

func (g *guess) costOf(w course) float64 {
	if w == direct {
		return g.walks[0]
	}
	return g.walks[w.first] + (w.links + g.walks[w.last])
}

// guesses is a solver's memory for a batch.
type guesses struct {
	open   []guess
	walks  []float64
	isTrue []bool
	// answers has, for each storey, where the costs of its batch go.
	answers [][]*float64
}

// costsByBounds is freeCosts with the bounds and the table.
func (s *Solver) costsByBounds(bounds *walkBounds, table *linkTable, pairs []Pair, out []float64) {
	m := &s.guesses
	s.startGuesses(bounds, pairs)
	fill(out[:len(pairs)], math.Inf(1))
	// Ways that differ by less than this differ only by rounding.
	noise := s.tie() / 64
	for len(m.open) > 0 && s.fault == nil {
		s.batch.clear(len(s.levels))
		kept := 0
		for i := range m.open {
			g := &m.open[i]
			cheapest := table.cheapestWay(g)
			if !(g.costOf(cheapest) < g.best-noise) {
				out[g.position] = g.best
				continue
			}
			g.asked = cheapest
			s.askWalk(g, pairs[g.position], cheapest.first)
			s.askWalk(g, pairs[g.position], cheapest.last)
			m.open[kept] = *g
			kept++
		}
		m.open = m.open[:kept]
		s.answerWalks()
		for i := range m.open {
			g := &m.open[i]
			g.best = min(g.best, g.costOf(g.asked))
		}
	}
}

func (s *Solver) startGuesses(bounds *walkBounds, pairs []Pair) {
	m := &s.guesses
	room := len(pairs) * (1 + 2*s.mostEnds)
	m.open, m.walks, m.isTrue = m.open[:0], resized(m.walks, room)[:0], resized(m.isTrue, room)
	m.answers = resized(m.answers, len(s.levels))
	clear(m.isTrue)
	for i, pair := range pairs {
		if !s.has(pair.S.Storey) || !s.has(pair.T.Storey) {
			continue
		}
		from, to := s.levels[pair.S.Storey], s.levels[pair.T.Storey]
		start, target := s.info.Frame.ToMetric(pair.S.Position()), s.info.Frame.ToMetric(pair.T.Position())
		first := len(m.walks)
		m.walks = append(m.walks, math.Inf(1))
		if from == to {
			m.walks[first] = start.L1(target) * bounds.factors[from.storey]
		}
		m.walks = bounds.appendRow(bounds.appendRow(m.walks, start, from), target, to)
		m.open = append(m.open, guess{
			position: i, from: from, to: to, walks: m.walks[first:], isTrue: m.isTrue[first:], best: math.Inf(1),
		})
	}
}

func (b *walkBounds) appendRow(dst []float64, p geom.Point, l *level) []float64 {
	factor := b.factors[l.storey]
	for _, end := range b.ends[l.first:][:len(l.ends)] {
		dst = append(dst, p.L1(end)*factor)
	}
	return dst
}

// cheapestWay returns that of a guess, by what it knows so far.
func (t *linkTable) cheapestWay(g *guess) course {
	leaving, arriving := g.walks[1:][:len(g.from.ends)], g.walks[1+len(g.from.ends):]
	first, least := -1, g.walks[0]
	for i, walked := range leaving {
		if cost := walked + leastSum(t.between(g.from, i, g.to), arriving); cost < least {
			first, least = i, cost
		}
	}
	if first < 0 {
		return direct
	}
	row, last := t.between(g.from, first, g.to), 0
	for k := range arriving {
		if row[k]+arriving[k] < row[last]+arriving[last] {
			last = k
		}
	}
	return course{1 + first, 1 + len(leaving) + last, row[last]}
}

// askWalk adds one of a guess's walks to the batch, unless its true cost is known or asked for.
func (s *Solver) askWalk(g *guess, pair Pair, walk int) {
	if g.isTrue[walk] {
		return
	}
	g.isTrue[walk] = true
	storey, asked := pair.S.Storey, geom.Pair{S: pair.S.Position(), T: pair.T.Position()}
	switch leaving := len(g.from.ends); {
	case walk > leaving:
		storey, asked.S = pair.T.Storey, g.to.ends[walk-1-leaving]
	case walk > 0:
		asked.T = g.from.ends[walk-1]
	}
	f := s.batch.of(storey)
	answers := &s.guesses.answers[storey]
	*answers = append((*answers)[:len(f.pairs)], &g.walks[walk])
	f.pairs = append(f.pairs, asked)
}

// answerWalks puts the true costs of the batch in the place of their bounds.
func (s *Solver) answerWalks() {
	s.answerBatch()
	for _, storey := range s.batch.storeys {
		for i, cost := range s.batch.floors[storey].costs {
			if !(cost >= 0) {
				cost = math.Inf(1) // a spot is not free
			}
			*s.guesses.answers[storey][i] = cost
		}
	}
}
