package core

import (
	"l1sp/internal/accel"
	"l1sp/internal/graph"
	"l1sp/internal/memory"
	"l1sp/internal/prefetch"
	"l1sp/internal/space"
)

// monotone recognises pairs of entries that a monotone path joins: one that never
// turns back in x or in y, and so has the length |dx| + |dy|, which none can beat.
// It is never wrong, and misses few such pairs.
//
// Say that t lies north-east of s. Of all monotone paths from s, the steep one goes
// north whenever it can, and the flat one east. From t two such paths run backwards.
//
//	               | steep from s
//	          +----*---------------- t
//	----------+    |                 |
//	flat from t  +-+             +---+
//	             |        +------*-------- flat from s
//	             s -------+      |
//	                             | steep from t
//
// If the steep path from s passes above t, and the flat path from t passes above s,
// they cross, and the way by the crossing is monotone. So it is with the other two.
// And if t lies between the two paths from s, any backward path from t that gets past
// s must cross one of them.
//
// To tell on which side a path passes a point takes one comparison, as in Kameda's test
// of reachability (1975); see extremePath. The steep paths run from cut-line to
// cut-line. The flat ones are the same thing with x and y swapped, from horizontal to horizontal.
type monotone struct {
	steep, flat  *parallels
	horizontalOf []lineID // by node of G
}

// newMonotone takes time and memory about linear in the size of G. It returns nil if memory
// is short, or the core cannot be unpacked.
func newMonotone(c *Core) *monotone {
	if c.Unpack() != nil || c.Slots().unpack() != nil || memory.Check(c.monotoneBytes()) != nil {
		return nil
	}
	// Each step leaves garbage, which together would be twice the result.
	collect := func() { memory.Collect(c.monotoneBytes() / 4) }
	m := new(monotone)
	canals := c.monotoneCanals()
	var heights []int64
	m.horizontalOf, heights = c.horizontals()
	passages := c.passagesBetweenHorizontals(m.horizontalOf, heights, canals)
	collect()
	m.flat = newParallels(heights, passages)
	collect()
	m.steep = newParallels(c.X, c.passagesBetweenCutLines(canals))
	collect()
	return m
}

// A MonotoneTest is one goroutine's means to recognise monotone pairs; see monotone.
type MonotoneTest struct {
	*monotone
	core   *Core
	trials []trial
	// corners has the two corners of each trial as the entries of one end, for their sight lines.
	corners []End
	sights  *Sights
}

// NewMonotoneTest returns a new test, which recognises nothing until it has been repaid.
func (c *Core) NewMonotoneTest() *MonotoneTest { return &MonotoneTest{core: c} }

// addMonotone puts the test on the index's list of accelerators. With the unpacking that it
// needs, it takes nearly a microsecond for each node, and saves a pair of a city ten or more.
func (c *Core) addMonotone() {
	const few, nodesPerPair = 1000, 16
	c.monotone = accel.Add(c.Accelerators, accel.Monotone, max(few, len(c.G.Y)/nodesPerPair), func() *monotone { return newMonotone(c) })
}

// Ready announces so many more pairs, and reports whether Distances can take them.
func (m *MonotoneTest) Ready(pairs int) bool {
	if m.monotone == nil {
		if m.monotone = m.core.monotone.For(pairs); m.monotone != nil {
			m.sights = NewSights(m.core.Slots())
			m.sights.BothWays = true
		}
	}
	return m.monotone != nil
}

// TakeSteps returns the steps that the test has taken along sight lines since its last call.
func (m *MonotoneTest) TakeSteps() int {
	if m.sights == nil {
		return 0
	}
	return m.sights.TakeSteps()
}

// A trial asks whether a monotone path joins two entries, at opposite corners of a box.
type trial struct {
	corners [2]corner
	pair    int
	length  int64 // the answer, if it does
}

// A corner is one entry of a trial.
type corner struct {
	x, y    int64
	cutLine space.CutLineID
	// east and north are 1 where the other corner lies that way, and else 0.
	east, north uint8
	// steepPasses tells that the steep path from here passes the other corner.
	steepPasses bool

	// horizontal is the first horizontal on the way to the other corner, and horizontalY its height.
	horizontal  lineID
	horizontalY int64
}

// Distances sets out[i] to the distance between ends[2i] and ends[2i+1], their costs included,
// or to graph.Far if the test does not recognise the pair. A way that stays within one region may be shorter. All pairs pass each
// stage together, so that their cache misses overlap.
func (m *MonotoneTest) Distances(ends []End, out []int64) {
	m.open(ends, out)
	m.askSteepPaths(out)
	m.findHorizontals()
	for i := range m.trials {
		if t := &m.trials[i]; m.joined(&t.corners[0], &t.corners[1]) {
			out[t.pair] = t.length
		}
	}
}

