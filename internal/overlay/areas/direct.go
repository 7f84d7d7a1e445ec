package areas

import "math"

// A directWay joins two places with no corner's ray between them. It runs straight from the start,
// steps sideways where that is cheapest, and runs straight to the target. The step may lie between
// the two, or beyond either:
//
//	s ---+              s --------+
//	     |                        |
//	     +--- t              t ---+
type directWay struct {
	cost     float64
	from, to place
	// The step is in this piece, which the rays of the two places towards these sides reach.
	piece    pieceID
	headings [2]side
}

// direct returns the cheapest direct way between two points, whose cost is +Inf if there is none.
func (l *layout) direct(s, t *end) directWay {
	best := directWay{cost: inf}
	for _, from := range s.places {
		p := &l.pieces[from.piece]
		for _, to := range t.places {
			if y := to.at[1]; min(p.lo[0], p.lo[1]) <= y && y <= max(p.hi[0], p.hi[1]) || from.piece == to.piece {
				l.tryDirect(&best, from, to, 0)
			}
			if x := to.at[0]; p.x[0] <= x && x <= p.x[1] {
				l.tryDirect(&best, from, to, 1)
			}
		}
	}
	return best
}

// tryDirect improves best by the ways whose straight parts follow an axis.
func (l *layout) tryDirect(best *directWay, from, to place, axis int) {
	a, b := from.at[1-axis], to.at[1-axis]
	lo, hi := min(a, b), max(a, b)
	heading, sideways := towards(axis, from.at[axis], to.at[axis]), towards(1-axis, a, b)

	straight, at := 0.0, from.at[axis]
	step, stepIn := inf, noPiece
	for id := from.piece; ; {
		p := &l.pieces[id]
		// Without a step, the one ray may run along borders, where the way back could take other pieces.
		if cost := p.step(sideways, hi-lo); cost < step || lo == hi {
			step, stepIn = cost, id
		}
		if id == to.piece {
			straight += p.step(heading, math.Abs(to.at[axis]-at))
			break
		}
		w, _ := p.span(heading)
		way, passes := l.passageOver(id, heading, lo, hi)
		if !passes || w.at != to.at[axis] && towards(axis, w.at, to.at[axis]) != heading {
			return
		}
		straight += p.step(heading, math.Abs(w.at-at))
		id, at = way.piece, w.at
	}
	if straight+step < best.cost {
		*best = directWay{straight + step, from, to, stepIn, [2]side{heading, heading.opposite()}}
	}

	// goBeyond tries the steps in the pieces past one of the places.
	goBeyond := func(start place, s side) {
		cost, at := straight, start.at[axis]
		for id := start.piece; !l.pieces[id].dull[s]; {
			p := &l.pieces[id]
			w, _ := p.span(s)
			way, passes := l.passageOver(id, s, lo, hi)
			cost += p.step(s, math.Abs(w.at-at)) + p.step(s.opposite(), math.Abs(w.at-at))
			if !passes || cost+l.leastRate*(hi-lo) >= best.cost {
				return
			}
			id, at = way.piece, w.at
			if total := cost + l.pieces[id].step(sideways, hi-lo); total < best.cost {
				*best = directWay{total, from, to, id, [2]side{s, s}}
			}
		}
	}
	goBeyond(to, heading)
	goBeyond(from, heading.opposite())
}
