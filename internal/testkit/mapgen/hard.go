package mapgen

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"l1sp/internal/geom"
)

// A Family is a kind of map that is hard for one stage of a query. It returns the map of a
// size, and a way to draw free points where it is hardest.
type Family func(size int) (d geom.Domain, draw func(*rand.Rand) geom.Point)

// Pairs returns the family's map of a size, and n pairs of its hard points.
func (f Family) Pairs(size, n int) (geom.Domain, []geom.Pair) {
	d, draw := f(size)
	rng := rand.New(rand.NewPCG(uint64(size), 0))
	pairs := make([]geom.Pair, n)
	for i := range pairs {
		pairs[i] = geom.Pair{S: draw(rng), T: draw(rng)}
	}
	return d, pairs
}

// Comb is the Family with nested teeth in one corner of a vast hall. Tooth i is i long, so the
// gaps fill every level of a segment tree, and the way out of them is deep.
func Comb(teeth int) (geom.Domain, func(*rand.Rand) geom.Point) {
	const side = 1 << 27
	ring := geom.Ring{{}, {X: side}, {X: side, Y: side}, {Y: side}}
	for i := float64(teeth); i > 0; i-- {
		ring = append(ring, geom.Point{Y: 2 * i}, geom.Point{X: i, Y: 2 * i}, geom.Point{X: i, Y: 2*i - 1}, geom.Point{Y: 2*i - 1})
	}
	return geom.Domain{Polygons: []geom.Polygon{{Rings: []geom.Ring{ring}}}}, func(rng *rand.Rand) geom.Point {
		tooth := 1 + rng.IntN(teeth)
		return geom.Point{X: float64(tooth) * rng.Float64(), Y: 2*float64(tooth) + 0.5}
	}
}

// Crowd is the Family of boxes on the open plane whose heights grow geometrically. No two share an x or a
// height, so every corner sees all cut-lines. Each run of boxes from left to right spans
// all the heights, so the nodes crowd at the foot of each cut-line.
func Crowd(boxes int) (geom.Domain, func(*rand.Rand) geom.Point) {
	const side = 1e5
	height := func(rank float64) float64 { return math.Pow(side, rank/float64(boxes)) }
	d, width := geom.Domain{Obstacles: true}, side/float64(boxes)
	for i, column, digits := uint(0), 0.0, bits.Len(uint(boxes-1)); len(d.Polygons) < boxes; i++ {
		if rank := float64(bits.Reverse(i) >> (bits.UintSize - digits)); rank < float64(boxes) {
			box := Rectangle(column*width, height(rank), (column+0.5)*width, height(rank+0.5))
			d.Polygons = append(d.Polygons, geom.Polygon{Rings: []geom.Ring{box}})
			column++
		}
	}
	return d, func(rng *rand.Rand) geom.Point {
		return geom.Point{X: side * rng.Float64(), Y: height(float64(rng.IntN(boxes)) + 0.75)}
	}
}

// Shelves is the Family of rooms above each other whose right walls are nearly in line: up to
// 8,192 of them differ in x, and all by less than the tolerance. The points are on those walls.
func Shelves(rooms int) (geom.Domain, func(*rand.Rand) geom.Point) {
	const side, tolerance = 1e6, 1e-3
	wall := func(room int) float64 { return side + tolerance*float64(room)/float64(rooms+1) }
	var d geom.Domain
	for i := range rooms {
		d.Polygons = append(d.Polygons, geom.Polygon{Rings: []geom.Ring{Rectangle(0, float64(2*i), wall(i), float64(2*i+1))}})
	}
	return d, func(rng *rand.Rand) geom.Point {
		room := rng.IntN(rooms)
		return geom.Point{X: wall(room), Y: float64(2*room) + rng.Float64()}
	}
}
