package geom

import "math"

// The functions of package math give other last bits on processors that fuse a
// multiplication and an addition, and a frame is part of the index file. Those here
// round every product, so they give the same bits everywhere.

const radiansPerDegree = math.Pi / 180

// The coefficients of Stephen Moshier's Cephes library for |x| up to pi/4, from the
// highest power of x²: sin x = x + x³ S(x²), and cos x = 1 - x²/2 + x⁴ C(x²).
var (
	sineTerms = []float64{
		1.58962301576546568060e-10, -2.50507477628578072866e-8, 2.75573136213857245213e-6,
		-1.98412698295895385996e-4, 8.33333333332211858878e-3, -1.66666666666666307295e-1,
	}
	cosineTerms = []float64{
		-1.13585365213876817300e-11, 2.08757008419747316778e-9, -2.75573141792967388112e-7,
		2.48015872888517045348e-5, -1.38888888888730564116e-3, 4.16666666666665929218e-2,
	}
)

// Taylor's series, arctan x = x + x³ A(x²). Up to x = 0.01 the rest is below 1e-20.
var arctangentTerms = []float64{1.0 / 9, -1.0 / 7, 1.0 / 5, -1.0 / 3}

func polynomial(terms []float64, x float64) float64 {
	sum := 0.0
	for _, term := range terms {
		sum = float64(sum*x) + term
	}
	return sum
}

// Sincos returns the sine and cosine of an angle in degrees. It is exact at
// multiples of 90.
func Sincos(degrees float64) (sin, cos float64) {
	degrees = math.Mod(degrees, 360)
	quarters := math.Round(degrees / 90)
	x := float64((degrees - float64(90*quarters)) * radiansPerDegree)
	square := float64(x * x)
	sin = x + float64(x*square*polynomial(sineTerms, square))
	cos = 1 - float64(square/2) + float64(square*square*polynomial(cosineTerms, square))
	for range int(quarters) & 3 {
		sin, cos = cos, 0-sin // 0-sin is never a negative zero
	}
	return sin, cos
}

// arcsine returns the angle in radians whose sine is s, for s from 0 to 1.
func arcsine(s float64) float64 {
	if s == 1 {
		return math.Pi / 2
	}
	// Halve the angle until the series serves.
	tan, factor := s/math.Sqrt(1-float64(s*s)), 1.0
	for ; tan > 0.01; factor *= 2 {
		tan /= 1 + math.Sqrt(1+float64(tan*tan))
	}
	square := float64(tan * tan)
	return float64(factor * (tan + float64(tan*square*polynomial(arctangentTerms, square))))
}
