package l1sp_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp"
)

// A cellWorld is a small grid with many parts, answered by brute force.
type cellWorld struct {
	side int
	free []bool
	// steps[a][b] is the distance between two cells, and part names a cell's part by its first cell.
	steps [][]float64
	part  []int
	main  int
}

func newCellWorld(rng *rand.Rand) *cellWorld {
	w := &cellWorld{side: 8}
	for range w.side * w.side {
		w.free = append(w.free, rng.IntN(100) < 55)
	}
	w.free[0] = true
	sizes := map[int]int{}
	for from := range w.free {
		steps := slices.Repeat([]float64{math.Inf(1)}, len(w.free))
		steps[from] = 0
		for queue := []int{from}; len(queue) > 0 && w.free[from]; queue = queue[1:] {
			for next := range w.free {
				if w.free[next] && w.apart(queue[0], next) == 1 && math.IsInf(steps[next], 1) {
					steps[next], queue = steps[queue[0]]+1, append(queue, next)
				}
			}
		}
		w.steps = append(w.steps, steps)
		w.part = append(w.part, slices.IndexFunc(steps, func(d float64) bool { return !math.IsInf(d, 1) }))
		sizes[w.part[from]]++
	}
	w.main = w.part[0]
	for _, part := range w.part {
		if sizes[part] > sizes[w.main] {
			w.main = part
		}
	}
	// The largest part must be the only one of its size.
	for part, size := range sizes {
		if part != w.main && size == sizes[w.main] {
			return newCellWorld(rng)
		}
	}
	return w
}

func (w *cellWorld) point(cell int) l1sp.Point {
	return l1sp.Point{X: float64(cell % w.side), Y: float64(cell / w.side)}
}

func (w *cellWorld) apart(a, b int) float64 {
	p, q := w.point(a), w.point(b)
	return math.Abs(p.X-q.X) + math.Abs(p.Y-q.Y)
}

// options returns the cells to which a cell may move.
func (w *cellWorld) options(cell int, limit float64, opt l1sp.QueryOptions) (to []int) {
	if w.free[cell] {
		return []int{cell}
	}
	for other, free := range w.free {
		if free && limit > 0 && w.apart(cell, other) <= limit && (opt.SnapTo == l1sp.SnapToAny || w.part[other] == w.main) {
			to = append(to, other)
		}
	}
	return to
}

// distance tries all moves of both cells. It also tells whether they had to move farther than to their nearest.
func (w *cellWorld) distance(s, t int, opt l1sp.QueryOptions) (distance float64, passed bool) {
	from, to := w.options(s, opt.Snap, opt), w.options(t, max(opt.Snap, opt.SnapSites), opt)
	if len(from) == 0 || len(to) == 0 {
		return math.NaN(), false
	}
	nearest, leastMove, distance := math.Inf(1), math.Inf(1), math.Inf(1)
	for _, a := range from {
		for _, b := range to {
			move := w.apart(s, a) + w.apart(t, b)
			nearest = min(nearest, move)
			if d := w.steps[a][b]; !math.IsInf(d, 1) && (move < leastMove || move == leastMove && d < distance) {
				leastMove, distance = move, d
			}
		}
	}
	if opt.CountSnap {
		distance += leastMove
	}
	return distance, nearest < leastMove && !math.IsInf(leastMove, 1)
}

func lengthOf(path []l1sp.Point) (length float64) {
	for i := 1; i < len(path); i++ {
		length += math.Abs(path[i].X-path[i-1].X) + math.Abs(path[i].Y-path[i-1].Y)
	}
	return length
}

func same(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }

func TestSnappingOptionsEqualBruteForce(t *testing.T) {
	passOvers := 0
	for seed := range uint64(16) {
		w := newCellWorld(rand.New(rand.NewPCG(seed, 0)))
		grid := &l1sp.Grid{Width: w.side, Height: w.side, Free: w.free}
		built, err := l1sp.Build(t.Context(), l1sp.Map{Grid: grid}, l1sp.BuildOptions{Cells: true, Engine: l1sp.Engines()[seed/8]})
		require.NoError(t, err)
		opt := l1sp.QueryOptions{Snap: 3, SnapTo: l1sp.SnapTarget(seed & 1), CountSnap: seed&2 != 0}
		if seed&4 != 0 {
			opt.Snap, opt.SnapSites = float64(seed/8), 4
		}
		ix, err := built.With(opt)
		require.NoError(t, err)
		passOvers += checkSnapping(t, w, ix, opt)
	}
	assert.Greater(t, passOvers, 1000)
}

