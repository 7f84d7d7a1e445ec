package many_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/build"
	"l1sp/internal/geom"
	"l1sp/internal/query"
	"l1sp/internal/query/many"
	"l1sp/internal/testkit/indexes"
	"l1sp/internal/testkit/mapgen"
)

// eachPointSet visits solvers with and without snapping, on maps with many parts, and points for them.
func eachPointSet(t *testing.T, visit func(s *query.Solver, points []geom.Point)) {
	for seed := range uint64(12) {
		rng := rand.New(rand.NewPCG(seed, 0))
		d := mapgen.Grid(rng, 20, 20, 0.35).Domain()
		d.Obstacles = seed%4 == 0
		if seed%3 == 0 {
			d = mapgen.Town(seed, 30, 6)
		}
		s, err := indexes.Solver(t, d, build.Options{Engine: "labels"}).Solver(query.Options{Snap: float64(seed % 2 * 3)})
		require.NoError(t, err)
		visit(s, append(mapgen.Points(rng, d, 60), mapgen.FarPoints(rng, d, 6)...))
	}
}

func TestFieldGivesTheRowsOfTheEngine(t *testing.T) {
	eachPointSet(t, func(s *query.Solver, points []geom.Point) {
		byEngine, err := s.Targets(points)
		require.NoError(t, err)
		byField, err := s.TargetsByField(points)
		require.NoError(t, err)
		want, got := make([]float64, len(points)), make([]float64, len(points))
		for _, source := range points {
			s.Row(source, byEngine, want)
			s.Row(source, byField, got)
			require.Equal(t, fmt.Sprint(want), fmt.Sprint(got), "from %v", source)
		}
	})
}

func TestNearestIsTheSameBeforeAndAfterItsShortlists(t *testing.T) {
	eachPointSet(t, func(s *query.Solver, points []geom.Point) {
		sites, err := s.SitesByRowsFirst(points[:30], 3, len(points))
		require.NoError(t, err)
		var rounds [2][][]many.Neighbour
		for round := range rounds {
			for _, p := range points {
				found, _ := s.Nearest(p, sites)
				rounds[round] = append(rounds[round], slices.Clone(found))
			}
		}
		require.Equal(t, fmt.Sprint(rounds[0]), fmt.Sprint(rounds[1]))
	})
}
