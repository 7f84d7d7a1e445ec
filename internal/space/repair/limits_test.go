package repair

import (
	"context"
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
		{room, Options{Within: separate(rect(10, 0, 20, 10))}, "inside the polygons to stay within"},
		{room, Options{Within: separate(rect(30, 0, 40, 10))}, "inside the polygons to stay within"},
		{geom.Domain{Polygons: room.Polygons, Obstacles: true}, Options{Within: separate(rect(1, 1, 2, 2))}, "inside the polygons to stay within"},
		{room, Options{Reach: square(5)}, "square 10 across"},
		{room, Options{Reach: square(1e15)}, "no free space is left"},
		{room, Options{Reach: square(-1)}, "out of range: it is -1"},
		{room, Options{Reach: square(math.NaN())}, "out of range: it is NaN"},
		{room, Options{Reach: square(math.Inf(1))}, "out of range: it is +Inf"},
		{room, Options{Reach: geom.Point{X: 1, Y: 5}}, "a rectangle of 2 by 10"},
		{geom.Domain{Polygons: room.Polygons, Blocked: room.Polygons}, Options{}, "outside its blocked polygons"},
		{room, Options{Rotate: math.Inf(-1)}, "not finite: it is -Inf"},
		{polygon(rect(0, 0, 1, 1), rect(0, 0, math.NaN(), 1)), Options{}, "polygon 1, ring 2, point 2: (NaN, 0) is not finite"},
		{room, Options{Within: separate(rect(0, 0, 1, 2e15))}, "to stay within: polygon 1, ring 1, point 3: (1, 2e+15) is beyond"},
		{polygon(rect(0, 0, 1e-200, 1e-200)), Options{}, "scale it up"},
		{polygon(rect(1e15-1, 0, 1e15, 1)), Options{}, "nearer to the origin"},
		{room, Options{Within: separate(rect(0, 0, 1e15, 1e15))}, "too small to resolve when the polygons"},
		{geom.Domain{Polygons: room.Polygons, Obstacles: true}, Options{Reach: square(1e15)}, "too small to resolve when the polygons to stay within or the clearance"},
		{polygon(slices.Repeat([]geom.Ring{make(geom.Ring, 1001)}, MaxVertices/1000+1)...), Options{}, "20001000 vertices"},
		{polygon(rect(0, 0, 10, 100)), Options{LonLat: true}, "no longitudes and latitudes"},
		{polygon(rect(20, 59, 22, 61)), Options{LonLat: true}, "off by up to 3.13%"},
		{polygon(rect(-179.9, -17, 179.9, -16.9)), Options{LonLat: true}, "too wide"},
		{polygon(rect(0, 89, 1, 90)), Options{LonLat: true}, "too wide"},
		{geom.Domain{Obstacles: true}, Options{LonLat: true}, "no polygon on which to centre"},
	} {
		_, _, err := Cut(context.Background(), tc.domain, tc.opt)
		assert.ErrorContains(t, err, tc.want)
	}
}

func TestTooManyCrossings(t *testing.T) {
	// Each of these 600 crosses has four crossings, and as an obstacle is an island.
	var bars []geom.Ring
	for x := 0.0; x < 6000; x += 10 {
		bars = append(bars, rect(x, 1, x+3, 2), rect(x+1, 0, x+2, 3))
	}
	for _, obstacles := range []bool{false, true} {
		for limit, want := range map[int]error{2400: nil, 2399: ErrCrossings, 3: ErrCrossings} {
			j := newJob(t.Context(), geom.Domain{Polygons: separate(bars...), Obstacles: obstacles}, Options{Threads: 3})
			j.maxCrossings = limit
			_, err := j.run()
			assert.ErrorIs(t, err, want)
		}
	}
}

func TestExtremeScales(t *testing.T) {
	for _, scale := range []float64{1e-99, 1e-9, 1e14} {
		d := polygon(rect(-10, -10, 10, 10), ringOf(-5, -5, 5, 4, 5, -5, -5, 5))
		d.Polygons = mapped(d.Polygons, func(p geom.Point) geom.Point { return geom.Point{X: p.X * scale, Y: p.Y * scale} })
		s, _ := decompose(t, d, Options{Rotate: 45, Reach: square(scale)})
		parts, holes := topology(s)
		assert.Equal(t, []int{1, 1}, []int{parts, holes}, "scale %g", scale)
	}
}
