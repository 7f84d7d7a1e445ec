package areas

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/accel"
	"l1sp/internal/build"
	"l1sp/internal/geom"
	"l1sp/internal/index"
	"l1sp/internal/locate"
	"l1sp/internal/overlay/floor"
	"l1sp/internal/query"
	"l1sp/internal/testkit/mapgen"
	"l1sp/internal/testkit/oracle"
)

func hall(areas ...floor.Area) *site {
	return &site{size: pt(40, 30), areas: areas, closed: make([]bool, len(areas))}
}

func (s *site) solver(t *testing.T, opt build.Options) (floor.Floor, floor.Solver) {
	t.Helper()
	file, _ := choice{}.built(t, s.domain(), s.areas, opt)
	return solverOf(t, file, s.closed, accel.None)
}

func costOf(s floor.Solver, from, to geom.Point) float64 {
	out := []float64{0}
	s.Costs([]geom.Pair{{S: from, T: to}}, out)
	return out[0]
}

func TestATautPathBendsOnlyWhereItMust(t *testing.T) {
	s := hall(floor.Area{Polygons: polygonOf(rect(10, 5, 20, 20)), Factor: 3})
	_, solver := s.solver(t, build.Options{})
	path, cost := solver.AppendPath(nil, geom.Pair{S: pt(11, 12), T: pt(2, 13)}, query.Taut)
	assert.Equal(t, 12.0, cost)
	assert.Equal(t, []geom.Point{pt(11, 12), pt(10, 12), pt(2, 13)}, path)
	path, _ = solver.AppendPath(nil, geom.Pair{S: pt(1, 1), T: pt(39, 4)}, query.Taut)
	assert.Equal(t, []geom.Point{pt(1, 1), pt(39, 4)}, path)
}

// With factor 1 and no direction, closed areas are obstacles, for which there is a reference.
func TestClosedAreasAreObstacles(t *testing.T) {
	eachSeed(t, 30, func(t *testing.T, seed uint64, rng *rand.Rand) {
		s := hall()
		d := s.domain()
		// Coordinates on a coarse lattice make contacts and shared walls common.
		corner := func() geom.Point { return pt(float64(5*rng.IntN(9)), float64(5*rng.IntN(7))) }
		for range 2 {
			d.Polygons[0].Rings = append(d.Polygons[0].Rings, geom.Ring{corner(), corner(), corner()})
		}
		rings := slices.Clone(d.Polygons[0].Rings)
		for range 3 {
			door := polygonOf(geom.Ring{corner(), corner(), corner()})
			s.areas, rings = append(s.areas, floor.Area{Polygons: door, Factor: 1}), append(rings, door[0].Rings[0])
		}
		reference := oracle.New(geom.Domain{Polygons: polygonOf(rings...)})
		file, _ := choiceOf(seed).built(t, d, s.areas, build.Options{})
		closed := []bool{true, true, true}
		var points []geom.Point
		for range 6 {
			points = append(points, corner(), pt(40*rng.Float64(), 30*rng.Float64()))
		}
		requireCosts(t, file, closed, points, reference.Distances(points), func(geom.Pair, query.PathStyle, float64, []geom.Point) {})

		f, solver := solverOf(t, file, closed, accel.None)
		for _, p := range points {
			least := inf
			for _, c := range solver.AppendCandidates(nil, p, 100) {
				require.NoError(t, solver.Check(c.At))
				require.InDelta(t, c.Move, p.L1(c.At), 1e-6)
				least = min(least, c.Move)
			}
			require.InDelta(t, reference.Gap(p), least, 1e-6)
		}
		sample, area, err := f.Sample(seed)
		require.NoError(t, err)
		require.InDelta(t, reference.Area(), area, 1e-4)
		drawn := 0
		for p := range sample {
			require.True(t, reference.Free(p))
			if drawn++; drawn == 20 {
				break
			}
		}
	})
}

