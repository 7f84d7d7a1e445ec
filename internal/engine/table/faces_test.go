package table_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/accel"
	"l1sp/internal/build"
	"l1sp/internal/engine"
	"l1sp/internal/engine/table"
	"l1sp/internal/geom"
	"l1sp/internal/locate"
	"l1sp/internal/query"
	"l1sp/internal/space"
	"l1sp/internal/space/grid"
	"l1sp/internal/testkit/indexes"
	"l1sp/internal/testkit/mapgen"
)

// The faces must give what the general way gives, to the bit, and must really take the work.
func TestFacesAnswerGridMaps(t *testing.T) {
	for seed := range uint64(12) {
		rng := rand.New(rand.NewPCG(seed, 0))
		cells := randomGrid(rng, seed)
		d := cells.Domain()
		d.Obstacles = seed%3 == 1
		var opt build.Options
		opt.Rotate = float64(seed / 8 * 90)
		coordinate := func() float64 {
			return float64(rng.IntN(cells.W+4)-2) + []float64{0, 0.5, rng.Float64(), 1e-9, -1e-9}[rng.IntN(5)]
		}
		checkFaces(t, seed, d, opt, cells.Centres(), coordinate)
	}
}

func TestFacesAnswerFromCellToCell(t *testing.T) {
	for seed := range uint64(8) {
		rng := rand.New(rand.NewPCG(seed, 1))
		cells := randomGrid(rng, seed)
		g := &grid.Grid{Width: cells.W, Height: cells.H}
		for _, blocked := range cells.Blocked {
			g.Free = append(g.Free, !blocked)
		}
		free := cells.Centres()
		for i := range free {
			free[i] = free[i].Sub(geom.Point{X: 0.5, Y: 0.5})
		}
		coordinate := func() float64 {
			whole := float64(rng.IntN(cells.W+4) - 2)
			if rng.IntN(20) > 0 {
				return whole
			}
			return []float64{whole + 0.5, math.Nextafter(whole, 0.1), math.Inf(1), 1e30}[rng.IntN(4)]
		}
		checkFaces(t, seed, cells.Domain(), build.Options{Cells: g, Columns: g.Width, Rows: g.Height}, free, coordinate)
	}
}

func randomGrid(rng *rand.Rand, seed uint64) mapgen.Cells {
	if seed%2 == 0 {
		return mapgen.Grid(rng, 36, 36, 0.05+0.02*float64(seed))
	}
	return mapgen.Cave(rng, 60, 60, 3)
}

// checkFaces asks for the given points of free cells, and for pairs of random coordinates.
func checkFaces(t *testing.T, seed uint64, d geom.Domain, opt build.Options, free []geom.Point, coordinate func() float64) {
	t.Helper()
	opt.Engine = "trees"
	file, c := indexes.Core(t, d, opt)
	if len(c.G.Y) == 0 {
		return
	}
	located := locate.NewMap(file, c)
	e, err := table.Open(file, c, located.Raster)
	require.NoError(t, err)
	searcher, err := e.FaceSearcher(nil)
	require.NoError(t, err)
	// Small maps get arc flags only here.
	set, cleared := table.FlagAllFaces(e)
	require.Greater(t, cleared, set/4, "seed %d", seed)
	locator := space.Locator{Space: c.Space}
	for _, p := range free {
		at := file.Info.Frame.ToMetric(p).Sub(c.Space.Origin)
		places := locator.Near(nil, at.X*c.Space.Scale, at.Y*c.Space.Scale, 0)
		if len(places) > 0 && len(c.G.Nodes(c.Room(places[0].Trap).Part)) > 0 {
			left := searcher.Distances(located.AppendPositions(nil, []geom.Pair{{S: p, T: p}}), make([]int64, 1), nil)
			require.Empty(t, left, "seed %d: the free cell at %v has no face", seed, p)
		}
	}

	m, err := query.New(file, accel.None)
	require.NoError(t, err)
	require.NoError(t, m.Prepare(t.Context()))
	require.True(t, m.Accelerators().Has(accel.Faces), "seed %d", seed)
	plainIndex, err := query.New(file, accel.Of(accel.Faces))
	require.NoError(t, err)
	plain, err := plainIndex.Solver(query.Options{})
	require.NoError(t, err)
	s, err := m.Solver(query.Options{})
	require.NoError(t, err)
	pairs, got, flagged := make([]geom.Pair, engine.BatchPairs), make([]float64, engine.BatchPairs), make([]float64, engine.BatchPairs)
	for range 200 {
		for i := range pairs {
			pairs[i] = geom.Pair{S: geom.Point{X: coordinate(), Y: coordinate()}, T: geom.Point{X: coordinate(), Y: coordinate()}}
		}
		s.Distances(pairs, got)
		lengths := make([]int64, len(pairs))
		rest := searcher.Distances(located.AppendPositions(nil, pairs), lengths, nil)
		for i, length := range lengths {
			flagged[i] = located.Length(length)
		}
		for _, i := range rest {
			flagged[i] = got[i]
		}
		for i, pair := range pairs {
			want := plain.Distance(pair)
			for _, length := range []float64{got[i], flagged[i]} {
				if length != want && !(math.IsNaN(length) && math.IsNaN(want)) {
					require.Equal(t, want, length, "seed %d, %v", seed, pair)
				}
			}
		}
	}
}

// A table too large for the cache gets arc flags, and each stage gives what the plain way does.
func TestStagesGiveThePlainDistances(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	cells := mapgen.Grid(rng, 56, 56, 0.08)
	file, _ := indexes.Core(t, cells.Domain(), build.Options{Engine: "trees"})
	free := cells.Centres()
	pairs := make([]geom.Pair, 5000)
	for i := range pairs {
		pairs[i] = geom.Pair{S: free[rng.IntN(len(free))], T: free[rng.IntN(len(free))]}
	}
	stages := accel.Of(accel.Table, accel.Faces, accel.ArcFlags)
	var want []float64
	for _, on := range []accel.IDs{accel.None, accel.Of(accel.Table), accel.Of(accel.Table, accel.Faces), stages} {
		m, err := query.New(file, accel.All&^on)
		require.NoError(t, err)
		require.NoError(t, m.Prepare(t.Context()))
		s, err := m.Solver(query.Options{})
		require.NoError(t, err)
		got := make([]float64, len(pairs))
		s.Distances(pairs, got)
		require.Equal(t, on, m.Accelerators()&stages)
		if on == accel.None {
			want = got
		}
		require.Equal(t, want, got, "with %v", on)
	}
}

func TestPrepareFillsTheTable(t *testing.T) {
	cells := mapgen.Grid(rand.New(rand.NewPCG(1, 3)), 20, 20, 0.1)
	file, c := indexes.Core(t, cells.Domain(), build.Options{Engine: "trees"})
	c.Accelerators = accel.NewSet(accel.Of(accel.Faces))
	e, err := table.Open(file, c, c.Space.Raster)
	require.NoError(t, err)
	require.False(t, table.IsFilled(e))
	require.NoError(t, c.Accelerators.Prepare(t.Context()))
	require.True(t, table.IsFilled(e))
}
