package maps

import (
	"bytes"
	"strings"

	"l1sp/internal/format/features"
	"l1sp/internal/format/number"
	"l1sp/internal/format/scan"
	"l1sp/internal/format/table"
	"l1sp/internal/format/text"
	"l1sp/internal/format/wkt"
)

// This file cuts the rows of a table into fields. Package table does all but one
// thing: people leave WKT without quotes though it holds the delimiter.

const delimiters = ",;\t|"

func isDelimiter(c byte) bool { return strings.IndexByte(delimiters, c) >= 0 }

// A field is a span of the text, without its quotes.
type field struct {
	start, end int
	quoted     bool
	geometry   bool // it starts as WKT or WKB does
	area       bool // and with a type that may hold polygons
	line       bool // or with one of lines
	wkb        bool
}

func (p *parser) content(f field) []byte { return bytes.TrimFunc(p.Data[f.start:f.end], text.IsSpace) }

// value returns the text that a field stands for.
func (p *parser) value(f field) string {
	return string(table.Field{Text: p.content(f), Quoted: f.quoted}.Value())
}

// findDelimiter looks for the first geometry that starts a field, and takes the
// delimiter from beside it, where no title or decimal comma can mislead. It
// reports false if the text has no such geometry.
func (p *parser) findDelimiter() (byte, bool) {
	ahead := *p
	before := byte('\n') // the last byte that is neither a space nor a quote
	for ; !ahead.AtEnd(); ahead.Pos++ {
		c := ahead.Peek()
		if c == ' ' || c == '"' {
			continue
		}
		if before == '\n' || isDelimiter(before) {
			if _, isWKT := wkt.Ahead(&ahead.Cursor); isWKT || ahead.wkbAhead()&^features.Point != 0 {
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
	if p.wkbAhead() != 0 {
		p.Span(inWKB)
	} else {
		wkt.Skip(&p.Cursor)
	}
	p.Span(func(c byte) bool { return c == ' ' || c == '"' })
	if c := p.Peek(); isDelimiter(c) {
		return c
	}
	return ','
}

// inWKB reports whether c can be part of WKB in hexadecimal, or of its marks.
func inWKB(c byte) bool { return number.IsDigit(c) || scan.IsLetter(c) || c == '\\' || c == '\'' }

// wkbAhead returns the kinds of geometry that the WKB at the position may hold, or
// 0 if there is none. An id or a row of a matrix can start as WKB does, so what has
// no letter must also be whole, and have a digit that the usual matrix lacks.
func (p *parser) wkbAhead() features.Kind {
	kinds := features.HexKind(p.Rest())
	if kinds == 0 {
		return 0
	}
	ahead := *p
	token := ahead.Span(inWKB)
	if bytes.ContainsFunc(token, func(c rune) bool { return c > '9' }) {
		return kinds
	}
	var g features.Geometry
	if !bytes.ContainsAny(token, "456789") {
		return 0
	}
	if _, err := g.DecodeHex(token); err != nil {
		return 0
	}
	return kinds
}

// numberedRowAhead reports whether the line at the position, which starts with
// "#", is a row: no space follows the sign, and a later field is a geometry.
func (p *parser) numberedRowAhead() bool {
	ahead := *p
	line := ahead.line()
	if len(line) < 2 || line[1] == ' ' || !bytes.ContainsAny(line, "(0") {
		return false
	}
	ahead.Data, ahead.Pos = p.Data[:p.Pos+len(line)], p.Pos
	_, ok := ahead.findDelimiter()
	return ok
}

// row reads the fields of a row into buf.
func (p *parser) row(delimiter byte, buf []field) ([]field, error) {
	for {
		if len(buf) == MaxColumns {
			return nil, p.Errorf(p.Pos, "the row has more cells than the limit of %d; keep just the column of polygons", MaxColumns)
		}
		f, err := p.field(delimiter)
		if err != nil {
			return nil, err
		}
		p.classify(&f)
		buf = append(buf, f)
		if p.AtEnd() {
			return buf, nil
		}
		if p.Pos++; p.Data[p.Pos-1] == '\n' {
			return buf, nil
		}
	}
}

// field reads a field, and stops at the delimiter or line end after it.
func (p *parser) field(delimiter byte) (field, error) {
	p.skipPadding()
	scanned, end := table.ScanField(p.Data, p.Pos, delimiter)
	if end < 0 {
		return field{}, p.Errorf(p.Pos, "the quote is never closed; add the missing one or, if the file is cut short, copy it again")
	}
	f := field{start: scanned.Start, end: scanned.Start + len(scanned.Text), quoted: scanned.Quoted}
	// A geometry without quotes reaches to its closing bracket, past delimiters
	// and line ends, but its keyword must not take the next field for its body.
	if _, ok := wkt.Ahead(&p.Cursor); ok && (wkt.SRID(&p.Cursor) != nil || bytes.ContainsAny(scanned.Text, "( ")) {
		p.Pos = f.start
		if !wkt.Skip(&p.Cursor) {
			return f, p.Revisit(f.start, p.wktGeometry) // for the place of its fault
		}
		p.Span(func(c byte) bool { return c != delimiter && c != '\n' })
		f.end, end = p.Pos, p.Pos
	}
	p.Pos = end
	return f, nil
}

// skipPadding moves past the white space that cannot be a delimiter.
func (p *parser) skipPadding() {
	for {
		p.Span(func(c byte) bool { return c == ' ' })
		switch rest := p.Rest(); {
		case bytes.HasPrefix(rest, []byte("\u00a0")):
			p.Pos += len("\u00a0")
		case bytes.HasPrefix(rest, []byte("\ufeff")):
			p.Pos += len("\ufeff")
		default:
			return
		}
	}
}

// classify notes what geometry a field holds.
func (p *parser) classify(f *field) {
	inside := *p
	inside.Data, inside.Pos = p.text[:f.end], f.start
	inside.SkipSpace()
	if t, ok := wkt.Ahead(&inside.Cursor); ok {
		f.geometry, f.area, f.line = true, t.IsArea(), t.IsLine()
	} else if kinds := inside.wkbAhead(); kinds != 0 {
		f.geometry, f.area, f.line = true, kinds&features.Polygon != 0, kinds == features.Line
		f.wkb = true
	}
}
