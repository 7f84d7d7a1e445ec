package l1sp_test

import (
	"errors"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp"
)

func TestPathsAreThoseOfSinglePairs(t *testing.T) {
	for _, engine := range l1sp.Engines() {
		file := saved(t, town(60), l1sp.BuildOptions{Engine: engine})
		batched, single := opened(t, file), opened(t, file)
		// So many pairs bring in the test for monotone ones.
		points := samplePoints(t, batched, 1200)
		points[70] = l1sp.Point{X: math.NaN()}
		var pairs []l1sp.Pair
		for i := 1; i < len(points); i++ {
			pairs = append(pairs, l1sp.Pair{S: points[i-1], T: points[i]})
		}
		for _, style := range []l1sp.PathStyle{l1sp.Taut, l1sp.Axis} {
			calls := 0
			require.NoError(t, batched.Paths(pairs, style, func(i int, path []l1sp.Point, length float64) error {
				require.Equal(t, calls, i)
				calls++
				want, wantLength, err := single.Path(pairs[i].S, pairs[i].T, style)
				require.Equal(t, err != nil, math.IsNaN(length))
				require.Equal(t, want, append([]l1sp.Point(nil), path...))
				if err == nil {
					require.InDelta(t, wantLength, length, 0)
				}
				return nil
			}))
			assert.Len(t, pairs, calls)
		}
		stop := errors.New("enough")
		assert.ErrorIs(t, batched.Paths(pairs, l1sp.Taut, func(int, []l1sp.Point, float64) error { return stop }), stop)
	}
}
