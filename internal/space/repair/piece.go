package repair

// A winding counts how often a point is enclosed by each of two sets of
// boundaries: the subject, and the mask that cuts it.
type winding struct{ subject, mask int32 }

func (w winding) plus(v winding) winding  { return winding{w.subject + v.subject, w.mask + v.mask} }
func (w winding) minus(v winding) winding { return winding{w.subject - v.subject, w.mask - v.mask} }

// A piece is the part of a line between two positions, the first before the last.
type piece struct {
	from, to vec     // its ends, rounded down
	cut      *cut    // nil if both ends are on the lattice, as most are
	weight   winding // the winding above it less that below it; never zero
}

// A cut completes a piece that has an end at a crossing off the lattice.
type cut struct {
	line
	from, to *fraction
}

func newPiece(l line, first, last position, weight winding) piece {
	p := piece{from: first.vec, to: last.vec, weight: weight}
	if first.rest != nil || last.rest != nil {
		p.cut = &cut{l, first.rest, last.rest}
	}
	return p
}

// edge returns the piece between two different lattice points that winds the
// subject once round what lies on the left of the way from a to b.
func edge(a, b vec) piece {
	if b.before(a) {
		return piece{from: b, to: a, weight: winding{subject: -1}}
	}
	return piece{from: a, to: b, weight: winding{subject: 1}}
}

func (p piece) isCut() bool { return p.cut != nil }

func (p *piece) line() line {
	if p.cut != nil {
		return p.cut.line
	}
	return line{p.from, p.to.minus(p.from)}
}

func (p *piece) first() position {
	if p.cut != nil {
		return position{p.from, p.cut.from}
	}
	return position{vec: p.from}
}

func (p *piece) last() position {
	if p.cut != nil {
		return position{p.to, p.cut.to}
	}
	return position{vec: p.to}
}
