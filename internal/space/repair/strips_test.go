package repair

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
)

func TestStripsChangeNothing(t *testing.T) {
	c := newWorkers(t.Context(), Options{})
	for seed := range uint64(randomMaps) {
		rng := rand.New(rand.NewPCG(seed, 14))
		var rings []geom.Ring
		for _, p := range scattered(rng, 8, 1+rng.IntN(12)) {
			rings = append(rings, p.Rings...)
		}
		// On a coarse lattice many crossings fall on the borders of strips, or just before them.
		filled, err := c.fill(rings, []precision{newPrecision(20, 20, 20), {unit: 1}}[seed%2])
		require.NoError(t, err)
		want, err := c.sliceInStrips(filled.boundary, filled.lattice, 1)
		require.NoError(t, err)
		got, err := c.sliceInStrips(filled.boundary, filled.lattice, 2+rng.IntN(20))
		require.NoError(t, err)
		if len(want.Trapezoids) > 0 {
			require.Equal(t, want, got, "seed %d", seed)
		}
	}
}
