package repair

import (
	"cmp"
	"math"
	"math/bits"
)

// An int128 is a signed integer in two's complement. Its arithmetic wraps.
type int128 struct {
	hi int64
	lo uint64
}

func widen(v int64) int128 { return int128{v >> 63, uint64(v)} }

func product(a, b int64) int128 {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	return int128{int64(hi) - a>>63&b - b>>63&a, lo}
}

func (a int128) plus(b int128) int128 {
	lo, carry := bits.Add64(a.lo, b.lo, 0)
	return int128{a.hi + b.hi + int64(carry), lo}
}

func (a int128) minus(b int128) int128 {
	lo, borrow := bits.Sub64(a.lo, b.lo, 0)
	return int128{a.hi - b.hi - int64(borrow), lo}
}

func (a int128) negated() int128 { return int128{}.minus(a) }

func (a int128) times(k int64) int128 {
	hi, lo := bits.Mul64(a.lo, uint64(k))
	return int128{int64(hi) + a.hi*k - k>>63&int64(a.lo), lo}
}

func (a int128) sign() int {
	switch {
	case a.hi < 0:
		return -1
	case a == int128{}:
		return 0
	}
	return 1
}

func (a int128) abs() int128 {
	if a.hi < 0 {
		return a.negated()
	}
	return a
}

func (a int128) less(b int128) bool { return a.hi < b.hi || a.hi == b.hi && a.lo < b.lo }

// float is a within two roundings.
func (a int128) float() float64 {
	m := a.abs()
	return math.Copysign(float64(float64(m.hi)*0x1p64)+float64(m.lo), float64(a.hi))
}

// mulDiv returns q and r with k*n = q*d + r and 0 <= r < d, for 0 < d < 2^112
// and |q| < 2^57. The float estimate of q is then off by less than 2^8, so the
// remainder fits 128 bits and is exact although the products wrap.
func mulDiv(k int64, n, d int128) (q int64, r int128) {
	den := d.float()
	q = int64(float64(k) * n.float() / den)
	r = n.times(k).minus(d.times(q))
	fix := int64(r.float() / den)
	q, r = q+fix, r.minus(d.times(fix))
	for r.hi < 0 {
		q, r = q-1, r.plus(d)
	}
	for !r.less(d) {
		q, r = q+1, r.minus(d)
	}
	return q, r
}

// compareProducts compares a*b with c*d, for factors that are not negative.
func compareProducts(a, b, c, d int128) int {
	l, r := product256(a, b), product256(c, d)
	for i := range l {
		if l[i] != r[i] {
			return cmp.Compare(l[i], r[i])
		}
	}
	return 0
}

// product256 multiplies factors that are not negative; the top word is first.
func product256(a, b int128) [4]uint64 {
	w1, w0 := bits.Mul64(a.lo, b.lo)
	w3, w2 := bits.Mul64(uint64(a.hi), uint64(b.hi))
	for _, f := range [2][2]uint64{{a.lo, uint64(b.hi)}, {uint64(a.hi), b.lo}} {
		hi, lo := bits.Mul64(f[0], f[1])
		var carry uint64
		w1, carry = bits.Add64(w1, lo, 0)
		w2, carry = bits.Add64(w2, hi, carry)
		w3 += carry
	}
	return [4]uint64{w3, w2, w1, w0}
}
