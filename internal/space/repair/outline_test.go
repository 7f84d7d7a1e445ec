package repair

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
)

func signedArea(r geom.Ring) float64 {
	sum := 0.0
	for i, a := range r {
		b := r[(i+1)%len(r)]
		sum += (a.X-r[0].X)*(b.Y-r[0].Y) - (b.X-r[0].X)*(a.Y-r[0].Y)
	}
	return sum / 2
}

func TestOutline(t *testing.T) {
	for seed := range uint64(randomMaps) {
		rng := rand.New(rand.NewPCG(seed, 3))
		s, err := decomposeAny(randomMap(rng, latticePoints(rng)))
		require.NoError(t, err)
		var sum float64
		var outer, inner, corners int
		for _, r := range s.Outline() {
			a := signedArea(r)
			sum, corners = sum+a, corners+len(r)
			if a > 0 {
				outer++
			} else {
				inner++
			}
			for i := range r {
				bend := signedArea(geom.Ring{r[i], r[(i+1)%len(r)], r[(i+2)%len(r)]})
				require.Greater(t, bend*bend, 1e-24, "seed %d: a vertex is no corner", seed)
			}
		}
		parts, holes := topology(s)
		require.Equal(t, []int{parts, holes}, []int{outer, inner}, "seed %d", seed)
		require.InDelta(t, area(s), sum, 1e-10, "seed %d", seed)
		require.LessOrEqual(t, len(s.Trapezoids), 2*corners, "seed %d", seed)
	}
}
