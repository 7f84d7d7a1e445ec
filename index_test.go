package l1sp_test

import (
	"bytes"
	"context"
	"io/fs"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp"
	"l1sp/internal/recast"
	"l1sp/internal/testkit/mapgen"
)

func town(buildings int) l1sp.Map {
	d := mapgen.Town(1, buildings, 5)
	m := l1sp.Map{Obstacles: d.Obstacles}
	for _, p := range d.Polygons {
		m.Polygons = append(m.Polygons, recast.Rings[l1sp.Ring](p.Rings))
	}
	return m
}

// saved builds a map's index, and returns the name of its file.
func saved(t *testing.T, m l1sp.Map, opt l1sp.BuildOptions) string {
	t.Helper()
	ix, err := l1sp.Build(t.Context(), m, opt)
	require.NoError(t, err)
	path := filepath.Join(t.TempDir(), "index")
	require.NoError(t, ix.Save(path))
	return path
}

func opened(t *testing.T, path string) *l1sp.Index {
	t.Helper()
	ix, err := l1sp.Open(path)
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, ix.Close()) })
	return ix
}

func samplePoints(t *testing.T, ix *l1sp.Index, n int) (points []l1sp.Point) {
	t.Helper()
	sample, err := ix.Sample(1)
	require.NoError(t, err)
	for p := range sample {
		if points = append(points, p); len(points) == n {
			break
		}
	}
	return points
}

func pairsFrom(source l1sp.Point, targets []l1sp.Point) (pairs []l1sp.Pair) {
	for _, target := range targets {
		pairs = append(pairs, l1sp.Pair{S: source, T: target})
	}
	return pairs
}

// Each goroutine meets an index on which nothing has been unpacked or prepared yet.
func TestGoroutinesShareAnIndex(t *testing.T) {
	for _, opt := range []l1sp.BuildOptions{{Engine: "trees"}, {Engine: "labels"}, {Engine: "labels", LabelMemory: 4000, ClearanceX: 1, ClearanceY: 1}} {
		path := saved(t, town(20), opt)
		alone := opened(t, path)
		points := samplePoints(t, alone, 80)
		want, err := alone.Matrix(points[:8], points)
		require.NoError(t, err)

		shared, err := opened(t, path).With(l1sp.QueryOptions{Snap: 5, Stats: true})
		require.NoError(t, err)
		targets := sync.OnceValues(func() (*l1sp.Targets, error) { return shared.Targets(points) })
		sites := sync.OnceValues(func() (*l1sp.Sites, error) { return shared.Sites(points, 1) })
		var group sync.WaitGroup
		for i, row := range want {
			group.Go(func() {
				got := make([]float64, len(points))
				assert.NoError(t, shared.Distances(pairsFrom(points[i], points), got))
				assert.Equal(t, row, got)
				for k, target := range points[:20] {
					_, length, err := shared.Path(points[i], target, l1sp.PathStyle(k%3))
					assert.NoError(t, err)
					assert.Equal(t, row[k], length)
				}
				columns, err := targets()
				assert.NoError(t, err)
				assert.NoError(t, columns.Row(points[i], got))
				assert.Equal(t, row, got)
				among, err := sites()
				assert.NoError(t, err)
				nearest, err := among.Nearest(nil, points[i])
				assert.NoError(t, err)
				assert.Equal(t, []l1sp.Neighbour{{Site: i}}, nearest)
			})
		}
		group.Wait()
		assert.Positive(t, shared.Stats().Probes)
	}
}

func TestBuildEndsWithItsContext(t *testing.T) {
	for _, engine := range l1sp.Engines() {
		// The build is cancelled at the start of each of its phases in turn.
		for cancelAt, phases := 1, 1; cancelAt <= phases; cancelAt++ {
			ctx, cancel := context.WithCancel(t.Context())
			seen := map[string]bool{}
			progress := func(phase string, _, _ int) {
				if seen[phase] = true; len(seen) == cancelAt {
					cancel()
				}
			}
			_, err := l1sp.Build(ctx, town(20), l1sp.BuildOptions{Engine: engine, Progress: progress})
			if len(seen) >= cancelAt {
				require.ErrorIs(t, err, context.Canceled)
				require.LessOrEqual(t, len(seen), cancelAt+1, "%s went on after phase %d", engine, cancelAt)
				phases++
			} else {
				require.NoError(t, err)
				require.Greater(t, cancelAt, 3)
			}
			cancel()
		}
	}
}

