package labels

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/engine/hierarchy"
	"l1sp/internal/index"
	"l1sp/internal/space"
	"l1sp/internal/space/repair"
	"l1sp/internal/testkit/mapgen"
)

// A town has long labels, of which some fronts need allPieces.
func TestTrimmedLabelsGiveTheDistancesOfWholeOnes(t *testing.T) {
	cut, _, err := repair.Cut(t.Context(), mapgen.Town(1, 500, 5), repair.Options{})
	require.NoError(t, err)
	free, junctionX, _ := space.Divide(cut)
	sketch := core.SketchOf(free, junctionX) // renumbers the junctions of the space
	ofSpace, err := free.Sections(t.Context(), 1, "")
	require.NoError(t, err)
	ofCore, err := sketch.Graph(1).Core().Sections(t.Context(), 1)
	require.NoError(t, err)
	c, err := core.Open(index.New(index.Info{Tolerance: cut.Tolerance}, append(ofSpace, ofCore...)), nil)
	require.NoError(t, err)
	town := lattice{Core: c}
	e, err := town.open(town.sections(t, 1<<30, hierarchy.Options{Top: 100, Degree: 30}, 2))
	require.NoError(t, err)

	whole, sifting := e.newSearcher(nil), e.newSearcher(new(engine.Stats))
	whole.sights, sifting.sights = core.NewSights(c.Slots()), core.NewSights(c.Slots())
	e.trimming.Do(func() {}) // so whole never gets trimmed labels
	sifting.sifter.trimmed = trim(c, e.labels)
	assert.True(t, slices.ContainsFunc(sifting.sifter.outlines, func(o outline) bool { return o.fronts[0]&allPieces == allPieces }))
	random := rand.New(rand.NewPCG(7, 0))
	ends, got := make([]core.End, 2*engine.BatchPairs), make([]int64, engine.BatchPairs)
	for range 200 {
		for i := range ends {
			// A point at a corner is level with nodes.
			trap := space.TrapID(random.IntN(len(c.Space.Parent)))
			wall := c.Space.Walls[trap.Outer()]
			y := []int64{wall.Lo, wall.Hi, (wall.Lo + wall.Hi) / 2}[random.IntN(3)]
			c.Room(trap).SetEnd(&ends[i], &space.Place{X: wall.X, Y: y, Trap: trap})
		}
		sifting.Distances(ends, got)
		want := make([]int64, len(got))
		whole.Distances(ends, want)
		require.Equal(t, want, got)
	}
	assert.Positive(t, min(sifting.stats.GatewaysS, sifting.stats.GatewaysT, sifting.stats.Probes))
}
