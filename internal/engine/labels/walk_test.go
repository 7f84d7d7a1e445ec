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
	"l1sp/internal/graph"
)

func TestBatchesAndTrailsChangeNoWalk(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 0))
	l := newLattice(random, 24)
	for _, budget := range []int64{20 << 10, 1 << 30} {
		e, err := l.open(l.sections(t, budget, hierarchy.Options{Top: 30, Degree: 30}, 1))
		require.NoError(t, err)
		warm := &walker{searcher: e.newSearcher(nil)}
		for round := range 30 {
			if round == 15 {
				// With so little room the cache soon starts afresh.
				warm.trails.steps = slices.Clip(warm.trails.steps)
			}
			var batch, alone []core.Walk
			for range engine.BatchPairs {
				from, to := l.point(random), l.point(random)
				batch = append(batch, core.Walk{From: from, To: to, Length: graph.Far / 2})
				alone = append(alone, core.Walk{From: slices.Clone(from), To: slices.Clone(to), Length: graph.Far / 2})
			}
			warm.Walk(batch)
			for i := range alone {
				(&walker{searcher: e.newSearcher(nil)}).Walk(alone[i : i+1])
				require.Equal(t, alone[i].Length, batch[i].Length)
				require.True(t, slices.Equal(alone[i].Steps, batch[i].Steps))
			}
		}
		assert.NotEmpty(t, warm.trails.steps)
	}
}
