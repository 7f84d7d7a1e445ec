package draw

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
)

func TestClip(t *testing.T) {
	box := geom.Box{Max: xy(10, 10)}
	assert.Equal(t, []geom.Point{xy(0, 4), xy(10, 6)}, clip([]geom.Point{xy(-10, 2), xy(20, 8)}, box))
	assert.Equal(t, []geom.Point{xy(10, 10), xy(5, 5)}, clip([]geom.Point{xy(1e90, 1e90), xy(5, 5)}, box), "from far away")
	assert.Empty(t, clip([]geom.Point{xy(-5, 2), xy(-1, 8)}, box))
	ring := clip(corners(box.Grown(5)), box)
	assert.Equal(t, ring[0], ring[len(ring)-1])
	assert.ElementsMatch(t, corners(box)[1:], ring[1:])
}

func TestSimplifyStaysClose(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	line := []geom.Point{{}}
	for i := range 5000 {
		line = append(line, xy(line[i].X+0.1*rng.NormFloat64(), line[i].Y+0.1*rng.NormFloat64()))
	}
	kept := simplify(line)
	assert.Less(t, len(kept), len(line)/3)
	assert.Equal(t, line[len(line)-1], kept[len(kept)-1])
	for _, p := range line {
		gap := math.Inf(1)
		for i := 1; i < len(kept); i++ {
			gap = min(gap, squaredGap(p, kept[i-1], kept[i]))
		}
		require.LessOrEqual(t, gap, detail*detail)
	}
}

func TestStations(t *testing.T) {
	assert.Equal(t, []geom.Point{{}, xy(2, 0), xy(4, 0), xy(4, 2), xy(4, 4)}, stations([]geom.Point{{}, xy(4, 0), xy(4, 4)}, 4))
	assert.Equal(t, []geom.Point{xy(1, 1), xy(1, 1)}, stations([]geom.Point{xy(1, 1), xy(1, 1)}, 1))
}
