package test

import (
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/accel"
	"l1sp/internal/build"
	"l1sp/internal/geom"
	"l1sp/internal/query"
	"l1sp/internal/space/grid"
	"l1sp/internal/testkit/indexes"
	"l1sp/internal/testkit/mapgen"
	"l1sp/internal/testkit/oracle"
)

// pathsInBatches returns the path of each pair, having asked in some order and so many at a time.
func pathsInBatches(t *testing.T, m *query.Index, pairs []geom.Pair, order []int, batch int, style query.PathStyle) [][]geom.Point {
	paths := make([][]geom.Point, len(pairs))
	solver, err := m.Solver(query.Options{})
	if !assert.NoError(t, err) {
		return paths
	}
	for positions := range slices.Chunk(order, batch) {
		var planned []geom.Pair
		for _, i := range positions {
			planned = append(planned, pairs[i])
		}
		solver.PlanPaths(planned, style)
		for k, i := range positions {
			_, paths[i] = solver.PlannedPath(k, nil)
		}
	}
	assert.NoError(t, m.Err())
	return paths
}

// requireOnePath holds the paths of an index with all accelerators off against those of one
// that makes them as it goes, and of one that has them all from the start. Those two run at the
// same time on two solvers each, with the pairs shuffled and repeated.
func requireOnePath(t *testing.T, rng *rand.Rand, d geom.Domain, opt build.Options, points []geom.Point, mustRun accel.IDs) {
	pairs := mapgen.AllPairs(points)
	for _, opt.Engine = range []string{"trees", "labels"} {
		opt.Threads, opt.Budget = 1, int64(1)<<14>>rng.IntN(28)
		file := indexes.Bytes(t, d, opt)
		open := func(off accel.IDs) *query.Index {
			m, err := indexes.OpenWithout(file, off)
			require.NoError(t, err)
			return m
		}
		plain, warming, prepared := open(accel.All), open(accel.None), open(accel.None)
		require.NoError(t, prepared.Prepare(t.Context()))

		for _, style := range []query.PathStyle{query.Taut, query.Axis, query.FewestBends} {
			want := pathsInBatches(t, plain, pairs, rng.Perm(len(pairs)), 1, style)
			var got [4][][]geom.Point
			var group sync.WaitGroup
			for i, m := range [...]*query.Index{warming, warming, prepared, prepared} {
				order, batch := slices.Concat(rng.Perm(len(pairs)), rng.Perm(len(pairs)))[:len(pairs)<<(i%2)], 1+rng.IntN(query.BatchPairs)
				group.Go(func() { got[i] = pathsInBatches(t, m, pairs, order, batch, style) })
			}
			group.Wait()
			for _, paths := range got {
				for i := range pairs {
					if !slices.Equal(want[i], paths[i]) {
						require.Equal(t, want[i], paths[i], "%s in style %d, budget %d\n%s", opt.Engine, style, opt.Budget, mapgen.WKT(d))
					}
				}
			}
		}
		require.Equal(t, accel.None, plain.Accelerators())
		require.Equal(t, mustRun, warming.Accelerators()&mustRun)
	}
}

// axisAccelerators serve every map. Cells have no taut paths.
var axisAccelerators = accel.Of(accel.MoveCache, accel.ObstacleRaster, accel.RayCache, accel.ChordCache)

func TestOnePairHasOnePath(t *testing.T) {
	forScenes(t, slices.Concat(everyFamily, offLattice, scatteredBoxes, crowded), 1, 20, func(t *testing.T, rng *rand.Rand, sc scene) {
		if oracle.New(sc.domain).Empty() {
			return
		}
		if sc.domain.Obstacles {
			sc.points = append(sc.points, mapgen.FarPoints(rng, sc.domain, 4)...)
		}
		if rng.IntN(3) == 0 {
			sc = sc.moved(turn(29)) // so that vertices are in line but for rounding
		}
		requireOnePath(t, rng, sc.domain, build.Options{}, sc.points, axisAccelerators|accel.Of(accel.TautCache))
	})
}

// Most cells lie on a chord, and so in two trapezoids.
func TestOnePairOfCellsHasOnePath(t *testing.T) {
	t.Parallel()
	forSeeds(t, 6, func(t *testing.T, rng *rand.Rand) {
		c := mapgen.Grid(rng, 8+rng.IntN(16), 8+rng.IntN(16), 0.05+0.3*rng.Float64())
		cells := freeCells(c)
		rng.Shuffle(len(cells), func(i, j int) { cells[i], cells[j] = cells[j], cells[i] })
		requireOnePath(t, rng, c.Domain(), cellOptions(c), cells[:20], axisAccelerators|accel.Of(accel.CellBitmap))
	})
}

func cellOptions(c mapgen.Cells) build.Options {
	bitmap := &grid.Grid{Width: c.W, Height: c.H}
	for _, blocked := range c.Blocked {
		bitmap.Free = append(bitmap.Free, !blocked)
	}
	return build.Options{Cells: bitmap, Columns: c.W, Rows: c.H}
}

// The ways left and right of the obstacle at 7 11 tie, and both cells lie on a chord.
func TestARepeatedPairOfCellsKeepsItsPath(t *testing.T) {
	c := mapgen.Cells{W: 9, H: 20, Blocked: make([]bool, 9*20)}
	for _, top := range [][2]int{{1, 1}, {5, 1}, {2, 6}, {6, 6}, {3, 11}, {7, 11}, {4, 16}} {
		column, row := top[0], top[1]
		c.Blocked[row*c.W+column], c.Blocked[(row+1)*c.W+column] = true, true
	}
	m, err := indexes.Open(indexes.Bytes(t, c.Domain(), cellOptions(c)))
	require.NoError(t, err)
	pairs := slices.Repeat([]geom.Pair{{S: geom.Point{X: 7, Y: 5}, T: geom.Point{X: 7, Y: 14}}}, 100)
	order := rand.New(rand.NewPCG(1, 0)).Perm(len(pairs))
	paths := pathsInBatches(t, m, pairs, order, 1, query.Axis)
	require.NotEmpty(t, paths[0])
	require.Equal(t, slices.Repeat(paths[:1], len(pairs)), paths)
	require.True(t, m.Accelerators().Has(accel.CellBitmap))
}
