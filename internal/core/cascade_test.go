package core

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/testkit/mapgen"
)

// Each stop is that of a binary search, and each side of a line keeps to the bound in the
// comment of cascade, which those searches exceed.
func TestCascadeKeepsItsBound(t *testing.T) {
	d, _ := mapgen.Crowd(1024)
	m := newTestMap(t, "crowd", d)
	slots, heights := m.Slots(), float64(4*1024)
	plain, bounded := NewSights(slots), NewSights(slots)
	plain.TakePlainWay()
	bounded.Bounded = true
	require.NotEmpty(t, slots.cascade.Now().splits)
	mostSteps, mostByHalving := 0, 0
	for _, end := range m.randomEnds(rand.New(rand.NewPCG(1, 0)), 2000) {
		plain.Follow([]End{end})
		bounded.Follow([]End{end})
		sight := &plain.Of(0)[0]
		require.Equal(t, sight.Stops, bounded.Of(0)[0].Stops)
		steps, byHalving := 0, 0
		for i := sight.own + 1; i < len(sight.Stops); i++ {
			first, last := slots.slotsOf(sight.Stops[i].CutLine)
			want, halvings := slots.search(first, last, sight.Y)
			require.Equal(t, want, sight.Stops[i].Slot)
			_, hop := slots.cascade.Now().onward(slots, sight.Stops[i-1].Slot, 1, sight.Y)
			steps, byHalving = steps+hop, byHalving+halvings
		}
		const stepsPerHop = 5
		require.LessOrEqual(t, float64(steps), math.Log2(heights)+stepsPerHop*float64(len(sight.Stops)-sight.own-1))
		mostSteps, mostByHalving = max(mostSteps, steps), max(mostByHalving, byHalving)
	}
	assert.Less(t, 2*mostSteps, mostByHalving)
}
