package repair

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestSortStarts(t *testing.T) {
	rng := rand.New(rand.NewPCG(0, 9))
	for range 200 {
		value := func(bits int) int64 { return (rng.Int64N(2<<bits) - 1<<bits) >> rng.IntN(bits+1) }
		xBits, yBits := rng.IntN(54), rng.IntN(54)
		starts := make([]start, rng.IntN(3000))
		for i := range starts {
			starts[i].vec = vec{value(xBits), value(yBits)}
		}
		want := slices.SortedFunc(slices.Values(starts), func(a, b start) int {
			return cmp.Or(cmp.Compare(a.x, b.x), cmp.Compare(a.y, b.y))
		})
		sortStarts(starts)
		require.True(t, slices.Equal(want, starts))
	}
}
