package grids

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"l1sp/internal/format/number"
	"l1sp/internal/format/text"
	"l1sp/internal/space/grid"
)

// digitsOnly is the separator of rows such as "00100", where each digit is a cell.
const digitsOnly = 0

// A layout says where the cells of a matrix stand in a text.
type layout struct {
	start     int // the offset of the first row
	separator byte
	margin    int // the fields before the first cell of a row: empty ones, and a label
	labelled  bool
	skips     bool // a title, a header or labels are left out
}

// Typed reads a maze, or a matrix of delimited numbers or digits. It returns nil
// and no error for other text.
func (r *Reader) Typed(text []byte) (*grid.Grid, error) {
	r.text = text
	if m, ok := r.findSheet(); ok {
		return r.maze(m)
	}
	if m, ok := r.findMaze(); ok {
		return r.maze(m)
	}
	if l, ok := r.findMatrix(); ok {
		return r.matrix(l)
	}
	return nil, nil
}

// isPadding reports whether a line of a matrix has no cell: it is a comment, as
// NumPy and Octave write them, or it holds only separators.
func isPadding(l line) bool {
	s := trim(l.text)
	isComment := len(s) > 0 && s[0] == '#' && !isSheetError(s)
	return len(bytes.Trim(s, ",;|\t \"")) == 0 || isComment || s[0] == '%' || bytes.HasPrefix(s, []byte("sep="))
}

// isSheetError reports whether s starts with what a spreadsheet writes for a formula
// that failed, such as "#N/A" or "#REF!".
func isSheetError(s []byte) bool {
	rest := bytes.TrimLeft(s[1:], "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0")
	return bytes.HasPrefix(s, []byte("#N/A")) || len(rest) > 0 && len(rest) < len(s)-1 && (rest[0] == '!' || rest[0] == '?')
}

// A sample is one of the first lines, cut into fields.
type sample struct {
	line
	separator byte
	blanks    int      // the empty fields at the start
	values    []string // the fields after those, without empty ones at the end
}

func sampleOf(l line, separator byte) sample {
	s := sample{line: l, separator: separator}
	for _, value := range l.fields(separator) {
		if len(value) == 0 && len(s.values) == 0 {
			s.blanks++
		} else if s.values = append(s.values, string(value)); len(s.values) > grid.MaxSide+1 {
			break
		}
	}
	for len(s.values) > 0 && s.values[len(s.values)-1] == "" {
		s.values = s.values[:len(s.values)-1]
	}
	return s
}

func isValue(field string) bool {
	_, ok := parseValue([]byte(field))
	return ok
}

// asRow cuts a line that is a row of numbers, perhaps after a label. A comma
// separates only where nothing else does, since it may be the decimal mark.
func asRow(l line) (sample, bool) {
	if digits := digitsOf(l); len(digits.text) > 0 && len(bytes.Trim(digits.text, "0123456789")) == 0 {
		return sample{line: l, separator: digitsOnly}, true
	}
	for _, separator := range []byte(";\t|, ") {
		s := sampleOf(l, separator)
		numbers := s.values
		if len(numbers) > 0 && !isValue(numbers[0]) {
			numbers = numbers[1:]
		}
		// An empty field is left for the reader, whose error has its place.
		if len(numbers) >= 2 && !slices.ContainsFunc(numbers, func(f string) bool { return f != "" && !isValue(f) }) {
			return s, true
		}
	}
	return sample{}, false
}

// digitsOf returns a row of digits without the quotes and separators that a
// spreadsheet may have put around it.
func digitsOf(l line) line {
	l = l.trimmed()
	rest := bytes.TrimLeft(l.text, `"`)
	return line{l.at + len(l.text) - len(rest), bytes.TrimRight(rest, `",;`)}
}

// countsUp reports whether the fields are the numbers from first on.
func countsUp(fields []string, first int) bool {
	for i, field := range fields {
		if field != strconv.Itoa(first+i) {
			return false
		}
	}
	return true
}

// findMatrix looks at the first lines for rows of numbers, and for what pandas, R
// and spreadsheets put above and beside them.
func (r *Reader) findMatrix() (layout, bool) {
	const mostTitles, mostRows = 20, 5
	var titles []line
	var rows []sample
	for l := range r.lines(0) {
		if isPadding(l) {
			continue
		}
		row, ok := asRow(l)
		switch {
		case ok:
			rows = append(rows, row)
		case len(rows) == 0:
			titles = append(titles, l)
		}
		if len(rows) == mostRows || len(titles) > mostTitles || !ok && len(rows) > 0 {
			break
		}
	}
	if len(rows) == 0 {
		return layout{}, false
	}
	if len(rows) > 1 && (numbersColumns(rows[0], rows[1]) || statesSize(rows[0], rows[1])) {
		titles, rows = append(titles, rows[0].line), rows[1:]
	}
	first := rows[0]
	l := layout{start: first.at, separator: first.separator, margin: first.blanks}
	// A row with a fault must give an error, and not pass for a title.
	for ; len(titles) > 0 && isFaultyRow(titles[len(titles)-1], first); titles = titles[:len(titles)-1] {
		l.start = titles[len(titles)-1].at
	}
	l.skips = len(titles) > 0
	if first.separator == digitsOnly {
		return l, true
	}
	named := !slices.ContainsFunc(rows, func(row sample) bool { return row.separator == digitsOnly || isValue(row.values[0]) })
	if named || l.skips && numbersRows(sampleOf(titles[len(titles)-1], first.separator), rows) {
		l.margin++
		l.labelled, l.skips = true, true
	}
	return l, true
}

