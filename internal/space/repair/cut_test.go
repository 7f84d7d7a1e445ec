package repair

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
)

const randomMaps = 400

// decomposeAny is Cut with a map without free space as an empty Decomposition.
func decomposeAny(d geom.Domain, opt Options) (*Decomposition, error) {
	s, _, err := Cut(context.Background(), d, opt)
	if errors.Is(err, ErrNoArea) || errors.Is(err, ErrNoOverlap) || errors.Is(err, ErrNoRoom) || errors.Is(err, ErrAllBlocked) {
		return &Decomposition{Frame: geom.Identity()}, nil
	}
	return s, err
}

// checkPoints compares the trapezoids and the outline with the raw rings.
func checkPoints(rng *rand.Rand, d geom.Domain, opt Options, s *Decomposition, box geom.Box) error {
	if s.Open {
		box = s.box()
	}
	outline := s.Outline()
	for range 100 {
		p := randomIn(rng, box)
		if n, free := holders(s, p), isFree(d, opt, p); n > 1 || (n == 1) != free || outlines(outline, p) != free {
			return fmt.Errorf("%v is in %d trapezoids; free: %v", p, n, free)
		}
	}
	return nil
}

func TestFreePointsMatchTheRawRings(t *testing.T) {
	box := geom.Box{Max: geom.Point{X: 8, Y: 8}}
	for name, points := range map[string]func(*rand.Rand) func() geom.Point{
		"lattice": latticePoints,
		"anywhere": func(rng *rand.Rand) func() geom.Point {
			return func() geom.Point { return randomIn(rng, box) }
		},
		"nearly coincident": func(rng *rand.Rand) func() geom.Point {
			point, jitter := latticePoints(rng), math.Pow(10, -16+9*rng.Float64())
			return func() geom.Point {
				p := point()
				return geom.Point{X: p.X + jitter*float64(rng.IntN(5)-2), Y: p.Y + jitter*rng.NormFloat64()}
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(randomMaps) {
				rng := rand.New(rand.NewPCG(seed, 1))
				point := points(rng)
				d, opt := randomMap(rng, point)
				if seed%3 == 0 {
					d.Blocked = randomPolygons(rng, point)
				}
				if seed%4 == 0 {
					d.Opened = randomPolygons(rng, point)
				}
				// A ring without area keeps the extent from shrinking to the jitter.
				d.Polygons = append(d.Polygons, separate(ringOf(0, 0, 4, 4, 8, 8))...)
				s, err := decomposeAny(d, opt)
				require.NoError(t, err, "seed %d", seed)
				require.NoError(t, checkStructure(s, name != "nearly coincident"), "seed %d", seed)
				require.NoError(t, checkPoints(rng, d, opt, s, box), "seed %d", seed)
				again, _ := decomposeAny(d, opt)
				require.Equal(t, s, again, "seed %d", seed)
			}
		})
	}
}

func TestSmallMaps(t *testing.T) {
	room := rect(0, 0, 10, 10)
	for _, tc := range []struct {
		name                     string
		domain                   geom.Domain
		area                     float64
		trapezoids, parts, holes int
		report                   Report
	}{
		{"closing point", polygon(ringOf(0, 0, 4, 0, 0, 4, 0, 0)), 8, 1, 1, 0, Report{Vertices: 3}},
		{"collinear vertices", polygon(ringOf(0, 0, 1, 1, 2, 2, 4, 4, 4, 2, 4, 0, 3, 0, 3, 0)), 8, 1, 1, 0, Report{Vertices: 8}},
		{"bow-tie", polygon(ringOf(0, 0, 4, 4, 4, 0, 0, 4)), 8, 2, 2, 0, Report{Vertices: 4, Crossings: 1}},
		{"hole", polygon(room, rect(2, 2, 4, 4)), 96, 4, 1, 1, Report{Vertices: 8}},
		{"nested holes", polygon(room, rect(2, 2, 8, 8), rect(4, 4, 6, 6)), 64, 4, 1, 1, Report{Vertices: 12}},
		{"hidden crossings", polygon(room, rect(2, 2, 8, 8), ringOf(3, 3, 7, 7, 7, 3, 3, 7)), 64, 4, 1, 1, Report{Vertices: 12, Crossings: 1}},
		{"holes meet at a corner", polygon(room, rect(0, 0, 5, 5), rect(5, 5, 10, 10)), 50, 2, 2, 0, Report{Vertices: 12}},
		{"hole across the boundary", polygon(room, rect(4, -1, 6, 11)), 80, 2, 2, 0, Report{Vertices: 8, Crossings: 4}},
		{"rooms share a wall", geom.Domain{Polygons: separate(room, rect(10, 0, 20, 10))}, 200, 1, 1, 0, Report{Vertices: 8}},
		{"a tip touches a floor from outside", geom.Domain{Polygons: separate(room, ringOf(5, 0, 5, -2, 7, -2))}, 102, 2, 2, 0, Report{Vertices: 7}},
		{
			"skipped rings", polygon(room, nil, ringOf(1, 1), ringOf(1, 1, 2, 2, 1, 1, 2, 2), ringOf(.1, .7, .2, .8, .4, 1)),
			100, 1, 1, 0, Report{Vertices: 12, SkippedRings: 4, Welded: 1},
		},
		{
			"skipped first ring", geom.Domain{Polygons: []geom.Polygon{{Rings: []geom.Ring{ringOf(0, 0, 9, 9), rect(20, 0, 30, 5)}}, {Rings: []geom.Ring{room}}, {}}},
			100, 1, 1, 0, Report{Vertices: 10, SkippedRings: 1},
		},
	} {
		t.Run(tc.name, func(t *testing.T) {
			s, report := decompose(t, tc.domain, Options{})
			parts, holes := topology(s)
			assert.Equal(t, []int{tc.trapezoids, tc.parts, tc.holes}, []int{len(s.Trapezoids), parts, holes})
			assert.InDelta(t, tc.area, area(s), 1e-12)
			assert.Equal(t, tc.report, report)
			assert.Equal(t, geom.Identity(), s.Frame)
		})
	}
}

