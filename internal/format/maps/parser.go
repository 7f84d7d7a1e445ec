package maps

import (
	"bytes"
	"fmt"
	"strings"

	"l1sp/internal/format/scan"
	"l1sp/internal/format/text"
)

// A parser is a position in a file's text. A copy of it can look ahead.
type parser struct {
	*collector
	scan.Cursor
	text []byte // the whole file

	// The numbers, from 1, of the feature and ring being read; 0 outside one.
	feature, ring int

	// linesBefore counts the line ends above the offset counted.
	linesBefore, counted int

	lastCRS       string // as written; many files repeat it in each feature
	warnedOfRings bool   // of "boundary" or "holes" in GeoJSON
}

func newParser(name string, data []byte, opt Options) *parser {
	place := func(at int) string { return text.Place(name, data, at) }
	p := &parser{collector: newCollector(name, opt, place), text: data}
	p.Cursor = scan.Cursor{Data: data, FileSize: len(data), Locate: p.locate}
	p.Spaces = scan.PlainSpaces | scan.UnicodeSpaces
	return p
}

// skipComments moves past white space and lines that start with "#". A line
// such as "#1,POLYGON ((...))" is a row of a table, not a comment.
func (p *parser) skipComments() {
	for p.SkipSpace(); p.Peek() == '#' && !p.numberedRowAhead(); p.SkipSpace() {
		p.line()
	}
}

// line moves past the rest of the line, and returns it without its end.
func (p *parser) line() []byte {
	line, _, _ := bytes.Cut(p.Rest(), []byte("\n"))
	p.Pos = min(p.Pos+len(line)+1, len(p.Data))
	return line
}

// lineAt returns the number of the line of an offset. Offsets must not fall from call to call.
func (p *parser) lineAt(at int) int {
	p.linesBefore += bytes.Count(p.text[p.counted:at], []byte("\n"))
	p.counted = at
	return p.linesBefore + 1
}

// locate places an error at an offset. It adds the numbers of the feature and the
// ring, which find the fault in a file of one long line.
func (p *parser) locate(at int, err error) error {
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
func (p *parser) here(err error) error { return p.ErrorAt(p.Pos, err) }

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
