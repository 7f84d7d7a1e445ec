package l1sp

import (
	"l1sp/internal/geom"
	"l1sp/internal/recast"
)

// A Point is a position on a map.
type Point struct{ X, Y float64 }

// A Ring is a closed line that encloses points by the even-odd rule. Neither its
// direction nor a repeated closing point matters.
type Ring []Point

// A Polygon is its first ring less the union of its other rings.
type Polygon []Ring

// A Map says which points are free. Its rings may cross, overlap, nest and touch.
type Map struct {
	// Polygons are united.
	Polygons []Polygon
	// Obstacles makes free space the open plane less the polygons. Otherwise the
	// polygons are the free space.
	Obstacles bool
	// Within, unless empty, cuts free space to the union of its polygons.
	Within []Polygon
	// EvenOdd and WithinEvenOdd make each polygon of those lists the points that an odd
	// number of its rings enclose, as the outlines of a grid do.
	EvenOdd, WithinEvenOdd bool
	// CRS names the coordinate system, as in "EPSG:3067", or is empty. The index
	// keeps the name and makes no other use of it.
	CRS string
}

// domain returns the map's polygons in the form that a build takes.
func (m Map) domain() geom.Domain {
	return geom.Domain{Polygons: internalPolygons(m.Polygons, m.EvenOdd), Obstacles: m.Obstacles}
}

func internalPolygons(polygons []Polygon, evenOdd bool) []geom.Polygon {
	var converted []geom.Polygon
	for _, p := range polygons {
		converted = append(converted, geom.Polygon{Rings: recast.Rings[geom.Ring](p), EvenOdd: evenOdd})
	}
	return converted
}
