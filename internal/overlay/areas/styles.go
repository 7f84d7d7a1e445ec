package areas

import (
	"math"

	"l1sp/internal/query"
)

// A window is the upright passage by which a way leaves a piece.
type window struct {
	span
	piece pieceID
}

func (w window) clamp(y float64) vec { return vec{w.at, clamp(y, w.lo, w.hi)} }

// pinned returns the window that is just one point.
func pinned(at vec, id pieceID) window { return window{span{at[0], at[1], at[1]}, id} }

// windowBetween returns the passage from one piece to the next, and the side on which it lies.
func (l *layout) windowBetween(from, to pieceID) (window, side) {
	a, b, s := &l.pieces[from], &l.pieces[to], east
	if a.x[east] != b.x[west] {
		s = west
	}
	return window{span{a.x[s], max(a.lo[s], b.lo[s.opposite()]), min(a.hi[s], b.hi[s.opposite()])}, from}, s
}

// traceSleeve draws a way through a chain of pieces with one rule. Either style turns back in x or
// in y only where the chain forces it to, so it costs no more than the legs did and obeys the same
// direction. The chain is drawn in stretches that keep their direction in x.
func (t *tracer) traceSleeve(from, to vec, sleeve []pieceID) {
	draw, rate := t.drawAxis, t.pieces[sleeve[0]].rate
	if t.style == query.Taut {
		draw = t.drawTaut
	}
	t.add(from, rate)
	var windows []window
	var heading side
	for i, id := range sleeve[1:] {
		w, s := t.windowBetween(sleeve[i], id)
		if n := len(windows); n > 0 && s != heading {
			// The way leaves a piece by the side by which it came, round the wall between the two windows.
			corner := windows[n-1].clamp(w.lo)
			windows[n-1] = pinned(corner, windows[n-1].piece)
			draw(from, windows, rate)
			from, windows = corner, windows[:0]
		}
		windows, heading = append(windows, w), s
	}
	draw(from, append(windows, pinned(to, sleeve[len(sleeve)-1])), rate)
}

// drawTaut pulls a string through windows, the last of which is a point. From each bend it narrows
// the range of slopes that pass them, and bends again when a window lies outside that range.
func (t *tracer) drawTaut(from vec, windows []window, rate float64) {
	for len(windows) > 0 {
		next, passed := nextBend(from, windows)
		t.add(next, rate)
		from, windows = next, windows[passed:]
	}
}

func nextBend(from vec, windows []window) (bend vec, passed int) {
	least, most := math.Inf(-1), math.Inf(1)
	lowAt, highAt := 0, 0
	for i, w := range windows {
		run := math.Abs(w.at - from[0])
		if run == 0 {
			return w.clamp(from[1]), i + 1
		}
		lo, hi := (w.lo-from[1])/run, (w.hi-from[1])/run
		switch {
		case lo > most:
			return vec{windows[highAt].at, windows[highAt].hi}, highAt + 1
		case hi < least:
			return vec{windows[lowAt].at, windows[lowAt].lo}, lowAt + 1
		}
		if lo >= least {
			least, lowAt = lo, i
		}
		if hi <= most {
			most, highAt = hi, i
		}
	}
	last := windows[len(windows)-1]
	return vec{last.at, last.lo}, len(windows)
}

// drawAxis keeps its height until a window forbids that, and then goes at once to the height from
// which the rest of the way climbs least.
func (t *tracer) drawAxis(from vec, windows []window, rate float64) {
	best := make([]float64, len(windows))
	y := windows[len(windows)-1].lo
	for i := len(windows) - 1; i >= 0; i-- {
		y = windows[i].clamp(y)[1]
		best[i] = y
	}
	// An upright first segment saves a bend if the way can then run level to its end.
	if first := &t.pieces[windows[0].piece]; best[0] == best[len(best)-1] && !passesAll(from[1], windows[:len(windows)-1]) {
		if up := (vec{from[0], best[0]}); first.at(up[0], up[1]) == up {
			t.add(up, rate)
			from = up
		}
	}
	for i, w := range windows {
		to := vec{w.at, from[1]}
		if w.clamp(from[1]) != to {
			to[1] = best[i]
		}
		t.crossPiece(&t.pieces[w.piece], from, to)
		from = to
	}
}

func passesAll(y float64, windows []window) bool {
	for _, w := range windows {
		if y < w.lo || y > w.hi {
			return false
		}
	}
	return true
}

// crossPiece joins two points of a piece with one bend, or else along the slanted wall between them.
func (t *tracer) crossPiece(p *piece, from, to vec) {
	holds := func(v vec) bool { return p.at(v[0], v[1]).l1(v) <= t.noise }
	level, upright := vec{to[0], from[1]}, vec{from[0], to[1]}
	switch {
	case holds(level):
		t.add(level, p.rate)
	case holds(upright):
		t.add(upright, p.rate)
	default:
		leaves, wall := p.at(level[0], level[1]), p.floor()
		if leaves[1] < level[1] {
			wall = p.ceiling()
		}
		t.add(vec{clamp(wall.levelWith(from), min(from[0], to[0]), max(from[0], to[0])), from[1]}, p.rate)
		t.add(leaves, p.rate)
	}
	t.add(to, p.rate)
}
