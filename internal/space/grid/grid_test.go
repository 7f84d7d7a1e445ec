package grid

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
)

// encloses counts the edges to the left of p.
func encloses(ring geom.Ring, p geom.Point) bool {
	inside := false
	for i, u := range ring {
		if v := ring[(i+1)%len(ring)]; u.X < p.X && (u.Y < p.Y) != (v.Y < p.Y) {
			inside = !inside
		}
	}
	return inside
}

// holders returns the positions of the polygons that hold p.
func holders(polygons []geom.Polygon, p geom.Point) (found []int) {
	for i, polygon := range polygons {
		inHole := slices.ContainsFunc(polygon.Rings[1:], func(hole geom.Ring) bool { return encloses(hole, p) })
		if encloses(polygon.Rings[0], p) && !inHole {
			found = append(found, i)
		}
	}
	return found
}

func TestPolygonsHoldTheFreeCells(t *testing.T) {
	for seed := range uint64(500) {
		rng := rand.New(rand.NewPCG(seed, 0))
		g := Grid{Width: 1 + rng.IntN(14), Height: 1 + rng.IntN(14)}
		density := math.Sqrt(rng.Float64())
		for range g.Width * g.Height {
			g.Free = append(g.Free, rng.Float64() < density)
		}
		free := func(x, y int) bool { return 0 <= x && x < g.Width && 0 <= y && y < g.Height && g.Row(y)[x] }
		polygons, err := g.Polygons(math.MaxInt32)
		require.NoError(t, err)
		at := func(x, y int) []int { return holders(polygons, geom.Point{X: float64(x) + 0.5, Y: float64(y) + 0.5}) }

		perimeter := 0.0
		for y := -1; y <= g.Height; y++ {
			for x := -1; x <= g.Width; x++ {
				require.Equal(t, free(x, y), len(at(x, y)) == 1, "seed %d, cell %d %d", seed, x, y)
				for _, next := range [][2]int{{x + 1, y}, {x, y + 1}} {
					if free(next[0], next[1]) != free(x, y) {
						perimeter++
					} else {
						require.Equal(t, at(x, y), at(next[0], next[1]), "seed %d, cell %d %d", seed, x, y)
					}
				}
			}
		}
		for _, polygon := range polygons {
			for _, ring := range polygon.Rings {
				for i, u := range ring {
					v, w := ring[(i+1)%len(ring)], ring[(i+2)%len(ring)]
					require.NotEqual(t, u.X == v.X, u.Y == v.Y, "seed %d: an edge is slanted or empty", seed)
					require.NotEqual(t, u.X == v.X, v.X == w.X, "seed %d: a point is no corner", seed)
					perimeter -= u.L1(v)
				}
			}
		}
		require.Zero(t, perimeter, "seed %d: an edge is traced twice", seed)
	}
}

func TestPlacement(t *testing.T) {
	// Only the top left cell of 3 by 2 is free.
	free := []bool{true, false, false, false, false, false}
	origin := geom.Point{X: 10, Y: 20}
	for _, tc := range []struct {
		grid     Grid
		min, max [2]float64
	}{
		{Grid{}, [2]float64{0, 0}, [2]float64{1, 1}},
		{Grid{Origin: origin, CellSize: 0.5}, [2]float64{10, 20}, [2]float64{10.5, 20.5}},
		{Grid{Origin: origin, CellSize: 0.5, YUp: true}, [2]float64{10, 20.5}, [2]float64{10.5, 21}},
		{Grid{Origin: origin, YUp: true, Angle: 90}, [2]float64{8, 20}, [2]float64{9, 21}},
	} {
		g := tc.grid
		g.Width, g.Height, g.Free = 3, 2, free
		require.NoError(t, g.Check())
		polygons, err := g.Polygons(4)
		require.NoError(t, err)
		box := geom.BoxOf(polygons[0].Rings[0])
		assert.Equal(t, tc.min, [2]float64{box.Min.X, box.Min.Y})
		assert.Equal(t, tc.max, [2]float64{box.Max.X, box.Max.Y})
	}
}

func TestRefusals(t *testing.T) {
	one := []bool{true}
	for want, g := range map[string]Grid{
		"at least one":     {},
		"on a side":        {Width: MaxSide + 1, Height: 1},
		"more than the":    {Width: MaxSide, Height: MaxSide},
		"but has 1 cells":  {Width: 2, Height: 1, Free: one},
		"size of a cell":   {Width: 1, Height: 1, Free: one, CellSize: -1},
		"finite numbers":   {Width: 1, Height: 1, Free: one, Angle: math.NaN()},
		"beyond the limit": {Width: 1, Height: 1, Free: one, CellSize: 1e16},
	} {
		assert.ErrorContains(t, g.Check(), want)
	}
	g := Grid{Width: 3, Height: 1, Free: []bool{true, false, true}}
	_, err := g.Polygons(7)
	assert.ErrorContains(t, err, "more vertices than the limit of 7")
}