// errorOf returns the last result of a call.
func errorOf[T any](_ T, err error) error { return err }

// askEverything returns the error of each kind of call.
func askEverything(ix *l1sp.Index, path string) []error {
	p := l1sp.Point{X: 1, Y: 1}
	points := []l1sp.Point{p, p}
	_, _, pathErr := ix.Path(p, p, l1sp.Taut)
	return []error{
		pathErr, ix.Save(path), ix.Check(p), ix.Distances([]l1sp.Pair{{}}, []float64{0}),
		errorOf(ix.WriteTo(new(bytes.Buffer))), errorOf(ix.Distance(p, p)), errorOf(ix.Snap(p, p)),
		errorOf(ix.With(l1sp.QueryOptions{})), errorOf(ix.Matrix(points, points)), errorOf(ix.Targets(points)),
		errorOf(ix.Sites(points, 1)), errorOf(ix.Sample(1)), errorOf(ix.Facts()),
	}
}

func TestMisuseIsAnError(t *testing.T) {
	path := filepath.Join(t.TempDir(), "never")
	for _, ix := range []*l1sp.Index{nil, {}} {
		for i, err := range append(askEverything(ix, path), ix.Close()) {
			assert.ErrorIs(t, err, l1sp.ErrMisuse, "call %d", i)
		}
		assert.Zero(t, ix.Info())
		assert.Zero(t, ix.Stats())
	}

	ix, p := buildRoom(), l1sp.Point{X: 1, Y: 1}
	targets, err := ix.Targets([]l1sp.Point{p})
	require.NoError(t, err)
	_, _, styleErr := ix.Path(p, p, 99)
	build := func(opt l1sp.BuildOptions) error { return errorOf(l1sp.Build(t.Context(), room, opt)) }
	var noContext context.Context
	for i, err := range []error{
		styleErr, ix.Distances(make([]l1sp.Pair, 2), make([]float64, 1)), targets.Row(p, nil),
		new(l1sp.Targets).Row(p, nil), errorOf(new(l1sp.Sites).Nearest(nil, p)), errorOf(ix.Sites(nil, 0)),
		errorOf(ix.With(l1sp.QueryOptions{Snap: math.NaN()})), errorOf(ix.With(l1sp.QueryOptions{Method: 9})),
		errorOf(ix.WriteTo(nil)), errorOf(l1sp.Read(nil)), errorOf(l1sp.Build(noContext, room, l1sp.BuildOptions{})),
		build(l1sp.BuildOptions{Engine: "table"}), build(l1sp.BuildOptions{Threads: -1}), build(l1sp.BuildOptions{LabelMemory: -1}),
		build(l1sp.BuildOptions{ClearanceX: -1}), build(l1sp.BuildOptions{Rotate: math.Inf(1)}), build(l1sp.BuildOptions{Cells: true}),
	} {
		assert.ErrorIs(t, err, l1sp.ErrMisuse, "call %d", i)
	}

	view, err := ix.With(l1sp.QueryOptions{Snap: 1})
	require.NoError(t, err)
	require.NoError(t, ix.Close())
	require.NoError(t, ix.Close())
	for i, err := range append(askEverything(view, path), targets.Row(p, []float64{0})) {
		assert.ErrorIs(t, err, l1sp.ErrClosed, "call %d", i)
	}
	assert.NoFileExists(t, path)
}

func TestNoPointsAndNoNumbersAreNoFault(t *testing.T) {
	for _, engine := range l1sp.Engines() {
		ix, p := opened(t, saved(t, room, l1sp.BuildOptions{Engine: engine})), l1sp.Point{X: 1, Y: 1}
		require.NoError(t, ix.Distances(nil, nil))
		rows, err := ix.Matrix([]l1sp.Point{p}, nil)
		require.NoError(t, err)
		assert.Equal(t, [][]float64{{}}, rows)
		sites, err := ix.Sites(nil, 3)
		require.NoError(t, err)
		found, err := sites.Nearest(nil, p)
		require.NoError(t, err)
		assert.Empty(t, found)
		for _, v := range []float64{math.NaN(), math.Inf(1), -1e308} {
			assert.ErrorIs(t, errorOf(ix.Distance(p, l1sp.Point{X: v})), l1sp.ErrBlocked)
		}
	}
}

