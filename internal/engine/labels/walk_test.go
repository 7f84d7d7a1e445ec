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
	"l1sp/internal/graph"
	"l1sp/internal/index"
)

// One side walks in batches, and gets its accelerators on the way. The other has none, and
// takes each pair alone with a new walker.
func TestBatchesAndAcceleratorsChangeNoWalk(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 0))
	l := newLattice(random, 24)
	open := func(sections []index.Section, off accel.IDs) *Engine {
		c := &core.Core{X: l.X, G: l.G, Accelerators: accel.NewSet(off)}
		e, err := lattice{Core: c}.open(sections)
		require.NoError(t, err)
		return e
	}
	for _, budget := range []int64{20 << 10, 1 << 30} {
		sections := l.sections(t, budget, hierarchy.Options{Top: 30, Degree: 30}, 1)
		plain, fast := open(sections, accel.All), open(sections, accel.None)
		warm, fromCache := fast.newWalker(), 0
		for round := range 30 {
			if round == 15 {
				// With so little room the cache soon starts afresh.
				cache := warm.cache.For(0)
				cache.steps = slices.Clip(cache.steps)
			}
			var batch, alone []core.Walk
			for range engine.BatchPairs {
				from, to := l.point(random), l.point(random)
				batch = append(batch, core.Walk{From: from, To: to, Length: graph.Far / 2})
				alone = append(alone, core.Walk{From: slices.Clone(from), To: slices.Clone(to), Length: graph.Far / 2})
			}
			warm.Walk(batch)
			for i := range alone {
				plain.newWalker().Walk(alone[i : i+1])
				require.Equal(t, alone[i].Length, batch[i].Length)
				require.True(t, slices.Equal(alone[i].Steps, batch[i].Steps))
			}
			for _, h := range warm.toHubs {
				fromCache += len(h.cached)
			}
		}
		assert.Positive(t, fromCache)
		assert.NotNil(t, warm.comparer.prefixes)
		assert.Equal(t, accel.None, plain.core.Accelerators.Ran())
	}
}
