package repair

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
)

// scattered returns small untidy polygons, of which some meet and some stand alone.
func scattered(rng *rand.Rand, count int, size int) []geom.Polygon {
	var polygons []geom.Polygon
	for range count {
		corner := geom.Point{X: float64(rng.IntN(size)), Y: float64(rng.IntN(size))}
		point := latticePoints(rng)
		polygons = append(polygons, randomPolygons(rng, func() geom.Point { return corner.Add(point()) })[0])
	}
	return polygons
}

// A map with an opened polygon has no islands, so an empty one shows what a single
// sweep over everything gives.
func TestIslandsChangeNothing(t *testing.T) {
	for seed := range uint64(randomMaps / 2) {
		rng := rand.New(rand.NewPCG(seed, 11))
		turn := turned([]float64{0, 31}[rng.IntN(2)], geom.Point{})
		obstacles := mapped(scattered(rng, 12, 40), turn)
		floor := mapped(separate(ringOf(3, 2, 42, 0, 42, 44, 20, 30, 0, 40)), turn)
		d, opt := geom.Domain{Polygons: obstacles, Obstacles: true}, Options{}
		switch seed % 4 {
		case 1:
			opt.Within = floor
		case 2:
			d = geom.Domain{Polygons: floor, Blocked: obstacles}
		case 3:
			for _, p := range obstacles {
				floor[0].Rings = append(floor[0].Rings, p.Rings[0])
			}
			d = geom.Domain{Polygons: floor}
		}
		got, gotReport := decompose(t, d, opt)
		require.NoError(t, checkPoints(rng, d, opt, got, got.Bounds), "seed %d", seed)
		d.Opened = []geom.Polygon{{}}
		want, wantReport := decompose(t, d, opt)
		// The sweep over everything counts again where a polygon's own boundary crosses itself.
		require.LessOrEqual(t, gotReport.Crossings, wantReport.Crossings, "seed %d", seed)
		gotReport.Crossings = wantReport.Crossings
		require.Equal(t, wantReport, gotReport, "seed %d", seed)
		require.InDelta(t, area(want), area(got), 1e-9, "seed %d", seed)
		require.InDelta(t, 0, want.Bounds.Min.L1(got.Bounds.Min)+want.Bounds.Max.L1(got.Bounds.Max), 1e-12, "seed %d", seed)
		wantParts, wantHoles := topology(want)
		parts, holes := topology(got)
		require.Equal(t, []int{wantParts, wantHoles}, []int{parts, holes}, "seed %d", seed)
	}
}

func TestMeetingBoxesAreJoined(t *testing.T) {
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 12))
		boxes := make([]bounds, 300)
		crowd := seed%2 == 1
		for i := range boxes {
			lo, size := vec{rng.Int64N(400), rng.Int64N(400)}, vec{rng.Int64N(20), rng.Int64N(20)}
			if crowd {
				lo.y, size = rng.Int64N(300)+int64(i%2)*1e5, vec{rng.Int64N(900), 0}
			}
			boxes[i] = bounds{lo, vec{lo.x + size.x, lo.y + size.y}, int32(i)}
		}
		want, got := newPartition(len(boxes)), newPartition(len(boxes))
		joinMeetingBoxes(boxes, got)
		for _, a := range boxes {
			for _, b := range boxes {
				if a.lo.x <= b.hi.x && b.lo.x <= a.hi.x && a.lo.y <= b.hi.y && b.lo.y <= a.hi.y {
					want.join(a.polygon, b.polygon)
				}
			}
		}
		for i := range int32(len(boxes)) {
			require.Equal(t, got.leader(want.leader(i)), got.leader(i), "seed %d", seed)
			require.True(t, crowd || want.leader(i) == got.leader(i), "seed %d", seed)
		}
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	d := geom.Domain{Polygons: scattered(rand.New(rand.NewPCG(1, 13)), 8000, 1400), Obstacles: true}
	var phases []string
	last, finished := 0, true
	progress := func(phase string, done, total int) {
		if finished {
			phases, last = append(phases, phase), 0
		}
		assert.True(t, phase == phases[len(phases)-1] && last <= done && done <= total)
		last, finished = done, done == total
	}
	want, wantReport := decompose(t, d, Options{Threads: 1, Reach: square(0.25)})
	got, gotReport := decompose(t, d, Options{Threads: 5, Reach: square(0.25), Progress: progress})
	require.Greater(t, len(want.WithoutClearance.Trapezoids), piecesPerStrip)
	assert.True(t, assert.ObjectsAreEqual(want, got))
	assert.Equal(t, wantReport, gotReport)
	assert.Len(t, phases, 4)
	assert.True(t, finished)
}
