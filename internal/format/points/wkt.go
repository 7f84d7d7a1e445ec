package points

import (
	"bytes"

	"l1sp/internal/format/features"
	"l1sp/internal/format/text"
	"l1sp/internal/geom"
)

// wktTypes holds the keywords of WKT, with the deepest nesting of their brackets.
var wktTypes = []wktType{
	{"POINT", features.Point, 1}, {"MULTIPOINT", features.Point, 2},
	{"LINESTRING", features.Line, 1}, {"MULTILINESTRING", features.Line, 2},
	{"POLYGON", features.Polygon, 2}, {"MULTIPOLYGON", features.Polygon, 3},
}

type wktType struct {
	keyword string
	kind    features.Kind
	depth   int
}

// A wktScanner holds the text that is still to be read.
type wktScanner struct{ rest []byte }

// readWKT reports whether b is sound WKT: one geometry, or several with separators
// between them. Heights and measures are dropped. If it is not, g stays as it is.
func (g *summary) readWKT(b []byte) bool {
	s := wktScanner{b}
	read := *g
	for s.skipPunctuation(); len(s.rest) > 0; s.skipPunctuation() {
		if !s.geometry(&read) {
			return false
		}
	}
	*g = read
	return !isEmptyRow(b)
}

// skipPunctuation moves past spaces, quotes and separators.
func (s *wktScanner) skipPunctuation() {
	for len(s.rest) > 0 && classes[s.rest[0]] != other && classes[s.rest[0]] != bracket {
		s.rest = s.rest[1:]
	}
}

func (s *wktScanner) skipSpace() {
	for len(s.rest) > 0 && (s.rest[0] <= ' ') {
		s.rest = s.rest[1:]
	}
}

// accept moves past white space, and past word if that comes next in any letter case.
func (s *wktScanner) accept(word string) bool {
	s.skipSpace()
	if len(s.rest) < len(word) || !bytes.EqualFold(s.rest[:len(word)], []byte(word)) {
		return false
	}
	s.rest = s.rest[len(word):]
	return true
}

func (s *wktScanner) geometry(g *summary) bool {
	if s.rest[0] < 'A' {
		return false // spares most lines the keywords
	}
	if s.accept("SRID=") {
		_, s.rest, _ = bytes.Cut(s.rest, []byte(";"))
	}
	for _, t := range wktTypes {
		if s.accept(t.keyword) {
			s.accept("Z")
			s.accept("M")
			return s.accept("EMPTY") || s.accept("(") && s.list(g, t.kind, t.depth)
		}
	}
	return false
}

// list reads what follows an opening bracket: positions, or lists of less depth.
func (s *wktScanner) list(g *summary, kind features.Kind, depth int) bool {
	var first, last geom.Point
	positions := 0
	for more := true; more; more = s.accept(",") {
		if depth > 1 && s.accept("(") {
			if !s.list(g, kind, depth-1) {
				return false
			}
			continue
		}
		var ok bool
		if last, ok = s.position(); !ok {
			return false
		}
		if positions++; positions == 1 {
			first = last
		}
		if kind == features.Point {
			g.addPoint(last)
		}
	}
	switch {
	case kind == features.Polygon:
		g.others++
	case kind == features.Line && positions == 1:
		return false
	case kind == features.Line && positions > 1:
		g.addLine(first, last)
	}
	return s.accept(")")
}

// position reads x and y, and up to two more numbers, which may be NaN.
func (s *wktScanner) position() (p geom.Point, ok bool) {
	var isX, isY bool
	p.X, isX = text.ParseDecimal(s.word())
	p.Y, isY = text.ParseDecimal(s.word())
	for range 2 {
		word := s.word()
		if _, isNumber := text.ParseDecimal(word); !isNumber && len(word) > 0 && !bytes.EqualFold(word, []byte("nan")) {
			return p, false
		}
	}
	return p, isX && isY
}

// word returns what stands before the next space, comma or bracket.
func (s *wktScanner) word() []byte {
	s.skipSpace()
	end := 0
	for end < len(s.rest) && s.rest[end] > ' ' && classes[s.rest[end]] == other {
		end++
	}
	word := s.rest[:end]
	s.rest = s.rest[end:]
	return word
}
