package labels

import (
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/graph"
	"l1sp/internal/prefetch"
	"l1sp/internal/vector"
)

// A searcher answers from hub labels: both points take their gateways in G.
//
// It reads as few labels as it can. No path through two gateways is shorter than it
// would be in the empty plane, so it starts with the most promising two, and then
// needs only those that could still win. Nearly every read misses the cache, so a
// block of pairs passes each stage together, asking ahead for what the next will read.
type searcher struct {
	engine.Defaults
	*core.Core
	stats  *engine.Stats
	labels *LabelSet
	scopes []int32
	// reach holds, by hub, the distance from s through the gateways spread so far.
	// It is Far throughout between searches.
	reach   []int64
	touched [][]Reach

	sights   []core.Sight
	moving   []*core.Sight
	gateways []core.Gateway
	contests []contest
}

// A contest is the search for one pair.
type contest struct {
	from, to []core.Sight
	// ps and qs are the gateways still in the running, the most promising first.
	ps, qs []core.Gateway
	best   int64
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
	s.moving = core.LookAhead(s.Slots(), s.sights, s.moving)
	stops := 0
	for i := range s.sights {
		stops += len(s.sights[i].Stops)
	}
	s.gateways = slices.Grow(s.gateways[:0], 2*stops)
	for i := range s.contests {
		s.open(&s.contests[i])
	}
	s.eachWithLabels(1, func(c *contest) {
		c.best = min(c.best, s.between(c.ps[:1], c.qs[:1]))
		s.narrow(c)
	})
	s.eachWithLabels(len(s.gateways), func(c *contest) { c.best = min(c.best, s.between(c.ps, c.qs)) })
}

// between returns the least distance through a gateway of each list.
func (s *searcher) between(ps, qs []core.Gateway) int64 {
	if len(ps) > len(qs) {
		ps, qs = qs, ps // to scatter and forget costs more than to gather
	}
	// Every hub that the two lists share is numbered below end.
	best, end := graph.Far, s.scopes[Scope(core.Apart(ps, qs))]
	for i := range ps {
		s.scatter(&ps[i], end)
	}
	for i := range qs {
		best = min(best, s.gather(&qs[i], end))
	}
	s.forget()
	return best
}

// labelFront is how many entries of a label are fetched ahead. Far pairs read few more,
// and the processor follows a longer run by itself.
const labelFront = 32

// eachWithLabels calls step for each contest that is still open. Meanwhile it fetches
// the labels of the first n gateways of both points in the next.
func (s *searcher) eachWithLabels(n int, step func(*contest)) {
	var waiting *contest
	for i := range s.contests {
		c := &s.contests[i]
		if len(c.ps) == 0 {
			continue
		}
		for _, gateways := range [...][]core.Gateway{c.ps, c.qs} {
			for k := range min(n, len(gateways)) {
				label := s.labels.Of(gateways[k].Node)
				prefetch.Slice(label[:min(len(label), labelFront)])
			}
		}
		if waiting != nil {
			step(waiting)
		}
		waiting = c
	}
	if waiting != nil {
		step(waiting)
	}
}

// open tries the trivial paths and lists the gateways.
func (s *searcher) open(c *contest) {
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
	ps, qs := list(from), list(to)
	s.stats.Count(len(ps), len(qs), 0)
	if len(ps) == 0 || len(qs) == 0 {
		return
	}
	// Of equals the last is taken, which has the highest level and so the shortest label.
	p, q, least := 0, 0, graph.Far
	for i := range ps {
		if bound := core.BoundTo(&ps[i], to); bound <= least {
			p, least = i, bound
		}
	}
	ps[0], ps[p], least = ps[p], ps[0], graph.Far
	for i := range qs {
		if bound := core.LowerBound(&ps[0], &qs[i]); bound <= least {
			q, least = i, bound
		}
	}
	qs[0], qs[q] = qs[q], qs[0]
	c.ps, c.qs = ps, qs
	s.labels.Expect(ps[0].Node)
	s.labels.Expect(qs[0].Node)
}

// narrow keeps the gateways that could beat the first two.
func (s *searcher) narrow(c *contest) {
	n := 0
	for i := range c.ps {
		c.ps[n] = c.ps[i]
		n += int(vector.Bit(core.BoundTo(&c.ps[i], c.to) < c.best))
	}
	if c.ps = c.ps[:n]; n == 0 {
		return
	}
	c.qs = core.HullOf(c.ps).Keep(c.qs, c.best)
	c.ps = core.HullOf(c.qs).Keep(c.ps, c.best)
	for _, gateways := range [...][]core.Gateway{c.ps, c.qs} {
		for i := range gateways {
			s.labels.Expect(gateways[i].Node)
		}
	}
}
