package space

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
	"l1sp/internal/index"
	"l1sp/internal/space/repair"

	"l1sp/internal/testkit/mapgen"
)

func spaceOf(t *testing.T, d geom.Domain) *Space {
	t.Helper()
	cut, _, err := repair.Cut(t.Context(), d, repair.Options{})
	require.NoError(t, err)
	built, _, _ := Divide(cut)
	sections, err := built.Sections(t.Context(), 1, "")
	require.NoError(t, err)
	s, err := Open(index.New(index.Info{Tolerance: cut.Tolerance}, sections), "", nil)
	require.NoError(t, err)
	return s
}

func pointIn(rng *rand.Rand, p *Space, t TrapID) Place {
	left, right := p.Sides(t)
	x := left.X + rng.Int64N(right.X-left.X+1)
	floor, ceiling := Heights(left, right, float64(x))
	return Place{X: x, Y: Round(floor + rng.Float64()*(ceiling-floor)), Trap: t}
}

// A town and one far building: all the town falls in a bucket or two.
func TestCrowdedBucketsAreSearchedBySlabs(t *testing.T) {
	d := mapgen.Town(1, 40, 8)
	d.Polygons = append(d.Polygons, geom.Polygon{Rings: []geom.Ring{mapgen.Rectangle(2e5, 2e5, 2e5+9, 2e5+9)}})
	d.Obstacles = true
	p, rng := spaceOf(t, d), rand.New(rand.NewPCG(1, 0))
	require.Contains(t, p.buckets().words, int32(crowded))
	withBuckets, without := Locator{Space: p, made: p.buckets()}, Locator{Space: p}
	for trap := range TrapID(len(p.Parent)) {
		at := pointIn(rng, p, trap)
		found := withBuckets.Near(nil, float64(at.X), float64(at.Y), 0)
		require.Equal(t, found, without.Near(nil, float64(at.X), float64(at.Y), 0))
		require.True(t, slices.ContainsFunc(found, func(f Place) bool { return p.serves(f, at) }), "trapezoid %d", trap)
	}
}

func TestSnapFindsTheNearestOfAllTrapezoids(t *testing.T) {
	p, rng := spaceOf(t, mapgen.Town(2, 30, 8)), rand.New(rand.NewPCG(2, 0))
	l := Locator{Space: p}
	for range 500 {
		x, y := (1.4*rng.Float64()-0.2)*float64(p.Max.X), (1.4*rng.Float64()-0.2)*float64(p.Max.Y)
		got := l.Near(nil, x, y, math.MaxFloat64)[0]
		l.x, l.y, l.radius, l.shrink = x, y, math.Inf(1), true
		for trap := range TrapID(len(p.Parent)) {
			l.try(trap)
		}
		require.InDelta(t, l.radius, math.Abs(float64(got.X)-x)+math.Abs(float64(got.Y)-y), 4)
	}
}

// Jump pointers and the flood reach the same lengths by different means.
func TestDirectMatchesFloodInDeepRegions(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 0))
	var star geom.Ring
	for i := range 3000 {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / 3000)
		r := 100 + 40*math.Sin(float64(i)/30) + 3*rng.Float64()
		star = append(star, geom.Point{X: r * cos, Y: r * sin})
	}
	p := spaceOf(t, geom.Domain{Polygons: []geom.Polygon{{Rings: []geom.Ring{star, mapgen.Rectangle(-5, -5, 5, 5)}}}})
	require.NoError(t, p.jumpLoader.All())
	require.Greater(t, slices.MaxFunc(p.jumps, func(a, b jump) int { return int(a.depth - b.depth) }).depth, int32(200))
	var flood Flood
	for range 60 {
		from := pointIn(rng, p, TrapID(rng.IntN(len(p.Parent))))
		p.Flood(&flood, from)
		region := p.RegionOf(from.Trap)
		for trap := p.Regions[region].First; trap < p.End(region); trap += 1 + TrapID(rng.IntN(9)) {
			to := pointIn(rng, p, trap)
			require.Equal(t, flood.To(&to), p.Direct(from, to))
		}
	}
}

// Find may leave any point to Near, but what it does find must be Near's only place.
func TestFindAgreesWithNear(t *testing.T) {
	for seed := range uint64(12) {
		rng := rand.New(rand.NewPCG(seed, 0))
		d := mapgen.Town(seed, 60, 8)
		if seed > 1 {
			d = mapgen.Lattice(rng, 30, 12, mapgen.Shape(seed%4), mapgen.Plane)
		}
		p := spaceOf(t, d)
		places := make([]Place, 3000)
		for i := range places {
			places[i] = pointIn(rng, p, TrapID(rng.IntN(len(p.Parent))))
			if left, right := p.Sides(places[i].Trap); i%2 == 0 {
				// These lie about as far from the floor as the tolerance reaches, on either side.
				floor, _ := Heights(left, right, float64(places[i].X))
				places[i].Y = min(max(Round(floor+6*(rng.Float64()-0.3)*p.tolerance), 0), p.Max.Y)
			}
		}
		withBuckets, without := Locator{Space: p}, Locator{Space: p}
		withBuckets.Find(places)
		found := 0
		for _, at := range places {
			if at.Trap >= 0 {
				found++
				require.Equal(t, []Place{at}, without.Near(nil, float64(at.X), float64(at.Y), 0), "seed %d", seed)
			}
		}
		require.Greater(t, found, len(places)/2, "seed %d", seed)
	}
}
