package features

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
)

func TestArcsKeepToTheirError(t *testing.T) {
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 0))
		centre, radius := geom.Point{X: 385000, Y: 6672000}, 1+100*rng.Float64()
		from, span := 7*rng.Float64(), math.Copysign(0.05+6.2*rng.Float64(), rng.NormFloat64())
		at := func(share float64) geom.Point {
			sin, cos := math.Sincos(from + share*span)
			return centre.Add(geom.Point{X: radius * cos, Y: radius * sin})
		}
		middle := at(0.2 + 0.6*rng.Float64())
		line := AppendArc(geom.Ring{at(0)}, at(0), middle, at(1))
		length := 0.0
		for i, p := range line[1:] {
			length += math.Sqrt(squaredLength(p.Sub(line[i])))
			require.InEpsilon(t, radius, math.Sqrt(squaredLength(midpoint(p, line[i]).Sub(centre))), 0.00004, "seed %d", seed)
		}
		require.InEpsilon(t, radius*math.Abs(span), length, 0.00004, "seed %d", seed)
		slices.Reverse(line)
		require.Equal(t, line, AppendArc(geom.Ring{at(1)}, at(1), middle, at(0)), "seed %d", seed)
	}
}

func TestACircleHasItsOutermostPoints(t *testing.T) {
	start := geom.Point{X: 3, Y: 4}
	circle := AppendArc(nil, start, geom.Point{X: -3, Y: -4}, start)
	assert.Equal(t, geom.Box{Min: geom.Point{X: -5, Y: -5}, Max: geom.Point{X: 5, Y: 5}}, geom.BoxOf(circle))
}
