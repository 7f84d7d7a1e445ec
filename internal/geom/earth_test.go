package geom

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestSincos(t *testing.T) {
	for degrees, want := range map[float64]Point{0: {1, 0}, 90: {0, 1}, 180: {-1, 0}, -90: {0, -1}, 630: {0, -1}, -720: {1, 0}} {
		sin, cos := Sincos(degrees)
		assert.Equal(t, want, Point{cos, sin})
	}
	for degrees := -500.0; degrees < 500; degrees += 0.13 {
		sin, cos := Sincos(degrees)
		radians := math.Remainder(degrees, 360) * math.Pi / 180
		assert.InDelta(t, math.Sin(radians), sin, 1e-15)
		assert.InDelta(t, math.Cos(radians), cos, 1e-15)
	}
}

func TestArcsine(t *testing.T) {
	for i := 0.0; i <= 1024; i++ {
		assert.InDelta(t, math.Asin(i/1024), arcsine(i/1024), 2e-15)
	}
}

func TestCoverage(t *testing.T) {
	town := func(centre Point) *Coverage {
		f := Frame{Origin: centre, Scale: MetresPerDegree(centre.Y), Cos: 1, LonLat: true}
		return NewCoverage(f, Box{}.Grown(2000))
	}
	north, dateLine := town(Point{27, 60}), town(Point{180, -17})
	for _, tc := range []struct {
		coverage *Coverage
		p        Point
		want     Fit
	}{
		{north, Point{27.01, 60.01}, Fits},
		{north, Point{27, 60.3}, Fits}, // a degree of longitude is 0.9% shorter there
		{north, Point{27, 60.36}, TooFar},
		{north, Point{40, 60}, Fits},
		{north, Point{70, 60}, TooFar},
		{north, Point{60, 27}, Swapped},
		{north, Point{27, 91}, OffEarth},
		{north, Point{387, 60}, OffEarth},
		{north, Point{math.NaN(), 60}, OffEarth},
		{dateLine, Point{-179.9, -17}, Fits},
		{dateLine, Point{180.1, -17}, Fits},
		{dateLine, Point{-17, -179.9}, Swapped},
	} {
		assert.Equal(t, tc.want, tc.coverage.Fit(tc.p), "%v", tc.p)
	}
}
