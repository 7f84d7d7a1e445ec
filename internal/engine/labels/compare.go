package labels

import (
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine/labels/hubs"
	"l1sp/internal/graph"
	"l1sp/internal/prefetch"
)

// A comparer finds the shortest way between two lists of labelled nodes. Each is a
// gateway whose Node is the number of its label.
//
// It spreads one list's labels out by hub, and looks the other's hubs up there. That
// beats merging sorted labels, whose every step is a branch that cannot be predicted.
type comparer struct {
	labels *labelSet
	// spread holds, by hub, the distance through the fronts scattered so far, less Far. So
	// it is zero between searches, and its pages cost nothing until they are used.
	spread  []int64
	touched []int32 // the hubs set in spread, with repeats
	match   match
	read    int // counts the spokes
}

// A match is what must be read to compare two lists of labelled nodes.
type match struct {
	fronts []front
	first  int // how many of them belong to the first list
}

// A front is the part of a gateway's label that counts, with the gateway's cost.
type front struct {
	label hubs.Label
	cost  int64
}

// prepare sets m for two lists of gateways. The first should be the shorter, since to
// scatter and forget costs more than to gather.
func (c *comparer) prepare(m *match, ps, qs []core.Gateway) {
	forPs, forQs := c.labels.wardsOf(ps, qs)
	m.fronts = c.appendFronts(m.fronts[:0], ps, forPs)
	m.fronts, m.first = c.appendFronts(m.fronts, qs, forQs), len(ps)
}

func (c *comparer) appendFronts(dst []front, gateways []core.Gateway, wards wardSet) []front {
	for i := range gateways {
		label := c.labels.front(int32(gateways[i].Node), wards)
		dst = append(dst, front{label, gateways[i].Cost})
		c.read += len(label)
	}
	return dst
}

// fetch starts fetching the first n of the fronts, and returns the others.
func fetch(fronts []front, n int) []front {
	n = min(n, len(fronts))
	for i := range fronts[:n] {
		label := fronts[i].label
		prefetch.Slice(label[:min(len(label), fetchedAhead)])
	}
	return fronts[n:]
}

// fetchedAhead is the most spokes of a label that are fetched ahead. The processor
// follows a longer run by itself.
const fetchedAhead = 64

// between returns the least distance through a gateway of each list.
func (c *comparer) between(ps, qs []core.Gateway) int64 {
	if len(ps) > len(qs) {
		ps, qs = qs, ps
	}
	c.prepare(&c.match, ps, qs)
	const lead = 4 // labels
	return c.least(&c.match, fetch(c.match.fronts, lead))
}

// least returns the least distance through a front of each list. Meanwhile it fetches
// the fronts ahead, one for each that it reads: the processor would stall on all at once.
func (c *comparer) least(m *match, ahead []front) int64 {
	for i := range m.first {
		ahead = fetch(ahead, 1)
		c.scatter(&m.fronts[i])
	}
	best := graph.Far
	for i := m.first; i < len(m.fronts); i++ {
		ahead = fetch(ahead, 1)
		best = min(best, gather(c.spread, m.fronts[i].label)+m.fronts[i].cost)
	}
	fetch(ahead, len(ahead))
	c.forget()
	return best
}

// scatter lowers spread by a front.
func (c *comparer) scatter(f *front) {
	n := len(c.touched)
	c.touched = slices.Grow(c.touched, len(f.label))[:n+len(f.label)]
	lower(c.spread, c.touched[n:], f.label, f.cost-graph.Far)
}

// lower is the loop of scatter. It notes the hubs in touched. Like gather, it would lose
// its registers to the caller if it were inlined.
//
//go:noinline
func lower(spread []int64, touched []int32, label hubs.Label, cost int64) {
	touched = touched[:len(label)]
	for i := range label {
		r := &label[i]
		hub := r.Hub
		touched[i] = hub
		spread[hub] = min(spread[hub], cost+r.Dist())
	}
}

// gather returns the least distance through spread and a label.
//
//go:noinline
func gather(spread []int64, label hubs.Label) int64 {
	var least int64
	for i := range label {
		r := &label[i]
		least = min(least, spread[r.Hub]+r.Dist())
	}
	return least + graph.Far
}

func (c *comparer) forget() {
	spread := c.spread
	for _, hub := range c.touched {
		spread[hub] = 0
	}
	c.touched = c.touched[:0]
}
