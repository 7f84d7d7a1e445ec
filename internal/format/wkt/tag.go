package wkt

import (
	"l1sp/internal/format/features"
	"l1sp/internal/format/scan"
)

// A Type is a keyword of WKT.
type Type struct {
	Name string
	// Kind says what the geometry is made of. A collection has none.
	Kind features.Kind
	// Depth is the nesting of brackets around a position. It is 0 for a collection, a
	// geometry that may have arcs, and a surface in space.
	Depth int
}

// No keyword starts with another, or ends in Z or M.
var types = [...]Type{
	{"POLYGON", features.Polygon, 2},
	{"MULTIPOLYGON", features.Polygon, 3},
	{"POINT", features.Point, 1},
	{"MULTIPOINT", features.Point, 2},
	{"LINESTRING", features.Line, 1},
	{"LINEARRING", features.Line, 1},
	{"MULTILINESTRING", features.Line, 2},
	{"GEOMETRYCOLLECTION", 0, 0},
	{"GEOMCOLLECTION", 0, 0},
	{"CIRCULARSTRING", features.Line, 0},
	{"COMPOUNDCURVE", features.Line, 0},
	{"MULTICURVE", features.Line, 0},
	{"CURVEPOLYGON", features.Polygon, 0},
	{"MULTISURFACE", features.Polygon, 0},
	{"POLYHEDRALSURFACE", features.Other, 0},
	{"TRIANGLE", features.Polygon, 2},
	{"TIN", features.Other, 0},
}

// TypeNamed returns the type of a keyword in any letter case, or the zero Type.
func TypeNamed(name string) Type {
	if t, ok := typeAtStart([]byte(name)); ok && len(t.Name) == len(name) {
		return t
	}
	return Type{}
}

func typeAtStart(word []byte) (Type, bool) {
	for i := range types {
		if scan.HasPrefixFold(word, types[i].Name) {
			return types[i], true
		}
	}
	return Type{}, false
}

// IsCollection reports whether the geometry is a list of others.
func (t Type) IsCollection() bool { return t.Name != "" && t.Kind == 0 }

// IsArea reports whether it has an area, or is a collection that may hold one.
func (t Type) IsArea() bool { return t.Kind == features.Polygon || t.IsSurface() || t.IsCollection() }

// IsLine reports whether it is made of lines, straight or curved.
func (t Type) IsLine() bool { return t.Kind == features.Line }

// IsSurface reports whether it is a surface in space, which can only be skipped.
func (t Type) IsSurface() bool { return t.Kind == features.Other }

// readTag reads a keyword with its Z, M or ZM, joined to it or not. It returns the number
// of coordinates that these promise, or 0 without them. To a lenient cursor they promise
// nothing, and further letters may follow at once.
func readTag(c *scan.Cursor) (t Type, dimensions int, ok bool) {
	word := c.Span(scan.IsLetter)
	if t, ok = typeAtStart(word); !ok {
		return t, 0, false
	}
	joined := len(word) - len(t.Name)
	c.Pos -= joined
	switch {
	case c.Lenient:
		c.AcceptWord("Z")
		c.AcceptWord("M")
	case c.AcceptWord("ZM"):
		dimensions = 4
	case c.AcceptWord("Z"), c.AcceptWord("M"):
		dimensions = 3
	case joined > 0:
		return Type{}, 0, false
	}
	return t, dimensions, true
}

// maxCodeLength is more than the number of any coordinate system takes.
const maxCodeLength = 256

// SRID reads the "SRID=4326;" of EWKT, if that comes next, and returns its number. A
// lenient cursor takes any text for the number.
func SRID(c *scan.Cursor) []byte {
	start := c.Pos
	var code []byte
	switch {
	case c.Lenient && c.AcceptWord("SRID="):
		code = c.Span(func(b byte) bool { return b != ';' })
	case !c.Lenient && c.AcceptWord("SRID") && c.Accept('='):
		c.SkipSpace()
		if token := c.Span(scan.InToken); len(token) <= maxCodeLength {
			code = token
		}
	}
	if code == nil || !c.Accept(';') {
		c.Pos = start
		return nil
	}
	c.SkipSpace()
	return code
}
