package l1sp_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp"
)

// The count of allocations is the process's, so this test runs alone.
func TestAQuerierOfAPreparedIndexAllocatesNothing(t *testing.T) {
	for _, engine := range l1sp.Engines() {
		file := saved(t, town(40), l1sp.BuildOptions{Engine: engine})
		plain, ix := opened(t, file), opened(t, file)
		points := samplePoints(t, plain, 200)
		require.NoError(t, ix.Prepare(t.Context()))
		q, err := ix.Querier()
		require.NoError(t, err)
		got := make([]float64, len(points)-1)
		askAll := func() {
			for i := range got {
				got[i], _ = q.Distance(points[i], points[i+1])
			}
		}
		assert.Zero(t, testing.AllocsPerRun(1, askAll), engine)
		for i := range got {
			wantPath, want, err := plain.Path(points[i], points[i+1], l1sp.Axis)
			require.NoError(t, err)
			require.Equal(t, want, got[i])
			path, _, err := q.AppendPath(nil, points[i], points[i+1], l1sp.Axis)
			require.NoError(t, err)
			require.Equal(t, wantPath, path)
		}
		require.NoError(t, ix.Close())
		_, err = q.Distance(points[0], points[1])
		assert.ErrorIs(t, err, l1sp.ErrClosed)
	}
}

func TestPrepareAndQuerierRefuseMisuse(t *testing.T) {
	ix := opened(t, saved(t, town(5), l1sp.BuildOptions{}))
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	assert.ErrorIs(t, ix.Prepare(ended), context.Canceled)
	assert.ErrorIs(t, new(l1sp.Querier).Distances(nil, nil), l1sp.ErrMisuse)
	q, err := ix.Querier()
	require.NoError(t, err)
	assert.ErrorIs(t, q.Distances(make([]l1sp.Pair, 1), nil), l1sp.ErrMisuse)
}

func TestAnUnknownAcceleratorIsNamed(t *testing.T) {
	file := saved(t, town(5), l1sp.BuildOptions{})
	t.Setenv("L1SP_OFF", "faces,fases")
	_, err := l1sp.Open(file)
	require.ErrorIs(t, err, l1sp.ErrMisuse)
	assert.ErrorContains(t, err, `"fases"`)
}
