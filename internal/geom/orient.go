package geom

import (
	"math"
	"math/big"
)

// A Turn is the side to which a path through three points bends.
type Turn int8

// The turns are the signs of the cross product.
const (
	Right     Turn = -1
	Collinear Turn = 0
	Left      Turn = 1
)

const (
	// orientErrBound bounds the relative error of the float determinant. Each
	// product carries three roundings of 2^-53 and their difference one more.
	orientErrBound = 5.0 / (1 << 53)
	// Between these magnitudes a product and its rounding error neither
	// underflow nor overflow.
	orientTiny, orientHuge = 1e-250, 1e250
)

// Orient reports whether a, b, c turn left, turn right or lie on one line. The
// answer is exact for all finite inputs, and Collinear for any other.
func Orient(a, b, c Point) Turn {
	ux, uy, vx, vy := b.X-a.X, b.Y-a.Y, c.X-a.X, c.Y-a.Y
	l, r := float64(ux*vy), float64(uy*vx)
	size := math.Abs(l) + math.Abs(r)
	if det := l - r; math.Abs(det) > orientErrBound*size+orientTiny {
		return turnOf(det)
	}
	// A float difference is zero only between equal numbers.
	if (ux == 0 || vy == 0) && (uy == 0 || vx == 0) || b == c {
		return Collinear
	}
	// Nearby and whole coordinates subtract exactly. Rounding then keeps the
	// order of the products, and a fused multiply-add gives what it dropped.
	if orientTiny < size && size < orientHuge &&
		subtractsExactly(b.X, a.X) && subtractsExactly(b.Y, a.Y) &&
		subtractsExactly(c.X, a.X) && subtractsExactly(c.Y, a.Y) {
		if l != r {
			return turnOf(l - r)
		}
		return turnOf(math.FMA(ux, vy, -l) - math.FMA(uy, vx, -r))
	}
	return orientExact(a, b, c)
}

func turnOf(det float64) Turn {
	switch {
	case det > 0:
		return Left
	case det < 0:
		return Right
	}
	return Collinear
}

// subtractsExactly reports whether a-b is a float64, by Knuth's two-sum.
func subtractsExactly(a, b float64) bool {
	d := a - b
	bPart := a - d
	return (a-(d+bPart))+(bPart-b) == 0
}

func orientExact(a, b, c Point) Turn {
	if !a.Finite() || !b.Finite() || !c.Finite() {
		return Collinear
	}
	// Differences of float64 values span under 2,100 bits, so nothing rounds.
	const precision = 4224
	diff := func(p, q float64) *big.Float {
		return new(big.Float).SetPrec(precision).Sub(big.NewFloat(p), big.NewFloat(q))
	}
	l, r := diff(b.X, a.X), diff(b.Y, a.Y)
	return Turn(l.Mul(l, diff(c.Y, a.Y)).Cmp(r.Mul(r, diff(c.X, a.X))))
}
