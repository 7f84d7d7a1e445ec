package test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
	"l1sp/internal/query"
	"l1sp/internal/testkit/mapgen"
)

// A hall lies between a floor and a ceiling that have a vertex at each whole x. Its walls
// have far more vertices than the oracle could take.
type hall struct{ floor, ceiling []float64 }

// randomHall winds in long arcs, which taut paths pass, touch or follow. Parts of its
// walls are rough.
func randomHall(rng *rand.Rand, length int) hall {
	wave := func(height float64) func(x int) float64 {
		period, phase := 30+300*rng.Float64(), 7*rng.Float64()
		return func(x int) float64 { return height * math.Sin(float64(x)/period+phase) }
	}
	middle, below, above, rough := wave(80*rng.Float64()), wave(20), wave(20), wave(1)
	var h hall
	for x := range length + 1 {
		noise := func() float64 { return max(rough(x)-0.5, 0) * rng.Float64() }
		h.floor = append(h.floor, middle(x)+below(x)-22+noise())
		h.ceiling = append(h.ceiling, middle(x)+above(x)+22-noise())
	}
	return h
}

// domain gives the hall a second, far longer one round it if looped is set. The hall is
// then a part of a corridor, and otherwise made of pockets.
func (h hall) domain(looped bool) geom.Domain {
	var ring geom.Ring
	for x, y := range h.floor {
		ring = append(ring, geom.Point{X: float64(x), Y: y})
	}
	for x, y := range slices.Backward(h.ceiling) {
		ring = append(ring, geom.Point{X: float64(x), Y: y})
	}
	rings := []geom.Ring{ring}
	if end := float64(len(h.floor) - 1); looped {
		const far = 1e4
		rings = append(rings, mapgen.Rectangle(-9, -200, 0, far), mapgen.Rectangle(end, -200, end+9, far), mapgen.Rectangle(0, far-9, end, far))
	}
	var d geom.Domain
	for _, ring := range rings {
		d.Polygons = append(d.Polygons, geom.Polygon{Rings: []geom.Ring{ring}})
	}
	return d
}

// heights returns the floor and the ceiling at x.
func (h hall) heights(x float64) (floor, ceiling float64) {
	i := min(int(x), len(h.floor)-2)
	share := x - float64(i)
	return h.floor[i] + share*(h.floor[i+1]-h.floor[i]), h.ceiling[i] + share*(h.ceiling[i+1]-h.ceiling[i])
}

// taut returns the taut path from left to right. The vertex that a straight line misses
// by most is on it.
func (h hall) taut(from, to geom.Point) []geom.Point {
	worst, corner := 1e-9, from
	for x := int(from.X) + 1; float64(x) < to.X; x++ {
		y := from.Y + (to.Y-from.Y)*(float64(x)-from.X)/(to.X-from.X)
		if nearest := min(max(y, h.floor[x]), h.ceiling[x]); math.Abs(nearest-y) > worst {
			worst, corner = math.Abs(nearest-y), geom.Point{X: float64(x), Y: nearest}
		}
	}
	if corner == from {
		return []geom.Point{from, to}
	}
	return append(h.taut(from, corner), h.taut(corner, to)[1:]...)
}

// check returns an error unless a path from left to right stays in the hall.
func (h hall) check(path []geom.Point, tolerance float64) error {
	for i, to := range path[1:] {
		from := path[i]
		stops := []geom.Point{from, to}
		for x := math.Ceil(from.X); x < to.X; x++ {
			stops = append(stops, geom.Point{X: x, Y: from.Y + (to.Y-from.Y)*(x-from.X)/(to.X-from.X)})
		}
		for _, p := range stops {
			if floor, ceiling := h.heights(p.X); p.Y < floor-tolerance || p.Y > ceiling+tolerance {
				return fmt.Errorf("the path leaves the hall at %v", p)
			}
		}
	}
	return nil
}

func lengths(path []geom.Point) (l1, l2 float64) {
	for i, to := range path[1:] {
		dx, dy := to.X-path[i].X, to.Y-path[i].Y
		l1 += math.Abs(dx) + math.Abs(dy)
		l2 += math.Hypot(dx, dy)
	}
	return l1, l2
}

func TestPathsAlongLongWalls(t *testing.T) {
	t.Parallel()
	const length, tolerance = 1500, 2e-5
	forSeeds(t, 6, func(t *testing.T, rng *rand.Rand) {
		h := randomHall(rng, length)
		all, err := setup{}.subjects(scene{domain: h.domain(rng.IntN(2) == 0)})
		require.NoError(t, err)
		sub := all[0]
		pointAt := func(x float64) geom.Point {
			floor, ceiling := h.heights(x)
			return geom.Point{X: x, Y: floor + (ceiling-floor)*rng.Float64()}
		}
		for range 60 {
			x1, x2 := length*rng.Float64(), length*rng.Float64()
			left, right := pointAt(min(x1, x2)), pointAt(max(x1, x2))
			wantL1, wantL2 := lengths(h.taut(left, right))
			for _, pair := range []geom.Pair{{S: left, T: right}, {S: right, T: left}} {
				for _, style := range []query.PathStyle{query.Taut, query.Axis, query.FewestBends} {
					_, path := sub.Path(pair, style, nil)
					if pair.S == right {
						slices.Reverse(path)
					}
					require.NoError(t, h.check(path, tolerance), "%v in style %d", pair, style)
					l1, l2 := lengths(path)
					require.InDelta(t, wantL1, l1, tolerance, "%v in style %d", pair, style)
					if style == query.Taut {
						require.InDelta(t, wantL2, l2, tolerance, "%v", pair)
					}
				}
			}
		}
	})
}
