package oracle

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
	"l1sp/internal/testkit/mapgen"
)

// line reads x, y, x, y, ... as points.
func line(xy ...float64) []geom.Point {
	var points []geom.Point
	for i := 0; i < len(xy); i += 2 {
		points = append(points, geom.Point{X: xy[i], Y: xy[i+1]})
	}
	return points
}

func united(obstacles bool, rings ...geom.Ring) *Space {
	d := geom.Domain{Obstacles: obstacles}
	for _, ring := range rings {
		d.Polygons = append(d.Polygons, geom.Polygon{Rings: []geom.Ring{ring}})
	}
	return New(d)
}

func TestDistance(t *testing.T) {
	box := mapgen.Rectangle
	bowTie := united(true, line(0, 0, 4, 2, 4, 0, 0, 2))
	for _, tc := range []struct {
		name  string
		space *Space
		ends  []geom.Point
		want  float64
	}{
		{"around a box", united(true, box(0, 0, 2, 4)), line(-1, 1, 3, 1), 6},
		{"inside a box", united(true, box(0, 0, 2, 4)), line(1, 1, 3, 1), math.NaN()},
		{"obstacles share a wall", united(true, box(0, 0, 2, 1), box(0, 1, 2, 3)), line(0, 1, 2, 1), 4},
		{"rooms share a wall", united(false, box(0, 0, 2, 1), box(0, 1, 2, 3)), line(1, 0, 1, 3), 3},
		{"rooms share a corner", united(false, box(0, 0, 1, 1), box(1, 1, 2, 2)), line(0, 0, 2, 2), math.Inf(1)},
		{"a ring's own crossing is closed", bowTie, line(2, 0, 2, 2), 6},
		{"a contact is left upward", bowTie, line(2, 1, 2, 2), 1},
		{"a contact is left downward", bowTie, line(2, 1, 2, 0), 1},
		{"a spike has no area", united(true, line(0, 0, 2, 0, 2, 2, 2, 9, 2, 2, 0, 2)), line(1, 5, 3, 5), 2},
		{"a rounded point on a wall", united(true, line(0, 0, 3, 1, 0, 1)), line(1, 1.0/3+1e-12, 1, 0), 1.0 / 3},
	} {
		t.Run(tc.name, func(t *testing.T) {
			got := tc.space.Distance(geom.Pair{S: tc.ends[0], T: tc.ends[1]})
			assert.Equal(t, fmt.Sprintf("%.9f", tc.want), fmt.Sprintf("%.9f", got))
		})
	}
}

func TestGapAndArea(t *testing.T) {
	triangle := united(false, line(0, 0, 4, 0, 0, 2))
	assert.InDelta(t, 4, triangle.Area(), 1e-12)
	assert.InDelta(t, 2, triangle.Gap(geom.Point{X: 2, Y: 3}), 1e-12)
	assert.Zero(t, triangle.Gap(geom.Point{X: 1, Y: 1}))
	assert.False(t, triangle.Empty())
	assert.True(t, united(false, line(0, 0, 1, 1, 2, 2)).Empty())
}

func TestTheTwoSolversAgree(t *testing.T) {
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 0))
		cells := mapgen.Grid(rng, 8, 7, 0.35)
		points := mapgen.Points(rng, cells.Domain(), 25)
		want := fmt.Sprint(Grid{cells.W, cells.H, cells.Free}.Distances(points))
		require.Equal(t, want, fmt.Sprint(New(cells.Domain()).Distances(points)), "seed %d, holes", seed)
		require.Equal(t, want, fmt.Sprint(New(cells.Tiles()).Distances(points)), "seed %d, tiles", seed)
	}
}

func TestMovesGoRoundWholeCells(t *testing.T) {
	cells := mapgen.Cells{W: 3, H: 2, Blocked: []bool{false, true, false, false, false, false}}
	grid, ends := Grid{cells.W, cells.H, cells.Free}, line(0.5, 0.5, 2.5, 0.5)
	assert.Equal(t, []float64{0, 4, 4, 0}, grid.Moves(ends))
	assert.Equal(t, []float64{0, 3, 3, 0}, grid.Distances(ends))
}
