package repair

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
)

// meetsBox reports whether a ring's edge meets the box: neither an axis nor the
// edge's own line separates them.
func meetsBox(rings []geom.Ring, box geom.Box) bool {
	for _, r := range rings {
		for i, a := range r {
			b := r[(i+1)%len(r)]
			sides := 0
			for _, corner := range box.Ring() {
				sides += int(geom.Orient(a, b, corner))
			}
			if sides > -4 && sides < 4 && !geom.BoxOf([]geom.Point{a, b}).Intersection(box).Empty() {
				return true
			}
		}
	}
	return false
}

func TestClearanceMatchesARectangle(t *testing.T) {
	for seed := range uint64(randomMaps) {
		rng := rand.New(rand.NewPCG(seed, 4))
		point, r := latticePoints(rng), float64(1+rng.IntN(4))/8
		if seed%2 == 0 {
			point, r = func() geom.Point { return randomIn(rng, geom.Box{Max: geom.Point{X: 8, Y: 8}}) }, math.Pow(10, -2*rng.Float64())
		}
		d, opt := randomMap(rng, point)
		opt.Rotate = []float64{0, 0, 45, 17}[rng.IntN(4)]
		plain, err := decomposeAny(d, opt)
		require.NoError(t, err)
		opt.Reach = []geom.Point{square(r), square(r), {X: r, Y: r / 2}, {X: r}, {Y: r}}[seed%5]
		s, err := decomposeAny(d, opt)
		require.NoError(t, err, "seed %d", seed)
		require.NoError(t, checkStructure(s, false), "seed %d", seed)

		if whole := s.WithoutClearance; len(s.Trapezoids) > 0 {
			require.NoError(t, checkStructure(whole, false), "seed %d", seed)
			require.Equal(t, whole.box(), whole.box().Union(s.box()), "seed %d", seed)
			for range 30 {
				p := randomIn(rng, whole.box())
				require.Equal(t, isFree(d, opt, whole.Frame.ToUser(p)), holders(whole, p) == 1, "seed %d", seed)
			}
		}

		// The walls are those of free space, not of the rings, some of which are hidden.
		var walls []geom.Ring
		for _, ring := range plain.Outline() {
			if !plain.Open || geom.BoxOf(ring) != plain.box() {
				walls = append(walls, ring)
			}
		}
		box := plain.Bounds
		if s.Open {
			box = s.box()
			require.Equal(t, box, box.Union(s.Bounds.Grown(1e-3)), "seed %d", seed)
		}
		for range 100 {
			p := randomIn(rng, box)
			fits := isFree(d, opt, plain.Frame.ToUser(p)) && !meetsBox(walls, geom.Box{Min: p, Max: p}.Padded(opt.Reach))
			if len(plain.Trapezoids) > 0 && fits != (holders(s, p) == 1) {
				require.Failf(t, "wrong point", "seed %d: at %v the traveller fits: %v", seed, p, fits)
			}
		}
	}
}

// A gap of exactly twice the clearance is as closed as under a little more.
func TestGapOfTheTravellersWidthCloses(t *testing.T) {
	for seed := range uint64(randomMaps) {
		rng := rand.New(rand.NewPCG(seed, 5))
		d, r, angle := tiling(rng), float64(1+rng.IntN(4))/4, 360*rng.Float64()
		more, err := decomposeAny(d, Options{Reach: square(r + 1e-4)})
		require.NoError(t, err)
		wantParts, wantHoles := topology(more)
		turn := turned(angle, geom.Point{X: 10.1, Y: -3.3})
		decimal := mapped(d.Polygons, func(p geom.Point) geom.Point { return turn(geom.Point{X: p.X * 0.1, Y: p.Y * 0.1}) })
		for i, opt := range []Options{{Reach: square(r)}, {Reach: square(r * 0.1), Rotate: angle}} {
			s, err := decomposeAny(geom.Domain{Polygons: [][]geom.Polygon{d.Polygons, decimal}[i], Obstacles: d.Obstacles}, opt)
			require.NoError(t, err)
			parts, holes := topology(s)
			require.Equal(t, []int{wantParts, wantHoles}, []int{parts, holes}, "seed %d, %+v", seed, opt)
		}
	}
}

func TestClearanceJustBelowHalfAGap(t *testing.T) {
	d := polygon(rect(0, 0, 9, 5), rect(4, 0, 5, 2), rect(4, 3, 5, 5))
	for r, want := range map[float64]int{0.5 - 1e-8: 1, 0.5: 2} {
		s, _ := decompose(t, d, Options{Reach: square(r)})
		parts, _ := topology(s)
		assert.Equal(t, want, parts)
		assert.Equal(t, geom.Box{Min: geom.Point{X: r, Y: r}, Max: geom.Point{X: 9 - r, Y: 5 - r}}, s.Bounds)
	}
}

func TestClearanceFarLargerThanTheObstacles(t *testing.T) {
	s, _ := decompose(t, geom.Domain{Polygons: separate(rect(0, 0, 1, 1), rect(3, 0, 4, 1)), Obstacles: true}, Options{Reach: square(1e6)})
	assert.Len(t, s.Trapezoids, 4)
	assert.Equal(t, geom.Box{Max: geom.Point{X: 4, Y: 1}}.Grown(1e6), s.Bounds)
}
