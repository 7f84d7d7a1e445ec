package maps

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"l1sp/internal/format/text"
)

// A parser is a position in a file's text. A copy of it can look ahead.
type parser struct {
	*collector
	text  []byte // the whole file
	data  []byte // text, or its start up to the end of the field being read
	pos   int
	depth int // open brackets

	// The numbers, from 1, of the feature and ring being read; 0 outside one.
	feature, ring int

	lastCRS       string // as written; many files repeat it in each feature
	warnedOfRings bool   // of "boundary" or "holes" in GeoJSON
}

func newParser(name string, data []byte, opt Options) *parser {
	place := func(at int) string { return text.Place(name, data, at) }
	return &parser{collector: newCollector(name, opt, place), text: data, data: data}
}

func (p *parser) atEnd() bool { return p.pos >= len(p.data) }

// peek returns the next byte, or 0 at the end.
func (p *parser) peek() byte {
	if p.pos < len(p.data) {
		return p.data[p.pos]
	}
	return 0
}

// skipSpace moves past white space. That includes what copying from a web page
// and joining files leave behind: no-break spaces and byte-order marks.
func (p *parser) skipSpace() {
	for {
		p.span(func(c byte) bool { return c == ' ' || c == '\n' || c == '\t' })
		if p.peek() < utf8.RuneSelf {
			return
		}
		r, n := utf8.DecodeRune(p.data[p.pos:])
		if !isSpace(r) {
			return
		}
		p.pos += n
	}
}

func isSpace(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' }

// skipComments moves past white space and lines that start with "#". A line
// such as "#1,POLYGON ((...))" is a row of a table, not a comment.
func (p *parser) skipComments() {
	for p.skipSpace(); p.peek() == '#' && !p.numberedRowAhead(); p.skipSpace() {
		p.line()
	}
}

// line moves past the rest of the line, and returns it without its end.
func (p *parser) line() []byte {
	line, _, _ := bytes.Cut(p.data[p.pos:], []byte("\n"))
	p.pos = min(p.pos+len(line)+1, len(p.data))
	return line
}

// accept moves past white space, and past c if that comes next.
func (p *parser) accept(c byte) bool {
	if p.peek() != c {
		if p.skipSpace(); p.peek() != c {
			return false
		}
	}
	p.pos++
	return true
}

// span moves past the bytes for which in holds, and returns them.
func (p *parser) span(in func(byte) bool) []byte {
	start, i := p.pos, p.pos
	for i < len(p.data) && in(p.data[i]) {
		i++
	}
	p.pos = i
	return p.data[start:i]
}

func isLetter(c byte) bool { return (c|0x20)-'a' < 26 }

// inToken reports whether c can be part of a number or a bare word.
func inToken(c byte) bool { return text.IsDigit(c) || c == '.' || c == '-' || c == '+' || isLetter(c) }

func startsNumber(c byte) bool { return text.IsDigit(c) || c == '.' || c == '-' || c == '+' }

// list reads items between the bracket at the position and its closer, with
// commas between them. It passes each item its number, from 1.
func (p *parser) list(closer byte, item func(n int) error) error {
	if p.depth == MaxDepth {
		return p.tooDeep()
	}
	p.depth++
	p.pos++
	for n := 1; !p.accept(closer); n++ {
		if n > 1 && !p.accept(',') {
			return p.unexpected(fmt.Sprintf(`"," or "%c"`, closer), "look for a missing comma or bracket")
		}
		p.skipSpace()
		if n > 1 && p.peek() == closer {
			return p.errorf(p.pos, `nothing follows the comma before "%c"; remove the comma`, closer)
		}
		if err := item(n); err != nil {
			return err
		}
	}
	p.depth--
	return nil
}

func (p *parser) tooDeep() error {
	return p.errorf(p.pos, "brackets are nested deeper than the limit of %d; flatten the collections", MaxDepth)
}

// errorAt places an error at an offset. It adds the numbers of the feature and the
// ring, which find the fault in a file of one long line. It returns nil for nil.
func (p *parser) errorAt(at int, err error) error {
	if err == nil {
		return nil
	}
	var within []string
	if p.feature > 0 {
		within = append(within, fmt.Sprint("feature ", p.feature))
	}
	if p.ring > 0 {
		within = append(within, fmt.Sprint("ring ", p.ring))
	}
	place := p.place(at)
	if len(within) > 0 {
		place += ": " + strings.Join(within, ", ")
	}
	return fmt.Errorf("%s: %w", place, err)
}

// here places an error of the collector at the position.
func (p *parser) here(err error) error { return p.errorAt(p.pos, err) }

func (p *parser) errorf(at int, format string, args ...any) error {
	return p.errorAt(at, fmt.Errorf(format, args...))
}

func (p *parser) warnf(at int, format string, args ...any) {
	p.Warn(fmt.Errorf("%s: %s", p.place(at), fmt.Sprintf(format, args...)))
}

// polygon ends the polygon whose rings were read, unless that gave an error.
func (p *parser) polygon(err error) error {
	p.ring = 0
	if err != nil {
		return err
	}
	return p.here(p.endPolygon())
}

// unexpected returns the error for finding something else than want.
func (p *parser) unexpected(want, remedy string) error {
	switch {
	case p.pos >= len(p.text):
		remedy = "the file is cut short or a bracket is missing, so copy or export it again"
	case p.atEnd():
		remedy = "the cell is cut short, as spreadsheets cut long ones, so export the table again"
	case p.commentAhead():
		remedy = "remove the comment"
	}
	return p.errorf(p.pos, "found %s, want %s; %s", p.found(), want, remedy)
}

func (p *parser) commentAhead() bool {
	rest := p.data[p.pos:]
	return bytes.HasPrefix(rest, []byte("//")) || bytes.HasPrefix(rest, []byte("/*"))
}

// found describes what stands at the position.
func (p *parser) found() string {
	switch {
	case p.pos >= len(p.text):
		return "the end of the file"
	case p.atEnd():
		return "the end of the cell"
	case p.peek() == '"':
		return "text in quotes"
	}
	ahead := *p
	if token := ahead.span(inToken); len(token) > 0 {
		return text.Excerpt(token)
	}
	_, n := utf8.DecodeRune(p.data[p.pos:])
	return text.Excerpt(p.data[p.pos : p.pos+n])
}