// checkSnapping holds pairs, paths, rows, nearest sites and reach against the brute force, and counts the pass-overs.
func checkSnapping(t *testing.T, w *cellWorld, ix *l1sp.Index, opt l1sp.QueryOptions) (passOvers int) {
	var points []l1sp.Point
	for cell := range w.free {
		points = append(points, w.point(cell))
	}
	q, err := ix.Querier()
	require.NoError(t, err)
	targets, err := ix.Targets(points)
	require.NoError(t, err)
	sites, err := ix.Sites(points[40:], 2)
	require.NoError(t, err)
	positions := func() (found []int) {
		for _, p := range q.AppendPassOvers(nil) {
			found = append(found, p.Position)
		}
		return slices.Sorted(slices.Values(found))
	}
	got := make([]float64, len(points))
	for s, source := range points {
		var pairs []l1sp.Pair
		var want []float64
		var passed []int
		var nearest []l1sp.Neighbour
		for target, p := range points {
			d, passes := w.distance(s, target, opt)
			pairs, want = append(pairs, l1sp.Pair{S: source, T: p}), append(want, d)
			if passes {
				passed = append(passed, target)
			}
			if target >= 40 && d < math.Inf(1) {
				nearest = append(nearest, l1sp.Neighbour{Site: target - 40, Distance: d})
			}
		}
		passOvers += len(passed)
		require.NoError(t, q.Distances(pairs, got))
		require.True(t, slices.EqualFunc(want, got, same), "%+v: pairs from %v are %v, not %v", opt, source, got, want)
		// Where parts tie in total, either point may be the one that passes over.
		require.Subset(t, passed, positions())
		require.NoError(t, q.Row(targets, source, got))
		require.True(t, slices.EqualFunc(want, got, same), "%+v: the row of %v is %v, not %v", opt, source, got, want)
		require.Subset(t, passed, positions())
		if w.free[s] {
			require.Equal(t, passed, positions())
		}
		require.NoError(t, q.Paths(pairs, l1sp.Axis, func(i int, path []l1sp.Point, length float64) error {
			require.True(t, same(want[i], length))
			if len(path) > 0 {
				require.Equal(t, length, lengthOf(path), "%v: %v", pairs[i], path)
				require.True(t, !opt.CountSnap || pairs[i] == l1sp.Pair{S: path[0], T: path[len(path)-1]}, "%v: %v", pairs[i], path)
			}
			return nil
		}))
		slices.SortStableFunc(nearest, func(a, b l1sp.Neighbour) int { return int(a.Distance - b.Distance) })
		found, _ := q.Nearest(nil, sites, source)
		require.True(t, slices.Equal(nearest[:min(2, len(nearest))], found), "%+v: nearest to %v are %v of %v", opt, source, found, nearest)

		within := 0.0
		for cell, free := range w.free {
			if d, _ := w.distance(cell, s, opt); free && d <= 3 {
				within++
			}
		}
		zones, err := ix.Reach(t.Context(), points[s:s+1], []float64{3}, l1sp.ReachOptions{})
		require.NoError(t, err)
		require.Equal(t, within, zones[0].Area, "%+v: the reach of %v", opt, source)
	}
	return passOvers
}

func rectangle(x0, y0, x1, y1 float64) l1sp.Polygon {
	return l1sp.Polygon{{{X: x0, Y: y0}, {X: x1, Y: y0}, {X: x1, Y: y1}, {X: x0, Y: y1}}}
}

// A free end saves the way back from one stop, so the tour ends at the deepest, though that is not the farthest.
func TestATourCountsItsMoves(t *testing.T) {
	hall := l1sp.Map{Polygons: []l1sp.Polygon{rectangle(0, 0, 30, 2)}}
	built, err := l1sp.Build(t.Context(), hall, l1sp.BuildOptions{})
	require.NoError(t, err)
	ix, err := built.With(l1sp.QueryOptions{Snap: 20, CountSnap: true})
	require.NoError(t, err)
	stops := []l1sp.Point{{X: 0, Y: 3}, {X: 10, Y: 12}, {X: 12, Y: 3}}
	for end, want := range map[l1sp.TourEnd]float64{l1sp.EndAtFirst: 48, l1sp.EndAtLast: 34, l1sp.EndAnywhere: 27} {
		tour, err := ix.Tour(t.Context(), stops, l1sp.TourOptions{End: end})
		require.NoError(t, err)
		assert.Equal(t, want, tour.Length)
		path, err := ix.TourPath(tour, l1sp.Taut)
		require.NoError(t, err)
		assert.Equal(t, want, lengthOf(path))
		assert.Equal(t, stops[0], path[0])
	}
	zones, err := ix.Reach(t.Context(), stops[2:], []float64{3}, l1sp.ReachOptions{})
	require.NoError(t, err)
	assert.InDelta(t, 4, zones[0].Area, 1e-9)
}

func TestSitesThatTieWithinTheToleranceGoByTheirNumbers(t *testing.T) {
	for _, off := range []string{"", "all"} {
		t.Setenv("L1SP_OFF", off)
		ix, err := l1sp.Build(t.Context(), l1sp.Map{Polygons: []l1sp.Polygon{rectangle(0, 0, 10, 10)}, Blocked: []l1sp.Polygon{rectangle(4, 4, 6, 6)}}, l1sp.BuildOptions{})
		require.NoError(t, err)
		for i := 1.0; i < 40; i++ {
			for _, side := range []float64{-1, 1} {
				for _, y := range []float64{1, 9} {
					sites, err := ix.Sites([]l1sp.Point{{X: 5 + side*i/10, Y: y}, {X: 5 - side*i/10, Y: y}}, 1)
					require.NoError(t, err)
					found, err := sites.Nearest(nil, l1sp.Point{X: 5, Y: 1.3})
					require.NoError(t, err)
					require.Equal(t, 0, found[0].Site, "%v apart, at %v", i/10, y)
				}
			}
		}
	}
}

func TestPathsRefuseANilFunction(t *testing.T) {
	ix := opened(t, saved(t, town(5), l1sp.BuildOptions{}))
	assert.ErrorIs(t, ix.Paths(make([]l1sp.Pair, 1), l1sp.Taut, nil), l1sp.ErrMisuse)
}
