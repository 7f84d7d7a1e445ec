package mapgen

import (
	"math"
	"math/rand/v2"

	"l1sp/internal/geom"
)

// Points returns n awkward query points for d: on corners, in the middle of
// walls, level with vertices, at cell centres, and anywhere up to one unit
// beyond the rings. Many are blocked. If d's vertices are integers, all
// coordinates are multiples of a half, so the points on walls lie exactly there.
func Points(rng *rand.Rand, d geom.Domain, n int) []geom.Point {
	rings, box := Rings(d), Bounds(d)
	wall := func() (a, b geom.Point) {
		ring := rings[rng.IntN(len(rings))]
		i := rng.IntN(len(ring))
		return ring[i], ring[(i+1)%len(ring)]
	}
	half := func(lo, hi float64) float64 { return math.Round(2*(lo-1+(hi-lo+2)*rng.Float64())) / 2 }
	centre := func(lo, hi float64) float64 { return math.Floor(lo+(hi-lo)*rng.Float64()) + 0.5 }
	points := make([]geom.Point, n)
	for i := range points {
		a, b := wall()
		p := geom.Point{X: half(box.Min.X, box.Max.X), Y: half(box.Min.Y, box.Max.Y)}
		switch rng.IntN(8) {
		case 0, 1:
			p = a
		case 2:
			p = geom.Point{X: (a.X + b.X) / 2, Y: (a.Y + b.Y) / 2}
		case 3:
			p.X = a.X
		case 4:
			p.Y = a.Y
		case 5, 6:
			p = geom.Point{X: centre(box.Min.X, box.Max.X), Y: centre(box.Min.Y, box.Max.Y)}
		}
		points[i] = p
	}
	return points
}

// FarPoints returns n points that lie beyond d's rings in x, in y or in both,
// by up to a thousand times their extent.
func FarPoints(rng *rand.Rand, d geom.Domain, n int) []geom.Point {
	box := Bounds(d)
	extent := max(box.Max.X-box.Min.X, box.Max.Y-box.Min.Y, 1)
	beyond := func(lo, hi float64) float64 {
		gap := math.Ceil(extent * math.Pow(10, 4*rng.Float64()-1))
		if rng.IntN(2) == 0 {
			return lo - gap
		}
		return hi + gap
	}
	points := Points(rng, d, n)
	for i := range points {
		axes := 1 + rng.IntN(3)
		if axes&1 != 0 {
			points[i].X = beyond(box.Min.X, box.Max.X)
		}
		if axes&2 != 0 {
			points[i].Y = beyond(box.Min.Y, box.Max.Y)
		}
	}
	return points
}

// AllPairs pairs each point with each: pair i*len(points)+j leads from point i
// to point j.
func AllPairs(points []geom.Point) []geom.Pair {
	pairs := make([]geom.Pair, 0, len(points)*len(points))
	for _, s := range points {
		for _, t := range points {
			pairs = append(pairs, geom.Pair{S: s, T: t})
		}
	}
	return pairs
}
