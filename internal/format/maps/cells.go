package maps

import (
	"bytes"
	"strings"
)

// This file splits a table into cells. encoding/csv cannot: people leave WKT
// unquoted though it holds the delimiter, and errors inside a cell need its
// offset in the file.

const delimiters = ",;\t|"

func isDelimiter(c byte) bool { return strings.IndexByte(delimiters, c) >= 0 }

// A cell is a span of the text, without its quotes.
type cell struct {
	start, end int
	geometry   bool // it starts as WKT does
	area       bool // and with a type that is read
}

func (p *parser) content(c cell) []byte { return bytes.TrimFunc(p.data[c.start:c.end], isSpace) }

// findDelimiter looks for the first geometry that starts a cell, and takes the
// delimiter from beside it, where no title or decimal comma can mislead. It
// reports false if the text has no such geometry.
func (p *parser) findDelimiter() (byte, bool) {
	ahead := *p
	before := byte('\n') // the last byte that is neither a space nor a quote
	for ; !ahead.atEnd(); ahead.pos++ {
		c := ahead.peek()
		if c == ' ' || c == '"' {
			continue
		}
		if isLetter(c) && (before == '\n' || isDelimiter(before)) {
			if _, ok := ahead.geometryAhead(); ok {
				if before != '\n' {
					return before, true
				}
				return ahead.delimiterAfterGeometry(), true
			}
		}
		if c < 0x80 { // other bytes may be a no-break space or a byte-order mark
			before = c
		}
	}
	return 0, false
}

func (p *parser) delimiterAfterGeometry() byte {
	p.skipGeometry()
	p.span(func(c byte) bool { return c == ' ' || c == '"' })
	if c := p.peek(); isDelimiter(c) {
		return c
	}
	return ','
}

// numberedRowAhead reports whether the line at the position, which starts with
// "#", is a row: no space follows the sign, and a later cell is a geometry.
func (p *parser) numberedRowAhead() bool {
	ahead := *p
	line := ahead.line()
	if len(line) < 2 || line[1] == ' ' || bytes.IndexByte(line, '(') < 0 {
		return false
	}
	ahead.data, ahead.pos = p.data[:p.pos+len(line)], p.pos
	_, ok := ahead.findDelimiter()
	return ok
}

// row reads the cells of a row into buf.
func (p *parser) row(delimiter byte, buf []cell) ([]cell, error) {
	for {
		if len(buf) == MaxColumns {
			return nil, p.errorf(p.pos, "the row has more cells than the limit of %d; keep just the column of polygons", MaxColumns)
		}
		c, err := p.cell(delimiter)
		if err != nil {
			return nil, err
		}
		buf = append(buf, c)
		if p.atEnd() {
			return buf, nil
		}
		if p.pos++; p.data[p.pos-1] == '\n' {
			return buf, nil
		}
	}
}

// cell reads a cell, and stops at the delimiter or line end after it.
func (p *parser) cell(delimiter byte) (cell, error) {
	inCell := func(c byte) bool { return c != delimiter && c != '\n' }
	p.skipPadding()
	c := cell{start: p.pos}
	if p.peek() == '"' {
		if err := p.skipQuoted(); err != nil {
			return c, err
		}
		c.start, c.end = c.start+1, p.pos-1
		if rest := p.span(inCell); len(bytes.TrimFunc(rest, isSpace)) > 0 {
			c.end = p.pos // as in: "Old" town
		}
		p.classify(&c)
		return c, nil
	}
	// A geometry without quotes reaches to its closing bracket, past delimiters
	// and line ends, but its keyword must not take the next cell for its body.
	p.span(inCell)
	c.end = p.pos
	p.pos = c.start
	if _, ok := p.geometryAhead(); ok && (p.srid() != nil || bytes.ContainsAny(p.data[c.start:c.end], "( ")) {
		p.pos = c.start
		if !p.skipGeometry() {
			return c, p.revisit(c.start, p.wktGeometry) // for the place of its fault
		}
		p.span(inCell)
		c.end = p.pos
		p.classify(&c)
	}
	p.pos = c.end
	return c, nil
}

// skipPadding moves past the white space that cannot be a delimiter.
func (p *parser) skipPadding() {
	for {
		p.span(func(c byte) bool { return c == ' ' })
		switch rest := p.data[p.pos:]; {
		case bytes.HasPrefix(rest, []byte("\u00a0")):
			p.pos += len("\u00a0")
		case bytes.HasPrefix(rest, []byte("\ufeff")):
			p.pos += len("\ufeff")
		default:
			return
		}
	}
}

// skipQuoted moves past quoted text, in which a quote is doubled.
func (p *parser) skipQuoted() error {
	start := p.pos
	for p.peek() == '"' {
		n := bytes.IndexByte(p.data[p.pos+1:], '"')
		if n < 0 {
			return p.errorf(start, "the quote is never closed; add the missing one or, if the file is cut short, copy it again")
		}
		p.pos += n + 2
	}
	return nil
}

func (p *parser) classify(c *cell) {
	pos := p.pos
	p.data, p.pos = p.text[:c.end], c.start
	p.skipSpace()
	t, ok := p.geometryAhead()
	c.geometry, c.area = ok, ok && t.area
	p.data, p.pos = p.text, pos
}
