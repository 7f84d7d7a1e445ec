package answers

import (
	"math"

	"l1sp/internal/geom"
)

// This file prints paths and other lines.

// A Line is a path or a straight line, which may be empty.
type Line struct {
	Points []geom.Point
	// Z holds a third coordinate for each point. It is empty on a map without storeys.
	Z []float64
	// Given says that the points are the user's own, which have no noise to drop.
	Given bool
}

// AppendWKT appends a line as a LINESTRING, or as a LINESTRING Z.
func (n *Numbers) AppendWKT(dst []byte, line Line) []byte {
	switch {
	case len(line.Points) == 0:
		return append(dst, "LINESTRING EMPTY"...)
	case len(line.Z) > 0:
		dst = append(dst, "LINESTRING Z ("...)
	default:
		dst = append(dst, "LINESTRING ("...)
	}
	dst = n.appendLine(dst, line, ' ', ", ")
	return append(dst[:len(dst)-len(", ")], ')')
}

// appendPositions appends a line as an array of JSON.
func (n *Numbers) appendPositions(dst []byte, line Line) []byte {
	dst = n.appendLine(append(dst, "[["...), line, ',', "],[")
	return append(dst[:len(dst)-len(",[")], ']')
}

// appendLine appends each point with sep between its coordinates, and end after it.
func (n *Numbers) appendLine(dst []byte, line Line, sep byte, end string) []byte {
	if len(line.Z) == 0 && !line.Given {
		return n.appendPoints(dst, line.Points, sep, end)
	}
	for i, p := range line.Points {
		if line.Given {
			dst = n.AppendExact(append(n.AppendExact(dst, p.X), sep), p.Y)
		} else {
			dst = n.AppendPoint(dst, p, sep)
		}
		if len(line.Z) > 0 {
			dst = n.AppendExact(append(dst, sep), line.Z[i])
		}
		dst = append(dst, end...)
	}
	return dst
}

// appendGeometry appends a line as a geometry of GeoJSON.
func (n *Numbers) appendGeometry(dst []byte, line Line) []byte {
	if len(line.Points) == 0 {
		return append(dst, "null"...)
	}
	if n.LonLat && line.crossesMeridian() {
		parts := line.cutAtMeridian()
		if len(parts) > 1 {
			dst = append(dst, `{"type":"MultiLineString","coordinates":[`...)
			for _, part := range parts {
				dst = append(n.appendPositions(dst, part), ',')
			}
			return append(dst[:len(dst)-len(",")], "]}"...)
		}
		line = parts[0]
	}
	return append(n.appendPositions(append(dst, `{"type":"LineString","coordinates":`...), line), '}')
}

// wraps reports whether the short way from p to q crosses the 180th meridian.
func wraps(p, q geom.Point) bool {
	return math.Abs(p.X-q.X) > 180 && math.Abs(p.X) <= 180 && math.Abs(q.X) <= 180
}

func (l Line) crossesMeridian() bool {
	for i := 1; i < len(l.Points); i++ {
		if wraps(l.Points[i-1], l.Points[i]) {
			return true
		}
	}
	return false
}

// cutAtMeridian returns the parts of a line on either side of the 180th meridian, as
// RFC 7946 asks in section 3.1.9.
func (l Line) cutAtMeridian() (parts []Line) {
	part := Line{Given: l.Given}
	// add appends p, on the storey of the line's point i.
	add := func(p geom.Point, i int) {
		part.Points = append(part.Points, p)
		if len(l.Z) > 0 {
			part.Z = append(part.Z, l.Z[i])
		}
	}
	add(l.Points[0], 0)
	for i := 1; i < len(l.Points); i++ {
		p, q := part.Points[len(part.Points)-1], l.Points[i]
		edge := math.Copysign(180, p.X)
		switch {
		case !wraps(p, q):
		case q.X == -edge:
			q.X = edge // the line touches the meridian, and may turn back
		default:
			y := p.Y + (q.Y-p.Y)*(edge-p.X)/(q.X+2*edge-p.X)
			if p.X != edge {
				add(geom.Point{X: edge, Y: y}, i-1)
			}
			if len(part.Points) > 1 {
				parts = append(parts, part)
			}
			part = Line{Given: l.Given}
			add(geom.Point{X: -edge, Y: y}, i-1)
		}
		add(q, i)
	}
	return append(parts, part)
}
