package grids

import (
	"bytes"
	"slices"
	"strings"
	"unicode/utf8"

	"l1sp/internal/format/text"
)

// This file finds plans that were drawn in a spreadsheet: mazes in which each field is a
// cell, and the floor may be left blank.

// openMarks are free even in a plan that has no "#": a dot, a start, an end and a goal.
const openMarks = ".SEGseg"

// findSheet reports whether the text is such a plan.
func (r *Reader) findSheet() (maze, bool) {
	if r.Free != nil && !r.namesMarks() {
		return maze{}, false
	}
	for _, separator := range []byte(";\t,|") {
		if m, ok := r.sheetRows(separator); ok && r.surveySheet(&m) {
			return m, true
		}
	}
	return maze{}, false
}

// sheetRows finds the rows below any titles and header.
func (r *Reader) sheetRows(separator byte) (maze, bool) {
	const mostTitles = 20
	m := maze{separator: separator, isSheet: true}
	titles := 0
	for l := range r.lines(0) {
		s := sampleOf(l, separator)
		switch {
		case bytes.HasPrefix(l.text, []byte("sep=")):
		case m.isNoRow(l):
		case len(s.values) == 0 && titles > 0 && !m.titled: // the gap below a title
		case !m.titled && r.isSheetTitle(s):
			if titles++; titles > mostTitles {
				return m, false
			}
		case !m.titled && isColumnHeader(s):
			m.titled, m.margin = true, min(s.blanks, 1)
		default:
			m.start, m.end, m.titled = l.at, len(r.text), m.titled || titles > 0
			return m, bytes.IndexByte(l.text, separator) >= 0
		}
	}
	return m, false
}

// isSheetTitle reports whether a row has nothing but words, and starts with one that no cell repeats.
func (r *Reader) isSheetTitle(s sample) bool {
	mayBeCell := r.Free != nil && (s.blanks > 0 || len(s.values) > 1)
	isMark := func(value string) bool { return value != "" && !isLabel(value) }
	return len(s.values) > 0 && !mayBeCell && hasWord(s.text) && !slices.ContainsFunc(s.values, isMark) &&
		bytes.Count(r.text, []byte(s.values[0])) == 1
}

// isLabel reports whether a field is text of more than one character.
func isLabel(field string) bool { return utf8.RuneCountInString(field) > 1 && !isValue(field) }

// isColumnHeader reports whether a row numbers or letters the columns.
func isColumnHeader(s sample) bool {
	const least = 3 // columns
	return len(s.values) >= least && (countsUp(s.values, 0) || countsUp(s.values, 1) && s.blanks == 1 || slices.Equal(s.values[:least], []string{"A", "B", "C"}))
}

// A sheetSurvey counts what the fields of a sheet hold.
type sheetSurvey struct {
	blanks, dots, walls, numbers, zeros int
	others                              []string // the first different marks that are neither walls nor floor
	// The marks lie in these columns, and in the lines between these offsets.
	left, right, start, end int
}

func (s *sheetSurvey) add(cell string) {
	switch {
	case cell == " ":
		s.blanks++
	case cell == ".":
		s.dots++
	case strings.Contains(walls, cell):
		s.walls++
	case strings.Contains(openMarks, cell) && len(cell) == 1:
	default:
		if v, ok := parseValue([]byte(cell)); ok {
			if s.numbers++; v == 0 {
				s.zeros++
			}
		}
		if mark := strings.ToLower(cell); len(s.others) <= mostValues && !slices.Contains(s.others, mark) {
			s.others = append(s.others, mark)
		}
	}
}

// surveySheet reports whether the rows are a plan, and settles its edges and its walls.
func (r *Reader) surveySheet(m *maze) bool {
	const enough = 4096 // numbers without a wall make a matrix
	s := sheetSurvey{left: len(r.text), start: -1}
	for l := range r.rows(*m) {
		x := 0
		for _, cell := range m.cells(l) {
			if s.add(cell); cell != " " {
				s.left, s.right, s.end = min(s.left, x), max(s.right, x), l.at+len(l.text)
				if s.start < 0 {
					s.start = l.at
				}
			}
			x++
		}
		if s.walls == 0 && s.zeros > 0 && s.numbers > enough || len(s.others) > mostValues && r.Free == nil && s.walls == 0 {
			return false
		}
	}
	if s.start < 0 || s.blanks == 0 && m.separator != '|' && (s.walls == 0 && s.dots == 0 || r.Free != nil) || !r.isPlan(&s, m.separator) {
		return false
	}
	if r.Free == nil && s.walls == 0 {
		m.wallMarks = s.others
	} else if i := slices.IndexFunc(s.others, isLabel); i >= 0 && r.Free == nil {
		m.label = s.others[i]
	}
	marked := *m
	marked.start, marked.end = s.start, s.end
	if s.dots > 0 && !r.hasBlankBetween(marked, s.left, s.right) { // the floor is drawn, so blanks around it are strays
		*m = marked
		return true
	}
	m.spaced = !r.isUnbrokenWall(*m, s.right)
	return true
}

// isPlan tells a plan from a matrix, a table, or a maze that is drawn with bars.
func (r *Reader) isPlan(s *sheetSurvey, separator byte) bool {
	hasLong := slices.ContainsFunc(s.others, isLabel)
	switch {
	case separator == '|' && (hasLong || r.Free != nil && s.walls == 0 && bytes.Contains(r.text, []byte("-"))):
		return false
	case r.Free != nil:
		return true
	case s.walls > 0:
		hidesWall := slices.ContainsFunc(s.others, func(mark string) bool { return strings.ContainsAny(mark, walls) })
		return (!hasLong || r.IsGrid && !hidesWall) && 2*s.numbers <= s.walls
	case s.zeros > 0 || len(s.others) == 0 && s.dots == 0:
		return false
	case hasLong:
		return r.IsGrid && len(s.others) == 1 && s.blanks > 0
	}
	return len(s.others) <= 1 || r.IsGrid
}

// hasBlankBetween reports whether some row has a blank cell from one column to another.
func (r *Reader) hasBlankBetween(m maze, left, right int) bool {
	for l := range r.rows(m) {
		x := 0
		for _, cell := range m.cells(l) {
			if cell == " " && left <= x && x <= right {
				return true
			}
			x++
		}
	}
	return false
}

// isUnbrokenWall reports whether all rows have a wall in a column.
func (r *Reader) isUnbrokenWall(m maze, column int) bool {
	isFree := r.mazeRule(m)
	for l := range r.rows(m) {
		x, last := 0, " "
		for _, cell := range m.cells(l) {
			if x == column {
				last = cell
			}
			x++
		}
		if isFree(last) {
			return false
		}
	}
	return true
}

// warnOfSheetMarks tells what was taken for walls, unless that is beyond doubt.
func (r *Reader) warnOfSheetMarks(m maze) {
	if m.label != "" {
		r.Warn(r.errorf(`%w: cells with words such as %s are free, since a wall is "#"`, ErrManyMarks, text.Excerpt([]byte(m.label))))
	}
	if len(m.wallMarks) > 1 {
		r.Warn(r.errorf("%w: blank cells are free, and those marked %s are blocked", ErrManyMarks, text.Excerpt([]byte(strings.Join(m.wallMarks, " ")))))
	}
}
