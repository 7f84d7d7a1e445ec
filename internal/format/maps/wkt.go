package maps

import (
	"bytes"

	"l1sp/internal/format/crs"
	"l1sp/internal/format/text"

	"l1sp/internal/geom"
)

// maxDimensions counts x, y, a height and a measure.
const maxDimensions = 4

// A wktType is a keyword of WKT.
type wktType struct {
	name    kind
	area    bool // it is read: a polygon, or a collection that may hold some
	line    bool // it is read if lines are
	surface bool // it is skipped though it has area
	curve   bool // it is skipped though it might be a wall
}

var wktTypes = func() map[string]wktType {
	types := make(map[string]wktType)
	add := func(t wktType, names ...kind) {
		for _, t.name = range names {
			types[string(t.name)] = t
		}
	}
	add(wktType{area: true}, "POLYGON", "MULTIPOLYGON", "GEOMETRYCOLLECTION", "GEOMCOLLECTION")
	add(wktType{line: true}, "LINESTRING", "MULTILINESTRING", "LINEARRING")
	add(wktType{surface: true}, "CURVEPOLYGON", "MULTISURFACE", "POLYHEDRALSURFACE", "TRIANGLE", "TIN")
	add(wktType{curve: true}, "CIRCULARSTRING", "COMPOUNDCURVE", "MULTICURVE")
	add(wktType{}, "POINT", "MULTIPOINT")
	return types
}()

// acceptWord moves past white space, and past the word if that comes next in
// any letter case.
func (p *parser) acceptWord(word string) bool {
	p.skipSpace()
	end := p.pos + len(word)
	if end > len(p.data) || p.data[p.pos]|0x20 != word[0]|0x20 || !bytes.EqualFold(p.data[p.pos:end], []byte(word)) ||
		end < len(p.data) && isLetter(p.data[end]) {
		return false
	}
	p.pos = end
	return true
}

// wktTag reads a keyword with its Z, M or ZM, joined to it or not. It returns
// the number of coordinates that these promise, or 0 without them.
func (p *parser) wktTag() (t wktType, dimensions int, ok bool) {
	var buf [len("GEOMETRYCOLLECTIONZM")]byte
	word := p.span(isLetter)
	if len(word) < len("TIN") || len(word) > len(buf) {
		return t, 0, false
	}
	for i, c := range word {
		buf[i] = c &^ 0x20
	}
	// No keyword ends in Z or M.
	name := bytes.TrimSuffix(bytes.TrimSuffix(buf[:len(word)], []byte("M")), []byte("Z"))
	t, ok = wktTypes[string(name)]
	switch {
	case !ok:
	case len(name) < len(word):
		dimensions = 2 + len(word) - len(name)
	case p.acceptWord("ZM"):
		dimensions = 4
	case p.acceptWord("Z"), p.acceptWord("M"):
		dimensions = 3
	}
	return t, dimensions, ok
}

// srid reads the "SRID=4326;" of EWKT, if that comes next, and returns its number.
func (p *parser) srid() []byte {
	start := p.pos
	if p.acceptWord("SRID") && p.accept('=') {
		p.skipSpace()
		if code := p.span(inToken); len(code) <= maxNameLength && p.accept(';') {
			p.skipSpace()
			return code
		}
	}
	p.pos = start
	return nil
}

// geometryAhead reports whether a geometry starts at the position, and not a
// name or title such as "Point (north)" or "Polygon (2024)".
func (p *parser) geometryAhead() (t wktType, ok bool) {
	if !isLetter(p.peek()) {
		return t, false
	}
	start := p.pos
	p.srid()
	t, _, ok = p.wktTag()
	ok = ok && (p.acceptWord("EMPTY") || p.accept('(') && p.wktBodyAhead())
	p.pos = start
	return t, ok
}

func (p *parser) wktBodyAhead() bool {
	switch {
	case p.accept('('), p.acceptWord("EMPTY"):
		return true
	case isLetter(p.peek()):
		_, _, ok := p.wktTag()
		return ok
	}
	p.span(inToken)
	p.accept(',')
	p.skipSpace()
	return startsNumber(p.peek())
}

// wktListAhead reports whether the file is a list of geometries, and not a
// table that has them in its first column.
func (p *parser) wktListAhead() bool {
	ahead := *p
	if _, ok := ahead.geometryAhead(); !ok {
		return false
	}
	if !ahead.skipGeometry() {
		return true // wktList finds the fault
	}
	if ahead.span(func(c byte) bool { return c == ' ' }); !isDelimiter(ahead.peek()) {
		return true
	}
	for ahead.accept(',') || ahead.accept(';') {
		continue
	}
	_, more := ahead.geometryAhead()
	return more || ahead.atEnd() || ahead.peek() == '('
}

// skipGeometry moves past the geometry that geometryAhead found, and reports
// whether its brackets close.
func (p *parser) skipGeometry() bool {
	p.srid()
	p.wktTag()
	return p.acceptWord("EMPTY") || p.skipBrackets()
}

