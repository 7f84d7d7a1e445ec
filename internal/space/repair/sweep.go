package repair

import (
	"math"
	"slices"
)

// A sweepEdge is a run of collinear pieces that overlap or abut. Holding them as
// one keeps a thousand copies of a wall as cheap to pass as a single one.
type sweepEdge struct {
	line
	end    position // the farthest end of its pieces so far
	weight winding  // the sum over its pieces at the sweep line
	above  winding  // of the points just above it
	seat   *seat
	piece  int32 // the last that it picked up
	serial int32 // counts the sweep edges of one sweep from 0

	// The rest belongs to the sweep's user, and is zero in a new sweep edge.
	sign  int32    // overlay: the weight of the boundary that it has been ...
	since position // ... from this position on
	gap   gap      // slicer: the free space above it
	link  int32    // trace: its stretch since the last corner
}

// A sweep visits the ends and crossings of pieces by x, then by y (Bentley and
// Ottmann), in exact arithmetic and with any number of pieces through a position.
// After next, its first fields describe the position; slices run from the bottom.
//
//	  -------------- above
//	in[1] \   / out[1]
//	       at
//	in[0] /   \ out[0]
//	  -------------- below
type sweep struct {
	at           position
	in, out      []*sweepEdge // a sweep edge that passes through is in both
	below, above *sweepEdge   // nil where there is none
	stops        []int32      // the stops at this position
	crossings    int          // so far, with k sweep edges through a position as k-1

	sweepEdgeOf []int32 // the serial of each piece's sweep edge, once it is picked up

	workers    workers
	err        error // why the sweep ended early; it cannot begin again
	until      int64 // the x at which it ends
	visits     int   // so far
	unreported int   // starts that the meter has not been told of

	pieces     []piece
	starts     []start
	started    int
	eventQueue eventQueue
	status     status
	fresh      []int32 // the pieces that start at this position
	spare      []*sweepEdge
	serials    int32
}

// begin starts a sweep over pieces that also visits the given stops. Any
// earlier sweep must have run to its end.
func (s *sweep) begin(pieces []piece, stops []vec) {
	s.beginAt(math.MinInt64, pieces, stops)
}

func (s *sweep) beginAt(x int64, pieces []piece, stops []vec) {
	s.pieces, s.started, s.serials, s.until = pieces, 0, 0, math.MaxInt64
	s.sweepEdgeOf = slices.Grow(s.sweepEdgeOf[:0], len(pieces))[:len(pieces)]
	s.listStarts(x, stops)
}

// beginStrip starts a sweep over the positions with x from one value up to just
// before another. No two pieces may overlap, and all must reach into that strip.
func (s *sweep) beginStrip(pieces []piece, from, until int64) {
	s.eventQueue, s.status, s.in = s.eventQueue[:0], status{}, s.in[:0]
	s.beginAt(from, pieces, nil)
	s.until = until

	s.out = s.out[:0]
	for i := range pieces {
		if p := &pieces[i]; p.from.x < from {
			st := s.newSweepEdge(p.line())
			st.end, st.weight, st.piece = p.last(), p.weight, int32(i)
			s.eventQueue.push(event{st.end, st, p.weight})
			s.out = append(s.out, st)
		}
	}
	slices.SortFunc(s.out, func(a, b *sweepEdge) int { return a.compareBefore(&b.line, from) })
	s.below = nil
	s.reseat(nil)
	for i := 1; i < len(s.out); i++ {
		s.watch(s.out[i-1], s.out[i])
	}
}

// next moves to the next position, and reports whether there is one. After false,
// err tells whether the sweep was cut short.
func (s *sweep) next() bool {
	const checkEvery = 4096
	if s.visits++; s.visits%checkEvery == 0 && s.err == nil {
		s.err = s.workers.ctx.Err()
		s.workers.meter.advance(s.unreported)
		s.unreported = 0
	}
	if s.crossings > s.workers.maxCrossings {
		s.err = ErrCrossings
	}
	if s.err != nil {
		return false
	}
	for _, st := range s.in {
		if st.seat == nil {
			s.spare = append(s.spare, st)
		}
	}
	s.in = s.in[:0]
	switch {
	case s.started < len(s.starts):
		if s.at = s.positionOf(s.starts[s.started]); len(s.eventQueue) > 0 && s.eventQueue[0].at.before(s.at) {
			s.at = s.eventQueue[0].at
		}
	case len(s.eventQueue) > 0:
		s.at = s.eventQueue[0].at
	default:
		return false
	}
	if s.at.x >= s.until {
		return false
	}
	known, vertex := s.takeEvents()
	down := s.findIncoming(known)
	if !vertex {
		s.crossings += len(s.in) - 1
	}
	s.findOutgoing()
	s.reseat(down)
	if n := len(s.out); n == 0 {
		s.watch(s.below, s.above)
	} else {
		s.watch(s.below, s.out[0])
		s.watch(s.out[n-1], s.above)
	}
	return true
}

