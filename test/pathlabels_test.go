package test

import (
	"bytes"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/accel"
	"l1sp/internal/build"
	"l1sp/internal/geom"
	"l1sp/internal/index"
	"l1sp/internal/query"
	"l1sp/internal/testkit/mapgen"
	"l1sp/internal/testkit/oracle"
)

// sceneWithPathLabels is large enough for an index of the trees engine to get labels for its paths.
func sceneWithPathLabels(t *testing.T) (scene, *index.File) {
	rng := rand.New(rand.NewPCG(1, 0))
	d := mapgen.Town(1, 70, 4)
	file, _, err := build.Build(t.Context(), d, build.Options{Engine: "trees"})
	require.NoError(t, err)
	require.True(t, file.Has("labels/hubs"))
	return scene{domain: d, points: mapgen.Points(rng, d, 16)}, file
}

func TestPathLabelsGiveTruePathsByEveryMethod(t *testing.T) {
	sc, _ := sceneWithPathLabels(t)
	require.NoError(t, tautPathsAreTrue(sc))
	require.NoError(t, axisPathsAreTrue(sc))

	all, err := setup{}.subjects(sc)
	require.NoError(t, err)
	for _, pair := range mapgen.AllPairs(sc.points) {
		_, want := all[0].Path(pair, query.Taut, nil)
		for _, sub := range all[1:len(engines[0].methods)] {
			_, got := sub.Path(pair, query.Taut, nil)
			require.Equal(t, want, got, sub.name)
		}
	}
}

func TestDamagedPathLabelsStopOnlyPaths(t *testing.T) {
	sc, file := sceneWithPathLabels(t)
	for i := range file.Sections {
		if file.Sections[i].Name == "labels/sizes" {
			file.Sections[i].Blocks = []index.Block{index.Pack(bytes.Repeat([]byte{0xff}, 9))}
		}
	}
	m, err := query.New(file, accel.None)
	require.NoError(t, err)
	solver, err := m.Solver(query.Options{})
	require.NoError(t, err)
	space := oracle.New(sc.domain)
	require.NoError(t, compare(sc.points, subject{Solver: solver}.table(sc.points), space.Distances(sc.points), space.Tolerance))
	require.NoError(t, m.Err())

	length, path := solver.Path(geom.Pair{S: sc.points[0], T: sc.points[1]}, query.Taut, nil)
	assert.True(t, math.IsNaN(length))
	assert.Empty(t, path)
	assert.ErrorIs(t, m.Err(), index.ErrDamaged)
}
