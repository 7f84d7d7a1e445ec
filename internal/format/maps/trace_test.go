package maps

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
)

func gridText(width, height int, free func(x, y int) bool) string {
	var s strings.Builder
	fmt.Fprintf(&s, "type octile\nheight %d\nwidth %d\nmap\n", height, width)
	for y := range height {
		for x := range width {
			if free(x, y) {
				s.WriteByte('.')
			} else {
				s.WriteByte('@')
			}
		}
		s.WriteByte('\n')
	}
	return s.String()
}

// encloses counts the edges to the left of p.
func encloses(rings []geom.Ring, p geom.Point) bool {
	inside := false
	for _, ring := range rings {
		for i, u := range ring {
			if v := ring[(i+1)%len(ring)]; u.X < p.X && (u.Y < p.Y) != (v.Y < p.Y) {
				inside = !inside
			}
		}
	}
	return inside
}

func TestOutlinesEncloseTheFreeCells(t *testing.T) {
	for seed := range uint64(500) {
		rng := rand.New(rand.NewPCG(seed, 0))
		width, height, density := 1+rng.IntN(14), 1+rng.IntN(14), rng.Float64()
		cells := make([]bool, width*height)
		for i := range cells {
			cells[i] = rng.Float64() < density
		}
		cells[rng.IntN(len(cells))] = true
		free := func(x, y int) bool { return 0 <= x && x < width && 0 <= y && y < height && cells[y*width+x] }

		f, err := read(gridText(width, height, free))
		require.NoError(t, err, "seed %d", seed)
		require.Len(t, f.Polygons, 1)
		require.True(t, f.Polygons[0].EvenOdd)
		rings := f.Polygons[0].Rings

		perimeter := 0.0
		for y := -1; y <= height; y++ {
			for x := -1; x <= width; x++ {
				centre := geom.Point{X: float64(x) + 0.5, Y: float64(y) + 0.5}
				require.Equal(t, free(x, y), encloses(rings, centre), "seed %d, cell %d %d", seed, x, y)
				for _, next := range []bool{free(x+1, y), free(x, y+1)} {
					if next != free(x, y) {
						perimeter++
					}
				}
			}
		}
		for _, ring := range rings {
			for i, u := range ring {
				v, w := ring[(i+1)%len(ring)], ring[(i+2)%len(ring)]
				require.NotEqual(t, u.X == v.X, u.Y == v.Y, "seed %d: an edge is slanted or empty", seed)
				require.NotEqual(t, u.X == v.X, v.X == w.X, "seed %d: a point is no corner", seed)
				perimeter -= math.Abs(u.X-v.X) + math.Abs(u.Y-v.Y)
			}
		}
		require.Zero(t, perimeter, "seed %d: an edge is traced twice", seed)
	}
}

func BenchmarkGrid(b *testing.B) {
	benchmarkRead(b, []byte(gridText(1024, 1024, func(x, y int) bool {
		return math.Sin(float64(x)/23)+math.Cos(float64(y)/31) < 0.8
	})))
}
