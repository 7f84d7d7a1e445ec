package index_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/build"
	"l1sp/internal/engine"
	"l1sp/internal/geom"
	"l1sp/internal/index"
	"l1sp/internal/memory"
	"l1sp/internal/query"
	"l1sp/internal/space/grid"
	"l1sp/internal/space/repair"
	"l1sp/internal/testkit/indexes"
	"l1sp/internal/testkit/mapgen"
	"l1sp/internal/testkit/program"
)

func sampleFiles(t testing.TB) (files [][]byte) {
	t.Helper()
	rng := rand.New(rand.NewPCG(5, 0))
	open := geom.Domain{Obstacles: true}
	for _, at := range []geom.Point{{X: 1, Y: 1}, {X: 5, Y: 2}, {X: 3, Y: 6}, {X: 7, Y: 7}} {
		open.Polygons = append(open.Polygons, geom.Polygon{Rings: []geom.Ring{{at, {X: at.X + 2.3, Y: at.Y + 1}, {X: at.X + 1, Y: at.Y + 2.7}}}})
	}
	for _, d := range []geom.Domain{mapgen.Grid(rng, 10, 10, 0.2).Domain(), open} {
		files = append(files, fileOf(t, d, "trees"), fileOf(t, d, "labels"))
		files = append(files, indexes.Bytes(t, d, build.Options{Engine: "labels", Budget: 2 << 10, Large: true}))
	}
	cave := mapgen.Grid(rng, 10, 10, 0.2)
	cells := &grid.Grid{Width: cave.W, Height: cave.H}
	for _, blocked := range cave.Blocked {
		cells.Free = append(cells.Free, !blocked)
	}
	wide := repair.Options{Reach: geom.Point{X: 0.3, Y: 0.3}}
	files = append(files,
		indexes.Bytes(t, cave.Domain(), build.Options{Cells: cells, Columns: cave.W, Rows: cave.H}),
		indexes.Bytes(t, cave.Domain(), build.Options{Options: wide}),
		indexes.Bytes(t, open, build.Options{Options: wide, Engine: "labels", Budget: 1000}))
	return files
}

// use asks every kind of question of a file, and reports whether it opened. The
// answers may be anything; the test is that they come.
func use(t *testing.T, file []byte) (opened bool) {
	t.Helper()
	program.EndsWithin(t, mostWork, func() { opened = ask(t, file) })
	return opened
}

// mostWork is the processor time after which a question counts as endless. All of them on a
// sound file take some milliseconds.
const mostWork = 5 * time.Second

func ask(t *testing.T, file []byte) bool {
	m, err := indexes.Open(file)
	if err != nil {
		assert.True(t, errors.Is(err, index.ErrDamaged) || errors.Is(err, index.ErrNewer) || errors.Is(err, memory.ErrShort), "%v", err)
		return false
	}
	var points []geom.Point
	for i := range 9 {
		points = append(points, geom.Point{X: float64(i*7%23)/2 - 1, Y: float64(i*5%21) / 2})
	}
	pairs := mapgen.AllPairs(points)
	for _, method := range []engine.Method{engine.Auto, engine.DC, engine.Scan} {
		s, err := m.Solver(query.Options{Method: method, Snap: []float64{1.5, 0, 1e9}[method]})
		if err != nil {
			continue
		}
		out := make([]float64, len(pairs))
		s.Distances(pairs, out)
		for i, pair := range pairs {
			s.Path(pair, query.PathStyle(i%3), nil)
		}
		if method != engine.Auto {
			continue
		}
		if targets, err := s.Targets(points); err == nil {
			for _, p := range points {
				s.Row(p, targets, out)
			}
		}
		if sites, err := s.Sites(points, 2); err == nil {
			for _, p := range points {
				s.Nearest(p, sites)
			}
		}
		s.Meetings(points)
		_, _ = s.Zones(t.Context(), points[:3], []float64{2, 7}, len(file)%2 == 0, 1)
		_, _ = s.Farthest(t.Context(), points[:3])
		if sample, err := m.Sample(1); err == nil {
			for range sample {
				break
			}
		}
		m.Outline()
		m.CutLines()
		m.Nodes()
		s.Gateways(pairs[:9])
		// The questions so far took the plain way, and those of the other methods get the accelerators.
		if m.Prepare(t.Context()) == nil {
			s.Distances(pairs, out)
		}
	}
	return true
}

// tampered returns a file with a valid checksum, changed as the edits say: for each
// four bytes a section, a position within it, and what to add there.
func tampered(sections []index.Unpacked, edits []byte) []byte {
	sections = slices.Clone(sections)
	for ; len(edits) >= 4; edits = edits[4:] {
		section := &sections[int(edits[0])%len(sections)].Blocks
		if len(*section) > 0 {
			*section = slices.Clone(*section)
			block := &(*section)[int(edits[0])/len(sections)%len(*section)]
			*block = slices.Clone(*block)
			(*block)[(int(edits[1])<<8|int(edits[2]))%len(*block)] += edits[3]
		}
	}
	return index.Repack(sections)
}

func TestTamperedFilesCauseNoPanicAndNoEndlessLoop(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 0))
	for _, file := range sampleFiles(t) {
		sections, opened := index.Unpack(file), 0
		const tries = 80
		for range tries {
			if use(t, tampered(sections, []byte{byte(rng.Uint32()), byte(rng.Uint32()), byte(rng.Uint32()), byte(2 << rng.IntN(4))})) {
				opened++
			}
		}
		// Both the checks and the queries behind them have had their turn.
		require.Greater(t, opened, tries/10)
		require.Less(t, opened, tries-tries/10)
	}
}

// A bare space that lacks a trapezoid of the space once made snapping creep along it, a tie at a time.
func TestADamagedBareSpaceEndsSnapping(t *testing.T) {
	wide := repair.Options{Reach: geom.Point{X: 0.3, Y: 0.3}}
	sections, refused := index.Unpack(indexes.Bytes(t, pillar, build.Options{Options: wide})), 0
	slabs := slices.IndexFunc(sections, func(s index.Unpacked) bool { return s.Name == build.BarePrefix+"slabs" })
	for position := range sections[slabs].Blocks[0] {
		for _, change := range []byte{2, 254} {
			m, err := indexes.Open(tampered(sections, []byte{byte(slabs), 0, byte(position), change}))
			if err != nil {
				continue
			}
			s, err := m.Solver(query.Options{Snap: 9})
			require.NoError(t, err)
			program.EndsWithin(t, mostWork, func() {
				_, _ = s.Zones(t.Context(), []geom.Point{{X: 0.1, Y: 0.1}, {X: 3.9, Y: 2.9}}, []float64{1}, false, 1)
			})
			if err := m.Err(); err != nil && strings.Contains(err.Error(), "without clearance") {
				refused++
			}
		}
	}
	assert.Positive(t, refused)
}

// FuzzSections changes the numbers within the sections.
func FuzzSections(f *testing.F) {
	var samples [][]index.Unpacked
	for i, file := range sampleFiles(f) {
		samples = append(samples, index.Unpack(file))
		f.Add(uint8(i), []byte{1, 0, 40, 2, 3, 0, 90, 2})
	}
	f.Fuzz(func(t *testing.T, sample uint8, edits []byte) {
		use(t, tampered(samples[int(sample)%len(samples)], edits))
	})
}

// FuzzFile changes the file round them, and their compressed bytes.
func FuzzFile(f *testing.F) {
	for _, name := range build.Engines() {
		f.Add(fileOf(f, pillar, name))
	}
	f.Fuzz(func(t *testing.T, file []byte) { use(t, index.Resealed(slices.Clone(file))) })
}