func TestValidInputComesBackExactly(t *testing.T) {
	hole := ringOf(0.1, 0.3, 1e-3, 7.7, 900.01, 1.0/3)
	s, _ := decompose(t, polygon(rect(-0.7, -0.7, 1000.1, 1000.1), hole), Options{})
	outline := s.Outline()
	require.Len(t, outline, 2)
	assert.Subset(t, append(outline[0], outline[1]...), hole)
	assert.Equal(t, geom.Box{Min: geom.Point{X: -0.7, Y: -0.7}, Max: geom.Point{X: 1000.1, Y: 1000.1}}, s.Bounds)
	assert.InEpsilon(t, 1e-9*1000.8+1e-14*1000.1, s.Tolerance, 1e-12)
}

func TestOpenPlane(t *testing.T) {
	s, _ := decompose(t, geom.Domain{Polygons: separate(rect(1, 2, 5, 4), ringOf(0, 0, 9, 9)), Obstacles: true}, Options{})
	assert.True(t, s.Open)
	assert.Equal(t, geom.Box{Min: geom.Point{X: 1, Y: 2}, Max: geom.Point{X: 5, Y: 4}}, s.Bounds)
	assert.Equal(t, s.box(), s.box().Union(s.Bounds.Grown(0.5)))

	for _, nothing := range [][]geom.Polygon{nil, separate(ringOf(7, 7)), separate(ringOf(1, 1, 2, 2, 3, 3))} {
		for _, opt := range []Options{{}, {Reach: square(50), Rotate: 10}} {
			s, _ = decompose(t, geom.Domain{Polygons: nothing, Obstacles: true}, opt)
			assert.True(t, s.Open)
			assert.Len(t, s.Trapezoids, 1)
			assert.Positive(t, s.Tolerance)
			assert.Positive(t, s.Bounds.Extent())
		}
	}
}

func TestVanishedPolygons(t *testing.T) {
	floor := rect(0, 0, 10, 10)
	for name, tc := range map[string]struct {
		rings []geom.Ring
		want  int
	}{
		"racks, one against the wall": {[]geom.Ring{rect(2, 2, 3, 8), floor, rect(0, 0, 1, 5)}, 2},
		"a rack that sticks out":      {[]geom.Ring{floor, rect(8, 2, 11, 3)}, 0},
		"a room amid rooms":           {[]geom.Ring{rect(0, 0, 9, 3), rect(0, 6, 9, 9), rect(0, 3, 3, 6), rect(6, 3, 9, 6), rect(3, 3, 6, 6)}, 0},
		"walls over the floor's edge": {[]geom.Ring{floor, rect(-1, -1, 11, 1), rect(-1, 9, 11, 11), rect(-1, 0, 1, 10), rect(9, 0, 11, 10)}, 0},
		"a rack across two rooms":     {[]geom.Ring{floor, rect(10, 0, 20, 10), rect(8, 2, 12, 3), ringOf(1, 1, 2, 2)}, 1},
	} {
		_, report := decompose(t, geom.Domain{Polygons: separate(tc.rings...)}, Options{})
		assert.Equal(t, tc.want, report.Vanished, name)
	}
}

func TestCutStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, _, err := Cut(ctx, polygon(rect(0, 0, 1, 1)), Options{})
	assert.ErrorIs(t, err, context.Canceled)
}

func TestWithin(t *testing.T) {
	opt := Options{Within: separate(rect(2, 2, 6, 6), rect(5, 2, 8, 6))}
	s, _ := decompose(t, polygon(rect(0, 0, 4, 4)), opt)
	assert.Equal(t, geom.Box{Min: geom.Point{X: 2, Y: 2}, Max: geom.Point{X: 4, Y: 4}}, s.Bounds)

	s, _ = decompose(t, geom.Domain{Polygons: separate(rect(0, 0, 4, 4)), Obstacles: true}, opt)
	assert.False(t, s.Open)
	assert.InDelta(t, 20, area(s), 0)
}

