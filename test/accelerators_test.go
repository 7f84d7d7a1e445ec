package test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/accel"
	"l1sp/internal/build"
	"l1sp/internal/geom"
	"l1sp/internal/query"
	"l1sp/internal/query/many"
	"l1sp/internal/space/grid"
	"l1sp/internal/testkit/indexes"
	"l1sp/internal/testkit/mapgen"
)

// answers are those of every kind of question on some points.
type answers struct {
	distances, rows []float64
	paths           [][]geom.Point
	nearest         [][]many.Neighbour
}

func answersOf(t *testing.T, m *query.Index, points []geom.Point) (a answers) {
	s, err := m.Solver(query.Options{Snap: 1e6})
	require.NoError(t, err)
	pairs := mapgen.AllPairs(points)
	a.distances, a.rows = make([]float64, len(pairs)), make([]float64, len(pairs))
	s.Distances(pairs, a.distances)
	targets, err := s.Targets(points)
	require.NoError(t, err)
	sites, err := s.Sites(points, 3)
	require.NoError(t, err)
	for i, p := range points {
		s.Row(p, targets, a.rows[i*len(points):])
		found, _ := s.Nearest(p, sites)
		a.nearest = append(a.nearest, slices.Clone(found))
	}
	for i := 0; i < len(pairs); i += 7 {
		_, path := s.Path(pairs[i], query.PathStyle(i%2), nil)
		a.paths = append(a.paths, path)
	}
	require.NoError(t, s.Err())
	return a
}

// The properties run on small maps, which some accelerators do not suit. These maps bring out all of them.
func TestEveryAcceleratorRunsAndChangesNoAnswer(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 0))
	cave, town := mapgen.Grid(rng, 56, 56, 0.12), mapgen.Town(1, 300, 5)
	cells := &grid.Grid{Width: cave.W, Height: cave.H}
	for _, blocked := range cave.Blocked {
		cells.Free = append(cells.Free, !blocked)
	}
	var onCells []geom.Point
	for range 80 {
		onCells = append(onCells, geom.Point{X: float64(rng.IntN(cave.W)), Y: float64(rng.IntN(cave.H))})
	}
	ran := accel.None
	for name, tc := range map[string]struct {
		domain geom.Domain
		opt    build.Options
		points []geom.Point
	}{
		"grid":  {cave.Domain(), build.Options{Engine: "trees"}, mapgen.Points(rng, cave.Domain(), 120)},
		"cells": {cave.Domain(), build.Options{Engine: "labels", Cells: cells, Columns: cave.W, Rows: cave.H}, onCells},
		"town":  {town, build.Options{Engine: "labels"}, mapgen.Points(rng, town, 160)},
	} {
		file := indexes.Bytes(t, tc.domain, tc.opt)
		var got []answers
		for _, tuned := range []tuning{allOff, allOn, asRepaid} {
			m, err := tuned.open(file)
			require.NoError(t, err)
			got = append(got, answersOf(t, m, tc.points))
			if tuned == allOff {
				assert.Equal(t, accel.None, m.Accelerators(), name)
			}
			ran |= m.Accelerators()
			assert.True(t, assert.ObjectsAreEqual(got[0], got[len(got)-1]), "%s: other answers with accelerators %s", name, tuned)
		}
	}
	ofLinks := accel.Of(accel.EndRows, accel.LinkTable, accel.WalkBounds) // TestCostsInBuildings sees these run
	ofAreas := accel.Of(accel.AreaTable, accel.AreaLandmarks)             // and the tests of package areas these
	assert.Empty(t, (accel.All &^ accel.OfProcess &^ ofLinks &^ ofAreas &^ ran).String(), "these accelerators never ran")
}
