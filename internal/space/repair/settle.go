package repair

import (
	"slices"

	"l1sp/internal/geom"
)

// settle welds the corners at which edges cross, which were no vertices yet when
// the rings were welded. It returns a boundary without such corners as it is.
func (c workers) settle(boundary []piece, p precision) ([]piece, error) {
	if !slices.ContainsFunc(boundary, piece.isCut) {
		return boundary, nil
	}
	walks, _, err := c.trace(boundary)
	if err != nil {
		return nil, err
	}
	rings := straightened(walks, p, func(v vec) geom.Point {
		return geom.Point{X: float64(v.x) * p.unit, Y: float64(v.y) * p.unit}
	})
	filled, err := c.fill(rings, p)
	return filled.boundary, err
}

// straightened returns the points of walks on the lattice, without the vertices at
// which they run straight on but for rounding.
func straightened(walks ringSet[vec], p precision, point func(vec) geom.Point) []geom.Ring {
	all := make(geom.Ring, len(walks.points))
	for i, v := range walks.points {
		all[i] = point(v)
	}
	slack := outlineSlack(p.tolerance, geom.BoxOf(all))
	var rings []geom.Ring
	for i := range walks.count() {
		from, to := walks.first[i], walks.first[i+1]
		if ring := corners(all[from:to:to], slack); len(ring) >= 3 {
			rings = append(rings, ring)
		}
	}
	return rings
}

// A filling is the region that some rings wind round.
type filling struct {
	boundary []piece
	lattice  *lattice
	bent     bool // an edge was moved to close a gap
}

// fill returns the region round which the rings wind counter-clockwise. It closes
// the gaps and drops the specks that are no wider than noise.
func (c workers) fill(outline []geom.Ring, p precision) (filling, error) {
	vertices := 0
	for _, ring := range outline {
		vertices += len(ring)
	}
	if err := c.afford(vertices, bytesPerSweptVertex); err != nil {
		return filling{}, err
	}
	rings := newRingSet[geom.Point](vertices, len(outline))
	for _, ring := range outline {
		rings.points = append(rings.points, ring...)
		rings.endRing()
	}
	l, points, err := c.newLattice(rings, p)
	if err != nil {
		return filling{}, err
	}
	p.merge = 0 // the rings are parts of one outline
	w := c.newWelder(l, p, vertices)
	if points, err = w.bend(points, true); err != nil {
		return filling{}, err
	}
	result := filling{lattice: l, bent: len(w.welded) > 0}
	w.release()

	edges := make([]piece, 0, len(points.points))
	for i := range points.count() {
		edges = appendEdges(edges, points.ring(i))
	}
	o := c.newOverlay()
	result.boundary = o.combine(edges, nil, positive)
	return result, o.err
}
