package labels

import (
	"math"

	"l1sp/internal/core"
	"l1sp/internal/engine"
)

// A searcher answers on one goroutine. Both points take their gateways in G.
//
// It reads as few labels as it can: it starts with the most promising two, and then
// needs only those that could still win. Nearly every read misses the cache, so a batch
// of pairs passes each stage together, asking ahead for what the next will read.
type searcher struct {
	*Engine
	stats    *engine.Stats
	pairs    int // decided so far
	comparer comparer
	sifter   sifter
	climber  climber

	sights   *core.Sights
	gateways [][]core.Gateway // by end
	contests []contest
	open     []*contest
	matches  [2]match
}

// A contest is the search for one pair.
type contest struct {
	// ps and qs are the gateways still in the running.
	ps, qs []core.Gateway
	best   int64
}

func (c *contest) open() bool { return len(c.ps) > 0 && len(c.qs) > 0 }

func (e *Engine) newSearcher(stats *engine.Stats) *searcher {
	return &searcher{
		Engine: e, stats: stats,
		comparer: comparer{labels: e.labels, spread: make([]int64, e.labels.count())},
		climber:  climber{hierarchy: e.hierarchy},
	}
}

func (s *searcher) Distances(ends []core.End, out []int64) {
	s.sights.Follow(ends)
	if s.sifter.trimmed == nil {
		s.sifter.trimmed = s.trimmedFor(len(out))
	}
	if s.sifter.trimmed != nil {
		s.sifter.distances(s.sights, s.comparer.spread, ends, out, s.stats)
		return
	}
	for len(s.gateways) < len(ends) {
		s.gateways = append(s.gateways, nil)
	}
	for i := range ends {
		s.gateways[i] = s.sights.AppendGateways(s.gateways[i][:0], i)
	}
	s.contests = s.contests[:0]
	for i := range out {
		from, to := 2*i, 2*i+1
		s.contests = append(s.contests, contest{ps: s.gateways[from], qs: s.gateways[to], best: s.sights.Trivial(from, to).Length})
	}
	s.decide(s.contests)
	for i := range out {
		out[i] = s.contests[i].best
	}
}

// decide lowers the best of each contest to the shortest way between its gateways.
func (s *searcher) decide(contests []contest) {
	if s.pairs += len(contests); s.pairs > fewPairs {
		s.expectMany()
	}
	for i := range contests {
		s.stats.Count(len(contests[i].ps), len(contests[i].qs), 0)
	}
	if s.partial() {
		for i := range contests {
			if i+1 < len(contests) {
				s.expectNodes(&contests[i+1])
			}
			s.climb(&contests[i])
		}
	} else {
		s.compareAll(contests)
	}
	s.stats.Count(0, 0, s.comparer.read+s.climber.read)
	s.comparer.read, s.climber.read = 0, 0
}

// compareAll decides contests whose gateways all have labels.
func (s *searcher) compareAll(contests []contest) {
	if s.labels.long() {
		for i := range contests {
			if c := &contests[i]; c.open() {
				c.lead()
			}
		}
		s.compareFirst(contests, 1)
		for i := range contests {
			contests[i].narrow()
		}
	}
	s.compareFirst(contests, everyGateway)
}

// everyGateway is more than any point has.
const everyGateway = math.MaxInt

func firstOf(gateways []core.Gateway, n int) []core.Gateway { return gateways[:min(n, len(gateways))] }

// longLabel is the mean size of labels above which it pays to try two of them first. They
// are long on open maps, and there few other gateways can beat the first two.
const longLabel = 60

func (s *labelSet) long() bool { return s.spokes() > longLabel*s.count() }

// compareFirst compares the labels of the first n gateways of both points, in each contest
// that is open. Meanwhile it fetches the labels of the next, and the summaries of the one
// after that.
func (s *searcher) compareFirst(contests []contest, n int) {
	s.open = s.open[:0]
	for i := range contests {
		if contests[i].open() {
			s.open = append(s.open, &contests[i])
		}
	}
	for i := -2; i < len(s.open); i++ {
		if i+2 < len(s.open) {
			s.labels.expect(firstOf(s.open[i+2].ps, n))
			s.labels.expect(firstOf(s.open[i+2].qs, n))
		}
		next := &s.matches[(i+1)&1]
		next.fronts = next.fronts[:0]
		if i+1 >= 0 && i+1 < len(s.open) {
			ps, qs := firstOf(s.open[i+1].ps, n), firstOf(s.open[i+1].qs, n)
			if len(ps) > len(qs) {
				ps, qs = qs, ps
			}
			s.comparer.prepare(next, ps, qs)
		}
		if i >= 0 {
			s.open[i].best = min(s.open[i].best, s.comparer.least(&s.matches[i&1], next.fronts))
		}
	}
}

// lead moves the most promising two gateways to the front.
func (c *contest) lead() {
	hullOf(c.qs).lead(c.ps)
	hullOf(c.ps[:1]).lead(c.qs)
}

// narrow keeps the gateways that could beat the best way so far.
func (c *contest) narrow() {
	c.ps = hullOf(c.qs).keep(c.ps, c.best)
	c.qs = hullOf(c.ps).keep(c.qs, c.best)
}

func (s *searcher) expectNodes(c *contest) {
	for _, gateways := range [...][]core.Gateway{c.ps, c.qs} {
		for i := range gateways {
			s.hierarchy.expect(gateways[i].Node)
		}
	}
}

// climb decides a contest whose gateways may lack labels.
func (s *searcher) climb(c *contest) {
	if !c.open() {
		return
	}
	up := &s.climber
	up.begin(c.best)
	up.enter(0, c.ps, hullOf(c.qs))
	up.enter(1, c.qs, hullOf(c.ps))
	// The first two labels give a path, and the rest of the climb has that to beat.
	if up.toFirstLabels() {
		up.best = min(up.best, s.comparer.between(up.ends[0].reached, up.ends[1].reached))
	}
	up.finish()
	c.ps, c.qs, c.best = up.ends[0].reached, up.ends[1].reached, up.best
	if len(c.ps) == 1 && len(c.qs) == 1 {
		return
	}
	if c.narrow(); !c.open() {
		return
	}
	s.labels.expect(c.ps)
	s.labels.expect(c.qs)
	if len(c.ps)+len(c.qs) > manyLabels {
		c.lead()
		c.best = min(c.best, s.comparer.between(c.ps[:1], c.qs[:1]))
		if c.narrow(); !c.open() {
			return
		}
	}
	c.best = min(c.best, s.comparer.between(c.ps, c.qs))
}

// manyLabels is the number of labels above which it pays to try two of them first.
const manyLabels = 6
