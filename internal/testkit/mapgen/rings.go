package mapgen

import (
	"fmt"
	"math"

	"l1sp/internal/geom"
)

// Rectangle returns the axis-parallel ring with the given opposite corners.
func Rectangle(x0, y0, x1, y1 float64) geom.Ring {
	return geom.Ring{{X: x0, Y: y0}, {X: x1, Y: y0}, {X: x1, Y: y1}, {X: x0, Y: y1}}
}

func polygonEach(rings []geom.Ring) []geom.Polygon {
	polygons := make([]geom.Polygon, len(rings))
	for i, ring := range rings {
		polygons[i].Rings = []geom.Ring{ring}
	}
	return polygons
}

// Rings lists the rings of all polygons. They share memory with d.
func Rings(d geom.Domain) []geom.Ring {
	var rings []geom.Ring
	for _, polygon := range d.Polygons {
		rings = append(rings, polygon.Rings...)
	}
	return rings
}

// Bounds returns the bounding box of all rings.
func Bounds(d geom.Domain) geom.Box {
	inf := math.Inf(1)
	b := geom.Box{Min: geom.Point{X: inf, Y: inf}, Max: geom.Point{X: -inf, Y: -inf}}
	for _, ring := range Rings(d) {
		for _, p := range ring {
			b.Min = geom.Point{X: min(b.Min.X, p.X), Y: min(b.Min.Y, p.Y)}
			b.Max = geom.Point{X: max(b.Max.X, p.X), Y: max(b.Max.Y, p.Y)}
		}
	}
	return b
}

// Transform returns a copy of d with move applied to every vertex.
func Transform(d geom.Domain, move func(geom.Point) geom.Point) geom.Domain {
	moved := geom.Domain{Obstacles: d.Obstacles}
	for _, polygon := range d.Polygons {
		rings := make([]geom.Ring, len(polygon.Rings))
		for i, ring := range polygon.Rings {
			for _, p := range ring {
				rings[i] = append(rings[i], move(p))
			}
		}
		moved.Polygons = append(moved.Polygons, geom.Polygon{Rings: rings})
	}
	return moved
}

// WKT returns d's polygons as well-known text, one a line. The text cannot
// say that they are obstacles.
func WKT(d geom.Domain) []byte {
	var text []byte
	for _, polygon := range d.Polygons {
		before := "POLYGON (("
		for _, ring := range polygon.Rings {
			text = append(text, before...)
			for _, p := range ring {
				text = fmt.Appendf(text, "%v %v, ", p.X, p.Y)
			}
			text = fmt.Appendf(text, "%v %v)", ring[0].X, ring[0].Y)
			before = ", ("
		}
		text = append(text, ")\n"...)
	}
	return text
}
