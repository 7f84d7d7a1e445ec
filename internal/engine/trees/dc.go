package trees

import (
	"math"
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/graph"
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// fewGateways is the length up to which a stretch of a staircase is scanned under the method Auto.
// Dividing reads two or three whole rows and some records, so it gains nothing on less.
const fewGateways = 6

// A divider is the divide and conquer of Wang, section 3.4. It finds the least
// |sp| + d(p,q) + |qt| over the gateways p of s and q of t with O(n_s + n_t log n_s)
// reads of the table. A gateway q is coupled with p if the best way from p to t passes it,
// and p is a via gateway if the best way from s to t does.
//
// The comments speak of the north-east quadrant of s, as the paper does:
//
//	p_1 *----+                  The gateways step down and away from s. R(s) is the
//	    |    *----+             region under their staircase; its left boundary is
//	    | R(s)    *---+         the cut-line of s, its bottom the height of p_k.
//	    +-------------* p_k
//	    s
//
// The other quadrants are mirror images. The paper keeps a candidate coupled gateway
// c'(p) for each p and compares them at the end; here every distance read is a
// candidate answer, which comes to the same. Positions count from 0.
type divider[T vector.Unsigned] struct {
	table   *distances[T]
	records *records
	// few is fewGateways, or 0 to recurse as the paper does: until no gateway of s is left, or one of t.
	few int

	t *core.Sight
	core.Quadrant
	// mirrored is set in the north-west and south-east, where a single reflection
	// turns counter-clockwise into clockwise.
	mirrored bool
	p        []core.Gateway // V(s) in the quadrant
	// v is V(t), counter-clockwise as the quadrant sees it, three times over so that any
	// stretch of the cycle from any start is a range. It is ccw or cw, and has n gateways.
	v, ccw, cw []core.Gateway
	n          int
	rows       [2][]int64
	best       int64
	work
}

// work counts the numbers that a search has read, the staircases that it has split, and the
// stops of sight lines at which it has looked.
type work struct{ probes, divisions, stops int }

// search returns the answer for the sight s in G and the sight t in G1, and the work
// that it took. ps and qs are their gateways, in any order.
func (d *divider[T]) search(s, t *core.Sight, ps, qs []core.Gateway) (best int64, done work) {
	d.t = t
	d.best = graph.Far
	d.work = work{}
	// A staircase has at most one gateway for each stop of the sight line.
	if len(s.Stops) <= d.few || len(qs) == 0 {
		d.scan(ps, qs)
		return d.best, d.work
	}
	d.ccw = d.ccw[:0]
	for _, d.Quadrant = range [...]core.Quadrant{core.NorthEast, core.NorthWest, core.SouthEast, core.SouthWest} {
		d.p = s.AppendQuadrant(d.p[:0], d.Quadrant)
		d.stops += s.StopsTowards(d.Across)
		switch {
		case len(d.p) > max(d.few, 2):
			d.orient()
			d.searchQuadrant()
		case d.Across == core.East:
			d.scan(d.p, qs)
		case len(d.p) > 1: // the eastern quadrant has had p_1
			d.scan(d.p[1:], qs)
		}
	}
	return d.best, d.work
}

// scan ends the recursion: it takes every pair as a candidate.
func (d *divider[T]) scan(ps, qs []core.Gateway) {
	d.best = min(d.best, d.table.scan(ps, qs))
	d.probes += len(ps) * len(qs)
}

// orient points d.v at V(t) as the quadrant sees it.
func (d *divider[T]) orient() {
	if len(d.ccw) == 0 {
		d.ccw = d.t.AppendCyclic(d.ccw)
		d.stops += 2 * (d.t.StopsTowards(core.East) + d.t.StopsTowards(core.West))
		d.n = len(d.ccw)
		d.ccw = append(d.ccw, d.ccw[:d.n]...)
		d.ccw = append(d.ccw, d.ccw[:d.n]...)
		d.cw = append(d.cw[:0], d.ccw...)
		slices.Reverse(d.cw)
	}
	d.mirrored = d.Quadrant == core.NorthWest || d.Quadrant == core.SouthEast
	d.v = d.ccw
	if d.mirrored {
		d.v = d.cw
	}
}

// searchQuadrant takes the first steps, from the two ends of the staircase.
func (d *divider[T]) searchQuadrant() {
	k, n := len(d.p)-1, d.n
	row1, least1 := d.row(0, 0, 0, n-1)
	rowK, leastK := d.row(1, k, 0, n-1)

	// From any coupled gateway of p_1, q_k is the first of p_k, and q_1 the last of
	// p_1 up to there. No gateway between them then ties with either (obser:tie).
	q1 := slices.Index(row1, least1)
	qk := q1
	for rowK[qk%n] != leastK {
		qk++
		if row1[qk%n] == least1 {
			q1 = qk
		}
	}

	a1 := d.stairWalk(0, k, q1, least1)
	bk := d.stairWalk(k, a1, qk, leastK)
	lo, hi := a1+1, bk-1
	switch {
	case lo > hi: // lem:40
	case hi-lo < d.few:
		d.scan(d.p[lo:hi+1], d.v[:n])
	case d.crossesBottom(a1, q1) || d.crossesLeft(bk, qk): // lem:70
	case q1 != qk: // the unequal case; lem:enclose
		d.solve(lo, hi, q1, qk, bk)
	case n == 1 || d.clockwise(a1, bk, q1): // lem:clockwise
		d.solve(lo, hi, q1, q1, bk)
	default: // the equal case (sec:equal): all of V(t), with q_1 at both ends
		d.solve(lo, hi, q1, q1+n, bk)
	}
}

// solve is the paper's subproblem: any via gateway from p[lo] to p[hi] has a coupled
// gateway from v[first] to v[last]. Where that is the whole cycle, b is a gateway
// beyond hi whose path to v[first] bounds the region that holds t.
func (d *divider[T]) solve(lo, hi, first, last, b int) {
	lastDistinct := min(last, first+d.n-1)
	if first == last || hi-lo < d.few {
		d.scan(d.p[lo:hi+1], d.v[first:lastDistinct+1])
		return
	}

	// The first and the last coupled gateway of the middle p_m.
	m := (lo + hi) / 2
	d.divisions++
	row, least := d.row(0, m, first, lastDistinct)
	qm1 := first + slices.Index(row, least)
	qm2 := lastDistinct
	for row[qm2-first] != least {
		qm2--
	}
	equal := last-first == d.n && qm1 == first
	if equal {
		qm2 = last
	}
	am := d.stairWalk(m, hi, qm2, least)
	bm := d.stairWalk(m, lo, qm1, least)

	// The outer half lies beyond p_m and the inner half before it. lem:120 prunes a half
	// whose bounding path passes through R(s). Where p_m has two coupled gateways, its
	// path to the other one can do so too. The paper's general position excludes that
	// tie; it prunes the same half.
	tie := !equal && qm1 != qm2
	outer := am < hi && !d.crossesBottom(am, qm2) && (!tie || !d.crossesBottom(m, qm1))
	inner := bm > lo && !d.crossesLeft(bm, qm1) && (!tie || !d.crossesLeft(m, qm2))
	switch {
	case inner && outer && equal:
		// lem:enclose2: t lies on one side of p_m's paths, and the other side is
		// coupled with q_1.
		outerTurns, innerTurns := d.clockwise(am, b, first), d.clockwise(bm, b, first)
		innerLast, outerLast := first, first
		if outerTurns && innerTurns {
			innerLast = last
		} else if !outerTurns && !innerTurns {
			outerLast = last
		}
		d.solve(lo, bm-1, first, innerLast, bm)
		d.solve(am+1, hi, first, outerLast, b)
	case inner && outer: // lem:enclose1
		d.solve(lo, bm-1, first, qm1, b)
		d.solve(am+1, hi, qm2, last, b)
	// A half that is empty or pruned gives no dividing path: the other keeps the range.
	case inner:
		d.solve(lo, bm-1, first, last, b)
	case outer:
		d.solve(am+1, hi, first, last, b)
	}
}

// onward returns d(p_i, q) + |qt|, and takes the path as a candidate.
func (d *divider[T]) onward(i, q int) int64 {
	p, v := &d.p[i], &d.v[q]
	length := d.table.to(d.table.from(v.Node), p.Node) + v.Cost
	d.best = min(d.best, p.Cost+length)
	d.probes++
	return length
}

// row returns onward for p_i and each of v[first] to v[last], in one of two buffers,
// and the least: the gateways that attain it are coupled with p_i.
func (d *divider[T]) row(buffer, i, first, last int) (row []int64, least int64) {
	row, least = d.rows[buffer][:0], math.MaxInt64
	for q := first; q <= last; q++ {
		length := d.onward(i, q)
		row = append(row, length)
		least = min(least, length)
	}
	d.rows[buffer] = row
	return row, least
}

// stairWalk returns the last gateway from p[from] towards p[to] that lies on a shortest
// path from p[from] to q, whose onward length is given. All that it passes are coupled
// with q (lem:40).
func (d *divider[T]) stairWalk(from, to, q int, length int64) int {
	step := 1
	if to < from {
		step = -1
	}
	start := &d.p[from]
	for i := from; i != to; i += step {
		next := &d.p[i+step]
		alongStairs := space.Abs(next.X-start.X) + space.Abs(next.Y-start.Y)
		if alongStairs+d.onward(i+step, q) != length {
			return i
		}
	}
	return to
}

// crossesBottom stands for "the last edge of the path from q to p_i intersects the
// bottom boundary of R(s)": a shortest path runs down to the height of p_k.
func (d *divider[T]) crossesBottom(i, q int) bool {
	d.probes++
	return d.records.runReaches(d.p[i].Node, d.v[q].Node, opposite(d.Along), d.p[len(d.p)-1].Node)
}

// crossesLeft is the same for the left boundary: a shortest path runs left to the
// cut-line of s.
func (d *divider[T]) crossesLeft(i, q int) bool {
	d.probes++
	return d.records.runReaches(d.p[i].Node, d.v[q].Node, opposite(d.Across), d.p[0].Node)
}

func opposite(heading core.Heading) core.Heading { return (heading + 2) % 4 }

// clockwise reports whether the tree path from q to p_i is clockwise from that to p_j with
// respect to the segment from q to t (sec:equal). The segment takes the place of q's
// vertical edge towards the height of t or, if level, of its horizontal one.
func (d *divider[T]) clockwise(i, j, q int) bool {
	v := &d.v[q]
	heading := core.West
	switch {
	case d.t.Y > v.Y:
		heading = core.North
	case d.t.Y < v.Y:
		heading = core.South
	case d.t.X() > v.X:
		heading = core.East
	}
	d.probes += 3
	comesFirst := d.records.turn(d.p[i].Node, v.Node, heading) < d.records.turn(d.p[j].Node, v.Node, heading)
	return comesFirst != d.mirrored
}