// isFaultyRow reports whether a line that is no sound row is yet much like one.
func isFaultyRow(l line, sound sample) bool {
	if _, ok := asRow(l); ok {
		return false // a header of numbers
	}
	if sound.separator == digitsOnly {
		cells := bytes.Runes(digitsOf(l).text)
		length := len(cells)
		others := slices.DeleteFunc(cells, unicode.IsDigit)
		return length == len(digitsOf(sound.line).text) && 2*len(others) < length
	}
	fields := sampleOf(l, sound.separator).values
	width := len(fields)
	others := slices.DeleteFunc(fields, func(f string) bool {
		return isValue(f) || f != "" && strings.TrimFunc(f, unicode.IsDigit) == ""
	})
	return width >= len(sound.values)-1 && 2*len(others) < width
}

// numbersColumns reports whether the first row is a header such as ",0,1,2" or
// "0,1,2,3". A shorter one without the empty corner may well be cells.
func numbersColumns(first, second sample) bool {
	numbers := first.values
	hasCorner := first.blanks == second.blanks+1
	if len(numbers) > 0 && !isValue(numbers[0]) {
		numbers, hasCorner = numbers[1:], true
	}
	if hasCorner {
		return countsUp(numbers, 0) || countsUp(numbers, 1)
	}
	return len(numbers) >= 4 && countsUp(numbers, 0)
}

// statesSize reports whether the first line gives the numbers of rows and columns.
func statesSize(first, second sample) bool {
	width := len(second.values)
	if second.separator == digitsOnly {
		width = len(digitsOf(second.line).text)
	}
	return len(first.values) == 2 && width > 2 && slices.Contains(first.values, strconv.Itoa(width))
}

// numbersRows reports whether the first column under a header holds row numbers.
func numbersRows(header sample, rows []sample) bool {
	var column []string
	for _, row := range rows {
		if row.separator == digitsOnly {
			return false
		}
		column = append(column, row.values[0])
	}
	// Two rows that start with 0 and 1 prove little, unless that column has no heading.
	lacksHeading := len(header.values) > 2 && len(header.values) == len(rows[0].values)-1
	return (countsUp(column, 0) || countsUp(column, 1)) && (len(rows) >= 3 || lacksHeading)
}

func (r *Reader) matrix(l layout) (*grid.Grid, error) {
	m, err := r.newMatrix()
	if err != nil {
		return nil, err
	}
	for row := range r.lines(l.start) {
		if isPadding(row) {
			continue
		}
		if l.separator == digitsOnly {
			err = m.addDigits(digitsOf(row))
		} else {
			err = m.addFields(row, l)
		}
		if err == nil {
			err = m.endRow(row.at)
		}
		if err != nil {
			return nil, err
		}
	}
	finish := m.finishMatrix
	if l.separator == digitsOnly {
		finish = m.finish
	}
	g, err := finish(&m.grid)
	if err == nil && l.skips {
		r.Warn(r.errorAt(l.start, "row 0 of the matrix is on this line; titles, headers and the labels of rows are skipped"))
	}
	return g, err
}

// A matrix gathers cells into rows, and rows into a grid.
type matrix struct {
	*classifier
	grid grid.Grid
	row  []bool
}

func (r *Reader) newMatrix() (*matrix, error) {
	s, err := r.newMatrixClassifier()
	return &matrix{classifier: s}, err
}

// addValue adds the cell that is written at an offset.
func (m *matrix) addValue(at int, value []byte) error {
	v, ok := parseValue(value)
	switch {
	case len(value) == 0:
		return m.errorAt(at, "the field is empty; write a number in every cell, such as 0 for a free one")
	case string(value) == "...":
		return m.errorAt(at, `found "...", want a number; NumPy has left cells out, so write the array with numpy.save`)
	case !ok:
		return m.errorAt(at, "found %s, want a number; write 0 for a free cell and 1 for a blocked one", text.Excerpt(value))
	case len(m.row) == grid.MaxSide:
		return m.errorAt(at, "%w", grid.CheckSize(grid.MaxSide+1, m.grid.Height+1))
	}
	m.row = append(m.row, m.isFree(v))
	return nil
}

func (m *matrix) addDigits(l line) error {
	for i := range l.text {
		if !number.IsDigit(l.text[i]) {
			return m.errorAt(l.at+i, "found %s in a row of digits; write all rows alike", text.Excerpt(l.text[i:]))
		}
		if err := m.addValue(l.at+i, l.text[i:i+1]); err != nil {
			return err
		}
	}
	return nil
}

func (m *matrix) addFields(row line, l layout) error {
	const none = -1
	column, firstEmpty := 0, none
	for at, value := range row.fields(l.separator) {
		column++
		var err error
		switch {
		case column <= l.margin:
			if len(value) > 0 && (!l.labelled || column < l.margin) {
				err = m.errorAt(at, "the row starts before the first row does; write a number in every cell")
			}
		case len(value) == 0: // harmless unless a cell follows
			if firstEmpty == none {
				firstEmpty = at
			}
		case firstEmpty != none:
			err = m.addValue(firstEmpty, nil)
		default:
			err = m.addValue(at, value)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// endRow ends the row that starts at an offset.
func (m *matrix) endRow(at int) error {
	if m.grid.Height > 0 && len(m.row) != m.grid.Width {
		return m.errorAt(at, "the row has %d cells, but the first has %d; make all rows of the matrix equally long", len(m.row), m.grid.Width)
	}
	if err := addRow(&m.grid, m.row); err != nil {
		return m.errorAt(at, "%w", err)
	}
	m.row = m.row[:0]
	return nil
}
