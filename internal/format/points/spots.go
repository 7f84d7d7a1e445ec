package points

import (
	"bytes"
	"fmt"
	"slices"

	"l1sp/internal/format/number"
	"l1sp/internal/format/table"
	"l1sp/internal/format/text"
)

// This file reads the storeys of rows, on a map that has some. That is a stage after the
// coordinates: a row with an unknown storey still shows the layout of its file.

// A storeyHint is what stands beside a point's coordinates: a name, a z or nothing.
type storeyHint struct {
	name []byte
	z    height
}

// A height is the third coordinate of a position, if it has one.
type height struct {
	value float64
	given bool
}

func readHeight(b []byte) (z height) {
	if len(b) > 0 {
		z.value, z.given = number.Parse(b)
	}
	return z
}

// takeStoreyColumns finds the columns of the storeys, which are then no longer carried.
func (l *layout) takeStoreyColumns() {
	l.storeyColumns = l.findStoreyColumns(slices.Concat(storeyWords, []string{"z", "layer"}))
	l.others, l.names = slices.Clone(l.others), slices.Clone(l.names)
	for _, column := range l.storeyColumns {
		if at := slices.Index(l.others, column); at >= 0 {
			l.storeyTitle = l.names[at]
			l.others, l.names = slices.Delete(l.others, at, at+1), slices.Delete(l.names, at, at+1)
		}
	}
}

// readStoreys returns the storey of each point of a row. Its column goes before its hint.
func (l *layout) readStoreys(fields []table.Field, hints [2]storeyHint) (storeys [2]int, err error) {
	if l.storeys == nil {
		return storeys, nil
	}
	for point := 0; point < l.kind.points() && err == nil; point++ {
		hint := hints[point]
		if l.storeyColumns != nil && l.storeyColumns[point] < len(fields) {
			field := fields[l.storeyColumns[point]]
			if l.storeyColumns[point] == l.width-1 && !field.Quoted && l.sep != 0 {
				field.Text = l.storeys.withoutComment(field.Text)
			}
			if name := field.Value(); len(name) > 0 {
				hint = storeyHint{name: name}
			}
		}
		if hint.z.given {
			storeys[point], err = l.storeys.findZ(hint.z.value)
		} else {
			storeys[point], err = l.storeys.Find(hint.name)
		}
	}
	return storeys, err
}

// withoutComment drops a closing comment from the last field of a row, unless that is a name as it stands.
func (s *Storeys) withoutComment(field []byte) []byte {
	name, _, hasComment := bytes.Cut(field, []byte(" #"))
	if !hasComment {
		return field
	}
	if _, isName := s.byName[string(text.TrimBlanks(field))]; isName {
		return field
	}
	return name
}

// addSpots is add for a row that may have storeys, once its coordinates have been read.
func (b *Batch) addSpots(l *layout, v numbers, fields []table.Field, hints [2]storeyHint, line int, err error) {
	var storeys [2]int
	if err == nil {
		storeys, err = l.readStoreys(fields, hints)
	}
	if err == nil && l.storeys != nil {
		b.placeNext(storeys)
	}
	b.add(v, line, err)
}

// placeNext sets the storeys of the next row.
func (b *Batch) placeNext(storeys [2]int) {
	b.padStoreys()
	b.Storeys = append(b.Storeys, storeys)
}

// padStoreys puts the rows that have not been placed on the first storey.
func (b *Batch) padStoreys() {
	for len(b.Storeys) < len(b.Rows) {
		b.Storeys = append(b.Storeys, [2]int{})
	}
}

// readBareSpots reads a line that has a name after the two numbers of each point. It returns
// errNoFit for a line with another number of fields.
func (s *scratch) readBareSpots(line []byte, kind Kind) (v numbers, err error) {
	err = errNoFit
	want := 3 * kind.points()
	for _, sep := range []byte(";\t|, ") {
		var closed bool
		if s.fields, closed = table.SplitFields(s.fields[:0], line, sep); closed && len(s.fields) == want {
			if v, err = s.readSpotFields(sep); err == nil || isAmbiguous(err) {
				return v, err
			}
		}
	}
	// Brackets and mixed separators, as in "(1, 2, G) (3, 4, G)".
	if hasGap := s.splitWords(line, hasDecimalCommas(line)); hasGap || len(s.words) != want {
		return v, err
	}
	s.fields = s.fields[:0]
	for _, w := range s.words {
		s.fields = append(s.fields, table.Field{Text: w.text})
	}
	return s.readSpotFields(';')
}

// readSpotFields reads s.fields, which are x, y and storey for each point.
func (s *scratch) readSpotFields(sep byte) (numbers, error) {
	var coordinates [4]table.Field
	points := len(s.fields) / 3
	for point := range points {
		copy(coordinates[2*point:], s.fields[3*point:][:2])
	}
	v, err := s.readNumbers(coordinates[:2*points], sep)
	for point := 0; point < points && err == nil; point++ {
		s.hints[point].name = s.fields[3*point+2].Value()
	}
	return v, err
}

// spotCountError explains a line with too few or too many words, on a map with storeys.
func (s *scratch) spotCountError(kind Kind) error {
	form := [...]string{Pairs: "sx sy storey tx ty storey", Points: "x y storey"}[kind]
	return &storeyError{s.storeys, fmt.Sprintf(`found %d fields, want %d; write each %s as "%s",`, len(s.words), 3*kind.points(), kind.noun(), form)}
}

// looksLikeSpots reports whether a line is mostly numbers and names of storeys, and so is no title.
func (s *Storeys) looksLikeSpots(line []byte) bool {
	var words scratch
	words.splitWords(trimRow(line), false)
	fitting := 0
	for _, w := range words.words {
		if _, isName := s.byName[string(w.text)]; isName || looksNumeric(w.text) {
			fitting++
		}
	}
	return fitting >= 2 && 2*fitting > len(words.words)
}

// parsePlainSpots is parsePlain for lines with storeys, whose names are single words as the
// index has them. Whatever it accepts, readBare reads the same way.
func (c *Chunk) parsePlainSpots(b *Batch) bool {
	l, before := c.layout, len(b.Rows)
	if l.columns != nil {
		return false
	}
	b.padStoreys()
	for len(b.Rows) < BatchSize {
		v, storeys, size := l.storeys.scanLine(c.data[c.at:], l.kind.points(), c.dialect)
		if size == 0 {
			break
		}
		b.Rows, b.Storeys = append(b.Rows, pairOf(v)), append(b.Storeys, storeys)
		c.advance(size, 1)
	}
	return len(b.Rows) > before
}

// scanLine reads one plain line of so many points, and returns its bytes, or 0.
func (s *Storeys) scanLine(b []byte, points int, d dialect) (v numbers, storeys [2]int, size int) {
	i := -1
	for point := range points {
		if point > 0 && b[i] != d.sep {
			return v, storeys, 0
		}
		for axis := range 2 {
			if v[2*point+axis], i = number.Scan(b, i+1, d.mark); i < 0 || i == len(b) || b[i] != d.sep {
				return v, storeys, 0
			}
		}
		start := i + 1
		for i = start; i < len(b) && b[i] > '#' && classes[b[i]] == other; {
			i++
		}
		var known bool
		if storeys[point], known = s.byName[string(b[start:i])]; !known || i == len(b) {
			return v, storeys, 0
		}
	}
	if !text.IsLineEnd(b[i]) {
		return v, storeys, 0
	}
	return v, storeys, text.AfterLineEnd(b, i)
}
