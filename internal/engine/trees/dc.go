package trees

import (
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine/tiles"
	"l1sp/internal/graph"
	"l1sp/internal/space"
)

// A divider is the divide and conquer of Wang, section 3.4. It finds the least
// |sp| + d(p,q) + |qt| over the gateways p of s and q of t with
// O(n_s + n_t log n_s) reads of the table.
//
// The comments speak of the north-east quadrant of s, as the paper does:
//
//	p_1 *----+                  The gateways step down and away from s. R(s) is the
//	    |    *----+             region under their staircase; its left boundary is
//	    | R(s)    *---+         the junction of s, its bottom the height of p_k.
//	    +-------------* p_k
//	    s
//
// The other quadrants are mirror images. The paper keeps a candidate coupled gateway
// c'(p) for each p and compares them at the end; here every distance read is a
// candidate answer, which comes to the same. Positions count from 0.
type divider[T tiles.Number] struct {
	table   *trees[T]
	records *records
	t       *core.Sight
	core.Quadrant
	// mirrored is set in the north-west and south-east, where a single reflection
	// turns counter-clockwise into clockwise.
	mirrored bool
	p        []core.Gateway // V(s) in the quadrant
	// v is V(t), counter-clockwise as the quadrant sees it, three times over so that
	// any stretch of the cycle from any start is a range. It has n gateways.
	v, ccw, cw []coupling[T]
	n          int
	rows       [2][]int64
	best       int64
	probes     int
}

// A coupling is a gateway of t with its row of the table.
type coupling[T tiles.Number] struct {
	*core.Gateway
	cells []T
}

// search returns the answer for the sight s in G and the sight t in G1, whose
// gateways are vt, and the number of entries it read.
func (d *divider[T]) search(table *trees[T], s, t *core.Sight, vt []core.Gateway) (best int64, probes int) {
	d.table, d.t, d.n, d.best, d.probes = table, t, len(vt), graph.Far, 0
	d.ccw = d.ccw[:0]
	for i := range vt {
		d.ccw = append(d.ccw, coupling[T]{&vt[i], table.Row(table.row1[vt[i].Node])})
	}
	d.cw = d.cw[:0]
	for _, d.Quadrant = range [...]core.Quadrant{core.NorthEast, core.NorthWest, core.SouthEast, core.SouthWest} {
		switch d.p = s.AppendQuadrant(d.p[:0], d.Quadrant); {
		case d.n == 0:
		case len(d.p) > 2:
			d.orient()
			d.searchQuadrant()
		default:
			// Both rows are read in any case. A western quadrant has p_1 from the eastern.
			d.v = d.ccw
			for i := range d.p {
				if i > 0 || d.Across == core.East {
					d.row(0, i, 0, d.n-1)
				}
			}
		}
	}
	return d.best, d.probes
}

// orient points d.v at V(t) as the quadrant sees it.
func (d *divider[T]) orient() {
	if len(d.cw) == 0 {
		d.ccw = append(append(d.ccw, d.ccw[:d.n]...), d.ccw[:d.n]...)
		d.cw = append(d.cw, d.ccw...)
		slices.Reverse(d.cw)
	}
	d.v, d.mirrored = d.ccw, d.Quadrant == core.NorthWest || d.Quadrant == core.SouthEast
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
		if qk++; row1[qk%n] == least1 {
			q1 = qk
		}
	}

	a1 := d.stairWalk(0, k, q1, least1)
	bk := d.stairWalk(k, a1, qk, leastK)
	if a1+1 >= bk || d.crossesBottom(a1, q1) || d.crossesLeft(bk, qk) { // lem:40, lem:70
		return
	}
	switch {
	case q1 != qk: // the unequal case; lem:enclose
		d.solve(a1+1, bk-1, q1, qk, bk)
	case n == 1 || d.clockwise(a1, bk, q1): // lem:clockwise
		d.solve(a1+1, bk-1, q1, q1, bk)
	default: // the equal case (sec:equal): all of V(t), with q_1 at both ends
		d.solve(a1+1, bk-1, q1, q1+n, bk)
	}
}

