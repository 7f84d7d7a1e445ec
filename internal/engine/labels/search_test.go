package labels

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/accel"
	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/engine/hierarchy"
	"l1sp/internal/index"
	"l1sp/internal/space"
	"l1sp/internal/space/repair"
	"l1sp/internal/testkit/mapgen"
)

// newTown returns the files of a town's core and labels, with a budget for those.
func newTown(t *testing.T, buildings int, budget int64) (ofCore, ofLabels *index.File) {
	cut, _, err := repair.Cut(t.Context(), mapgen.Town(1, buildings, 5), repair.Options{})
	require.NoError(t, err)
	free, cutLineX, _ := space.Divide(cut)
	sketch := core.SketchOf(free, cutLineX) // renumbers the cut-lines of the space
	ofSpace, err := free.Sections(t.Context(), 1, "")
	require.NoError(t, err)
	sections, err := sketch.Graph(1).Core().Sections(t.Context(), 1)
	require.NoError(t, err)
	ofCore = index.New(index.Info{Tolerance: cut.Tolerance}, append(ofSpace, sections...))
	c, err := core.Open(ofCore, nil)
	require.NoError(t, err)
	return ofCore, &index.File{Sections: lattice{Core: c}.sections(t, budget, hierarchy.Options{Top: 100, Degree: 30}, 2)}
}

// openPrepared returns an engine with all accelerators made that are not off, and a searcher that keeps stats.
func openPrepared(t *testing.T, ofCore, ofLabels *index.File, off accel.IDs) (*Engine, *searcher) {
	c, err := core.Open(ofCore, accel.NewSet(off))
	require.NoError(t, err)
	e, err := Open(ofLabels, c)
	require.NoError(t, err)
	require.NoError(t, c.Accelerators.Prepare(t.Context()))
	s, err := e.Searcher(new(engine.Stats))
	require.NoError(t, err)
	return e, s.(*searcher)
}

// randomEnds returns a batch of ends, many of them at corners and so level with nodes.
func randomEnds(random *rand.Rand, c *core.Core) []core.End {
	ends := make([]core.End, 2*engine.BatchPairs)
	for i := range ends {
		trap := space.TrapID(random.IntN(len(c.Space.Parent)))
		wall := c.Space.Walls[trap.Outer()]
		y := []int64{wall.Lo, wall.Hi, (wall.Lo + wall.Hi) / 2}[random.IntN(3)]
		c.Room(trap).SetEnd(&ends[i], &space.Place{X: wall.X, Y: y, Trap: trap})
	}
	return ends
}

func TestPrefixesAndTrimmedLabelsGiveTheDistancesOfWholeOnes(t *testing.T) {
	ofCore, ofLabels := newTown(t, 500, 1<<30)
	e, whole := openPrepared(t, ofCore, ofLabels, accel.All)
	_, byPrefixes := openPrepared(t, ofCore, ofLabels, accel.Of(accel.TrimmedLabels))
	other, byTrimmed := openPrepared(t, ofCore, ofLabels, accel.None)
	// These labels are too long to be worth trimming, but only long ones have a prefix of allGroups.
	trimmed := trim(other.core, other.labels)
	other.trimmedLabels = accel.Add(nil, accel.TrimmedLabels, 0, func() *trimmedLabels { return trimmed })
	assert.True(t, slices.ContainsFunc(trimmed.slots, func(s slotLabels) bool { return s.sizes[0]&allGroups == allGroups }))

	random := rand.New(rand.NewPCG(7, 0))
	want, got := make([]int64, engine.BatchPairs), make([]int64, engine.BatchPairs)
	for range 200 {
		ends := randomEnds(random, e.core)
		whole.Distances(ends, want)
		byPrefixes.Distances(ends, got)
		require.Equal(t, want, got, "by prefixes")
		byTrimmed.Distances(ends, got)
		require.Equal(t, want, got, "by trimmed labels")
	}
	assert.Equal(t, accel.None, e.core.Accelerators.Ran())
	assert.Less(t, byPrefixes.stats.Probes, whole.stats.Probes)
	assert.Empty(t, byTrimmed.pairs, "no pair took gateways")
	assert.Positive(t, min(byTrimmed.stats.GatewaysS, byTrimmed.stats.GatewaysT, byTrimmed.stats.Probes))
}

func TestAWarmSearcherAllocatesNothing(t *testing.T) {
	for _, tc := range []struct {
		name                       string
		budget                     int64
		off                        accel.IDs
		partial, prefixes, trimmed bool
	}{
		{name: "whole labels", budget: 1 << 30, off: accel.All},
		{name: "prefixes", budget: 1 << 30, off: accel.Of(accel.TrimmedLabels), prefixes: true},
		{name: "trimmed labels", budget: 1 << 30, trimmed: true},
		{name: "upward search", budget: 100 << 10, partial: true, prefixes: true},
	} {
		t.Run(tc.name, func(t *testing.T) {
			ofCore, ofLabels := newTown(t, 60, tc.budget)
			e, s := openPrepared(t, ofCore, ofLabels, tc.off)
			ends, out := randomEnds(rand.New(rand.NewPCG(8, 0)), e.core), make([]int64, engine.BatchPairs)
			assert.Zero(t, testing.AllocsPerRun(3, func() { s.Distances(ends, out) }))
			assert.Equal(t, tc.partial, s.upward.space.slots != nil, "upward search")
			assert.Equal(t, tc.prefixes, s.comparer.prefixes != nil, "prefixes")
			assert.Equal(t, tc.trimmed, s.trimmed.trimmedLabels != nil, "trimmed labels")
		})
	}
}

func TestPrepareLeavesNothingToUnpack(t *testing.T) {
	ofCore, ofLabels := newTown(t, 60, 1<<30)
	c, err := core.Open(ofCore, accel.NewSet(accel.All&^accel.Of(accel.Unpacking)))
	require.NoError(t, err)
	forPaths := OpenPathLabels(ofLabels, c)
	require.NoError(t, c.Accelerators.Prepare(t.Context()))
	e, err := forPaths.labels.Get()
	require.NoError(t, err)
	h := e.hierarchy
	for i, l := range []*index.Loader{&e.labels.loader, &h.arcLoader, &h.middleLoader, &e.firstArcs.loader} {
		assert.True(t, l.Complete(), "loader %d", i)
	}
}
