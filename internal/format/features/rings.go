package features

import (
	"cmp"
	"math"
	"slices"

	"l1sp/internal/geom"
)

// A measuredRing is a ring of a shapefile on its way into a polygon.
type measuredRing struct {
	geom.Ring
	box   geom.Box
	area  float64 // positive if the ring runs counter-clockwise
	outer bool
	holes []geom.Ring
}

// addPolygons groups the rings of a shapefile's record. They come in any order;
// outer rings run clockwise, and holes the other way. Some programs have it the
// other way round, so the largest ring, which cannot be a hole, sets the rule.
// A hole belongs to the smallest outer ring around it, and without one it is outer.
func (g *Geometry) addPolygons(rings []geom.Ring) {
	if len(rings) <= 1 {
		g.addPart(Polygon, rings...)
		return
	}
	measured := make([]measuredRing, len(rings))
	bySize := make([]*measuredRing, len(rings))
	for i, ring := range rings {
		measured[i] = measuredRing{Ring: ring, box: geom.BoxOf(ring), area: signedArea(ring)}
		bySize[i] = &measured[i]
	}
	slices.SortStableFunc(bySize, func(a, b *measuredRing) int { return cmp.Compare(math.Abs(a.area), math.Abs(b.area)) })
	outerSign := bySize[len(bySize)-1].area
	outers := slices.DeleteFunc(bySize, func(r *measuredRing) bool { return r.area*outerSign < 0 })
	for i := range measured {
		r := &measured[i]
		var owner *measuredRing
		if r.area*outerSign < 0 {
			owner = ownerOf(r, outers, len(rings))
		}
		if r.outer = owner == nil; !r.outer {
			owner.holes = append(owner.holes, r.Ring)
		}
	}
	for _, r := range measured {
		if r.outer {
			start := len(g.rings)
			g.rings = append(append(g.rings, r.Ring), r.holes...)
			g.endPart(Polygon, start)
		}
	}
}

// ownerOf returns the first of the outer rings that encloses the hole, or nil.
func ownerOf(hole *measuredRing, outers []*measuredRing, rings int) *measuredRing {
	// To test every island against a long coast would take minutes. There the
	// largest ring takes, untested, each hole in its box that no other ring took.
	const mostSteps = 1e8
	for i, outer := range outers {
		if !outer.box.Contains(hole.box.Min) || !outer.box.Contains(hole.box.Max) {
			continue
		}
		if i == len(outers)-1 && float64(len(outer.Ring))*float64(rings) > mostSteps || encloses(outer.Ring, hole.Ring) {
			return outer
		}
	}
	return nil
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
