package reach

import (
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/space"
)

// outsideStarts are the starts of the open plane round the trapezoids' box, which falls into
// eight patches:
//
//	+---+-------+---+
//	|   | above |   |
//	+---+-------+---+
//	|   |  box  |   |
//	+---+-------+---+
//	|   | below |   |
//	+---+-------+---+
//
// No obstacle reaches a side of the box. Beyond a side, a path thus runs straight
// from a site that is beyond it too, or from a start of a trapezoid along it. A
// patch at a corner lies beyond two sides.
type outsideStarts struct {
	beyondX, beyondY [3][]start // the middle ones stay empty
}

// gather adds those of a path map, which has reached some trapezoids.
func (o *outsideStarts) gather(r *PathMap, reached []space.TrapID) {
	least, most := r.Space.Min, r.Space.Max
	add := func(beyond *[3][]start, low, high bool, starts []start) {
		if low {
			beyond[0] = append(beyond[0], starts...)
		}
		if high {
			beyond[2] = append(beyond[2], starts...)
		}
	}
	for _, t := range reached {
		left, right := r.Space.Sides(t)
		below, above := max(left.Lo, right.Lo) == least.Y, min(left.Hi, right.Hi) == most.Y
		// The first and the last trapezoid span the box's height.
		if below || above {
			starts := r.appendStarts(nil, t)
			add(&o.beyondX, left.X == least.X, right.X == most.X, starts)
			add(&o.beyondY, below, above, starts)
		}
	}
	for _, s := range r.sites {
		starts := []start{{sitePoint(s), s.Start + float64(s.Cost), r.site}}
		add(&o.beyondX, s.Overhang.X < 0, s.Overhang.X > 0, starts)
		add(&o.beyondY, s.Overhang.Y < 0, s.Overhang.Y > 0, starts)
	}
}

// patches returns the eight, as far as paths of the given length can lead.
func (o *outsideStarts) patches(m Map, limit float64) []patch {
	least, most := m.Space.Min, m.Space.Max
	box := geom.Box{Min: pointOf(least.X, least.Y), Max: pointOf(most.X, most.Y)}
	var patches []patch
	for column := range 3 {
		for row := range 3 {
			starts := slices.Concat(o.beyondX[column], o.beyondY[row])
			// A patch no larger than its starts need keeps their cuts precise.
			needed := geom.NoBox()
			for _, s := range starts {
				if s.cost < limit {
					needed = needed.Union(geom.Box{Min: s.at, Max: s.at}.Grown(limit - s.cost))
				}
			}
			all := box.Union(needed)
			xs := [...]float64{all.Min.X, box.Min.X, box.Max.X, all.Max.X}
			ys := [...]float64{all.Min.Y, box.Min.Y, box.Max.Y, all.Max.Y}
			ninth := geom.Box{Min: geom.Point{X: xs[column], Y: ys[row]}, Max: geom.Point{X: xs[column+1], Y: ys[row+1]}}
			if part := ninth.Intersection(needed); !part.Empty() {
				patches = append(patches, patch{ring: part.Ring(), starts: starts})
			}
		}
	}
	return patches
}
