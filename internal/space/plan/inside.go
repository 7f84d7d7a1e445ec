package plan

import (
	"slices"

	"l1sp/internal/geom"
)

// scanLines returns the x of some vertical lines that are spread over a box, the middle one first.
func scanLines(box geom.Box) (xs []float64) {
	across := segment{box.Min, box.Max}
	for _, share := range []float64{0.5, 0.375, 0.625, 0.25, 0.75, 0.125, 0.875, 0.03125, 0.96875} {
		xs = append(xs, across.at(share).X)
	}
	return xs
}

// Contains reports whether a point lies in any of the polygons. On a border it may say either.
func Contains(polygons []geom.Polygon, p geom.Point) bool {
	return slices.ContainsFunc(polygons, func(polygon geom.Polygon) bool {
		return slices.ContainsFunc(polygonRuns(polygon, geom.Identity(), p.X), func(r run) bool { return r.distanceTo(p.Y) == 0 })
	})
}

// innerPoints returns some points well inside a polygon, and spread over it.
func innerPoints(p geom.Polygon) (points []geom.Point) {
	for _, x := range scanLines(polygonBox(p))[:7] {
		for _, r := range polygonRuns(p, geom.Identity(), x) {
			chord := segment{geom.Point{X: x, Y: r.lo.y}, geom.Point{X: x, Y: r.hi.y}}
			points = append(points, chord.at(0.5), chord.at(0.125), chord.at(0.875))
		}
	}
	return points
}

// Overlap reports whether two sets of polygons share more than a sliver.
func Overlap(a, b []geom.Polygon) bool {
	reaches := func(from, into []geom.Polygon) bool {
		return slices.ContainsFunc(from, func(p geom.Polygon) bool {
			return slices.ContainsFunc(innerPoints(p), func(q geom.Point) bool { return Contains(into, q) })
		})
	}
	return reaches(a, b) || reaches(b, a)
}

// Middle returns the centre of a polygon's box if that lies well inside it, and else another
// point that does.
func Middle(p geom.Polygon) geom.Point {
	box := polygonBox(p)
	for _, r := range polygonRuns(p, geom.Identity(), box.Centre().X) {
		if y := box.Centre().Y; min(y-r.lo.y, r.hi.y-y) > r.length()/4 {
			return box.Centre()
		}
	}
	if inner := innerPoints(p); len(inner) > 0 {
		return inner[0]
	}
	return box.Centre()
}
