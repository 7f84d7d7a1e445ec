package areas

import (
	"iter"
	"math/rand/v2"
	"sort"

	"l1sp/internal/geom"
	"l1sp/internal/query/reach"
)

// uniform returns a number from 0 up to 1. It is spelled out so that no change in the standard
// library alters a seed's points.
func uniform(random *rand.PCG) float64 { return float64(random.Uint64()>>11) * 0x1p-53 }

// endless returns the points that next draws, from a seed. With no area there are none.
func endless(seed uint64, area float64, next func(*rand.PCG) geom.Point) iter.Seq[geom.Point] {
	return func(yield func(geom.Point) bool) {
		for random := rand.NewPCG(seed, 0); area > 0; {
			if !yield(next(random)) {
				return
			}
		}
	}
}

// sample draws from the open pieces; on the open plane, from their part within the obstacles' box.
func (n *network) sample(st *storey, seed uint64) (iter.Seq[geom.Point], float64, error) {
	type triangle struct {
		a, b, c geom.Point
		// upTo is the area of the triangles up to and including this one.
		upTo float64
	}
	perUnit := geom.Point{X: st.space.Scale, Y: st.space.Scale}
	bounds := geom.Box{Min: st.info.Bounds.Min.Sub(st.origin), Max: st.info.Bounds.Max.Sub(st.origin)}.Scaled(perUnit)
	var triangles []triangle
	total := 0.0
	for i := range n.pieces {
		ring := n.pieces[i].ring()
		if st.info.Open {
			ring = clipRing(ring, bounds)
		}
		for k := 2; k < len(ring); k++ {
			if area := reach.Area(geom.Ring{ring[0], ring[k-1], ring[k]}); area > 0 {
				total += area
				triangles = append(triangles, triangle{ring[0], ring[k-1], ring[k], total})
			}
		}
	}
	return endless(seed, total, func(random *rand.PCG) geom.Point {
		pick := uniform(random) * total
		t := triangles[sort.Search(len(triangles)-1, func(i int) bool { return triangles[i].upTo > pick })]
		u, v := uniform(random), uniform(random)
		if u+v > 1 {
			u, v = 1-u, 1-v
		}
		return st.user(vecOf(t.a.Add(t.b.Sub(t.a).Scaled(geom.Point{X: u, Y: u})).Add(t.c.Sub(t.a).Scaled(geom.Point{X: v, Y: v}))))
	}), total / st.space.Scale / st.space.Scale, nil
}

// clipRing returns the part of a convex ring within a box.
func clipRing(ring geom.Ring, box geom.Box) geom.Ring {
	_, ring = reach.SplitAt(ring, true, box.Min.X)
	ring, _ = reach.SplitAt(ring, true, box.Max.X)
	_, ring = reach.SplitAt(ring, false, box.Min.Y)
	ring, _ = reach.SplitAt(ring, false, box.Max.Y)
	return ring
}

func (c *cellGrid) sample(st *storey, seed uint64) (iter.Seq[geom.Point], float64, error) {
	var open []pieceID
	for id := range pieceID(len(c.rules)) {
		if c.isOpen(id) {
			open = append(open, id)
		}
	}
	count := float64(len(open))
	return endless(seed, count, func(random *rand.PCG) geom.Point { return st.user(c.centre(open[int(uniform(random)*count)])) }), count, nil
}
