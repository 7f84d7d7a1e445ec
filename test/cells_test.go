package test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp"
	"l1sp/internal/build"
	"l1sp/internal/geom"
	"l1sp/internal/space/grid"
	"l1sp/internal/testkit/indexes"
	"l1sp/internal/testkit/mapgen"
	"l1sp/internal/testkit/oracle"
)

// eachCellIndex visits the index of a grid's cells on each engine and method.
func eachCellIndex(t *testing.T, rng *rand.Rand, c mapgen.Cells, visit func(ix *l1sp.Index)) {
	t.Helper()
	grid := &l1sp.Grid{Width: c.W, Height: c.H}
	for _, blocked := range c.Blocked {
		grid.Free = append(grid.Free, !blocked)
	}
	for _, engine := range l1sp.Engines() {
		ix, err := l1sp.Build(t.Context(), l1sp.Map{Grid: grid}, l1sp.BuildOptions{Cells: true, Engine: engine, LabelMemory: 1 << rng.IntN(20), Threads: 1})
		require.NoError(t, err)
		require.True(t, ix.Info().Cells)
		visit(ix)
		if paper, err := ix.With(l1sp.QueryOptions{Method: l1sp.DivideAndConquer}); err == nil {
			visit(paper)
		}
	}
}

func randomCells(rng *rand.Rand) mapgen.Cells {
	if rng.IntN(4) == 0 {
		return mapgen.Cave(rng, 30, 24, 2)
	}
	return mapgen.Grid(rng, 1+rng.IntN(16), 1+rng.IntN(16), 0.5*rng.Float64())
}

func freeCells(c mapgen.Cells) (cells []geom.Point) {
	for i, blocked := range c.Blocked {
		if !blocked {
			cells = append(cells, geom.Point{X: float64(i % c.W), Y: float64(i / c.W)})
		}
	}
	return cells
}

// checkWalk checks that a path lists the cells at which a walk of that many steps turns.
func checkWalk(c mapgen.Cells, pair l1sp.Pair, path []l1sp.Point, steps float64) error {
	if math.IsInf(steps, 1) && len(path) == 0 {
		return nil
	}
	if len(path) < 2 || path[0] != pair.S || path[len(path)-1] != pair.T {
		return fmt.Errorf("%v does not join %v", path, pair)
	}
	at, heading := pair.S, l1sp.Point{}
	for _, turn := range path[1:] {
		next := l1sp.Point{X: min(max(turn.X-at.X, -1), 1), Y: min(max(turn.Y-at.Y, -1), 1)}
		if math.Abs(next.X)+math.Abs(next.Y) != 1 && pair.S != pair.T || next == heading && len(path) > 2 {
			return fmt.Errorf("%v does not turn by a right angle at %v", path, at)
		}
		for heading = next; at != turn; steps-- {
			if at = (l1sp.Point{X: at.X + heading.X, Y: at.Y + heading.Y}); !c.Free(int(at.X), int(at.Y)) {
				return fmt.Errorf("%v enters the blocked cell %v", path, at)
			}
		}
	}
	if steps != 0 {
		return fmt.Errorf("%v is %v steps too long", path, -steps)
	}
	return nil
}

func TestCellsMatchBreadthFirstSearch(t *testing.T) {
	t.Parallel()
	forSeeds(t, 60, func(t *testing.T, rng *rand.Rand) {
		c := randomCells(rng)
		cells := freeCells(c)
		rng.Shuffle(len(cells), func(i, j int) { cells[i], cells[j] = cells[j], cells[i] })
		cells = cells[:min(len(cells), 30)]
		want := oracle.Grid{W: c.W, H: c.H, Free: c.Free}.Moves(cells)
		var points []l1sp.Point
		var pairs []l1sp.Pair
		for _, from := range cells {
			points = append(points, l1sp.Point(from))
			for _, to := range cells {
				pairs = append(pairs, l1sp.Pair{S: l1sp.Point(from), T: l1sp.Point(to)})
			}
		}
		eachCellIndex(t, rng, c, func(ix *l1sp.Index) {
			for i := 0; i < len(pairs); i += 5 {
				for _, style := range []l1sp.PathStyle{l1sp.Taut, l1sp.Axis, l1sp.FewestBends} {
					path, steps, err := ix.Path(pairs[i].S, pairs[i].T, style)
					require.NoError(t, err)
					require.Equal(t, want[i], steps)
					require.NoError(t, checkWalk(c, pairs[i], path, steps), "style %d\n%s", style, c.MovingAI())
				}
			}
			got := make([]float64, len(pairs))
			require.NoError(t, ix.Distances(pairs, got))
			require.NoError(t, compare(cells, got, want, 0), "%s", c.MovingAI())
			rows, err := ix.Matrix(points, points)
			require.NoError(t, err)
			require.NoError(t, compare(cells, slices.Concat(rows...), want, 0), "%s", c.MovingAI())
		})
	})
}

