package repair

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
)

// geodesic is the distance in metres on WGS84 by Vincenty's inverse formula.
func geodesic(p, q geom.Point) float64 {
	const a, f = 6378137.0, 1 / 298.257223563
	const b = a * (1 - f)
	sin1, cos1 := math.Sincos(math.Atan((1 - f) * math.Tan(p.Y*math.Pi/180)))
	sin2, cos2 := math.Sincos(math.Atan((1 - f) * math.Tan(q.Y*math.Pi/180)))
	lon := (q.X - p.X) * math.Pi / 180
	var sigma, sinS, cosS, cosA2, cosM float64
	lambda := lon
	for range 20 {
		sinL, cosL := math.Sincos(lambda)
		sinS, cosS = math.Hypot(cos2*sinL, cos1*sin2-sin1*cos2*cosL), sin1*sin2+cos1*cos2*cosL
		sigma = math.Atan2(sinS, cosS)
		sinA := cos1 * cos2 * sinL / sinS
		cosA2 = 1 - sinA*sinA
		cosM = cosS - 2*sin1*sin2/cosA2
		c := f / 16 * cosA2 * (4 + f*(4-3*cosA2))
		lambda = lon + (1-c)*f*sinA*(sigma+c*sinS*(cosM+c*cosS*(2*cosM*cosM-1)))
	}
	u2 := cosA2 * (a*a - b*b) / (b * b)
	k1 := 1 + u2/16384*(4096+u2*(-768+u2*(320-175*u2)))
	k2 := u2 / 1024 * (256 + u2*(-128+u2*(74-47*u2)))
	delta := k2 * sinS * (cosM + k2/4*(cosS*(2*cosM*cosM-1)-k2/6*cosM*(4*sinS*sinS-3)*(4*cosM*cosM-3)))
	return b * k1 * (sigma - delta)
}

func TestProjectionErrorBoundsTheGeodesicError(t *testing.T) {
	require.InDelta(t, 10001965.729, geodesic(geom.Point{0, 0}, geom.Point{0, 90}), 0.01, "the quarter meridian")
	rng := rand.New(rand.NewPCG(0, 6))
	for name, box := range map[string]geom.Box{
		"town":            {geom.Point{24.9, 60.1}, geom.Point{25, 60.2}},
		"south":           {geom.Point{-70.9, -33.8}, geom.Point{-70.3, -33.1}},
		"equator":         {geom.Point{30, -4}, geom.Point{38, 5}},
		"long and narrow": {geom.Point{0, 50}, geom.Point{20, 50.01}},
		"antimeridian":    {geom.Point{179.8, -17}, geom.Point{180.2, -16.7}},
		"far north":       {geom.Point{15, 78.2}, geom.Point{16, 78.3}},
	} {
		s, report := decompose(t, polygon(box.Ring()), Options{LonLat: true, Rotate: 29})
		worst := 0.0
		for i := range 3000 {
			p, q := randomIn(rng, box), randomIn(rng, box)
			if i%3 > 0 {
				p.Y = []float64{box.Min.Y, box.Max.Y}[i%3-1]
				q.Y = p.Y
			}
			u, v := s.Frame.ToMetric(p), s.Frame.ToMetric(q)
			worst = max(worst, math.Abs(math.Hypot(u.X-v.X, u.Y-v.Y)/geodesic(p, q)-1))
		}
		assert.LessOrEqual(t, worst, report.ProjectionError+1e-9, name)
		assert.Greater(t, worst, report.ProjectionError/2, name)
	}
}

func TestLonLatWithClearanceAndWithin(t *testing.T) {
	town := geom.Box{geom.Point{24.9, 60.1}, geom.Point{24.92, 60.11}}
	s, report := decompose(t, polygon(rect(0, 40, 40, 70)), Options{LonLat: true, Clearance: 10, Within: separate(town.Ring())})
	height := geodesic(town.Min, geom.Point{town.Min.X, town.Max.Y})
	assert.InDelta(t, height-20, s.Bounds.Max.Y-s.Bounds.Min.Y, 1e-3)
	assert.Less(t, report.ProjectionError, 2e-4)
}

func TestSincos(t *testing.T) {
	for degrees, want := range map[float64]geom.Point{0: {1, 0}, 90: {0, 1}, 180: {-1, 0}, -90: {0, -1}, 630: {0, -1}, -720: {1, 0}} {
		sin, cos := sincos(degrees)
		assert.Equal(t, want, geom.Point{cos, sin})
	}
	for degrees := -500.0; degrees < 500; degrees += 13 {
		sin, cos := sincos(degrees)
		assert.InDelta(t, math.Sin(degrees*math.Pi/180), sin, 1e-14)
		assert.InDelta(t, math.Cos(degrees*math.Pi/180), cos, 1e-14)
	}
}

func TestLooksLikeDegrees(t *testing.T) {
	for _, tc := range []struct {
		ring geom.Ring
		want bool
	}{
		{rect(24.94, 60.16, 24.96, 60.18), true},
		{rect(-0.1312, 51.5011, 0.0125, 51.5203), true},
		{rect(-124.73246, 24.54421, -66.94989, 49.38436), true},
		{rect(0, 0, 40, 30), false},
		{rect(0, 0, 1.5, 1), false},
		{rect(0.25, 0.5, 40.125, 30.75), false},
		{rect(612300.12345, 5734100.12345, 612301.12345, 5734101.12345), false},
		{nil, false},
	} {
		assert.Equal(t, tc.want, LooksLikeDegrees(polygon(tc.ring)), "%v", tc.ring)
	}
}
