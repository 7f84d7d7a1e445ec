package oracle

import "l1sp/internal/geom"

// A polygon holds the edges of each of its raw rings.
type polygon struct{ rings [][]segment }

// A region is a union of polygons.
type region []polygon

func newRegion(polygons []geom.Polygon) region {
	r := make(region, len(polygons))
	for i, p := range polygons {
		for _, ring := range p.Rings {
			var edges []segment
			for k, a := range ring {
				if b := ring[(k+1)%len(ring)]; a != b {
					edges = append(edges, segment{exactly(a), exactly(b)})
				}
			}
			r[i].rings = append(r[i].rings, edges)
		}
	}
	return r
}

func (r region) edges() []segment {
	var edges []segment
	for _, p := range r {
		for _, ring := range p.rings {
			edges = append(edges, ring...)
		}
	}
	return edges
}

// A nudge moves a point by (e, e*e), or by the opposite, for an infinitely
// small e. A nudged point lies on no edge, and the two nudges take a point
// inside an edge to its two sides.
type nudge int

const (
	forward  nudge = 1
	backward nudge = -1
)

// covers reports whether the region holds the nudged point.
func (r region) covers(p *point, n nudge) bool {
	for _, polygon := range r {
		enclosing, first := 0, false
		for i, ring := range polygon.rings {
			if encloses(ring, p, n) {
				enclosing++
				first = first || i == 0
			}
		}
		if first && enclosing == 1 {
			return true
		}
	}
	return false
}

// encloses applies the even-odd rule along a ray in the nudge's direction.
func encloses(ring []segment, p *point, n nudge) bool {
	inside := false
	for _, e := range ring {
		aAbove, bAbove := compareY(e.a, p) == int(n), compareY(e.b, p) == int(n)
		if bAbove && !aAbove && side(e.a, e.b, p) > 0 || aAbove && !bAbove && side(e.b, e.a, p) > 0 {
			inside = !inside
		}
	}
	return inside
}
