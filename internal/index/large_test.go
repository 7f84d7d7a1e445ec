package index_test

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/accel"
	"l1sp/internal/build"
	"l1sp/internal/geom"
	"l1sp/internal/index"
	"l1sp/internal/query"
	"l1sp/internal/testkit/indexes"
	"l1sp/internal/testkit/mapgen"
)

// A countingReader counts the bytes that are read.
type countingReader struct {
	*bytes.Reader
	read atomic.Int64
}

func (r *countingReader) ReadAt(dst []byte, at int64) (int, error) {
	r.read.Add(int64(len(dst)))
	return r.Reader.ReadAt(dst, at)
}

func openAsLarge(t *testing.T, data []byte) (*query.Solver, *countingReader) {
	t.Helper()
	reader := &countingReader{Reader: bytes.NewReader(data)}
	file, err := index.ReadAsLarge(reader, reader.Size())
	require.NoError(t, err)
	m, err := query.NewLazily(file, accel.None)
	require.NoError(t, err)
	require.NoError(t, m.UnpackSmall())
	s, err := m.Solver(query.Options{Snap: 1})
	require.NoError(t, err)
	return s, reader
}

func firstSamples(t *testing.T, s *query.Solver, n int) (points []geom.Point) {
	t.Helper()
	sequence, err := s.Sample(7)
	require.NoError(t, err)
	for p := range sequence {
		if points = append(points, p); len(points) == n {
			break
		}
	}
	return points
}

// Each question starts on a packed index, so one that reads what it has not asked for goes wrong.
func TestLargeLayoutAnswersAlikeFromAPartOfTheFile(t *testing.T) {
	town := mapgen.Town(1, 600, 8)
	options := build.Options{Engine: "labels", Budget: 1 << 20}
	whole := indexes.Solver(t, town, options)
	options.Large = true
	data := indexes.Bytes(t, town, options)
	points := firstSamples(t, whole, 40)
	pairs := mapgen.AllPairs(points[:7])

	for name, ask := range map[string]func(*query.Solver) any{
		"sample": func(s *query.Solver) any { return firstSamples(t, s, len(points)) },
		"pairs": func(s *query.Solver) any {
			out := make([]float64, len(pairs))
			s.Distances(pairs, out)
			return out
		},
		"matrix": func(s *query.Solver) any {
			targets, err := s.Targets(points[1:3])
			require.NoError(t, err)
			out := make([]float64, 2)
			s.Row(points[0], targets, out)
			return out
		},
		"reach": func(s *query.Solver) any {
			zones, err := s.Zones(t.Context(), points[:2], []float64{60}, false, 1)
			require.NoError(t, err)
			return zones
		},
	} {
		s, _ := openAsLarge(t, data)
		assert.Equal(t, ask(whole), ask(s), name)
		require.NoError(t, s.Err())
	}
	for i, pair := range pairs {
		s, _ := openAsLarge(t, data)
		length, path := s.Path(pair, query.PathStyle(i%3), nil)
		require.NoError(t, s.Err())
		drawn := 0.0
		for k := 1; k < len(path); k++ {
			drawn += path[k].L1(path[k-1])
		}
		require.Equal(t, whole.Distance(pair), length)
		require.InDelta(t, length, drawn, s.Info().Tolerance)
	}

	s, reader := openAsLarge(t, data)
	before := reader.read.Load()
	s.Distance(geom.Pair{S: points[0], T: points[1]})
	assert.Less(t, reader.read.Load()-before, int64(len(data))/2)
}

func TestDamageToALargeFileIsMetWhereItLies(t *testing.T) {
	data := indexes.Bytes(t, mapgen.Town(1, 100, 8), build.Options{Engine: "labels", Large: true})
	random := rand.New(rand.NewPCG(1, 0))
	opened := 0
	for range 60 {
		damaged := slices.Clone(data)
		damaged[20+random.IntN(len(data)-20)] ^= 1
		file, err := index.ReadAsLarge(bytes.NewReader(damaged), int64(len(damaged)))
		if err == nil {
			opened++
			require.ErrorIs(t, file.Verify(), index.ErrDamaged)
			_, err = file.Write(new(bytes.Buffer)) // which reads each block
		}
		require.ErrorIs(t, err, index.ErrDamaged)
	}
	assert.Positive(t, opened)

	_, err := index.ReadAsLarge(bytes.NewReader(data), int64(len(data))-1)
	require.ErrorIs(t, err, index.ErrTruncated)

	file, err := index.ReadAsLarge(bytes.NewReader(data), int64(len(data)))
	require.NoError(t, err)
	clear(data)
	require.ErrorIs(t, file.Verify(), index.ErrChanged)
}
