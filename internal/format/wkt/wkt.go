// Package wkt reads geometry in well-known text (OGC 06-103r4) and in the EWKT of PostGIS,
// for maps and points. It holds the grammar; a Handler decides what a geometry means.
package wkt

import (
	"bytes"

	"l1sp/internal/format/features"
	"l1sp/internal/format/scan"
	"l1sp/internal/format/text"
	"l1sp/internal/geom"
)

// A Handler is told the parts of a geometry in their order. An error of its own ends the
// reading, and is returned as it is.
//
// A list has depth 1 if it holds positions, depth 2 if it holds such lists, and so on.
type Handler interface {
	// System takes the number of a coordinate system, which is named at an offset.
	System(code []byte, at int) error
	// Begin takes a geometry that starts at an offset, and reports whether it is to be
	// read or skipped. Surfaces in space must be skipped.
	Begin(t Type, at int, isEmpty bool) (read bool, err error)
	// Open starts a list, which is item n, from 1, of the list around it.
	Open(t Type, depth, n int)
	// Position takes a position in a list.
	Position(t Type, depth int, p geom.Point) error
	// Close ends a list.
	Close(t Type, depth int) error
}

const bracketRemedy = "write POLYGON ((x y, x y, ...), ...), with one more pair of brackets for a MULTIPOLYGON"

// Read reads the geometry at the position.
func Read(c *scan.Cursor, h Handler) error {
	start := c.Pos
	if code := SRID(c); code != nil {
		if err := h.System(code, start); err != nil {
			return err
		}
	}
	start = c.Pos
	t, dimensions, ok := readTag(c)
	if !ok {
		c.Pos = start
		return c.Unexpected("a geometry", "start it with POLYGON, MULTIPOLYGON or GEOMETRYCOLLECTION, and check the brackets before it")
	}
	afterTag := c.Pos
	isEmpty := c.AcceptWord("EMPTY")
	read, err := h.Begin(t, start, isEmpty)
	switch {
	case err != nil, isEmpty && !read:
		return err
	case !read:
		return skipBody(c, t, start)
	}
	c.Pos = afterTag
	if t.IsCollection() {
		return readGroup(c, func(int) error { return Read(c, h) })
	}
	if t.Depth == 0 {
		return readCurved(c, h, t, dimensions)
	}
	body := body{Type: t, dimensions: dimensions}
	return body.readList(c, h, t.Depth, 1)
}

// skipBody moves past the brackets of a geometry that starts at an offset.
func skipBody(c *scan.Cursor, t Type, start int) error {
	switch {
	case c.Peek() != '(':
		return c.Unexpected(`"(" or EMPTY`, bracketRemedy)
	case skipBrackets(c):
		return nil
	case c.Peek() == '(':
		return c.TooDeep()
	}
	return c.Errorf(start, "the brackets of this %s never close; add the missing one or, if the file is cut short, copy it again", t.Name)
}

// readGroup reads EMPTY, or items in brackets.
func readGroup(c *scan.Cursor, item func(n int) error) error {
	if c.AcceptWord("EMPTY") {
		return nil
	}
	if c.Peek() != '(' {
		return c.Unexpected(`"(" or EMPTY`, bracketRemedy)
	}
	return c.List(')', item)
}

// A body is what follows the keyword of a geometry that is no collection.
type body struct {
	Type
	// dimensions counts the numbers of each position, and is 0 while that is unknown.
	dimensions int
}

// readList reads a list, which is item n of another. A position may stand at any depth
// in MULTIPOINT (1 2, 3 4), and anywhere under a lenient cursor.
func (b *body) readList(c *scan.Cursor, h Handler, depth, n int) error {
	h.Open(b.Type, depth, n)
	err := readGroup(c, func(n int) error {
		if depth > 1 && (!c.Lenient && b.Kind != features.Point || c.Peek() == '(') {
			return b.readList(c, h, depth-1, n)
		}
		p, err := b.readPosition(c)
		if err != nil {
			return err
		}
		return h.Position(b.Type, depth, p)
	})
	if err != nil {
		return err
	}
	return h.Close(b.Type, depth)
}

// readPosition reads x and y, and moves past a height and a measure. Unless the cursor is
// lenient, all positions have as many numbers as the tag or the first one says. That exposes
// a lost comma, which would turn two positions into one of four numbers, and decimal commas.
func (b *body) readPosition(c *scan.Cursor) (p geom.Point, err error) {
	if c.Peek() == '(' {
		return p, c.Unexpected("a number", bracketRemedy)
	}
	start, n := c.Pos, 0
	for ; n == 0 || scan.InToken(c.Peek()) && n <= scan.MaxDimensions; n++ {
		switch n {
		case 0:
			p.X, err = c.Coordinate()
		case 1:
			p.Y, err = c.Coordinate()
		default:
			_, err = c.Number()
		}
		if err != nil {
			return p, err
		}
		c.SkipSpace()
	}
	if b.dimensions == 0 || c.Lenient {
		b.dimensions = min(max(n, 2), scan.MaxDimensions)
	}
	if next := c.Peek(); next != ',' && next != ')' && !scan.InToken(next) {
		return p, c.Unexpected(`a number, "," or ")"`, bracketRemedy)
	}
	if n != b.dimensions {
		return p, c.Errorf(start, "the point %s does not have %d coordinates; put a space between x and y, a comma between points, and a dot before decimals",
			text.Excerpt(bytes.TrimSpace(c.Data[start:c.Pos])), b.dimensions)
	}
	return p, nil
}
