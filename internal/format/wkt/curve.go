package wkt

import (
	"l1sp/internal/format/features"
	"l1sp/internal/format/scan"
	"l1sp/internal/geom"
)

// This file reads the curves of ISO 13249-3. The handler is told their parts as those of
// a LINESTRING or a POLYGON, with short segments for each arc.

// readCurved reads the body of a geometry that may have arcs.
func readCurved(c *scan.Cursor, h Handler, t Type, dimensions int) error {
	switch t.Name {
	case "MULTISURFACE":
		return readGroup(c, func(int) error {
			member, dimensions, err := readMemberTag(c, dimensions, "POLYGON", "CURVEPOLYGON")
			if err != nil {
				return err
			}
			return readCurved(c, h, member, dimensions)
		})
	case "POLYGON", "CURVEPOLYGON":
		rings := curve{body{TypeNamed("POLYGON"), dimensions}, h}
		h.Open(rings.Type, 2, 1)
		if err := readGroup(c, func(n int) error { return rings.readMember(c, n) }); err != nil {
			return err
		}
		return h.Close(rings.Type, 2)
	}
	lines := curve{body{TypeNamed("LINESTRING"), dimensions}, h}
	if t.Name == "MULTICURVE" {
		return readGroup(c, func(n int) error { return lines.readMember(c, n) })
	}
	return lines.read(c, t, 1)
}

// readMemberTag reads the keyword of a member, which is plain if it has none.
func readMemberTag(c *scan.Cursor, dimensions int, plain string, others ...string) (Type, int, error) {
	start := c.Pos
	if c.Peek() == '(' || c.AcceptWord("EMPTY") {
		c.Pos = start
		return TypeNamed(plain), dimensions, nil
	}
	t, own, _ := readTag(c)
	for _, name := range append(others, plain) {
		if t.Name == name {
			return t, max(own, dimensions), nil
		}
	}
	c.Pos = start
	return t, 0, c.Unexpected(`"(" or `+others[0], "check the keyword, and the brackets before it")
}

// A curve reads the lines or rings of a geometry of its body's type.
type curve struct {
	body
	handler Handler
}

// readMember reads line or ring number n, with its keyword.
func (v *curve) readMember(c *scan.Cursor, n int) (err error) {
	var t Type
	if t, v.dimensions, err = readMemberTag(c, v.dimensions, "LINESTRING", "CIRCULARSTRING", "COMPOUNDCURVE"); err != nil {
		return err
	}
	return v.read(c, t, n)
}

// read reads line or ring number n, after its keyword.
func (v *curve) read(c *scan.Cursor, t Type, n int) (err error) {
	v.handler.Open(v.Type, 1, n)
	if t.Name == "COMPOUNDCURVE" {
		err = readGroup(c, func(int) (err error) {
			var piece Type
			if piece, v.dimensions, err = readMemberTag(c, v.dimensions, "LINESTRING", "CIRCULARSTRING"); err != nil {
				return err
			}
			return v.readPiece(c, piece)
		})
	} else {
		err = v.readPiece(c, t)
	}
	if err != nil {
		return err
	}
	return v.handler.Close(v.Type, 1)
}

// readPiece reads the positions of a LINESTRING or a CIRCULARSTRING.
func (v *curve) readPiece(c *scan.Cursor, t Type) error {
	isCircular := t.Name == "CIRCULARSTRING"
	at, count := c.Pos, 0
	var start, middle geom.Point
	var corners geom.Ring
	err := readGroup(c, func(n int) error {
		p, err := v.readPosition(c)
		count = n
		switch {
		case err != nil:
			return err
		case !isCircular || n == 1:
			corners = append(corners[:0], p)
		case n%2 == 0:
			middle = p
			return nil
		default:
			corners = features.AppendArc(corners[:0], start, middle, p)
		}
		start = p
		for _, corner := range corners {
			if err := v.handler.Position(v.Type, 1, corner); err != nil {
				return err
			}
		}
		return nil
	})
	if err == nil && isCircular && count > 0 && (count < 3 || count%2 == 0) {
		return c.Errorf(at, "this CIRCULARSTRING has %d points; give 3 for its first arc, and 2 for each further one", count)
	}
	return err
}
