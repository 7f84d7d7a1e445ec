package oracle

import (
	"cmp"
	"math"
	"math/big"

	"l1sp/internal/geom"
)

// A point has rational coordinates.
type point struct {
	geom.Point            // the nearest floats
	x, y       *big.Rat   // the true values
	rounded    bool       // the floats differ from them
	coarse     bool       // multiples of 2^-8 below 2^16: float determinants are exact
	scaled     [3]big.Int // x*w, y*w and w > 0, all integers
}

func rat(v float64) *big.Rat     { return new(big.Rat).SetFloat64(v) }
func add(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) }
func sub(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }
func mul(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }

func newPoint(x, y *big.Rat) *point {
	fx, exactX := x.Float64()
	fy, exactY := y.Float64()
	p := &point{Point: geom.Point{X: fx, Y: fy}, x: x, y: y, rounded: !exactX || !exactY}
	coarse := func(v float64) bool { return math.Abs(v) < 1<<16 && v*256 == math.Trunc(v*256) }
	p.coarse = !p.rounded && coarse(fx) && coarse(fy)
	p.scaled[0].Mul(x.Num(), y.Denom())
	p.scaled[1].Mul(y.Num(), x.Denom())
	p.scaled[2].Mul(x.Denom(), y.Denom())
	return p
}

func exactly(p geom.Point) *point { return newPoint(rat(p.X), rat(p.Y)) }

// along returns a + t(b - a).
func along(a, b *point, t *big.Rat) *point {
	return newPoint(add(a.x, mul(t, sub(b.x, a.x))), add(a.y, mul(t, sub(b.y, a.y))))
}

// Rounding is monotone, so floats that differ order their true values.

func compareX(a, b *point) int {
	if a.X != b.X || a == b || !a.rounded && !b.rounded {
		return cmp.Compare(a.X, b.X)
	}
	return a.x.Cmp(b.x)
}

func compareY(a, b *point) int {
	if a.Y != b.Y || a == b || !a.rounded && !b.rounded {
		return cmp.Compare(a.Y, b.Y)
	}
	return a.y.Cmp(b.y)
}

// compare orders points by x, then y, and so orders any line's points along it.
func compare(a, b *point) int {
	if c := compareX(a, b); c != 0 {
		return c
	}
	return compareY(a, b)
}

// side is 1 if c lies left of the line from a to b, -1 if right, and 0 on it.
func side(a, b, c *point) int {
	det := (b.X-a.X)*(c.Y-a.Y) - (b.Y-a.Y)*(c.X-a.X)
	if a.coarse && b.coarse && c.coarse {
		return cmp.Compare(det, 0)
	}
	if a == b || b == c || a == c {
		return 0
	}
	// With m above every coordinate, each difference is off by at most 4um and
	// the determinant by at most 48um^2, where u = 2^-53: under 1e-14 m^2.
	m := math.Abs(a.X) + math.Abs(a.Y) + math.Abs(b.X) + math.Abs(b.Y) + math.Abs(c.X) + math.Abs(c.Y)
	if math.Abs(det) > 1e-14*m*m {
		return cmp.Compare(det, 0)
	}
	var sum, left, right, term big.Int
	for i := range 3 {
		j, k := (i+1)%3, (i+2)%3
		left.Mul(&b.scaled[j], &c.scaled[k])
		right.Mul(&b.scaled[k], &c.scaled[j])
		sum.Add(&sum, term.Mul(&a.scaled[i], left.Sub(&left, &right)))
	}
	return sum.Sign()
}

// A segment joins two different points.
type segment struct{ a, b *point }

// holds reports whether p lies on s and is neither of its ends.
func (s segment) holds(p *point) bool {
	return !s.apart(segment{p, p}) && compare(s.a, p)*compare(p, s.b) > 0 && side(s.a, s.b, p) == 0
}

// crosses reports whether s and t meet in a single point that is an end of neither.
func (s segment) crosses(t segment) bool {
	return !s.apart(t) && side(s.a, s.b, t.a)*side(s.a, s.b, t.b) < 0 && side(t.a, t.b, s.a)*side(t.a, t.b, s.b) < 0
}

// apart reports whether the bounding boxes are surely disjoint.
func (s segment) apart(t segment) bool {
	below := func(a, b, c, d float64) bool { return a < c && a < d && b < c && b < d }
	return below(s.a.X, s.b.X, t.a.X, t.b.X) || below(t.a.X, t.b.X, s.a.X, s.b.X) ||
		below(s.a.Y, s.b.Y, t.a.Y, t.b.Y) || below(t.a.Y, t.b.Y, s.a.Y, s.b.Y)
}

// crossing returns the point where s crosses t.
func (s segment) crossing(t segment) *point {
	height := func(p *point) *big.Rat {
		return sub(mul(sub(t.b.x, t.a.x), sub(p.y, t.a.y)), mul(sub(t.b.y, t.a.y), sub(p.x, t.a.x)))
	}
	from := height(s.a)
	return along(s.a, s.b, new(big.Rat).Quo(from, sub(from, height(s.b))))
}

// nearest returns the L1 distance from p to s, and the fraction of the way
// from s.a to s.b at which it is reached. The distance is piecewise linear in
// that fraction, so it is least at an end or level with p in x or in y.
func (s segment) nearest(p geom.Point) (distance, at float64) {
	dx, dy := s.b.X-s.a.X, s.b.Y-s.a.Y
	px, py := p.X-s.a.X, p.Y-s.a.Y
	distance = math.Inf(1)
	for _, t := range [...]float64{0, 1, px / dx, py / dy} {
		if d := math.Abs(px-t*dx) + math.Abs(py-t*dy); t >= 0 && t <= 1 && d < distance {
			distance, at = d, t
		}
	}
	return distance, at
}

// L1 returns the length of the segment from p to q.
func L1(p, q geom.Point) float64 { return math.Abs(p.X-q.X) + math.Abs(p.Y-q.Y) }
