package query

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/build"
	"l1sp/internal/geom"
	"l1sp/internal/testkit/mapgen"
)

// The faces must give what the general way gives, to the bit, and must really take the work.
func TestFacesAnswerGridMaps(t *testing.T) {
	for seed := range uint64(12) {
		rng := rand.New(rand.NewPCG(seed, 0))
		const side = 40
		d, opt := mapgen.Cave(rng, side, side, 3).Domain(), build.Options{}
		if seed%2 == 0 {
			d = mapgen.Grid(rng, side, side, 0.05+0.02*float64(seed)).Domain()
		}
		d.Obstacles, opt.Rotate = seed%3 == 1, float64(seed/8*90)
		ix, _, err := build.Build(d, opt)
		require.NoError(t, err)
		m, err := New(ix, Options{})
		require.NoError(t, err)
		f := m.faces()
		if len(ix.Core.G.Y) == 0 {
			continue
		}
		require.NotNil(t, f, "seed %d", seed)
		for cell, id := range f.cells {
			if trap := f.Filling(int64(cell)/f.Rows, int64(cell)%f.Rows); trap >= 0 && len(ix.Core.G.Nodes(m.plane.Room(trap).Part)) > 0 {
				require.NotZero(t, id, "seed %d: a free cell has no face", seed)
			}
		}

		coordinate := func() float64 {
			return float64(rng.IntN(side+4)-2) + []float64{0, 0.5, rng.Float64(), 1e-9, -1e-9}[rng.IntN(5)]
		}
		pairs, got := make([]geom.Pair, 20000), make([]float64, 20000)
		for i := range pairs {
			pairs[i] = geom.Pair{S: geom.Point{X: coordinate(), Y: coordinate()}, T: geom.Point{X: coordinate(), Y: coordinate()}}
		}
		s := m.Solver()
		s.Distances(pairs, got)
		for i, pair := range pairs {
			if want := s.distance(pair); got[i] != want && !(math.IsNaN(got[i]) && math.IsNaN(want)) {
				require.Equal(t, want, got[i], "seed %d, %v", seed, pair)
			}
		}
	}
}
