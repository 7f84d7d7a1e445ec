package locate

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
	"l1sp/internal/index"
	"l1sp/internal/recast"
	"l1sp/internal/space"
)

func TestThePositionKernelMatchesItsTwin(t *testing.T) {
	if !positionKernel {
		t.Skip("the assembly does not run here")
	}
	values := []float64{-3, -3.0625, -2.875, -2.625, 0, math.Copysign(0, -1), 2, 2.5, 7, 7.01, 9, 1e300, math.Inf(1), math.Inf(-1), math.NaN()}
	rng := rand.New(rand.NewPCG(1, 0))
	pairs := make([]geom.Pair, 2000)
	points := recast.PointsOfPairs(pairs)
	for i := range points {
		points[i] = geom.Point{X: values[rng.IntN(len(values))], Y: values[rng.IntN(len(values))]}
	}
	for _, onCells := range []bool{false, true} {
		m := &Map{Info: &index.Info{Cells: onCells}, Space: new(space.Space), box: geom.Box{Max: geom.Point{X: 40, Y: 36}}}
		m.Space.Origin, m.Space.Scale = geom.Point{X: -3, Y: 0}, 4
		want := make([]space.Point, len(points))
		m.setPositions(want, points)
		require.Contains(t, want, space.Nowhere)
		require.Contains(t, want, space.Point{X: 40, Y: 36})
		require.Equal(t, want, m.AppendPositions(nil, pairs))
	}
}