func TestCellsSnapToCells(t *testing.T) {
	t.Parallel()
	forSeeds(t, 20, func(t *testing.T, rng *rand.Rand) {
		c := mapgen.Grid(rng, 2+rng.IntN(8), 2+rng.IntN(8), 0.3+0.4*rng.Float64())
		isFree := func(p geom.Point) bool {
			return p.X == math.Floor(p.X) && p.Y == math.Floor(p.Y) && c.Free(int(p.X), int(p.Y))
		}
		var points []geom.Point
		for range 16 {
			points = append(points, geom.Point{X: float64(rng.IntN(c.W+2) - 1), Y: float64(rng.IntN(c.H+2) - 1)})
		}
		reach := float64(rng.IntN(4))
		want := snapForce{isFree, oracle.Grid{W: c.W, H: c.H, Free: c.Free}.Moves, straightMoves}.table(points, reach)
		eachCellIndex(t, rng, c, func(ix *l1sp.Index) {
			snapping, err := ix.With(l1sp.QueryOptions{Snap: reach})
			require.NoError(t, err)
			var pairs []l1sp.Pair
			for _, pair := range mapgen.AllPairs(points) {
				pairs = append(pairs, l1sp.Pair{S: l1sp.Point(pair.S), T: l1sp.Point(pair.T)})
			}
			got := make([]float64, len(pairs))
			require.NoError(t, snapping.Distances(pairs, got))
			require.NoError(t, compare(points, got, want, 0), "snap %v\n%s", reach, c.MovingAI())
		})
	})
}

func TestCellsAreSampledEvenlyAndAreWholeNumbers(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	c := mapgen.Grid(rng, 7, 5, 0.4)
	cells := freeCells(c)
	eachCellIndex(t, rng, c, func(ix *l1sp.Index) {
		sample, err := ix.Sample(1)
		require.NoError(t, err)
		const each = 1000
		counts, left := map[geom.Point]int{}, each*len(cells)
		for p := range sample {
			counts[geom.Point(p)]++
			if left--; left == 0 {
				break
			}
		}
		require.Len(t, counts, len(cells))
		for _, cell := range cells {
			assert.InEpsilon(t, each, counts[cell], 0.15)
		}

		between := l1sp.Point{X: cells[0].X + 0.5, Y: cells[0].Y}
		assert.ErrorIs(t, ix.Check(between), l1sp.ErrBlocked)
		got := make([]float64, 200)
		require.NoError(t, ix.Distances(slices.Repeat([]l1sp.Pair{{S: between, T: between}}, len(got)), got))
		assert.False(t, slices.ContainsFunc(got, func(d float64) bool { return !math.IsNaN(d) }))
	})
}

// A cut-line off the cells would make a table four times as large, and so often rule it out.
func TestCellsKeepTheCoreOnWholeCells(t *testing.T) {
	forSeeds(t, 20, func(t *testing.T, rng *rand.Rand) {
		c := mapgen.Grid(rng, 20, 20, 0.35)
		bitmap := &grid.Grid{Width: c.W, Height: c.H}
		for _, blocked := range c.Blocked {
			bitmap.Free = append(bitmap.Free, !blocked)
		}
		_, built := indexes.Core(t, c.Domain(), build.Options{Cells: bitmap, Engine: "labels"})
		require.GreaterOrEqual(t, math.Ldexp(1, int(built.CommonShift())), built.Space.Scale)
	})
}