// solve is the paper's subproblem: any via gateway from p[lo] to p[hi] has a coupled
// gateway from v[first] to v[last]. Where that is the whole cycle, b is a gateway
// beyond hi whose path to v[first] bounds the region that holds t.
func (d *divider[T]) solve(lo, hi, first, last, b int) {
	if first == last {
		for i := lo; i <= hi; i++ {
			d.dist(i, first)
		}
		return
	}
	m := (lo + hi) / 2
	row, least := d.row(0, m, first, min(last, first+d.n-1))
	qm1, qm2 := first+slices.Index(row, least), first+len(row)-1
	for row[qm2-first] != least {
		qm2--
	}
	equal := last-first == d.n && qm1 == first
	if equal {
		qm2 = last
	}
	am, bm := d.stairWalk(m, hi, qm2, least), d.stairWalk(m, lo, qm1, least)

	// lem:120 prunes a half whose bounding path passes through R(s). Where p_m has
	// two coupled gateways, its path to the other one can do so too. The paper's
	// general position excludes that tie; it prunes the same half.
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

// dist returns d(p_i, q) + |qt|, and takes the path as a candidate.
func (d *divider[T]) dist(i, q int) int64 {
	p, v := &d.p[i], &d.v[q]
	dist := d.table.Length(v.cells[d.table.Column[p.Node]]) + v.Cost
	d.best = min(d.best, p.Cost+dist)
	d.probes++
	return dist
}

// row returns dist for p_i and each of v[first] to v[last], in one of two buffers,
// and the least: the gateways that attain it are coupled with p_i.
func (d *divider[T]) row(buffer, i, first, last int) (row []int64, least int64) {
	t, column := d.table, d.table.Column[d.p[i].Node]
	row, least = slices.Grow(d.rows[buffer][:0], d.n)[:last-first+1], 1<<63-1
	for k, v := range d.v[first : last+1] {
		row[k] = t.Length(v.cells[column]) + v.Cost
		least = min(least, row[k])
	}
	d.rows[buffer], d.best = row, min(d.best, d.p[i].Cost+least)
	d.probes += len(row)
	return row, least
}

// stairWalk returns the last gateway from p[from] towards p[to] that lies on a
// shortest path from p[from] to q, whose dist is given. All that it passes are
// coupled with q (lem:40).
func (d *divider[T]) stairWalk(from, to, q int, dist int64) int {
	step, start := 1, &d.p[from]
	if to < from {
		step = -1
	}
	for i := from; i != to; i += step {
		next := &d.p[i+step]
		if space.Abs(next.X-start.X)+space.Abs(next.Y-start.Y)+d.dist(i+step, q) != dist {
			return i
		}
	}
	return to
}

// crossesBottom stands for "the last edge of the path from q to p_i intersects the
// bottom boundary of R(s)": a shortest path runs down to the height of p_k.
func (d *divider[T]) crossesBottom(i, q int) bool {
	d.probes++
	return d.records.runReaches(d.p[i].Node, d.v[q].Node, d.Along^2, d.p[len(d.p)-1].Node)
}

// crossesLeft is the same for the left boundary: a shortest path runs left to the
// junction of s.
func (d *divider[T]) crossesLeft(i, q int) bool {
	d.probes++
	return d.records.runReaches(d.p[i].Node, d.v[q].Node, d.Across^2, d.p[0].Node)
}

// clockwise reports whether the tree path from q to p_i is clockwise from that to
// p_j with respect to the segment from q to t (sec:equal). The segment takes the
// place of q's vertical edge towards the height of t or, if level, of its horizontal one.
func (d *divider[T]) clockwise(i, j, q int) bool {
	v, heading := d.v[q], core.West
	switch {
	case d.t.Y > v.Y:
		heading = core.North
	case d.t.Y < v.Y:
		heading = core.South
	case d.t.X() > v.X:
		heading = core.East
	}
	d.probes += 3
	return d.records.turn(d.p[i].Node, v.Node, heading) < d.records.turn(d.p[j].Node, v.Node, heading) != d.mirrored
}
