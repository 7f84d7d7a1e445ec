package route

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
	"l1sp/internal/locate"
	"l1sp/internal/space"
)

// The string from far below is steeper than any that passes through the walls of its hourglasses.
func TestATautPathFromBeyondTheBoxKeepsItsCorners(t *testing.T) {
	d := geom.Domain{Obstacles: true}
	for _, c := range [][8]float64{
		{7.459, 9.771, 1.094, 9.638, -5.186, 10.684, -5.91, 0.448},
		{78.626, 10.226, 72.326, 10.226, 66.16, 11.518, 65.426, 2.653},
		{6.058, 38.895, 0.94, 37.963, -4.255, 38.226, -3.562, 29.972},
		{31.433, 39.568, 25.179, 38.885, 18.891, 39.019, 19.323, 30.831},
		{57.53, 39.295, 48.691, 39.506, 39.857, 39.849, 39.738, 31.517},
		{80.833, 41.574, 72.785, 40.64, 64.686, 40.444, 65.668, 31.258},
		{11.171, 82.259, 2.434, 82.198, -6.303, 82.228, -5.734, 74.381},
	} {
		ring := geom.Ring{{X: c[0], Y: c[1]}, {X: c[2], Y: c[3]}, {X: c[4], Y: c[5]}, {X: c[6], Y: c[7]}}
		d.Polygons = append(d.Polygons, geom.Polygon{Rings: []geom.Ring{ring}})
	}
	f := newFixture(t, d)
	s := f.core.Space
	farEnd := func(p geom.Point) *locate.Point {
		x, y := (p.X-s.Origin.X)*s.Scale, (p.Y-s.Origin.Y)*s.Scale
		nearX, nearY := min(x, float64(s.Max.X)), max(y, float64(s.Min.Y))
		locator := space.Locator{Space: s}
		return &locate.Point{Places: locator.Near(nil, nearX, nearY, 0), Overhang: geom.Point{X: x - nearX, Y: y - nearY}}
	}
	from, to := farEnd(geom.Point{X: 5, Y: -5853.698}), farEnd(geom.Point{X: 22626.121, Y: 70.457})
	path, ok := f.tracer(t, f.atlas()).traceAlone(from, to, Taut)
	require.True(t, ok)
	// The way passes left of the fifth obstacle, whose lowest corner stands out.
	assert.InDelta(t, 39.738, path[1].X/s.Scale+s.Origin.X, 1e-6)
	assert.InDelta(t, 31.517, path[1].Y/s.Scale+s.Origin.Y, 1e-6)
}
