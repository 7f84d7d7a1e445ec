package repair

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
)

// tiling draws some of the triangles and rectangles between lattice points, so
// that shared walls and vertices on edges abound.
func tiling(rng *rand.Rand) geom.Domain {
	d := geom.Domain{Obstacles: rng.IntN(2) == 0}
	for range 4 + rng.IntN(12) {
		x, y, side := float64(rng.IntN(6)), float64(rng.IntN(6)), float64(1+rng.IntN(3))
		r := rect(x, y, x+side, y+side)
		if skip := rng.IntN(8); skip < 4 {
			r = slices.Delete(r, skip, skip+1)
		}
		d.Polygons = append(d.Polygons, geom.Polygon{Rings: []geom.Ring{r}})
	}
	return d
}

// solidTopology is topology without the specks that remain where three edges
// nearly cross in one point.
func solidTopology(s *Decomposition) (outer, holes int) {
	for _, r := range s.Outline() {
		switch a := signedArea(r); {
		case geom.BoxOf(r).Extent() < 100*s.Tolerance:
		case a > 0:
			outer++
		default:
			holes++
		}
	}
	return outer, holes
}

func TestContactsSurviveRounding(t *testing.T) {
	seeds := []uint64{1122} // a wall lands on an edge within noise of a contact
	for seed := range uint64(randomMaps) {
		seeds = append(seeds, seed)
	}
	for _, seed := range seeds {
		rng := rand.New(rand.NewPCG(seed, 2))
		d := tiling(rng)
		exact, _ := decompose(t, d, Options{})
		wantOuter, wantHoles := topology(exact)

		angle := 360 * rng.Float64()
		near, far := turned(angle, geom.Point{}), turned(angle, geom.Point{X: 612300.1, Y: 5734100.3})
		for name, move := range map[string]func(geom.Point) geom.Point{
			"decimal": func(p geom.Point) geom.Point { return geom.Point{X: p.X*0.1 + 0.7, Y: p.Y*0.3 - 0.2} },
			"turned":  near,
			"far":     far,
			"eleven decimals": func(p geom.Point) geom.Point {
				p = near(p)
				return geom.Point{X: math.Round(p.X*1e11) / 1e11, Y: math.Round(p.Y*1e11) / 1e11}
			},
			"each copy off by itself": func(p geom.Point) geom.Point {
				return geom.Point{X: p.X + 2e-11*rng.Float64(), Y: p.Y + 2e-11*rng.Float64()}
			},
		} {
			for _, rotate := range []float64{0, angle} {
				s, _ := decompose(t, geom.Domain{Polygons: mapped(d.Polygons, move), Obstacles: d.Obstacles}, Options{Rotate: rotate})
				outer, holes := solidTopology(s)
				require.Equal(t, []int{wantOuter, wantHoles}, []int{outer, holes}, "seed %d, %s, by %v", seed, name, rotate)
			}
		}
	}
}

func TestTurnedGridIsRectilinearAgain(t *testing.T) {
	d := polygon(rect(0, 0, 40, 30), rect(3, 3, 9, 9), rect(9, 9, 12, 30), rect(20, 3, 21, 9))
	want, _ := decompose(t, d, Options{})
	for angle := -400.0; angle < 400; angle += 7.5 {
		s, _ := decompose(t, geom.Domain{Polygons: mapped(d.Polygons, turned(angle, geom.Point{X: 5e5, Y: 6e6}))}, Options{Rotate: angle})
		require.Len(t, s.Trapezoids, len(want.Trapezoids))
		for _, trapezoid := range s.Trapezoids {
			trapezoid.Left.Chord = trapezoid.Right.Chord
			require.Equal(t, trapezoid.Left, trapezoid.Right, "angle %v", angle)
		}
	}
}

func TestGapsWiderThanTheToleranceStayOpen(t *testing.T) {
	for _, shift := range []geom.Point{{}, {X: 3e7, Y: 3e7}} {
		gap := 1.01 * (1e-9*10*math.Sqrt2 + 1e-14*shift.X)
		for name, rings := range map[string][]geom.Ring{
			"wall to wall":     {rect(4, 0, 6, 5), rect(4, 5+gap, 6, 10)},
			"tip to wall":      {rect(4, 0, 6, 5), ringOf(5, 5+gap, 6, 10, 4, 10)},
			"corner to corner": {rect(4, 0, 5, 5), rect(5+gap, 5, 6, 10)},
		} {
			for angle := 0.0; angle < 180; angle += 3 {
				d := polygon(append(rings, rect(0, 0, 10, 10))...)
				slices.Reverse(d.Polygons[0].Rings)
				s, _ := decompose(t, geom.Domain{Polygons: mapped(d.Polygons, turned(angle, shift))}, Options{})
				parts, _ := topology(s)
				require.Equal(t, 1, parts, "%s, angle %v, shift %v", name, angle, shift)
			}
		}
	}
}

func TestWallsThinnerThanTheToleranceStillBlock(t *testing.T) {
	d := polygon(rect(0, 0, 10, 10), rect(5, 0, 5+1e-10, 10))
	for _, opt := range []Options{{}, {Rotate: 30}, {Reach: square(1)}} {
		s, report := decompose(t, d, opt)
		parts, _ := topology(s)
		assert.Equal(t, 2, parts, "%+v", opt)
		assert.Zero(t, report.SkippedRings)
	}
}

// Were nearly equal coordinates made equal far apart, each turn of a long path
// would add to the error.
func TestVerticesThatTouchNothingStay(t *testing.T) {
	rings := []geom.Ring{rect(0, 0, 100, 100)}
	for i := range 40 {
		x, y := float64(2*i+1), 50+1e-10*float64(i)
		rings = append(rings, ringOf(x, 10, x+1, 10, x+0.5, y))
	}
	s, report := decompose(t, polygon(rings...), Options{})
	assert.ElementsMatch(t, slices.Concat(rings...), slices.Concat(s.Outline()...))
	assert.Zero(t, report.Welded)
}

// Here contacts lie where edges cross, and no vertex marks them.
func TestContactsAtCrossingsSurviveRounding(t *testing.T) {
	for seed := range uint64(2 * randomMaps) {
		rng := rand.New(rand.NewPCG(seed, 10))
		d, opt := randomMap(rng, latticePoints(rng))
		exact, err := decomposeAny(d, opt)
		require.NoError(t, err)
		turn := turned(360*rng.Float64(), geom.Point{X: 0.1, Y: 20.7})
		d.Polygons, opt.Within = mapped(d.Polygons, turn), mapped(opt.Within, turn)
		s, err := decomposeAny(d, opt)
		require.NoError(t, err)
		wantParts, wantHoles := topology(exact)
		parts, holes := topology(s)
		require.Equal(t, []int{wantParts, wantHoles}, []int{parts, holes}, "seed %d", seed)
	}
}
