package wkt

import (
	"l1sp/internal/format/number"
	"l1sp/internal/format/scan"
)

// This file finds geometries among other text without reading their numbers.

// Ahead reports whether a geometry starts at the position, and not a name or title such
// as "Point (north)" or "Polygon (2024)".
func Ahead(c *scan.Cursor) (t Type, ok bool) {
	if !scan.IsLetter(c.Peek()) {
		return t, false
	}
	start := c.Pos
	SRID(c)
	t, _, ok = readTag(c)
	ok = ok && (c.AcceptWord("EMPTY") || c.Accept('(') && startsBody(c))
	c.Pos = start
	return t, ok
}

// startsBody reports whether what follows an opening bracket could be part of a geometry.
func startsBody(c *scan.Cursor) bool {
	switch {
	case c.Accept('('), c.AcceptWord("EMPTY"):
		return true
	case scan.IsLetter(c.Peek()):
		_, _, ok := readTag(c)
		return ok
	}
	c.Span(scan.InToken)
	c.Accept(',')
	c.SkipSpace()
	return number.StartsWith(c.Peek())
}

// Skip moves past the geometry that Ahead found, and reports whether its brackets close.
func Skip(c *scan.Cursor) bool {
	SRID(c)
	readTag(c)
	return c.AcceptWord("EMPTY") || skipBrackets(c)
}

// skipBrackets moves past the bracket at the position and its closer. It stops
// short at a quote, which no geometry holds, and at nesting past the limit.
func skipBrackets(c *scan.Cursor) bool {
	for depth := 0; !c.AtEnd(); c.Pos++ {
		switch c.Data[c.Pos] {
		case '"':
			return false
		case '(':
			if depth++; c.Depth+depth > scan.MaxDepth {
				return false
			}
		case ')':
			if depth--; depth == 0 {
				c.Pos++
				return true
			}
		}
	}
	return false
}