func TestAPointInAClosedDoorHasACandidateOnEachSide(t *testing.T) {
	s := hall(floor.Area{Polygons: polygonOf(rect(0, 10, 40, 14)), Factor: 1})
	s.closed[0] = true
	_, solver := s.solver(t, build.Options{})
	require.ErrorIs(t, solver.Check(pt(5, 11)), locate.ErrBlocked)
	assert.ElementsMatch(t, []floor.Candidate{{At: pt(5, 10), End: pt(5, 10), Move: 1}, {At: pt(5, 14), End: pt(5, 14), Move: 3, InMain: true}},
		solver.AppendCandidates(nil, pt(5, 11), 3))
	assert.Len(t, solver.AppendCandidates(nil, pt(5, 11), 2), 1)
}

func TestRulesHoldForTheCentreUnderClearance(t *testing.T) {
	s := hall(floor.Area{Polygons: polygonOf(rect(10, 0, 20, 30)), Factor: 3, OneWay: floor.East})
	var opt build.Options
	opt.Reach = pt(1, 1)
	_, solver := s.solver(t, opt)
	assert.Equal(t, 40.0, costOf(solver, pt(5, 1), pt(25, 1)))
	assert.Equal(t, inf, costOf(solver, pt(25, 1), pt(5, 1)))
	assert.Error(t, solver.Check(pt(15, 0.5)))
}

func TestFactorsMultiplyMetresUnderDegrees(t *testing.T) {
	d := geom.Domain{Polygons: polygonOf(rect(24.9, 60.1, 24.91, 60.11))}
	var opt build.Options
	opt.LonLat = true
	cost := func(factor float64) float64 {
		file, warnings := choice{}.built(t, d, []floor.Area{{Polygons: polygonOf(rect(24.9, 60.1, 24.905, 60.11)), Factor: factor}}, opt)
		require.Empty(t, warnings)
		_, s := solverOf(t, file, nil, accel.None)
		return costOf(s, pt(24.9, 60.105), pt(24.91, 60.105))
	}
	assert.InDelta(t, 556, cost(1), 1)
	assert.InDelta(t, 2*cost(1), cost(3), 1e-6)
}

func TestPointsFarOutOnTheOpenPlane(t *testing.T) {
	s := hall(floor.Area{Polygons: polygonOf(rect(0, 0, 40, 2)), Factor: 0.25})
	s.open = true
	_, solver := s.solver(t, build.Options{})
	for pair, want := range map[geom.Pair]float64{
		{S: pt(-1e4, 1), T: pt(1e4, 1)}:    2e4 - 30,
		{S: pt(0, 1e4), T: pt(40, 2e4)}:    1e4 + 40,
		{S: pt(-1e4, -1e4), T: pt(40, 1)}:  2e4 + 10.25,
		{S: pt(1e4, 1e4), T: pt(-1e4, 50)}: 3e4 - 50,
	} {
		for _, style := range allStyles {
			path, cost := solver.AppendPath(nil, pair, style)
			assert.Equal(t, want, cost)
			s.requirePath(t, pair, want, path)
		}
	}
}

func TestSlantedBordersBecomeSteps(t *testing.T) {
	// Two slow areas share the diagonal of the hall, and one has a further corner on it.
	s := hall(
		floor.Area{Polygons: polygonOf(geom.Ring{pt(0, 0), pt(40, 0), pt(40, 30), pt(12, 9)}), Factor: 5, Source: "a.csv:2"},
		floor.Area{Polygons: polygonOf(geom.Ring{pt(0, 0), pt(40, 30), pt(0, 30)}), Factor: 3, Source: "a.csv:3"})
	file, warnings := choice{}.built(t, s.domain(), s.areas, build.Options{})
	require.Len(t, warnings, 1)
	assert.Regexp(t, `^a\.csv:2: .*slanted`, warnings[0])
	var move, cost float64
	_, err := fmt.Sscanf(warnings[0][len("a.csv:2: the area has a slanted border at which a factor or a direction changes, as 1 more area does; small steps replace it, so "):],
		"at worst a border is off by %g, and a cost by %g", &move, &cost)
	require.NoError(t, err)
	assert.Less(t, move, 1.0)

	_, solver := solverOf(t, file, nil, accel.None)
	assert.InDelta(t, 3*70, costOf(solver, pt(0, 0), pt(40, 30)), cost, "no sliver lies between the two")
	for x := 1.3; x < 39; x += 1.7 {
		assert.InDelta(t, 5*0.75*x+3*(30-0.75*x), costOf(solver, pt(x, 0), pt(x, 30)), cost)
	}
}

