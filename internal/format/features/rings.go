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
	owner int // that of the smallest outer ring that is known to enclose it, or noOwner
}

const noOwner = -1

// addPolygons groups the rings of a shapefile's record. They come in any order;
// outer rings run clockwise, and holes the other way. Some programs have it the
// other way round, so the largest ring, which cannot be a hole, sets the rule.
// A hole belongs to the smallest outer ring around it, and without one it is outer.
func (g *Geometry) addPolygons(rings []geom.Ring) {
	if len(rings) <= 1 {
		g.addPart(Polygon, rings...)
		return
	}
	holesOf := make(map[int][]geom.Ring)
	isOwned := make([]bool, len(rings))
	for _, h := range findHoles(rings) {
		if h.owner != noOwner {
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

// findHoles returns the holes with their owners, in the order of the rings.
func findHoles(rings []geom.Ring) []hole {
	areas := make([]float64, len(rings))
	largest := 0
	for i, ring := range rings {
		areas[i] = signedArea(ring)
		if math.Abs(areas[i]) > math.Abs(areas[largest]) {
			largest = i
		}
	}
	isHole := func(i int) bool { return areas[i]*areas[largest] < 0 }
	var holes []hole
	for i, ring := range rings {
		if isHole(i) {
			holes = append(holes, hole{ring: i, box: geom.BoxOf(ring), owner: noOwner})
		}
	}
	// In this order, an outer ring need look only at the holes that start within its span of x.
	slices.SortFunc(holes, func(a, b hole) int { return cmp.Compare(a.box.Min.X, b.box.Min.X) })
	claim := func(outer int, untested bool) {
		box := geom.BoxOf(rings[outer])
		first, _ := slices.BinarySearchFunc(holes, box.Min.X, func(h hole, x float64) int { return cmp.Compare(h.box.Min.X, x) })
		for i := first; i < len(holes) && holes[i].box.Min.X <= box.Max.X; i++ {
			h := &holes[i]
			isSmaller := h.owner == noOwner || math.Abs(areas[outer]) < math.Abs(areas[h.owner])
			if isSmaller && box.Contains(h.box.Min) && box.Contains(h.box.Max) && (untested || encloses(rings[outer], rings[h.ring])) {
				h.owner = outer
			}
		}
	}
	for i := range rings {
		if len(holes) > 0 && !isHole(i) && i != largest {
			claim(i, false)
		}
	}
	// To test every island against a long coast would take minutes. There the largest
	// ring takes, untested, each hole in its box that no other ring took.
	const mostSteps = 1e8
	claim(largest, float64(len(rings[largest]))*float64(len(holes)) > mostSteps)
	slices.SortFunc(holes, func(a, b hole) int { return a.ring - b.ring })
	return holes
}

func signedArea(ring geom.Ring) float64 {
	twice := 0.0
	for i := 2; i < len(ring); i++ {
		a, b := ring[i-1].Sub(ring[0]), ring[i].Sub(ring[0])
		twice += float64(a.X*b.Y) - float64(a.Y*b.X)
	}
	return twice / 2
}

// encloses reports whether inner lies in outer. A hole may touch its outer ring at
// a corner, and rounding may put that corner outside, so the middles of three of
// its edges vote.
func encloses(outer, inner geom.Ring) bool {
	inner = inner.Open()
	votes := 0
	for k := range 3 {
		i := k * len(inner) / 3
		a, b := inner[i], inner[(i+1)%len(inner)]
		if holds(outer, geom.Point{X: (a.X + b.X) / 2, Y: (a.Y + b.Y) / 2}) {
			votes++
		}
	}
	return votes >= 2
}

// holds reports whether p lies on the ring, or a ray from it crosses the ring an
// odd number of times.
func holds(ring geom.Ring, p geom.Point) bool {
	inside := false
	a := ring[len(ring)-1]
	for _, b := range ring {
		if a.Y == p.Y && b.Y == p.Y && min(a.X, b.X) <= p.X && p.X <= max(a.X, b.X) {
			return true
		}
		if (a.Y > p.Y) != (b.Y > p.Y) {
			x := a.X + float64((p.Y-a.Y)/(b.Y-a.Y)*(b.X-a.X))
			if x == p.X {
				return true
			}
			inside = inside != (x > p.X)
		}
		a = b
	}
	return inside
}