// open makes a trial of each pair's two entries with the least bound. If a monotone
// path joins those, no way by other entries can be shorter.
func (m *MonotoneTest) open(ends []End, out []int64) {
	if len(out) > cap(m.trials) {
		m.trials = make([]trial, len(out))
		m.corners = make([]End, len(out))
	}
	m.trials = m.trials[:len(out)]
	for i := range ends {
		prefetch.Value(&m.steep.position[ends[i][0].CutLine])
		prefetch.Value(&m.steep.position[ends[i][1].CutLine])
	}
	for i := range m.trials {
		from, to := &ends[2*i], &ends[2*i+1]
		least, doors := m.core.Straight(&from[0], &to[0]), 0
		for other := 1; other < 4; other++ {
			bound := m.core.Straight(&from[other>>1], &to[other&1])
			doors += (other - doors) * bit(bound < least)
			least = min(least, bound)
		}
		t := &m.trials[i]
		t.pair, t.length = i, least
		a, b := &t.corners[0], &t.corners[1]
		m.place(a, &from[doors>>1&1])
		m.place(b, &to[doors&1])
		a.east, a.north = uint8(bit(b.x > a.x)), uint8(bit(b.y > a.y))
		b.east, b.north = 1-a.east, 1-a.north
	}
}

func (m *monotone) place(c *corner, e *Entry) {
	c.x, c.y, c.cutLine = m.steep.position[e.CutLine], e.Y, e.CutLine
	prefetch.Value(&m.steep.paths[e.CutLine])
}

// askSteepPaths keeps the trials in which a steep path passes, as every proof needs.
func (m *MonotoneTest) askSteepPaths(out []int64) {
	kept := 0
	for i := range m.trials {
		t := &m.trials[i]
		a, b := &t.corners[0], &t.corners[1]
		out[i] = graph.Far
		if a.x == b.x {
			if a.cutLine == b.cutLine {
				out[i] = t.length
			}
			continue
		}
		a.steepPasses = m.steep.passes(a.cutLine, a.y, b.cutLine, a.east, a.north)
		b.steepPasses = m.steep.passes(b.cutLine, b.y, a.cutLine, b.east, b.north)
		m.trials[kept] = *t
		kept += bit(a.steepPasses) | bit(b.steepPasses)
	}
	m.trials = m.trials[:kept]
}

// findHorizontals sets the horizontal of each corner. Every horizontal that bounds a corner's strip has a
// node on the highest cut-line of its sight line.
func (m *MonotoneTest) findHorizontals() {
	ends := m.corners[:len(m.trials)]
	for i := range ends {
		a, b := &m.trials[i].corners[0], &m.trials[i].corners[1]
		ends[i] = End{{Y: a.y, CutLine: a.cutLine}, {Y: b.y, CutLine: b.cutLine}}
	}
	m.sights.Follow(ends)
	for i := range 2 * len(ends) {
		c := &m.trials[i>>1].corners[i&1]
		at := m.sights.all[i].highestSlot()
		below := bit(c.north == 0) & bit(at.Top != c.y)
		c.horizontal, c.horizontalY = noLine, at.Top+(at.Bottom-at.Top)*int64(below)
		if space.Abs(c.horizontalY) != graph.Far {
			c.horizontal = m.horizontalOf[int(at.Above)-below]
		}
	}
	for i := range m.trials {
		corners := &m.trials[i].corners
		prefetch.Value(&m.flat.paths[max(corners[0].horizontal, 0)])
		prefetch.Value(&m.flat.paths[max(corners[1].horizontal, 0)])
	}
}

// joined reports whether the extreme paths prove that a monotone path joins two corners.
func (m *monotone) joined(a, b *corner) bool {
	if a.horizontal == noLine || b.horizontal == noLine {
		return false
	}
	if a.horizontal != b.horizontal && sign(a.north)*(b.horizontalY-a.horizontalY) <= 0 {
		return false
	}
	aFlatPasses := m.flat.passes(a.horizontal, a.x, b.horizontal, a.north, a.east)
	bFlatPasses := m.flat.passes(b.horizontal, b.x, a.horizontal, b.north, b.east)
	if bit(a.steepPasses)&bit(bFlatPasses)|bit(b.steepPasses)&bit(aFlatPasses) != 0 {
		return true
	}
	return a.steepPasses && aFlatPasses && m.getsPast(b, a) || b.steepPasses && bFlatPasses && m.getsPast(a, b)
}

// getsPast reports whether a monotone path from one corner leaves the box, beyond the other.
func (m *monotone) getsPast(from, other *corner) bool {
	return m.steep.getsPast(from.cutLine, from.y, other.x, from.east, from.north) ||
		m.flat.getsPast(from.horizontal, from.x, other.y, from.north, from.east)
}