func TestALaterAreaWithoutRulesLiftsThoseUnderIt(t *testing.T) {
	slow := floor.Area{Polygons: polygonOf(rect(10, 0, 20, 30)), Factor: 3, OneWay: floor.East}
	for name, tc := range map[string]struct {
		door     geom.Ring
		warnings int
	}{
		"slanted only outside": {geom.Ring{pt(5, 10), pt(10, 10), pt(20, 10), pt(20, 14), pt(10, 14)}, 0},
		"slanted inside":       {geom.Ring{pt(5, 10), pt(25, 10), pt(25, 14), pt(5, 18)}, 1},
	} {
		s := hall(slow, floor.Area{Polygons: polygonOf(tc.door), Factor: 1})
		file, warnings := choice{}.built(t, s.domain(), s.areas, build.Options{})
		assert.Len(t, warnings, tc.warnings, name)
		_, solver := solverOf(t, file, nil, accel.None)
		assert.Equal(t, 20.0, costOf(solver, pt(25, 12), pt(5, 12)), name)
	}
}

func TestOneSmallAreaLeavesATownToTheOuterIndex(t *testing.T) {
	town := mapgen.Town(1, 500, 5)
	points := mapgen.Points(rand.New(rand.NewPCG(1, 0)), town, 16)
	box := geom.BoxOf(points)
	areas := []floor.Area{{Polygons: polygonOf(geom.Box{Min: box.Centre(), Max: box.Centre()}.Grown(box.Extent() / 100).Ring()), Factor: 0.1}}
	file, _, _, err := Build(t.Context(), town, areas, build.Options{Engine: "labels"})
	require.NoError(t, err)
	require.True(t, file.Has(outerPrefix+"info"))
	whole, _ := choice{engine: "labels"}.built(t, town, areas, build.Options{})
	_, withOuter := solverOf(t, file, nil, accel.None)
	_, without := solverOf(t, whole, nil, accel.None)
	assert.Less(t, 5*len(withOuter.(*solver).router.graph.points), len(without.(*solver).router.graph.points))
	for _, pair := range pairsOf(points) {
		if want := costOf(without, pair.S, pair.T); !math.IsNaN(want) {
			requireCost(t, want, costOf(withOuter, pair.S, pair.T), pair)
		}
	}
}

func TestBuildRefuses(t *testing.T) {
	square := polygonOf(rect(1, 1, 2, 2))
	for want, areas := range map[string][]floor.Area{
		"10001 areas are more than the limit of 10000": make([]floor.Area, Max+1),
		"a.csv:2: the factor is 1e+40":                 {{Polygons: square, Factor: 1e40, Source: "a.csv:2"}},
		"a.csv:3: there is no direction 9":             {{Polygons: square, Factor: 1, OneWay: 9, Source: "a.csv:3"}},
		"a.csv:4: the area has a point that is not":    {{Polygons: polygonOf(rect(0, 0, math.NaN(), 1)), Factor: 1, Source: "a.csv:4"}},
	} {
		_, _, _, err := Build(t.Context(), hall().domain(), areas, build.Options{})
		assert.ErrorContains(t, err, want)
	}
}

