package answers

import (
	"math"

	"l1sp/internal/geom"
)

// AppendArea appends an area, rounded to what moving a side of a square of that area
// by the tolerance would change.
func AppendArea(dst []byte, area, tolerance float64) []byte {
	const digits = 13 // a sum of many parts has no more to give
	g := newRounding(decimalsFor(tolerance * max(math.Sqrt(area), tolerance)))
	g.limit = 0 // the short way would print more digits
	return g.append(dst, area, digits)
}

// A notation says how nested lists of points are written.
type notation struct{ open, between, close, pointOpen, pointBetween, pointClose string }

var (
	wktLists  = notation{"(", ", ", ")", "", " ", ""}
	jsonLists = notation{"[", ",", "]", "[", ",", "]"}
)

// AppendPolygons appends polygons as a MULTIPOLYGON. Their coordinates are printed as
// they are, since rounding them again could make edges cross.
func (n *Numbers) AppendPolygons(dst []byte, polygons []geom.Polygon) []byte {
	if len(polygons) == 0 {
		return append(dst, "MULTIPOLYGON EMPTY"...)
	}
	return n.appendPolygons(append(dst, "MULTIPOLYGON "...), polygons, wktLists)
}

func (n *Numbers) appendPolygons(dst []byte, polygons []geom.Polygon, in notation) []byte {
	list := func(length int, item func(i int)) {
		dst = append(dst, in.open...)
		for i := range length {
			if i > 0 {
				dst = append(dst, in.between...)
			}
			item(i)
		}
		dst = append(dst, in.close...)
	}
	point := func(p geom.Point) {
		dst = n.AppendExact(append(dst, in.pointOpen...), p.X)
		dst = n.AppendExact(append(dst, in.pointBetween...), p.Y)
		dst = append(dst, in.pointClose...)
	}
	list(len(polygons), func(p int) {
		list(len(polygons[p].Rings), func(r int) {
			ring := polygons[p].Rings[r]
			list(len(ring)+1, func(i int) { point(ring[i%len(ring)]) })
		})
	})
	return dst
}

// Exact adds a number of the user's own.
func (r *Record) Exact(v float64) { r.buf = r.table.numbers.AppendExact(r.next(), v) }

// Area adds an area on a map with the given tolerance.
func (r *Record) Area(area, tolerance float64) { r.buf = AppendArea(r.next(), area, tolerance) }

// Distance adds a distance, which is missing unless it is finite.
func (r *Record) Distance(d float64) {
	if geom.Finite(d) {
		r.buf = r.table.numbers.AppendDistance(r.next(), d)
	} else {
		r.Null()
	}
}

// MapPoint adds a point of the map as two columns. They are missing if it is NaN.
func (r *Record) MapPoint(p geom.Point) {
	if !p.Finite() {
		r.Null()
		r.Null()
		return
	}
	r.buf = r.table.numbers.x.append(r.next(), p.X)
	r.buf = r.table.numbers.y.append(r.next(), p.Y)
}

// PolygonsColumn returns the column that EndPolygons fills, if the form has one.
func PolygonsColumn(form Form) []Column {
	return [...][]Column{CSV: {{Name: "wkt"}}, JSONL: {{Name: "polygons"}}, GeoJSON: nil}[form]
}

// EndPolygons closes a record with polygons, which may be none.
func (r *Record) EndPolygons(polygons []geom.Polygon) []byte {
	n := r.table.numbers
	switch r.table.form {
	case CSV:
		r.buf = append(n.AppendPolygons(append(r.next(), '"'), polygons), '"')
	case JSONL:
		r.buf = n.appendPolygons(r.next(), polygons, jsonLists)
	default:
		r.buf = append(r.buf, `},"geometry":{"type":"MultiPolygon","coordinates":`...)
		return append(n.appendPolygons(r.buf, polygons, jsonLists), "}}"...)
	}
	return r.close()
}

// AppendWKTPoint appends a point of the map, which may have a z, as a POINT.
func (n *Numbers) AppendWKTPoint(dst []byte, p geom.Point, z ...float64) []byte {
	if dst = append(dst, "POINT "...); len(z) > 0 {
		dst = append(dst, "Z "...)
	}
	return n.appendLine(append(dst, '('), Line{Points: []geom.Point{p}, Z: z}, ' ', ")")
}

// EndPoint closes a record about a point of the map, which may have a z. In GeoJSON it is the geometry.
func (r *Record) EndPoint(p geom.Point, z ...float64) []byte {
	if r.table.form != GeoJSON {
		return r.close()
	}
	r.buf = append(r.buf, `},"geometry":{"type":"Point","coordinates":[`...)
	return append(r.table.numbers.appendLine(r.buf, Line{Points: []geom.Point{p}, Z: z}, ',', "]"), "}}"...)
}
