package oracle

import (
	"fmt"

	"l1sp/internal/geom"
)

// CheckPolygons tests polygons against the rules of the OGC's Simple Features for
// a MultiPolygon, by comparing all pairs of edges. It asks two things more: outer
// rings run counter-clockwise and holes clockwise, and where rings touch, both have
// a vertex. Rings have no closing point.
func CheckPolygons(polygons []geom.Polygon) error {
	var edges [][2]geom.Point
	for i, p := range polygons {
		if err := checkRings(p); err != nil {
			return fmt.Errorf("polygon %d: %w", i, err)
		}
		for _, ring := range p.Rings {
			for k, a := range ring {
				edges = append(edges, [2]geom.Point{a, ring[(k+1)%len(ring)]})
			}
		}
	}
	for i, e := range edges {
		for _, f := range edges[:i] {
			if edgesClash(e, f) {
				return fmt.Errorf("the edges %v and %v meet in more than an end of both", e, f)
			}
		}
	}
	for i, p := range polygons {
		for r, ring := range p.Rings {
			if r > 0 && !ringInside(ring, p.Rings[:1]) {
				return fmt.Errorf("polygon %d: hole %d is outside", i, r)
			}
			if r > 0 && (ringInside(ring, p.Rings[1:r]) || ringInside(ring, p.Rings[r+1:])) {
				return fmt.Errorf("polygon %d: hole %d is in another", i, r)
			}
		}
		for k, other := range polygons {
			if k != i && ringInside(p.Rings[0], other.Rings) {
				return fmt.Errorf("polygon %d is in polygon %d", i, k)
			}
		}
	}
	return nil
}

// checkRings tests that each ring is simple and runs the right way, and that no
// chain of touching rings closes, which would cut the inside in two.
func checkRings(p geom.Polygon) error {
	chain := make([]int, len(p.Rings))
	lastRing := map[geom.Point]int{}
	for r, ring := range p.Rings {
		if len(ring) < 3 {
			return fmt.Errorf("ring %d has %d points", r, len(ring))
		}
		chain[r] = r
		least := 0
		for k, v := range ring {
			if v.X < ring[least].X || v.X == ring[least].X && v.Y < ring[least].Y {
				least = k
			}
			other, touches := lastRing[v]
			lastRing[v] = r
			if !touches {
				continue
			}
			joined := chain[other]
			if joined == r {
				return fmt.Errorf("ring %d closes a loop at %v", r, v)
			}
			for i := range chain[:r] {
				if chain[i] == joined {
					chain[i] = r
				}
			}
		}
		n := len(ring)
		if turn := geom.Orient(ring[(least+n-1)%n], ring[least], ring[(least+1)%n]); (turn == geom.Left) != (r == 0) {
			return fmt.Errorf("ring %d runs the wrong way", r)
		}
	}
	return nil
}

func edgesClash(e, f [2]geom.Point) bool {
	if geom.BoxOf(e[:]).Intersection(geom.BoxOf(f[:])).Empty() {
		return false
	}
	within := func(p geom.Point, e [2]geom.Point) bool {
		return p != e[0] && p != e[1] && geom.BoxOf(e[:]).Contains(p) && geom.Orient(e[0], e[1], p) == geom.Collinear
	}
	straddles := func(e, f [2]geom.Point) bool { return geom.Orient(e[0], e[1], f[0])*geom.Orient(e[0], e[1], f[1]) < 0 }
	return e == f || e == [2]geom.Point{f[1], f[0]} || straddles(e, f) && straddles(f, e) ||
		within(e[0], f) || within(e[1], f) || within(f[0], e) || within(f[1], e)
}

// ringInside reports whether an odd number of the rings enclose one that crosses
// none of them. It asks the middle of that ring's longest edge.
func ringInside(ring geom.Ring, rings []geom.Ring) bool {
	longest := [2]geom.Point{ring[len(ring)-1], ring[0]}
	for k := range ring[1:] {
		if ring[k].L1(ring[k+1]) > longest[0].L1(longest[1]) {
			longest = [2]geom.Point{ring[k], ring[k+1]}
		}
	}
	p, inside := geom.BoxOf(longest[:]).Centre(), false
	for _, r := range rings {
		for k, a := range r {
			b := r[(k+1)%len(r)]
			if (a.Y > p.Y) != (b.Y > p.Y) && (geom.Orient(a, b, p) == geom.Left) == (b.Y > a.Y) {
				inside = !inside
			}
		}
	}
	return inside
}
