package table_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/build"
	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/engine/table"
	"l1sp/internal/geom"
	"l1sp/internal/index"
	"l1sp/internal/query"
	"l1sp/internal/space"
	"l1sp/internal/testkit/indexes"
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
		s := indexes.Solver(t, d, opt)
		file, c := indexes.Core(t, d, opt)
		if len(c.G.Y) == 0 {
			continue
		}
		requireShortcutTakesFreeCells(t, file, c, s, side)

		coordinate := func() float64 {
			return float64(rng.IntN(side+4)-2) + []float64{0, 0.5, rng.Float64(), 1e-9, -1e-9}[rng.IntN(5)]
		}
		pairs, got := make([]geom.Pair, 20000), make([]float64, 20000)
		for i := range pairs {
			pairs[i] = geom.Pair{S: geom.Point{X: coordinate(), Y: coordinate()}, T: geom.Point{X: coordinate(), Y: coordinate()}}
		}
		s.Distances(pairs, got)
		for i, pair := range pairs {
			if want := s.Distance(pair); got[i] != want && !(math.IsNaN(got[i]) && math.IsNaN(want)) {
				require.Equal(t, want, got[i], "seed %d, %v", seed, pair)
			}
		}
	}
}

// requireShortcutTakesFreeCells asks for the middle of each free cell whose part of free space has nodes.
func requireShortcutTakesFreeCells(t *testing.T, file *index.File, c *core.Core, s *query.Solver, side int) {
	t.Helper()
	e, err := table.Kind.Open(&engine.Stored{File: file, Core: c})
	require.NoError(t, err)
	searcher, err := e.Searcher(engine.Auto, nil)
	require.NoError(t, err)
	locator := space.Locator{Space: c.Space}
	for cell := range side * side {
		p := geom.Point{X: float64(cell%side) + 0.5, Y: float64(cell/side) + 0.5}
		at := s.Info().Frame.ToMetric(p).Sub(c.Space.Origin)
		places := locator.Near(nil, at.X*c.Space.Scale, at.Y*c.Space.Scale, 0)
		if len(places) > 0 && len(c.G.Nodes(c.Room(places[0].Trap).Part)) > 0 {
			require.Empty(t, searcher.Shortcut([]geom.Pair{{S: p, T: p}}, make([]float64, 1), nil), "the free cell at %v has no face", p)
		}
	}
}
