package repair

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestClusters(t *testing.T) {
	assert.Equal(t, [][]int64{{0, 0, 3}, {20}, {40, 50}},
		slices.Collect(clusters([]int64{0, 0, 3, 20, 40, 50}, 10)))
	assert.Equal(t, [][]int64{{0, 4}, {10, 11, 12}},
		slices.Collect(clusters([]int64{0, 4, 10, 11, 12}, 10)), "a crowd is cut at its widest step")
	assert.Equal(t, [][]int64{{1, 1}, {2}}, slices.Collect(clusters([]int64{1, 1, 2}, 0)))
}

func TestAxis(t *testing.T) {
	const noisy = 0.30000000000000004
	a := newAxis([]float64{1000, noisy, 0.3, 0.3, -0.1, 7}, newPrecision(1000, 1000, 1000))
	for v, want := range map[float64]float64{1000: 1000, noisy: 0.3, 0.3: 0.3, -0.1: -0.1, 7: 7} {
		k := a.integer(v)
		assert.InDelta(t, want, a.value(k), 0)
		assert.IsIncreasing(t, []float64{a.value(k - 1), a.value(k), a.value(k + 1)})
	}
}
