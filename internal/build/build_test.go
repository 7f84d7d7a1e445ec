package build

import (
	"errors"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/core"
	"l1sp/internal/geom"
	"l1sp/internal/space"
	"l1sp/internal/space/repair"
	"l1sp/internal/testkit/mapgen"
)

// halls returns two long halls, one above the other, whose holes alternate in x. Each
// hole has heights of its own, and all see along the whole hall. The median tree's
// high cut-lines then tend to fall in the other hall.
func halls(holes int) geom.Domain {
	h := float64(holes)
	var d geom.Domain
	for hall := range 2 {
		floor := float64(hall) * (3*h + 10)
		rings := []geom.Ring{mapgen.Rectangle(-5, floor, 4*h+5, floor+3*h+5)}
		for i := hall; i < holes; i += 2 {
			x, y := 4*float64(i), floor+1+3*float64(i)
			// A diamond in the lower hall, and in the upper a wedge whose tips share an x.
			if hall == 0 {
				rings = append(rings, geom.Ring{{X: x, Y: y + 1}, {X: x + 2, Y: y}, {X: x + 4, Y: y + 1}, {X: x + 2, Y: y + 2}})
			} else {
				rings = append(rings, mapgen.Rectangle(x+1, y, x+3, y+2))
			}
		}
		d.Polygons = append(d.Polygons, geom.Polygon{Rings: rings})
	}
	return d
}

func nodesOfG(t *testing.T, d geom.Domain) int {
	t.Helper()
	cut, _, err := repair.Cut(t.Context(), d, repair.Options{})
	require.NoError(t, err)
	free, cutLineX, _ := space.Divide(cut)
	return len(core.SketchOf(free, cutLineX).Graph(1).Y)
}

func TestGStaysSmallOnLongHalls(t *testing.T) {
	for _, holes := range []int{64, 255, 1024, 4095} {
		assert.Less(t, float64(nodesOfG(t, halls(holes))), 4*float64(holes)*math.Log2(float64(holes)), "%d holes", holes)
	}
}

func TestCoreDoesNotGrowWithVertices(t *testing.T) {
	assert.Less(t, nodesOfG(t, mapgen.Town(1, 100, 80)), 2*nodesOfG(t, mapgen.Town(1, 100, 8)))
}

func TestHolesAreCounted(t *testing.T) {
	ix, _, err := Build(t.Context(), halls(9), Options{})
	require.NoError(t, err)
	assert.Equal(t, 9, ix.Info.Holes)
	assert.Equal(t, 44, ix.Info.Vertices)
}

func TestAutoChoosesByTheSizeOfTheTable(t *testing.T) {
	for _, tc := range []struct {
		name      string
		buildings int
		maxMemory int64
		want      string
	}{
		{"small", 20, 0, "trees"},
		{"large", 300, 0, "labels"},
		{"small, but with little memory", 40, 4 << 20, "labels"},
	} {
		ix, _, err := Build(t.Context(), mapgen.Town(1, tc.buildings, 4), Options{MaxMemory: tc.maxMemory})
		require.NoError(t, err, tc.name)
		assert.Equal(t, tc.want, ix.Info.Engine, tc.name)
	}
}

func TestMemoryIsRefusedBeforeTheWork(t *testing.T) {
	for cause, opt := range map[string]Options{
		"trapezoids needs about":    {MaxMemory: 1 << 10},
		"trees engine needs about":  {MaxMemory: 64 << 20, Engine: "trees"},
		"labels engine needs about": {MaxMemory: 2 << 20},
	} {
		opt.Progress = func(phase string, _, _ int) {
			assert.NotContains(t, []string{"growing trees", "filling the table", "contracting"}, phase)
		}
		_, _, err := Build(t.Context(), mapgen.Town(1, 300, 4), opt)
		require.ErrorContains(t, err, cause)
		require.ErrorIs(t, err, ErrOverLimit)
		require.Equal(t, opt.Engine != "", errors.Is(err, ErrChosenEngine))
	}
}

func TestEveryPhaseReachesItsTotal(t *testing.T) {
	for engine, phases := range map[string]int{"trees": 3, "labels": 4} {
		left, opt := map[string]int{}, Options{Engine: engine}
		opt.Progress = func(phase string, done, total int) { left[phase] = total - done }
		_, _, err := Build(t.Context(), mapgen.Town(1, 20, 4), opt)
		require.NoError(t, err)
		assert.GreaterOrEqual(t, len(left), phases)
		for phase, n := range left {
			assert.Zero(t, n, phase)
		}
	}
}