// Whatever the section of the areas holds, the floor is refused or answers.
func TestDamagedAreasCauseNoPanic(t *testing.T) {
	refused, answered := 0, 0
	eachSeed(t, 8, func(t *testing.T, seed uint64, rng *rand.Rand) {
		s := randomSlantedSite(rng)
		file, _ := choiceOf(seed).built(t, s.domain(), s.areas, build.Options{})
		at := slices.IndexFunc(file.Sections, func(s index.Section) bool { return s.Name == areaSection })
		intact, err := file.Sections[at].Blocks[0].Unpacked()
		require.NoError(t, err)
		points := s.freePoints(rng, 3)
		for range 40 {
			data := slices.Clone(intact)
			for range 1 + rng.IntN(2) {
				data[rng.IntN(len(data))] ^= 1 << rng.IntN(8)
			}
			file.Sections[at] = index.Plain(areaSection, data)
			f, err := Open(file, accel.None)
			if err == nil {
				f, err = f.Closing(s.closed)
			}
			var solver floor.Solver
			if err == nil {
				solver, err = f.Solver(floor.Options{})
			}
			if err != nil {
				require.ErrorIs(t, err, index.ErrDamaged)
				refused++
				continue
			}
			answered++
			for i, pair := range pairsOf(points) {
				solver.AppendPath(nil, pair, allStyles[i%2])
			}
			_, _ = solver.Farthest(t.Context(), floor.Sources{Points: []floor.Source{{At: points[0], End: points[0]}}})
		}
	})
	assert.Positive(t, refused)
	assert.Positive(t, answered)
}

// warehouse returns two blocks of so many aisles each, which are one-way in turn.
func warehouse(aisles int) *site {
	s := &site{size: pt(float64(5*aisles+2), 92)}
	for i := range aisles + 1 {
		for _, y := range []float64{4, 48} {
			x := float64(5 * i)
			s.obstacles = append(s.obstacles, rect(x, y, x+2, y+40))
			if i < aisles {
				s.areas = append(s.areas, floor.Area{Polygons: polygonOf(rect(x+2, y, x+5, y+40)), Factor: 1, OneWay: floor.North + floor.Direction(i%2)})
			}
		}
	}
	return s
}

func TestLandmarksChangeNoCost(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	s := hall()
	for range 500 {
		x, y := 38*rng.Float64(), 28*rng.Float64()
		s.areas = append(s.areas, randomRule(rng, polygonOf(rect(x, y, x+1.5*rng.Float64(), y+1.5*rng.Float64()))))
		s.closed = append(s.closed, rng.IntN(4) == 0)
	}
	file, _ := choice{}.built(t, s.domain(), s.areas, build.Options{})
	pairs := pairsOf(s.freePoints(rng, 12))
	var got [2][]float64
	for i, off := range []accel.IDs{accel.None, accel.Of(accel.AreaLandmarks)} {
		f, solver := solverOf(t, file, s.closed, off)
		got[i] = make([]float64, len(pairs))
		solver.Costs(pairs, got[i])
		require.Equal(t, off == accel.None, f.(*view).accelerators.Ran().Has(accel.AreaLandmarks))
	}
	require.Equal(t, got[0], got[1])
}

func BenchmarkWarehouse(b *testing.B) {
	s := warehouse(100)
	file, _ := choice{}.built(b, s.domain(), s.areas, build.Options{})
	f, solver := solverOf(b, file, nil, accel.None)
	require.NoError(b, f.Prepare(b.Context()))
	sample, _, err := f.Sample(1)
	require.NoError(b, err)
	var points []geom.Point
	for p := range sample {
		if points = append(points, p); len(points) == 1<<15 {
			break
		}
	}
	pairs, out := make([]geom.Pair, len(points)/2), make([]float64, len(points)/2)
	for i := range pairs {
		pairs[i] = geom.Pair{S: points[2*i], T: points[2*i+1]}
	}
	for b.Loop() {
		solver.Costs(pairs, out)
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(pairs)), "ns/pair")
}
