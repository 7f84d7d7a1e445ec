package mapgen

import (
	"math/rand/v2"

	"l1sp/internal/geom"
)

// A Shape is a kind of ring for Lattice.
type Shape uint8

const (
	// Boxes are axis-parallel rectangles.
	Boxes Shape = iota
	// Diamonds have walls at 45 degrees, along which L1 distances tie.
	Diamonds
	// Triangles have walls of any slope.
	Triangles
	// Tangles have four to seven random vertices. They cross themselves, repeat
	// points and double back.
	Tangles
)

// A Layout says how Lattice makes free space of its rings.
type Layout uint8

const (
	// Room makes them holes in a square, whose walls they may touch and cross.
	Room Layout = iota
	// Plane makes them obstacles in the open plane.
	Plane
	// Islands makes them the free space: polygons to unite, some with a hole.
	Islands
)

// Lattice scatters count rings with integer vertices over the square from 0 to
// size, which is at least 4. Rings touch and overlap, and the more so the
// smaller the square. Free space may be empty.
func Lattice(rng *rand.Rand, size, count int, shape Shape, layout Layout) geom.Domain {
	span := max(2, size/3)
	if layout == Islands {
		span = 2 * size / 3
	}
	rings := make([]geom.Ring, count)
	for i := range rings {
		rings[i] = latticeRing(rng, rng.IntN(size-span+3)-1, rng.IntN(size-span+3)-1, span, shape)
	}
	switch layout {
	case Room:
		boundary := Rectangle(0, 0, float64(size), float64(size))
		return geom.Domain{Polygons: []geom.Polygon{{Rings: append([]geom.Ring{boundary}, rings...)}}}
	case Plane:
		return geom.Domain{Polygons: polygonEach(rings), Obstacles: true}
	default:
		polygons := polygonEach(rings)
		for i := range polygons {
			if rng.IntN(2) == 0 {
				near := rings[i][0]
				hole := latticeRing(rng, int(near.X)-1, int(near.Y)-1, max(2, span/2), shape)
				polygons[i].Rings = append(polygons[i].Rings, hole)
			}
		}
		return geom.Domain{Polygons: polygons}
	}
}

// latticeRing returns a ring within the square of side span at (x, y).
func latticeRing(rng *rand.Rand, x, y, span int, shape Shape) geom.Ring {
	at := func(dx, dy int) geom.Point { return geom.Point{X: float64(x + dx), Y: float64(y + dy)} }
	switch shape {
	case Boxes:
		w, h := 1+rng.IntN(span), 1+rng.IntN(span)
		dx, dy := rng.IntN(span-w+1), rng.IntN(span-h+1)
		return geom.Ring{at(dx, dy), at(dx+w, dy), at(dx+w, dy+h), at(dx, dy+h)}
	case Diamonds:
		a := 1 + rng.IntN(span-1)
		b := 1 + rng.IntN(span-a)
		return geom.Ring{at(b, 0), at(a+b, a), at(a, a+b), at(0, b)}
	default:
		vertices := 3
		if shape == Tangles {
			vertices = 4 + rng.IntN(4)
		}
		ring := make(geom.Ring, vertices)
		for i := range ring {
			ring[i] = at(rng.IntN(span+1), rng.IntN(span+1))
		}
		return ring
	}
}
