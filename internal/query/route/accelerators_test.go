package route

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/accel"
	"l1sp/internal/geom"
	"l1sp/internal/locate"
	"l1sp/internal/space"
	"l1sp/internal/testkit/mapgen"
)

// ownAccelerators are those of this package.
var ownAccelerators = accel.Of(accel.MoveCache, accel.TautCache, accel.VertexFilter, accel.ObstacleRaster, accel.RayCache, accel.ChordCache)

// busyMaps have enough obstacles for shortcuts, closed hourglasses and rays that many paths share.
func busyMaps(rng *rand.Rand) []geom.Domain {
	// In a turned grid, the vertices of a row are in line but for rounding.
	sin, cos := math.Sincos(0.5)
	turned := func(p geom.Point) geom.Point { return geom.Point{X: cos*p.X - sin*p.Y, Y: sin*p.X + cos*p.Y} }
	return []geom.Domain{
		mapgen.Town(1, 200, 8),
		mapgen.Grid(rng, 60, 60, 0.3).Domain(),
		mapgen.Cave(rng, 120, 120, 2).Domain(),
		mapgen.Lattice(rng, 80, 120, mapgen.Tangles, mapgen.Room),
		mapgen.Transform(mapgen.Grid(rng, 40, 40, 0.25).Domain(), turned),
	}
}

// tracePlanned returns the path of each pair, planned in one batch.
func tracePlanned(t *testing.T, tracer *Tracer, pairs []locate.Pair, style Style) [][]xy {
	tracer.Plan(pairs, style)
	paths := make([][]xy, len(pairs))
	for i := range pairs {
		_, path, ok := tracer.Trace(i)
		require.True(t, ok)
		for _, p := range path {
			paths[i] = append(paths[i], p.xy())
		}
	}
	return paths
}

// randomPairs returns pairs of which half the ends lie on a corner of their trapezoid.
func (f fixture) randomPairs(rng *rand.Rand, n int) (pairs []locate.Pair) {
	ends := f.randomEnds(rng, 2*n)
	for _, end := range ends {
		if at := &end.Places[0]; rng.IntN(2) == 0 {
			wall := f.core.Space.Walls[at.Trap.Outer()]
			at.X, at.Y = wall.X, []int64{wall.Lo, wall.Hi}[rng.IntN(2)]
		}
	}
	for two := range slices.Chunk(ends, 2) {
		pairs = append(pairs, locate.Pair{From: *two[0], To: *two[1]})
	}
	return pairs
}

func TestAcceleratorsChangeNoPath(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	// Not every map has moves of several hourglasses, so the uses are summed.
	uses := map[string]int{"closed hourglasses": 0, "fresh starts": 0}
	for _, d := range busyMaps(rng) {
		plain, fast := newFixtureWithout(t, d, ownAccelerators), newFixture(t, d)
		pairs := plain.randomPairs(rng, 200)
		plainTracer, tracer := plain.tracer(t, plain.atlas()), fast.tracer(t, fast.atlas())
		for _, style := range styles {
			var want [][]xy
			for i := range pairs {
				want = append(want, tracePlanned(t, plainTracer, pairs[i:i+1], style)...)
			}
			// The first rounds come before the cache of taut paths is repaid.
			rounds := map[Style]int{Taut: tautCachePaths/len(pairs) + 4, Axis: 3, FewestBends: 1}[style]
			for range rounds {
				rng.Shuffle(len(pairs), func(i, j int) {
					pairs[i], pairs[j] = pairs[j], pairs[i]
					want[i], want[j] = want[j], want[i]
				})
				require.Equal(t, want, tracePlanned(t, tracer, pairs, style), "style %d", style)
			}
			if style != Taut {
				continue
			}
			for _, h := range tracer.planner.hourglasses {
				if h.listing == closedVertices {
					uses["closed hourglasses"]++
				}
			}
			tracer.planner.tautCache.bytes = mostTautBytes + 1
			require.Equal(t, want, tracePlanned(t, tracer, pairs, style), "after the cache has started afresh")
			if tracer.planner.tautCache.bytes < mostTautBytes {
				uses["fresh starts"]++
			}
		}

		assert.Equal(t, accel.None, plain.core.Accelerators.Ran()&ownAccelerators)
		assert.Equal(t, ownAccelerators, fast.core.Accelerators.Ran()&ownAccelerators)
		assert.Nil(t, plainTracer.planner.moveCache)
		assert.Nil(t, plainTracer.cornerCutter.raster)
		uses["known moves"] += tracer.planner.moveCache.hits
		uses["joined moves"] += tracer.planner.tautCache.hits
		uses["dropped vertices"] += tracer.stringPuller.filter.dropped
		uses["known rays"] += tracer.cornerCutter.rayCache.hits
		uses["known chords"] += tracer.cornerCutter.chordCache.hits
	}
	for kind, count := range uses {
		assert.Positive(t, count, kind)
	}
}

func TestPrepareMakesEveryRegionAndCutLine(t *testing.T) {
	town, _ := mapgen.StreetGrid(6)
	f := newFixture(t, town)
	a := f.tracer(t, f.atlas()).Atlas
	require.Zero(t, a.regions.made())
	require.NoError(t, f.core.Accelerators.Prepare(t.Context()))
	assert.Equal(t, len(f.core.Space.Regions), a.regions.made())
	assert.Equal(t, len(f.core.X), a.cutLines.made())
}

// made counts the values so far.
func (l *lazy[T]) made() (n int) {
	for i := range l.values {
		if l.values[i].Load() != nil {
			n++
		}
	}
	return n
}

func TestTheCacheOfMovesGrowsAndThenStartsAfresh(t *testing.T) {
	for _, hourglassesPerMove := range []int{1, 5} {
		cache, added := newMoveCache(new(shortage)), make([]directedHourglass, hourglassesPerMove)
		moveAt := func(i int32) directedMove { return directedMove{move: move{from: i, to: i + 1, middle: -1}} }
		hourglasses, most := make([]hourglass, 7), 0
		var found []directedHourglass
		for i := range int32(mostKnown) {
			added[0].hourglass = &hourglasses[i%7]
			cache.add(moveAt(i).move, added)
			found, _ = cache.appendKnown(found[:0], moveAt(i))
			require.True(t, slices.Equal(added, found))
			most = max(most, cache.used)
			// The oldest move is still known.
			oldest := i + 1 - int32(cache.used)
			found, _ = cache.appendKnown(found[:0], moveAt(oldest))
			require.True(t, found[0].hourglass == &hourglasses[oldest%7])
		}
		assert.Greater(t, most, mostKnown/3)
		assert.Less(t, most, mostKnown)
		assert.LessOrEqual(t, cap(cache.hourglasses), mostHourglasses)
	}
}

func TestNoRayPassesTheLimitOfTheRaster(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 0))
	for _, d := range append(busyMaps(rng), hall(300, func(i int, _ float64) float64 { return float64(9 * (i % 2)) }, true)) {
		f := newFixture(t, d)
		a := f.tracer(t, f.atlas()).Atlas
		raster, limited := newObstacleRaster(a.space), 0
		const rays = 4000
		for _, pair := range f.randomPairs(rng, rays) {
			at, heading := pair.From.Places[0], space.Side(rng.IntN(2))
			from := position{at.X, at.Y, at.Trap}
			if limit := raster.limit(from, heading); limit != farthest(heading) {
				limited++
				require.True(t, isBefore(from.x, limit, heading))
				r := newRay(from, limit)
				a.shoot([]*ray{&r})
				require.NotEqual(t, limit, r.x)
			}
		}
		assert.Greater(t, limited, rays/3)
	}
}
