package labels

import (
	"math"
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/graph"
	"l1sp/internal/prefetch"
)

// A searcher answers on one goroutine. Both points take their gateways in G.
//
// It reads as few labels as it can: it starts with the most promising two, and then
// needs only those that could still win. Nearly every read misses the cache, so a batch
// of pairs passes each stage together, asking ahead for what the next will read.
type searcher struct {
	*opened
	stats    *engine.Stats
	comparer comparer
	climber  climber
	walker   walker

	sights   []core.Sight
	moving   []*core.Sight
	gateways []core.Gateway
	contests []contest
}

// A contest is the search for one pair.
type contest struct {
	from, to []core.Sight
	// ps and qs are the gateways still in the running.
	ps, qs []core.Gateway
	best   int64
}

func (c *contest) open() bool { return len(c.ps) > 0 && len(c.qs) > 0 }

func (e *opened) newSearcher(stats *engine.Stats) *searcher {
	return &searcher{
		opened: e, stats: stats,
		comparer: comparer{labels: e.labels, spread: make([]int64, e.labels.count())},
		climber:  climber{hierarchy: e.hierarchy},
	}
}

func (s *searcher) Distance(from, to []core.Entry) int64 {
	s.begin(len(from) + len(to))
	s.enter(from, to)
	s.run()
	return s.contests[0].best
}

func (s *searcher) Distances(ends []core.End, out []int64) {
	s.begin(2 * len(ends))
	for i := range out {
		s.enter(ends[2*i].Entries(), ends[2*i+1].Entries())
	}
	s.run()
	for i := range out {
		out[i] = s.contests[i].best
	}
}

// begin makes room for so many sights, so that the contests can point into them.
func (s *searcher) begin(sights int) {
	s.sights, s.contests = slices.Grow(s.sights[:0], sights), s.contests[:0]
}

func (s *searcher) enter(from, to []core.Entry) {
	first := len(s.sights)
	s.sights = core.AppendSights(core.AppendSights(s.sights, from), to)
	s.contests = append(s.contests, contest{from: s.sights[first:][:len(from)], to: s.sights[first+len(from):], best: graph.Far})
}

func (s *searcher) run() {
	s.moving = core.LookAhead(s.core.Slots(), s.sights, s.moving)
	stops := 0
	for i := range s.sights {
		stops += len(s.sights[i].Stops)
	}
	s.gateways = slices.Grow(s.gateways[:0], 2*stops)
	for i := range s.contests {
		s.listGateways(&s.contests[i])
	}
	s.decide(s.contests)
}

// listGateways tries the trivial paths and lists the gateways.
func (s *searcher) listGateways(c *contest) {
	from, to := c.from, c.to
	for i := range from {
		for k := range to {
			if a, b := &from[i], &to[k]; a.Meets(b) >= 0 {
				c.best = min(c.best, a.Straight(b))
			}
		}
	}
	list := func(sights []core.Sight) []core.Gateway {
		first := len(s.gateways)
		for i := range sights {
			s.gateways = sights[i].AppendUnordered(s.gateways)
		}
		return s.gateways[first:]
	}
	c.ps, c.qs = list(from), list(to)
	s.stats.Count(len(c.ps), len(c.qs), 0)
}

// decide lowers the best of each contest to the shortest way between its gateways.
func (s *searcher) decide(contests []contest) {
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
	for i := range contests {
		if c := &contests[i]; c.open() {
			c.lead()
			s.labels.expect(int32(c.ps[0].Node))
			s.labels.expect(int32(c.qs[0].Node))
		}
	}
	s.eachWithLabels(contests, 1, func(c *contest) {
		c.best = min(c.best, s.comparer.between(c.ps[:1], c.qs[:1]))
		c.narrow()
		s.expectLabels(c)
	})
	s.eachWithLabels(contests, math.MaxInt, func(c *contest) { c.best = min(c.best, s.comparer.between(c.ps, c.qs)) })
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

// eachWithLabels calls step for each contest that is still open. Meanwhile it fetches
// the labels of the first n gateways of both points in the next.
func (s *searcher) eachWithLabels(contests []contest, n int, step func(*contest)) {
	var waiting *contest
	for i := range contests {
		c := &contests[i]
		if !c.open() {
			continue
		}
		s.fetchLabels(c, n)
		if waiting != nil {
			step(waiting)
		}
		waiting = c
	}
	if waiting != nil {
		step(waiting)
	}
}

// labelFront is how many reaches of a label are fetched ahead. Far pairs read few more,
// and the processor follows a longer run by itself.
const labelFront = 32

// fetchLabels starts fetching the labels of the first n gateways of both points.
func (s *searcher) fetchLabels(c *contest, n int) {
	for _, gateways := range [...][]core.Gateway{c.ps, c.qs} {
		for i := range min(n, len(gateways)) {
			s.fetchLabel(int32(gateways[i].Node))
		}
	}
}

func (s *searcher) fetchLabel(number int32) {
	label := s.labels.of(number)
	prefetch.Slice(label[:min(len(label), labelFront)])
}

func (s *searcher) expectLabels(c *contest) {
	for _, gateways := range [...][]core.Gateway{c.ps, c.qs} {
		for i := range gateways {
			s.labels.expect(int32(gateways[i].Node))
		}
	}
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
	s.expectLabels(c)
	if len(c.ps)+len(c.qs) > manyLabels {
		c.lead()
		c.best = min(c.best, s.comparer.between(c.ps[:1], c.qs[:1]))
		if c.narrow(); !c.open() {
			return
		}
	}
	s.fetchLabels(c, math.MaxInt)
	c.best = min(c.best, s.comparer.between(c.ps, c.qs))
}

// manyLabels is the number of labels above which it pays to try two of them first.
const manyLabels = 6