// skipBrackets moves past the bracket at the position and its closer. It stops
// short at a quote, which no geometry holds, and at nesting past the limit.
func (p *parser) skipBrackets() bool {
	for depth := 0; !p.atEnd(); p.pos++ {
		switch p.data[p.pos] {
		case '"':
			return false
		case '(':
			if depth++; p.depth+depth > MaxDepth {
				return false
			}
		case ')':
			if depth--; depth == 0 {
				p.pos++
				return true
			}
		}
	}
	return false
}

// wktList reads geometries up to the end, with white space, comments, commas
// or semicolons between them.
func (p *parser) wktList() error {
	for p.skipComments(); !p.atEnd(); p.skipComments() {
		if p.accept(',') || p.accept(';') {
			continue
		}
		if err := p.wktGeometry(); err != nil {
			return err
		}
	}
	return nil
}

func (p *parser) wktGeometry() error {
	start := p.pos
	if code := p.srid(); code != nil && string(code) != p.lastCRS {
		p.lastCRS = string(code)
		if err := p.setCRS(crs.FromSRID(p.lastCRS)); err != nil {
			return p.errorAt(start, err)
		}
	}
	start = p.pos
	t, dimensions, ok := p.wktTag()
	if !ok {
		p.pos = start
		return p.unexpected("a geometry", "start it with POLYGON, MULTIPOLYGON or GEOMETRYCOLLECTION, and check the brackets before it")
	}
	switch {
	case t.name == "POLYGON":
		return p.wktPolygon(&dimensions)
	case t.name == "MULTIPOLYGON":
		return p.wktGroup(func(int) error { return p.wktPolygon(&dimensions) })
	case t.area:
		return p.wktGroup(func(int) error { return p.wktGeometry() })
	}
	if p.acceptWord("EMPTY") {
		if t.line {
			return p.here(p.skip(noGeometry, start))
		}
		return p.here(p.skip(t.name, start))
	}
	// Lines are counted even if they are read: they may turn out to be no walls.
	if err := p.skip(t.name, start); err != nil {
		return p.here(err)
	}
	switch {
	case p.Lines && t.name == "MULTILINESTRING":
		return p.wktGroup(func(int) error { return p.wktLine(&dimensions) })
	case p.Lines && t.line:
		return p.wktLine(&dimensions)
	case p.peek() != '(':
		return p.unexpected(`"(" or EMPTY`, wktRemedy)
	case p.skipBrackets():
		return nil
	case p.peek() == '(':
		return p.tooDeep()
	}
	return p.errorf(start, "the brackets of this %s never close; add the missing one or, if the file is cut short, copy it again", t.name)
}

const wktRemedy = "write POLYGON ((x y, x y, ...), ...), with one more pair of brackets for a MULTIPOLYGON"

// wktGroup reads EMPTY, or items in brackets.
func (p *parser) wktGroup(item func(n int) error) error {
	if p.acceptWord("EMPTY") {
		return nil
	}
	if p.peek() != '(' {
		return p.unexpected(`"(" or EMPTY`, wktRemedy)
	}
	return p.list(')', item)
}

func (p *parser) wktPolygon(dimensions *int) error {
	return p.polygon(p.wktGroup(func(n int) error {
		p.ring = n
		if err := p.wktPoints(dimensions); err != nil {
			return err
		}
		return p.here(p.endRing())
	}))
}

func (p *parser) wktLine(dimensions *int) error {
	if err := p.wktPoints(dimensions); err != nil {
		return err
	}
	return p.here(p.endLine())
}

func (p *parser) wktPoints(dimensions *int) error {
	return p.wktGroup(func(int) error { return p.wktPoint(dimensions) })
}

// wktPoint reads a point. All points of a geometry have as many coordinates as
// its tag or its first point says. That exposes a lost comma, which would turn
// two points into one of four coordinates, and decimal commas.
func (p *parser) wktPoint(dimensions *int) error {
	if p.peek() == '(' {
		return p.unexpected("a number", wktRemedy)
	}
	start, n := p.pos, 0
	var xy [2]float64
	for ; n == 0 || inToken(p.peek()) && n <= maxDimensions; n++ {
		var err error
		if n < len(xy) {
			xy[n], err = p.coordinate()
		} else {
			_, err = p.number()
		}
		if err != nil {
			return err
		}
		p.skipSpace()
	}
	if *dimensions == 0 {
		*dimensions = min(max(n, len(xy)), maxDimensions)
	}
	if c := p.peek(); c != ',' && c != ')' && !inToken(c) {
		return p.unexpected(`a number, "," or ")"`, wktRemedy)
	}
	if n != *dimensions {
		return p.errorf(start, "the point %s does not have %d coordinates; put a space between x and y, a comma between points, and a dot before decimals",
			text.Excerpt(bytes.TrimSpace(p.data[start:p.pos])), *dimensions)
	}
	return p.here(p.addPoint(geom.Point{X: xy[0], Y: xy[1]}))
}