// FuzzCut reads three bytes as a point: a lattice position, a nudge of any
// size, and whether a ring or a polygon ends there.
func FuzzCut(f *testing.F) {
	f.Add([]byte("\x00\x00\x00\x77\x00\x00\x70\x00\x00\x07\x00\x00"), uint8(0), 0.0, 0.0)
	f.Add([]byte("\x00\x30\x01\x90\x31\x02\x99\x00\xc0\x11\xa0\x03\x55\x21\x00\x51\x00\xe0"), uint8(1), 0.5, 30.0)
	f.Add([]byte("several rings, \xe0\xe0\xe0 cut to a mask, \xc0\xc0\xc0 in degrees"), uint8(14), 1.0, 90.0)
	f.Fuzz(func(t *testing.T, data []byte, flags uint8, clearance, rotate float64) {
		polygons := []geom.Polygon{{Rings: []geom.Ring{nil}}}
		for data = data[:min(len(data), 300)]; len(data) >= 3; data = data[3:] {
			nudge := math.Ldexp(float64(data[1]%4), -int(data[1]/4))
			p := geom.Point{X: float64(data[0]/16) + nudge*float64(data[2]&1), Y: float64(data[0]%16) - nudge*float64(data[2]&2)}
			last := &polygons[len(polygons)-1]
			last.Rings[len(last.Rings)-1] = append(last.Rings[len(last.Rings)-1], p)
			if data[2] >= 0xe0 {
				polygons = append(polygons, geom.Polygon{Rings: []geom.Ring{nil}})
			} else if data[2] >= 0xc0 {
				last.Rings = append(last.Rings, nil)
			}
		}
		d, opt := geom.Domain{Polygons: polygons, Obstacles: flags&1 != 0}, Options{Reach: square(clearance), Rotate: rotate, LonLat: flags&4 != 0}
		if opt.LonLat {
			d.Polygons = mapped(polygons, func(p geom.Point) geom.Point { return geom.Point{X: 25 + p.X/1e4, Y: 60 + p.Y/1e4} })
		}
		if flags&2 != 0 && len(d.Polygons) > 2 {
			last := len(d.Polygons) - 1
			d.Polygons, d.Blocked = d.Polygons[:last], d.Polygons[last:]
		}
		if flags&8 != 0 {
			d.Polygons, opt.Within = d.Polygons[1:], d.Polygons[:1]
		}
		s, _, err := Cut(context.Background(), d, opt)
		if err != nil {
			require.NotErrorIs(t, err, ErrCrossings)
			return
		}
		require.NoError(t, checkStructure(s, false))
		require.Positive(t, s.Tolerance)
		if clearance == 0 && s.Bounds.Extent() > 0.5 {
			d.Polygons = mapped(d.Polygons, s.Frame.ToMetric)
			d.Blocked = mapped(d.Blocked, s.Frame.ToMetric)
			opt.Within = mapped(opt.Within, s.Frame.ToMetric)
			require.NoError(t, checkPoints(rand.New(rand.NewPCG(1, 2)), d, opt, s, s.Bounds))
		}
	})
}

// BenchmarkCut shows how the time per vertex grows on hard maps.
func BenchmarkCut(b *testing.B) {
	for _, kind := range []struct {
		name string
		ring func(i, n float64) geom.Ring
	}{
		{"town", func(i, n float64) geom.Ring {
			side := math.Floor(math.Sqrt(n))
			x, y := 3*math.Mod(i, side)+math.Sin(i)/2, 3*math.Floor(i/side)+math.Cos(i)/2
			return ringOf(x, y, x+1, y+0.1, x+0.9, y+1.1, x-0.1, y+1)
		}},
		{"spikes", func(i, n float64) geom.Ring { return ringOf(i, 0, i+0.5, 0, i+n, n) }},
		{"nested", func(i, _ float64) geom.Ring { return ringOf(i+1, 0, 0, i+1, -i-1, 0, 0, -i-1) }},
		{"identical", func(_, _ float64) geom.Ring { return ringOf(0, 0, 3.1, 0.2, 1.7, 2.9) }},
		{"staggered", func(i, n float64) geom.Ring { return ringOf(i, i, i+n, i+n, i+n, i+n+1, i, i+1) }},
		{"fan", func(i, n float64) geom.Ring { return ringOf(0, 0, n, i, n, i+0.5) }},
	} {
		for _, n := range []int{1000, 10_000, 100_000} {
			d := geom.Domain{Obstacles: true}
			for i := range n {
				d.Polygons = append(d.Polygons, geom.Polygon{Rings: []geom.Ring{kind.ring(float64(i), float64(n))}})
			}
			b.Run(fmt.Sprintf("%s/%d", kind.name, n), func(b *testing.B) {
				vertices := 0
				for b.Loop() {
					_, report, err := Cut(context.Background(), d, Options{})
					require.NoError(b, err)
					vertices += report.Vertices
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(vertices), "ns/vertex")
			})
		}
	}
}
