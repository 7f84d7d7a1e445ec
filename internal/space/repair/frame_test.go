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
	require.InDelta(t, 10001965.729, geodesic(geom.Point{X: 0, Y: 0}, geom.Point{X: 0, Y: 90}), 0.01, "the quarter meridian")
	rng := rand.New(rand.NewPCG(0, 6))
	for name, box := range map[string]geom.Box{
		"town":            {Min: geom.Point{X: 24.9, Y: 60.1}, Max: geom.Point{X: 25, Y: 60.2}},
		"south":           {Min: geom.Point{X: -70.9, Y: -33.8}, Max: geom.Point{X: -70.3, Y: -33.1}},
		"equator":         {Min: geom.Point{X: 30, Y: -4}, Max: geom.Point{X: 38, Y: 5}},
		"long and narrow": {Min: geom.Point{X: 0, Y: 50}, Max: geom.Point{X: 20, Y: 50.01}},
		"antimeridian":    {Min: geom.Point{X: 179.8, Y: -17}, Max: geom.Point{X: 180.2, Y: -16.7}},
		"far north":       {Min: geom.Point{X: 15, Y: 78.2}, Max: geom.Point{X: 16, Y: 78.3}},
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
	town := geom.Box{Min: geom.Point{X: 24.9, Y: 60.1}, Max: geom.Point{X: 24.92, Y: 60.11}}
	s, report := decompose(t, polygon(rect(0, 40, 40, 70)), Options{LonLat: true, Reach: square(10), Within: separate(town.Ring())})
	height := geodesic(town.Min, geom.Point{X: town.Min.X, Y: town.Max.Y})
	assert.InDelta(t, height-20, s.Bounds.Max.Y-s.Bounds.Min.Y, 1e-3)
	assert.Less(t, report.ProjectionError, 2e-4)
}

func TestMapCutAtTheMeridianIsOneMap(t *testing.T) {
	west, east := rect(179.999, -16.8, 180, -16.799), rect(-180, -16.8, -179.999, -16.799)
	uncut := rect(179.999, -16.8, 180.001, -16.799)
	want, _ := decompose(t, polygon(uncut), Options{LonLat: true})
	assert.False(t, want.Frame.CutAt180)
	for name, tc := range map[string]struct{ polygons, within []geom.Polygon }{
		"west first":            {separate(west, east), nil},
		"east first":            {separate(east, west), nil},
		"an uncut mask":         {separate(east, west), separate(uncut)},
		"the globe, a cut mask": {separate(rect(-180, -80, 180, 80)), separate(west, east)},
	} {
		s, _ := decompose(t, geom.Domain{Polygons: tc.polygons}, Options{LonLat: true, Within: tc.within})
		assert.Len(t, s.Trapezoids, 1, name)
		assert.InEpsilon(t, area(want), area(s), 1e-8, name)
		for _, x := range []float64{179.9995, -179.9995, 180.0005, -180.0005} {
			p := s.Frame.ToMetric(geom.Point{X: x, Y: -16.7995})
			assert.Equal(t, 1, holders(s, p), name)
			assert.InDelta(t, math.Remainder(x, 360), s.Frame.ToUser(p).X, 1e-9, name)
		}
	}
	assert.Equal(t, rect(-180, -16.8, -179.999, -16.799), east, "the caller's ring")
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
