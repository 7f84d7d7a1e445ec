package repair

import (
	"math"
	"slices"

	"l1sp/internal/geom"
)

// joinAtMeridian moves whole polygons by whole turns of longitude, so that a map
// which its file cuts at the 180th meridian lies in one piece:
//
//	-180          180                   180
//	 |B           A|      becomes       A|B
//
// It replaces the job's lists, and leaves the caller's polygons as they are.
func (j *job) joinAtMeridian() {
	_, before := boxesOf(j.Polygons, j.Blocked, j.Opened)
	_, within := boxesOf(j.Within)
	var moved bool
	lists := []*[]geom.Polygon{&j.Polygons, &j.Blocked, &j.Opened}
	if within.Empty() {
		moved = gather(lists...)
	} else {
		moved = gather(&j.Within)
		_, within = boxesOf(j.Within)
		for _, list := range lists {
			moved = bringTo(within, list) || moved
		}
	}
	// A file that was cut by a program may overshoot by its rounding.
	const edge = 180.001
	j.frame.CutAt180 = moved && (before.Empty() || before.Min.X >= -edge && before.Max.X <= edge)
}

// gather moves each polygon as near to the first as it can, if that makes their
// box narrower. It reports whether it did.
func gather(lists ...*[]geom.Polygon) bool {
	before, after := geom.NoBox(), geom.NoBox()
	var first float64
	for _, list := range lists {
		for _, p := range *list {
			if b := boxOf(p); !b.Empty() {
				if before.Empty() {
					first = b.Centre().X
				}
				before, after = before.Union(b), after.Union(boxEast(b, turnsTo(first, b)))
			}
		}
	}
	if before.Empty() || after.Max.X-after.Min.X >= before.Max.X-before.Min.X {
		return false
	}
	for _, list := range lists {
		*list = slices.Clone(*list)
		for i, p := range *list {
			if b := boxOf(p); !b.Empty() {
				(*list)[i] = polygonEast(p, turnsTo(first, b))
			}
		}
	}
	return true
}

// bringTo moves each polygon by the turns that make it meet a box, if there are
// any. One that spans the globe can meet it twice, and is then copied. It reports
// whether it changed the list.
func bringTo(target geom.Box, list *[]geom.Polygon) bool {
	result, changed := make([]geom.Polygon, 0, len(*list)), false
	for _, p := range *list {
		b, placed := boxOf(p), false
		for turns := -2.0; turns <= 2 && !b.Empty(); turns++ {
			if shared := boxEast(b, turns).Intersection(target); !shared.Empty() && shared.Min.X < shared.Max.X {
				result = append(result, polygonEast(p, turns))
				placed, changed = true, changed || turns != 0
			}
		}
		if !placed {
			result = append(result, p)
		}
	}
	*list = result
	return changed
}

// boxOf returns the box of a polygon's rings that have three points.
func boxOf(p geom.Polygon) geom.Box {
	_, proper := boxesOf([]geom.Polygon{p})
	return proper
}

// turnsTo returns the whole turns eastward that bring a box nearest to a longitude.
func turnsTo(longitude float64, b geom.Box) float64 {
	return math.Round((longitude - b.Centre().X) / 360)
}

func east(p geom.Point, turns float64) geom.Point {
	return geom.Point{X: p.X + float64(360*turns), Y: p.Y}
}

func boxEast(b geom.Box, turns float64) geom.Box {
	return geom.Box{Min: east(b.Min, turns), Max: east(b.Max, turns)}
}

func polygonEast(p geom.Polygon, turns float64) geom.Polygon {
	if turns == 0 {
		return p
	}
	p.Rings = slices.Clone(p.Rings)
	for r, ring := range p.Rings {
		p.Rings[r] = make(geom.Ring, len(ring))
		for i, q := range ring {
			p.Rings[r][i] = east(q, turns)
		}
	}
	return p
}
