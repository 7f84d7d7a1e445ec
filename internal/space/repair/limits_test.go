package repair

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"l1sp/internal/geom"
)

func TestRefusals(t *testing.T) {
	room := polygon(rect(0, 0, 10, 10))
	for _, tc := range []struct {
		domain geom.Domain
		opt    Options
		want   string
	}{
		{geom.Domain{}, Options{}, "no free space"},
		{polygon(ringOf(0, 0, 1, 1, 2, 2)), Options{}, "no free space"},
		{polygon(rect(1, 1, 2, 2), rect(0, 0, 3, 3)), Options{}, "boundary comes first"},
		{room, Options{Within: separate(rect(10, 0, 20, 10))}, "inside the --within polygons"},
		{room, Options{Within: separate(rect(30, 0, 40, 10))}, "inside the --within polygons"},
		{geom.Domain{room.Polygons, true}, Options{Within: separate(rect(1, 1, 2, 2))}, "inside the --within polygons"},
		{room, Options{Clearance: 5}, "square 10 across; lower --clearance"},
		{room, Options{Clearance: 1e15}, "lower --clearance"},
		{room, Options{Clearance: -1}, "the clearance is -1"},
		{room, Options{Clearance: math.NaN()}, "the clearance is NaN"},
		{room, Options{Clearance: math.Inf(1)}, "the clearance is +Inf"},
		{room, Options{Rotate: math.Inf(-1)}, "the rotation is -Inf"},
		{polygon(rect(0, 0, 1, 1), rect(0, 0, math.NaN(), 1)), Options{}, "polygon 1, ring 2, point 2: (NaN, 0) is not finite"},
		{room, Options{Within: separate(rect(0, 0, 1, 2e15))}, "--within: polygon 1, ring 1, point 3: (1, 2e+15) is beyond"},
		{polygon(rect(0, 0, 1e-200, 1e-200)), Options{}, "scale it up"},
		{polygon(rect(1e15-1, 0, 1e15, 1)), Options{}, "nearer to the origin"},
		{room, Options{Within: separate(rect(0, 0, 1e15, 1e15))}, "too small to resolve when --within"},
		{geom.Domain{room.Polygons, true}, Options{Clearance: 1e15}, "too small to resolve when --within or --clearance"},
		{polygon(slices.Repeat([]geom.Ring{make(geom.Ring, 1001)}, MaxVertices/1000+1)...), Options{}, "5001000 vertices"},
		{polygon(rect(0, 0, 10, 100)), Options{LonLat: true}, "no longitudes and latitudes"},
		{polygon(rect(20, 59, 22, 61)), Options{LonLat: true}, "off by up to 3.13%"},
		{polygon(rect(-179.9, -17, 179.9, -16.9)), Options{LonLat: true}, "too wide"},
		{polygon(rect(0, 89, 1, 90)), Options{LonLat: true}, "too wide"},
		{geom.Domain{Obstacles: true}, Options{LonLat: true}, "no polygon on which to centre"},
	} {
		_, _, err := Decompose(tc.domain, tc.opt)
		assert.ErrorContains(t, err, tc.want)
	}
}

func TestTooManyCrossings(t *testing.T) {
	var bars []geom.Ring
	for i := 0.0; i*i <= MaxCrossings+3000; i += 2 {
		bars = append(bars, rect(i, -1, i+1, 2000), rect(-1, i, 2000, i+1))
	}
	_, _, err := Decompose(geom.Domain{separate(bars...), true}, Options{})
	assert.ErrorIs(t, err, errCrossings)
}

func TestExtremeScales(t *testing.T) {
	for _, scale := range []float64{1e-99, 1e-9, 1e14} {
		d := polygon(rect(-10, -10, 10, 10), ringOf(-5, -5, 5, 4, 5, -5, -5, 5))
		d.Polygons = mapped(d.Polygons, func(p geom.Point) geom.Point { return geom.Point{p.X * scale, p.Y * scale} })
		s, _ := decompose(t, d, Options{Rotate: 45, Clearance: scale})
		parts, holes := topology(s)
		assert.Equal(t, []int{1, 1}, []int{parts, holes}, "scale %g", scale)
	}
}
