package route

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
	"l1sp/internal/space"
	"l1sp/internal/testkit/mapgen"
)

// busyMaps have enough obstacles for shortcuts, pins and rays that many paths share.
func busyMaps(rng *rand.Rand) []geom.Domain {
	return []geom.Domain{
		mapgen.Town(1, 300, 8),
		mapgen.Grid(rng, 70, 70, 0.3).Domain(),
		mapgen.Cave(rng, 120, 120, 2).Domain(),
		mapgen.Lattice(rng, 80, 120, mapgen.Shape(3), mapgen.Layout(0)),
	}
}

// tracePlanned returns the path of each pair, planned in one batch.
func tracePlanned(t *testing.T, tracer *Tracer, pairs []Pair, style Style) [][]xy {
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

func TestBatchesAndCachesChangeNoPath(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	pinned := 0
	for _, d := range busyMaps(rng) {
		f := newFixture(t, d)
		var pairs []Pair
		for ends := range slices.Chunk(f.randomEnds(rng, 256), 2) {
			pairs = append(pairs, Pair{*ends[0], *ends[1]})
		}
		for _, style := range []Style{Taut, Axis} {
			var want [][]xy
			for i := range pairs {
				want = append(want, tracePlanned(t, f.tracer(t, f.atlas()), pairs[i:i+1], style)...)
			}
			tracer := f.tracer(t, f.atlas())
			for round := range 2*usesToStrand + 2 {
				if round == usesToStrand+1 {
					tracer.planner.strander.made = mostStrandBytes + 1 // so that the cache starts afresh
				}
				require.Equal(t, want, tracePlanned(t, tracer, pairs, style))
			}
			assert.Less(t, tracer.planner.strander.made, mostStrandBytes)
			assert.Equal(t, style == Axis, tracer.cutter.screen != nil)
			for _, l := range tracer.planner.legs {
				if l.detail == pinnedPosts {
					pinned++
				}
			}
		}
	}
	assert.Positive(t, pinned, "no strand had pins")
}

func TestTheCacheOfMovesGrowsAndThenStartsAfresh(t *testing.T) {
	for _, legsPerMove := range []int{1, 5} {
		cache, legs := moveCache{slots: make([]knownMove, fewestKnown)}, make([]leg, legsPerMove)
		spans, most := make([]span, 7), 0
		for i := range int32(mostKnown) {
			m := move{from: i, to: i + 1, middle: -1}
			legs[0].span = &spans[i%7]
			require.True(t, slices.Equal(legs, cache.legsOf(cache.add(m, legs, new(shortage)))))
			most = max(most, cache.used)
			// The oldest move is still known.
			oldest := i + 1 - int32(cache.used)
			require.True(t, cache.legsOf(cache.slot(move{from: oldest, to: oldest + 1, middle: -1}))[0].span == &spans[oldest%7])
		}
		assert.Greater(t, most, mostKnown/3)
		assert.Less(t, most, mostKnown)
		assert.LessOrEqual(t, cap(cache.legs), mostLegs)
	}
}

func TestNoRayPassesTheLimitOfTheScreen(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 0))
	for _, d := range append(busyMaps(rng), hall(300, func(i int, _ float64) float64 { return float64(9 * (i % 2)) }, true)) {
		f := newFixture(t, d)
		a := f.tracer(t, f.atlas()).Atlas
		screen, limited := a.screen(), 0
		const rays = 4000
		for _, end := range f.randomEnds(rng, rays) {
			at, heading := end.Places[0], space.Side(rng.IntN(2))
			// Half of the rays graze a corner.
			if wall := a.space.Walls[at.Trap.Outer()]; rng.IntN(2) == 0 {
				at.X, at.Y = wall.X, []int64{wall.Lo, wall.Hi}[rng.IntN(2)]
			}
			r := ray{at.X, at.Y, at.Trap}
			if limit := screen.limit(r, heading); limit != farthest(heading) {
				limited++
				require.True(t, short(r.x, limit, heading))
				require.False(t, a.shoot(&r, limit))
			}
		}
		assert.Greater(t, limited, rays/3)
	}
}
