package repair

import "cmp"

// A vec is a point of the lattice, with coordinates up to 2^53 in magnitude, or
// the difference of two. A cross product of differences is at most 2^109.
type vec struct{ x, y int64 }

func (v vec) minus(w vec) vec { return vec{v.x - w.x, v.y - w.y} }

// before is the order of the sweep: by x, then by y.
func (v vec) before(w vec) bool { return v.x < w.x || v.x == w.x && v.y < w.y }

func (v vec) compare(w vec) int { return cmp.Or(cmp.Compare(v.x, w.x), cmp.Compare(v.y, w.y)) }

func cross(v, w vec) int128 { return product(v.x, w.y).minus(product(v.y, w.x)) }

// A position is a point with rational coordinates: a lattice point, or the crossing
// of two lines through lattice points. Crossings never define further lines, so
// the size of the numbers is fixed.
type position struct {
	vec            // the coordinates rounded down
	rest *fraction // what that drops; nil on the lattice
}

// A fraction is the point (x/den, y/den) of the unit square.
type fraction struct{ x, y, den int128 }

var noFraction = fraction{den: widen(1)}

func (p position) fraction() *fraction {
	if p.rest == nil {
		return &noFraction
	}
	return p.rest
}

func (p position) compareX(q position) int {
	if p.x != q.x || p.rest == q.rest {
		return cmp.Compare(p.x, q.x)
	}
	f, g := p.fraction(), q.fraction()
	return compareProducts(f.x, g.den, g.x, f.den)
}

// compare orders positions as the sweep meets them.
func (p position) compare(q position) int {
	if c := p.compareX(q); c != 0 {
		return c
	}
	if p.y != q.y || p.rest == q.rest {
		return cmp.Compare(p.y, q.y)
	}
	f, g := p.fraction(), q.fraction()
	return compareProducts(f.y, g.den, g.y, f.den)
}

func (p position) before(q position) bool {
	if p.x != q.x || p.rest == q.rest {
		return p.vec.before(q.vec)
	}
	return p.compare(q) < 0
}

func (p position) same(q position) bool {
	return p.vec == q.vec && (p.rest == q.rest || p.compare(q) == 0)
}

// rounded is the nearest lattice point; halves go up, as in heightAt.
func (p position) rounded() vec {
	v := p.vec
	if f := p.rest; f != nil {
		if !f.x.plus(f.x).less(f.den) {
			v.x++
		}
		if !f.y.plus(f.y).less(f.den) {
			v.y++
		}
	}
	return v
}

// A line runs through a lattice point, to the right or straight up. What lies
// on its left is called above it, as if the map were sheared by a hair; so
// vertical lines are no special case.
type line struct{ through, dir vec }

// offset is the height of v above l, times l.dir.x.
func (l *line) offset(v vec) int128 { return cross(l.dir, v.minus(l.through)) }

// side is 1 if p is above l, -1 if it is below and 0 if it is on l.
func (l *line) side(p position) int {
	c := l.offset(p.vec)
	f := p.rest
	if f == nil {
		return c.sign()
	}
	// The fraction adds dir.x*f.y/den - dir.y*f.x/den, less than 2^55.
	if widen(1 << 55).less(c.abs()) {
		return c.sign()
	}
	qy, ry := mulDiv(l.dir.x, f.y, f.den)
	qx, rx := mulDiv(l.dir.y, f.x, f.den)
	if whole := int64(c.lo) + qy - qx; whole != 0 {
		return cmp.Compare(whole, 0)
	}
	return ry.minus(rx).sign()
}

// meet returns the crossing of l with a less steep line m, which must lie
// within the lattice's range.
func (l *line) meet(m *line) position {
	den := cross(m.dir, l.dir)
	along := m.offset(l.through).negated()
	x, restX := mulDiv(l.dir.x, along, den)
	y, restY := mulDiv(l.dir.y, along, den)
	p := position{vec: vec{l.through.x + x, l.through.y + y}}
	if restX.sign() != 0 || restY.sign() != 0 {
		p.rest = &fraction{restX, restY, den}
	}
	return p
}

// compareBefore orders two lines that are not vertical by their heights just to
// the left of x.
func (l *line) compareBefore(m *line, x int64) int {
	lRise, lRest := mulDiv(l.dir.y, widen(x-l.through.x), widen(l.dir.x))
	mRise, mRest := mulDiv(m.dir.y, widen(x-m.through.x), widen(m.dir.x))
	return cmp.Or(
		cmp.Compare(l.through.y+lRise, m.through.y+mRise),
		compareProducts(lRest, widen(m.dir.x), mRest, widen(l.dir.x)),
		cross(l.dir, m.dir).sign(), // the steeper comes from below
	)
}

// heightAt is the y of l, which is not vertical, at the exact x of p, rounded to
// the lattice. Rounding x first would be far off on a steep line.
func (l *line) heightAt(p position) int64 {
	if l.dir.y == 0 {
		return l.through.y
	}
	twice := product(2*l.dir.y, p.x-l.through.x).plus(widen(l.dir.x))
	if f := p.rest; f != nil {
		part, _ := mulDiv(2*l.dir.y, f.x, f.den)
		twice = twice.plus(widen(part))
	}
	rise, _ := mulDiv(1, twice, widen(2*l.dir.x))
	return l.through.y + rise
}
