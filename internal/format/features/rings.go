package features

import (
	"cmp"
	"math"
	"slices"

	"l1sp/internal/geom"
)

// A hole is a ring of a shapefile's record that runs against the outer rings.
type hole struct {
	ring  int // its position among the rings
	box   geom.Box
	owner int // that of the outer ring which it belongs to, or noOwner
}

const noOwner = -1

func (h hole) isStray() bool { return h.owner == noOwner }

// addPolygons groups the rings of a shapefile's record. They come in any order; outer
// rings run clockwise, and holes the other way. A hole that belongs to no outer ring is
// outer itself. If such a stray encloses a clockwise ring, the program that wrote the
// record had the rule the other way round.
func (g *Geometry) addPolygons(rings []geom.Ring) {
	if len(rings) <= 1 {
		g.addPart(Polygon, rings...)
		return
	}
	areas := make([]float64, len(rings)) // positive for outer rings
	for i, ring := range rings {
		areas[i] = -signedArea(ring)
	}
	holes := findHoles(rings, areas)
	if g.Miswound = slices.ContainsFunc(holes, hole.isStray); g.Miswound {
		holes = betterWinding(rings, areas, holes)
	}
	holesOf := make(map[int][]geom.Ring)
	isOwned := make([]bool, len(rings))
	for _, h := range holes {
		if !h.isStray() {
			holesOf[h.owner] = append(holesOf[h.owner], rings[h.ring])
			isOwned[h.ring] = true
		}
	}
	for i, ring := range rings {
		if !isOwned[i] {
			start := len(g.rings)
			g.rings = append(append(g.rings, ring), holesOf[i]...)
			g.endPart(Polygon, start)
		}
	}
}

// betterWinding returns the holes under the reversed rule if a stray owns one of them,
// and otherwise those that it is given.
func betterWinding(rings []geom.Ring, areas []float64, holes []hole) []hole {
	isStray := make([]bool, len(rings))
	for _, h := range holes {
		isStray[h.ring] = h.isStray()
	}
	negated := make([]float64, len(areas))
	for i, area := range areas {
		negated[i] = -area
	}
	reversed := findHoles(rings, negated)
	if slices.ContainsFunc(reversed, func(h hole) bool {
		return !h.isStray() && isStray[h.owner] && boxHolds(geom.BoxOf(rings[h.owner]), h.box)
	}) {
		return reversed
	}
	return holes
}

func boxHolds(outer, inner geom.Box) bool {
	return outer.Contains(inner.Min) && outer.Contains(inner.Max)
}

// findHoles returns the rings of negative area with their owners, in the order of the
// rings. As in GDAL's organizePolygons, a hole belongs to the smallest outer ring that is
// larger and encloses it; and the only outer ring also owns the holes that stick out of it.
func findHoles(rings []geom.Ring, areas []float64) []hole {
	var holes []hole
	var outers []int
	for i, ring := range rings {
		switch {
		case areas[i] < 0:
			holes = append(holes, hole{ring: i, box: geom.BoxOf(ring), owner: noOwner})
		case areas[i] > 0:
			outers = append(outers, i)
		}
	}
	slices.SortStableFunc(outers, func(a, b int) int { return cmp.Compare(areas[a], areas[b]) })
	// In this order, an outer ring need look only at the holes that start within its span of x.
	slices.SortFunc(holes, func(a, b hole) int { return cmp.Compare(a.box.Min.X, b.box.Min.X) })
	for n, outer := range outers {
		ring, box := rings[outer], geom.BoxOf(rings[outer])
		isOnly, isLargest := len(outers) == 1, n == len(outers)-1
		first := 0
		if !isOnly {
			first, _ = slices.BinarySearchFunc(holes, box.Min.X, func(h hole, x float64) int { return cmp.Compare(h.box.Min.X, x) })
		}
		// To test every island against a long coast would take minutes. There the largest
		// ring takes, untested, each hole in its box that no other ring took.
		const mostSteps = 1e8
		canTest := func(points int) bool { return float64(len(ring))*float64(points)*float64(len(holes)) <= mostSteps }
		for i := first; i < len(holes) && holes[i].box.Min.X <= box.Max.X; i++ {
			h, inner := &holes[i], rings[holes[i].ring]
			if !h.isStray() {
				continue
			}
			fits := boxHolds(box, h.box) && math.Abs(areas[h.ring]) < areas[outer]
			switch {
			case fits && (isLargest && !canTest(1) || encloses(ring, inner)):
				h.owner = outer
			case (fits || isOnly) && !box.Intersection(h.box).Empty():
				if canTest(len(inner)) && overlaps(ring, inner) || !canTest(len(inner)) && isLargest && !boxHolds(h.box, box) {
					h.owner = outer
				}
			}
		}
	}
	slices.SortFunc(holes, func(a, b hole) int { return a.ring - b.ring })
	return holes
}

func signedArea(ring geom.Ring) float64 {
	twice := 0.0
	for i := 2; i < len(ring); i++ {
		twice += cross(ring[i-1].Sub(ring[0]), ring[i].Sub(ring[0]))
	}
	return twice / 2
}

func midpoint(a, b geom.Point) geom.Point { return geom.Point{X: (a.X + b.X) / 2, Y: (a.Y + b.Y) / 2} }

// encloses reports whether inner lies in outer. A hole may touch its outer ring at
// a corner, and rounding may put that corner outside, so the middles of three of
// its edges vote.
func encloses(outer, inner geom.Ring) bool {
	inner = inner.Open()
	votes := 0
	for k := range 3 {
		i := k * len(inner) / 3
		if inside, on := locate(outer, midpoint(inner[i], inner[(i+1)%len(inner)])); inside || on {
			votes++
		}
	}
	return votes >= 2
}

// overlaps reports whether some edge of other runs inside ring.
func overlaps(ring, other geom.Ring) bool {
	separates := func(a, b, p, q geom.Point) bool { return cross(b.Sub(a), p.Sub(a))*cross(b.Sub(a), q.Sub(a)) < 0 }
	p := other[len(other)-1]
	for _, q := range other {
		if inside, _ := locate(ring, midpoint(p, q)); inside {
			return true
		}
		a := ring[len(ring)-1]
		for _, b := range ring {
			if separates(a, b, p, q) && separates(p, q, a, b) {
				return true
			}
			a = b
		}
		p = q
	}
	return false
}

// locate reports whether p lies on the ring or, if not, whether a ray from it crosses
// the ring an odd number of times.
func locate(ring geom.Ring, p geom.Point) (inside, on bool) {
	a := ring[len(ring)-1]
	for _, b := range ring {
		if a.Y == p.Y && b.Y == p.Y && min(a.X, b.X) <= p.X && p.X <= max(a.X, b.X) {
			return false, true
		}
		if (a.Y > p.Y) != (b.Y > p.Y) {
			x := a.X + float64((p.Y-a.Y)/(b.Y-a.Y)*(b.X-a.X))
			if x == p.X {
				return false, true
			}
			inside = inside != (x > p.X)
		}
		a = b
	}
	return inside, false
}
