package repair

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
	"l1sp/internal/testkit/oracle"
)

func TestPolygonsAreValid(t *testing.T) {
	for seed := range uint64(randomMaps) {
		rng := rand.New(rand.NewPCG(seed, 15))
		d, opt := randomMap(rng, latticePoints(rng))
		s, err := decomposeAny(d, opt)
		require.NoError(t, err)
		// At the coarse scales rounding flattens and tangles much of the outline.
		scale := []float64{1e9, 1e9, 100, 7}[seed%4]
		turn := turned([]float64{0, 23}[rng.IntN(2)], geom.Point{})
		move := func(p geom.Point) geom.Point { return turn(p).Scaled(square(scale)) }
		outline := mapped([]geom.Polygon{{Rings: s.Outline()}}, move)[0].Rings

		polygons, err := Polygons(t.Context(), outline, 1)
		require.NoError(t, err)
		require.NoError(t, oracle.CheckPolygons(polygons), "seed %d", seed)
		if scale > 100 {
			parts, _ := topology(s)
			require.Len(t, polygons, parts, "seed %d", seed)
			for range 50 {
				p := randomIn(rng, geom.Box{Max: square(8)})
				require.Equal(t, holders(s, p) == 1, covers(polygons, move(p)), "seed %d", seed)
			}
		}
	}
}

func TestAHoleThatTouchesItsShellIsARingOfItsOwn(t *testing.T) {
	polygons, err := Polygons(t.Context(), []geom.Ring{rect(0, 0, 100, 100), ringOf(50, 0, 40, 30, 60, 30)}, 1)
	require.NoError(t, err)
	want := []geom.Ring{ringOf(0, 0, 50, 0, 100, 0, 100, 100, 0, 100), ringOf(40, 30, 60, 30, 50, 0)}
	assert.Equal(t, []geom.Polygon{{Rings: want}}, polygons)
}

func TestUniteLeavesNoSeam(t *testing.T) {
	third := 1.0 / 3
	parts := []geom.Ring{ringOf(0, 0, 1, third, 1, 2, 0, 2), ringOf(1, third, 3, 1, 3, 2, 1, 2), rect(0, 2, 3, 3)}
	outline, err := Unite(t.Context(), parts, 3e-9, 1)
	require.NoError(t, err)
	require.Len(t, outline, 1)
	assert.ElementsMatch(t, ringOf(0, 0, 3, 1, 3, 3, 0, 3), outline[0])
}