// takeEvents consumes all that happens at the position. It returns a sweep edge through
// the position if it learns of one, and whether the position is more than a crossing.
func (s *sweep) takeEvents() (known *sweepEdge, vertex bool) {
	s.fresh, s.stops = s.fresh[:0], s.stops[:0]
	for _, st := range s.starts[s.started:] {
		if st.vec != s.at.vec || !s.at.same(s.positionOf(st)) {
			break
		}
		vertex = true
		s.started++
		s.unreported++
		if st.id < 0 {
			s.stops = append(s.stops, ^st.id)
		} else {
			s.fresh = append(s.fresh, st.id)
		}
	}
	for len(s.eventQueue) > 0 && s.at.same(s.eventQueue[0].at) {
		e := s.eventQueue.pop()
		known, vertex = e.sweepEdge, vertex || e.weight != winding{}
		known.weight = known.weight.minus(e.weight)
	}
	return known, vertex
}

// findIncoming sets in, below and above, and returns the seat of below.
func (s *sweep) findIncoming(known *sweepEdge) *seat {
	var down *seat
	if known == nil {
		down = s.status.below(s.at)
	} else {
		down = known.seat.down
		for down != nil && down.sweepEdge.side(s.at) == 0 {
			down = down.down
		}
	}
	up := s.status.next(down)
	for ; up != nil && (up.sweepEdge == known || up.sweepEdge.side(s.at) == 0); up = up.up {
		s.in = append(s.in, up.sweepEdge)
	}
	s.below, s.above = nil, nil
	if down != nil {
		s.below = down.sweepEdge
	}
	if up != nil {
		s.above = up.sweepEdge
	}
	return down
}

// findOutgoing sets out. Past the position the incoming sweep edges are in reverse
// order, which is by slope; the fresh pieces are merged into that order.
func (s *sweep) findOutgoing() {
	if len(s.fresh) > 1 {
		slices.SortFunc(s.fresh, func(a, b int32) int {
			return cross(s.pieces[b].line().dir, s.pieces[a].line().dir).sign()
		})
	}
	s.out = s.out[:0]
	old, fresh := s.in, s.fresh
	for len(old) > 0 || len(fresh) > 0 {
		var st *sweepEdge
		if n := len(old) - 1; n >= 0 && (len(fresh) == 0 || cross(old[n].dir, s.pieces[fresh[0]].line().dir).sign() >= 0) {
			st, old = old[n], old[:n]
		} else {
			st = s.newSweepEdge(s.pieces[fresh[0]].line())
		}
		for ; len(fresh) > 0 && cross(st.dir, s.pieces[fresh[0]].line().dir).sign() == 0; fresh = fresh[1:] {
			p := &s.pieces[fresh[0]]
			st.weight = st.weight.plus(p.weight)
			last := p.last()
			if st.end.before(last) {
				st.end = last
			}
			st.piece, s.sweepEdgeOf[fresh[0]] = fresh[0], st.serial
			s.eventQueue.push(event{last, st, p.weight})
		}
		st.seat = nil
		if !s.at.same(st.end) {
			s.out = append(s.out, st)
		}
	}
}

func (s *sweep) newSweepEdge(l line) *sweepEdge {
	var st *sweepEdge
	if n := len(s.spare) - 1; n >= 0 {
		st, s.spare = s.spare[n], s.spare[:n]
	} else {
		st = new(sweepEdge)
	}
	*st = sweepEdge{line: l, end: s.at, serial: s.serials}
	s.serials++
	return st
}

// reseat gives the seats of the incoming sweep edges, which follow down, to the
// outgoing ones, and carries the winding up through them.
func (s *sweep) reseat(down *seat) {
	var w winding
	if s.below != nil {
		w = s.below.above
	}
	for i, st := range s.out {
		if i < len(s.in) {
			down = s.status.next(down)
		} else {
			down = s.status.insert(down)
		}
		w = w.plus(st.weight)
		down.sweepEdge, st.seat, st.above = st, down, w
	}
	for range len(s.in) - len(s.out) {
		s.status.remove(s.status.next(down))
	}
}

// watch puts the crossing of two neighbours on the event queue if it comes before
// both their ends. A crossing at an end is found when the sweep gets there.
func (s *sweep) watch(lower, upper *sweepEdge) {
	if lower == nil || upper == nil {
		return
	}
	var crosses bool
	if lower.end.before(upper.end) {
		crosses = upper.side(lower.end) > 0
	} else {
		crosses = lower.side(upper.end) < 0
	}
	if crosses {
		s.eventQueue.push(event{at: lower.meet(&upper.line), sweepEdge: lower})
	}
}
