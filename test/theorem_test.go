package test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/accel"
	"l1sp/internal/build"
	"l1sp/internal/engine"
	"l1sp/internal/geom"
	"l1sp/internal/query"
	"l1sp/internal/testkit/indexes"
	"l1sp/internal/testkit/mapgen"
)

// counted answers pairs on the index in a file, and returns the distances, the counts and the
// accelerators that ran.
func counted(t *testing.T, file []byte, method engine.Method, pairs []geom.Pair) ([]float64, engine.Stats, accel.IDs) {
	t.Helper()
	m, err := indexes.Open(file)
	require.NoError(t, err)
	s, err := m.Solver(query.Options{Method: method, Stats: true})
	require.NoError(t, err)
	out := make([]float64, len(pairs))
	s.Distances(pairs, out)
	require.NoError(t, m.Err())
	return out, s.TakeStats(), m.Accelerators()
}

func TestStepsGrowWithTheLogarithm(t *testing.T) {
	for name, tc := range map[string]struct {
		family       mapgen.Family
		small, large int
	}{
		"comb":    {mapgen.Comb, 256, 8192},
		"crowd":   {mapgen.Crowd, 32, 128},
		"shelves": {mapgen.Shelves, 64, 2048},
	} {
		t.Run(name, func(t *testing.T) {
			// perLevel returns the most steps of a pair over log2 n, under dc and by default.
			perLevel := func(size int) (paper, auto float64) {
				d, pairs := tc.family.Pairs(size, 4000)
				vertices := 0
				for _, ring := range mapgen.Rings(d) {
					vertices += len(ring)
				}
				file := indexes.Bytes(t, d, build.Options{Engine: "trees"})
				got, ofPaper, ran := counted(t, file, engine.DC, pairs)
				want, ofAuto, _ := counted(t, file, engine.Auto, pairs)
				require.Equal(t, want, got)
				assert.Zero(t, ran&accel.Of(accel.Buckets, accel.CellBitmap, accel.Monotone, accel.Faces))
				levels := math.Log2(float64(vertices))
				require.Greater(t, float64(ofPaper.MaxSteps), 2*levels, "two points cannot be located in fewer")
				return float64(ofPaper.MaxSteps) / levels, float64(ofAuto.MaxSteps) / levels
			}
			paper, auto := perLevel(tc.small)
			paperOnLarge, autoOnLarge := perLevel(tc.large)
			assert.LessOrEqual(t, paperOnLarge, 1.1*paper)
			// The default tries its accelerators first, which may cost it some steps more.
			assert.LessOrEqual(t, auto, 1.5*paper)
			assert.LessOrEqual(t, autoOnLarge, 1.5*paperOnLarge)
		})
	}
}

func TestMaxStepsIsThatOfTheHardestPair(t *testing.T) {
	d, pairs := mapgen.Family(mapgen.Crowd).Pairs(16, 100)
	m, err := indexes.Open(indexes.Bytes(t, d, build.Options{Engine: "trees"}))
	require.NoError(t, err)
	s, err := m.Solver(query.Options{Method: engine.DC, Stats: true})
	require.NoError(t, err)
	var alone engine.Stats
	for _, pair := range pairs {
		s.Distance(pair)
		one := s.TakeStats()
		assert.Greater(t, one.MaxSteps, one.Probes)
		alone.Add(one)
	}
	s.Distances(pairs, make([]float64, len(pairs)))
	together := s.TakeStats()
	assert.Equal(t, alone.MaxSteps, together.MaxSteps)
	assert.Equal(t, alone.Divisions, together.Divisions)
}