func TestErrorsHaveKindsAndNameNoFlags(t *testing.T) {
	build := func(m l1sp.Map, opt l1sp.BuildOptions) error { return errorOf(l1sp.Build(t.Context(), m, opt)) }
	labels := opened(t, saved(t, room, l1sp.BuildOptions{Engine: "labels"}))
	block := l1sp.Map{Obstacles: true, Polygons: []l1sp.Polygon{{{{X: 25, Y: 60}, {X: 25.001, Y: 60}, {X: 25, Y: 60.001}}}}}
	degrees := opened(t, saved(t, block, l1sp.BuildOptions{LonLat: true}))
	for _, tc := range []struct{ err, kind error }{
		{build(room, l1sp.BuildOptions{MaxMemory: 10}), l1sp.ErrMemory},
		{errorOf(labels.With(l1sp.QueryOptions{Method: l1sp.DivideAndConquer})), l1sp.ErrNeedsTrees},
		{errorOf(l1sp.Read(strings.NewReader("no index"))), l1sp.ErrDamaged},
		{errorOf(l1sp.Open(filepath.Join(t.TempDir(), "missing"))), fs.ErrNotExist},
		{degrees.Check(l1sp.Point{X: 60, Y: 25}), l1sp.ErrOffMap},
		{degrees.Check(l1sp.Point{X: 25, Y: 95}), l1sp.ErrOffMap},
		{degrees.Check(l1sp.Point{X: 25.0001, Y: 60.0001}), l1sp.ErrBlocked},
		{build(l1sp.Map{}, l1sp.BuildOptions{}), nil},
		{build(room, l1sp.BuildOptions{ClearanceX: 20}), nil},
		{build(town(3), l1sp.BuildOptions{LonLat: true}), nil},
		{build(l1sp.Map{Polygons: room.Polygons, Within: block.Polygons}, l1sp.BuildOptions{}), nil},
	} {
		require.Error(t, tc.err)
		assert.NotRegexp(t, `--[a-z]|l1sp build`, tc.err.Error())
		if tc.kind != nil {
			assert.ErrorIs(t, tc.err, tc.kind)
		}
	}
}

func TestFileOverwrittenInPlaceIsReported(t *testing.T) {
	for _, engine := range l1sp.Engines() {
		path := saved(t, town(60), l1sp.BuildOptions{Engine: engine})
		old, err := os.ReadFile(path)
		require.NoError(t, err)
		inMemory, err := l1sp.Read(bytes.NewReader(old))
		require.NoError(t, err)
		points := samplePoints(t, inMemory, 200)
		pairs, want, got := pairsFrom(points[0], points), make([]float64, len(points)), make([]float64, len(points))
		require.NoError(t, inMemory.Distances(pairs, want))

		for _, other := range [][]byte{[]byte("shorter"), make([]byte, len(old))} {
			require.NoError(t, os.WriteFile(path, old, 0o600))
			ix := opened(t, path)
			require.NoError(t, os.WriteFile(path, other, 0o600))
			if err := ix.Distances(pairs, got); err != nil {
				assert.ErrorIs(t, err, l1sp.ErrChanged)
			} else {
				assert.Equal(t, want, got)
			}
			assert.ErrorIs(t, errorOf(ix.WriteTo(new(bytes.Buffer))), l1sp.ErrChanged)
		}
	}
}

func TestPackageLinksNoCommandPicturesOrReaders(t *testing.T) {
	out, err := exec.Command("go", "list", "-deps", "-f", "{{if not .Standard}}{{.ImportPath}}{{end}}", ".").Output()
	require.NoError(t, err)
	require.Contains(t, string(out), "l1sp/internal/query")
	assert.NotRegexp(t, `cobra|pflag|mpb|gonum|x/image|yaml|sqlite|internal/(draw|format|batch)`, string(out))
}
