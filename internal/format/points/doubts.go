package points

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"sort"

	"l1sp/internal/format/crs"
	"l1sp/internal/format/number"
	"l1sp/internal/format/text"
	"l1sp/internal/geom"
)

// This file warns of rows that are read in a fair way, but may be meant in another.

// A Topic is the subject of a note that any chunk may bring. Only a file's first note on
// each is of use. Topics are bits, so they also make sets.
type Topic uint8

const (
	aboutScenarioSize Topic = 1 << iota
	aboutThousands
	aboutDegrees
	aboutLevels

	// Topics is their number.
	Topics = iota
)

// noteOnce adds a note before a row of the batch, unless the chunk has one on its topic.
func (c *Chunk) noteOnce(b *Batch, topic Topic, row, line int, err error) {
	if c.noted&topic != 0 {
		return
	}
	c.noted |= topic
	at := sort.Search(len(b.Notes), func(i int) bool { return b.Notes[i].Row > row })
	b.Notes = slices.Insert(b.Notes, at, Fault{Row: row, Line: line, Err: err, Once: topic})
}

// learnFrom takes from a file's first row, which s has just read, how the file writes numbers.
func (l *layout) learnFrom(first []byte, s *scratch) {
	l.saysDegrees = l.saysDegrees || s.seen&number.Degrees != 0
	if grouping := s.seen & (number.GroupingPoint | number.GroupingComma); grouping != 0 {
		l.known |= grouping
		if l.sep == 0 {
			l.sep = dialectOf(first).sep
		}
	}
	if s.seen&^(number.DoubtfulPoint|number.DoubtfulComma) != 0 {
		return
	}
	// Spreadsheets part fields by semicolons where a point marks thousands.
	switch hasColumns := l.style != bare; {
	case l.sep == ';' || !hasColumns && bytes.ContainsRune(first, ';'):
		l.doubted = ".,"
	case classes[l.sep] == strong || !hasColumns && bytes.ContainsAny(first, "\t|"):
		l.doubted = ","
	}
}

// noteThousands warns of the first row whose only marks stand before three digits, as in
// 1,200. The batch was parsed from lines, of which the first has the given number.
func (c *Chunk) noteThousands(b *Batch, lines []byte, line int) {
	l := c.layout
	for len(l.doubted) > 0 && c.noted&aboutThousands == 0 {
		at := indexOfGroup(lines, l.doubted)
		if at < 0 {
			return
		}
		start, end := bytes.LastIndexAny(lines[:at], "\r\n")+1, at+text.LineEnd(lines[at:])
		line += text.CountLines(lines[:start])
		record, s := lines[start:end], &c.scratch
		lines = lines[end:]
		if isComment(record) || !l.reads(record, s) {
			continue
		}
		if s.seen == number.DoubtfulComma || s.seen == number.DoubtfulPoint && l.doubted != "," {
			row := sort.Search(len(b.Rows), func(row int) bool { return b.Line(row) >= line })
			c.noteOnce(b, aboutThousands, row, line, errMayBeThousands)
		}
	}
}

var errMayBeThousands = errors.New("a mark before three digits is read as a decimal mark, here and below; " +
	"if it separates thousands, save the numbers without such separators")

// indexOfGroup returns the position of the first of the marks that stands before exactly three digits, or -1.
func indexOfGroup(b []byte, marks string) int {
	for at := 0; ; at++ {
		n := bytes.IndexAny(b[at:], marks)
		if at += n; n < 0 || at+4 > len(b) {
			return -1
		}
		if number.AllDigits(b[at+1:at+4]) && (at+4 == len(b) || !number.IsDigit(b[at+4])) {
			return at
		}
	}
}

// noteDegrees warns of the first row that is in degrees, as its file says, on a map that is not.
// GeoJSON is in degrees by its standard, but people use it for plans too, so on a map
// that names no system, its points must also miss the map.
func (c *Chunk) noteDegrees(b *Batch, m *Map, isGeoJSON bool) {
	kind := m.CRS.Kind()
	isProjected := kind == crs.Projected || kind == crs.Mercator
	mayBeDegrees := kind == crs.Geographic || geom.Earth().Contains(m.Box.Min) && geom.Earth().Contains(m.Box.Max)
	if m.LonLat || !isProjected && mayBeDegrees {
		return
	}
	for row, p := range b.Rows {
		if !geom.Earth().Contains(p.S) || isGeoJSON && !isProjected && m.Box.Contains(p.S) {
			continue
		}
		err := errors.New("the points seem to be in degrees (EPSG:4326), but the map is not; give them in the map's coordinates")
		if m.CRS.Named() {
			err = fmt.Errorf("the points seem to be in degrees (EPSG:4326), but the map is in %s; convert them with ogr2ogr -t_srs", m.CRS)
		}
		c.noteOnce(b, aboutDegrees, row, b.Line(row), err)
		return
	}
}

// isRowOfGaps reports whether an empty row has fields, as when a data frame writes a row of
// missing values. A blank line has none, nor has the end of a list in brackets.
func isRowOfGaps(empty []byte, kind Kind) bool {
	hasFields := bytes.ContainsAny(empty, `,;|"`) || bytes.Count(empty, []byte("\t")) >= kind.numbers()-1
	return hasFields && !bytes.ContainsAny(empty, "[](){}")
}

var (
	errSkippedGaps = errors.New("the row's values are all empty, so it gets no answer and later answers move up; --no-titles gives it nan")
	errGaps        = errors.New("the row's values are all empty; fill them in, or remove it")
)
