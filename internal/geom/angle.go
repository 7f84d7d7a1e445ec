package geom

import "math"

// The functions of package math give other last bits on processors that fuse a
// multiplication and an addition, and a frame is part of the index file. The
// series here round every product, so they give the same bits everywhere.

const radiansPerDegree = math.Pi / 180

// Sincos returns the sine and cosine of an angle in degrees. It is exact at
// multiples of 90.
func Sincos(degrees float64) (sin, cos float64) {
	degrees = math.Mod(degrees, 360)
	quarters := math.Round(degrees / 90)
	x := float64((degrees - float64(90*quarters)) * radiansPerDegree)
	square := float64(x * x)
	// Taylor's series by Horner's rule. With |x| up to pi/4, the terms past x^19
	// are below 1e-20.
	sin, cos = 1, 1
	for n := 18; n > 2; n -= 2 {
		sin = 1 - float64(sin*square)/float64(n*(n+1))
		cos = 1 - float64(cos*square)/float64(n*(n-1))
	}
	sin = x - float64(x*float64(sin*square))/6
	cos = 1 - float64(float64(cos*square)/2)
	for range int(quarters) & 3 {
		sin, cos = cos, 0-sin // 0-sin is never a negative zero
	}
	return sin, cos
}

// arcsine returns the angle in radians whose sine is s, for s from 0 to 1.
func arcsine(s float64) float64 {
	if s > 0.5 {
		return math.Pi/2 - float64(2*arcsine(math.Sqrt((1-s)/2)))
	}
	// Each term of Taylor's series is less than a quarter of the one before.
	sum := 1.0
	for n := 53; n > 0; n -= 2 {
		sum = 1 + float64(sum*s*s*float64(n*n))/float64((n+1)*(n+2))
	}
	return float64(s * sum)
}
