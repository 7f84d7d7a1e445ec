package repair

import (
	"context"
	"math"
	"slices"

	"l1sp/internal/geom"
)

// Unite returns the outline of the union of counter-clockwise rings, with the
// inside on its left. It closes the gaps that are float noise on a map with the
// given tolerance, so rings that were cut from one another join without a seam.
func Unite(ctx context.Context, rings []geom.Ring, tolerance float64, threads int) ([]geom.Ring, error) {
	box := geom.NoBox()
	for _, ring := range rings {
		box = box.Union(geom.BoxOf(ring))
	}
	if box.Empty() {
		return nil, nil
	}
	c := newWorkers(ctx, Options{Threads: threads})
	p := newPrecision(tolerance/extentTolerance, box.Largest(), box.Largest())
	filled, err := c.fill(rings, p)
	if err != nil {
		return nil, err
	}
	walks, _, err := c.trace(filled.boundary)
	if err != nil {
		return nil, err
	}
	// A vertex that the weld has put into an edge is no corner.
	p.tolerance = 2 * p.ownReach() / roundingShare
	return straightened(walks, p, filled.lattice.point), nil
}

// Polygons returns the region on the left of an outline as polygons that are valid
// by the rules of the OGC's Simple Features: no ring touches itself, each polygon's
// inside is connected, and rings meet only in single points, which are vertices of
// both. Outer rings run counter-clockwise, holes clockwise, and none repeats its
// first point.
//
// The coordinates, which must be below 2^52, are rounded to whole numbers. Edges
// bend through the vertices within 1 of them, so that scaling the result and
// printing it in decimals makes no new crossing. What is thinner than that is lost.
func Polygons(ctx context.Context, outline []geom.Ring, threads int) ([]geom.Polygon, error) {
	c := newWorkers(ctx, Options{Threads: threads})
	p := precision{unit: 1, noise: 0.25}
	rings := make([]geom.Ring, len(outline))
	for i, ring := range outline {
		rings[i] = make(geom.Ring, len(ring))
		for k, q := range ring {
			rings[i][k] = geom.Point{X: math.Round(q.X), Y: math.Round(q.Y)}
		}
	}
	// Each pass may move an edge near to another vertex. That dies down at once,
	// unless the outline is a tangle at the scale of the rounding.
	const passes = 32
	for pass := 1; ; pass++ {
		filled, err := c.fill(rings, p)
		if err != nil {
			return nil, err
		}
		walks, parts, err := c.trace(filled.boundary)
		if err != nil {
			return nil, err
		}
		if pass == passes || !filled.bent && !slices.ContainsFunc(filled.boundary, piece.isCut) {
			return assemble(walks, parts), nil
		}
		rings = rings[:0]
		for i := range walks.count() {
			rings = append(rings, wholeRing(walks.ring(i)))
		}
	}
}

func wholeRing(loop []vec) geom.Ring {
	ring := make(geom.Ring, len(loop))
	for i, v := range loop {
		ring[i] = geom.Point{X: float64(v.x), Y: float64(v.y)}
	}
	return ring
}

// assemble makes a polygon of each part. The walks round a part fall into loops
// where they touch themselves, and just one of those runs counter-clockwise.
func assemble(walks ringSet[vec], parts []int32) []geom.Polygon {
	byPart := make([]geom.Polygon, len(parts))
	for i, part := range parts {
		p := &byPart[part]
		if p.Rings == nil {
			p.Rings = []geom.Ring{nil}
		}
		eachLoop(walks.ring(i), func(loop []vec) {
			least := slices.Index(loop, slices.MinFunc(loop, vec.compare))
			loop = slices.Concat(loop[least:], loop[:least])
			if turn := cross(loop[1].minus(loop[0]), loop[len(loop)-1].minus(loop[0])); turn.sign() > 0 {
				p.Rings[0] = wholeRing(loop)
			} else {
				p.Rings = append(p.Rings, wholeRing(loop))
			}
		})
	}
	return slices.DeleteFunc(byPart, func(p geom.Polygon) bool { return p.Rings == nil || p.Rings[0] == nil })
}

// eachLoop cuts a closed walk into loops that visit no point twice.
func eachLoop(walk []vec, visit func([]vec)) {
	var path []vec
	onPath := make(map[vec]int, len(walk))
	for i := 0; i <= len(walk); i++ {
		v := walk[i%len(walk)]
		if from, seen := onPath[v]; seen {
			if len(path)-from >= 3 {
				visit(path[from:])
			}
			for _, w := range path[from:] {
				delete(onPath, w)
			}
			path = path[:from]
		}
		onPath[v], path = len(path), append(path, v)
	}
}
