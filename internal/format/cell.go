package format

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"unicode"
	"unicode/utf8"

	"l1sp/internal/format/text"
)

// MaxCoordinate is the largest magnitude of a coordinate. Sums of such numbers
// stay far from overflow, which would pass for "no path".
const MaxCoordinate = 1e100

// wideSpace stands for a no-break or thin space, which may group digits.
const wideSpace = '\x1f'

// errNoFit says that a line does not have the form that a reading needs.
var errNoFit = errors.New("the line has another form")

// An ambiguity is the fault of a line that can be read in two ways.
type ambiguity string

func (a ambiguity) Error() string { return string(a) }

func isAmbiguous(err error) bool { return errors.As(err, new(ambiguity)) }

// plainASCII returns b with the typographer's spaces, minus signs and quotes
// replaced by plain ones.
func plainASCII(b []byte) []byte {
	for _, c := range b {
		if c >= utf8.RuneSelf {
			return bytes.Map(plainRune, text.UTF8(b))
		}
	}
	return b
}

func plainRune(r rune) rune {
	switch {
	case r < utf8.RuneSelf:
		return r
	case r == '\ufeff' || r >= '\u200b' && r <= '\u200f': // invisible
		return -1
	case r == '\u2212' || r >= '\u2010' && r <= '\u2013':
		return '-'
	case r == '‘' || r == '’':
		return '\''
	case r == '“' || r == '”' || r == '„':
		return '"'
	case r >= '！' && r <= '～': // full-width forms
		return r - '！' + '!'
	case unicode.IsSpace(r):
		return wideSpace
	}
	return r
}

// trimCell drops the spaces, brackets and quotes around a number.
func trimCell(b []byte) []byte {
	wraps := func(c byte) bool { return classes[c] != other && classes[c] < comma || c == '\t' }
	for len(b) > 0 && wraps(b[0]) {
		b = b[1:]
	}
	for len(b) > 0 && wraps(b[len(b)-1]) {
		b = b[:len(b)-1]
	}
	return b
}

// marks records how the numbers of a line use points and commas.
type marks uint8

const (
	decimalPoint marks = 1 << iota
	decimalComma
	doubtfulPoint // as in 1.234, which may be a thousand and more
	doubtfulComma // as in 1,234
)

// readNumbers reads one number from each of at most four cells, which sep
// separated. 1,234 is a decimal beside a semicolon or tab, unless there are
// decimal points too; elsewhere nothing says what it is.
func (s *scratch) readNumbers(cells []text.Field, sep byte) (v [4]float64, err error) {
	all, bracketed := s.known, 0
	for i, c := range cells {
		var m marks
		if v[i], m, err = readNumber(c.Text); err != nil {
			return v, err
		}
		if all |= m; isBracketed(c.Text) {
			bracketed++
		}
	}
	if s.seen = all; bracketed > 0 && bracketed < len(cells) {
		return v, ambiguity("a number alone in brackets may be negative, as in accounts; write a minus sign, or drop the brackets")
	}
	const points, commas = decimalPoint | doubtfulPoint, decimalComma | doubtfulComma
	if all&doubtfulComma != 0 && all&points != 0 || all&doubtfulPoint != 0 && all&commas != 0 {
		return v, ambiguity("points and commas are mixed, and one may mark thousands; use one decimal mark and no thousands separators")
	}
	if all&doubtfulComma != 0 && classes[sep] != strong && all&decimalComma == 0 {
		return v, ambiguity("a comma before three digits may mark decimals or thousands; write decimals with a point, and no thousands separators")
	}
	return v, nil
}

func isBracketed(cell []byte) bool {
	cell = text.TrimBlanks(cell)
	return len(cell) > 2 && cell[0] == '(' && cell[len(cell)-1] == ')'
}

// readNumber reads a cell that holds one number.
func readNumber(cell []byte) (v float64, m marks, err error) {
	if v, end := text.ScanDecimal(cell, 0, '.'); end == len(cell) {
		return v, marksOf(cell, '.'), nil
	}
	cell = trimCell(plainASCII(cell))
	if len(cell) == 0 {
		return 0, 0, errors.New("a coordinate is empty; fill it in")
	}
	var buf [64]byte
	digits, mark, grouped := ungroup(buf[:0], cell)
	v, ok := text.ParseDecimal(digits)
	if !ok {
		return 0, 0, fmt.Errorf("%s is not a number; write coordinates like 12.5", text.Excerpt(cell))
	}
	if math.Abs(v) > MaxCoordinate {
		return 0, 0, fmt.Errorf("%s is too large; a coordinate must lie within ±%g", text.Excerpt(cell), MaxCoordinate)
	}
	if m = marksOf(cell, mark); grouped {
		m &= decimalPoint | decimalComma
	}
	return v, m, nil
}

// marksOf tells how a sound number uses mark, its decimal mark.
func marksOf(number []byte, mark byte) marks {
	at := bytes.IndexByte(number, mark)
	if at < 0 {
		return 0
	}
	whole, m := bytes.TrimLeft(number[:at], "+-"), decimalPoint
	if len(number)-at == 4 && isFirstGroup(whole) && allDigits(number[at+1:]) {
		m = doubtfulPoint
	}
	if mark == ',' {
		m <<= 1
	}
	return m
}

// ungroup appends a number without thousands separators and with a decimal
// point, and returns the decimal mark that it had. The last point or comma is
// that mark, unless it occurs twice. What is not grouped in threes by one kind
// of separator stays as it is, to be refused.
func ungroup(dst, number []byte) (_ []byte, mark byte, grouped bool) {
	mark = '.'
	whole, rest := number, []byte(nil)
	if at := bytes.LastIndexAny(number, ".,"); at >= 0 && bytes.IndexByte(number, number[at]) == at {
		mark, whole, rest = number[at], number[:at], number[at:]
	}
	digits := bytes.TrimLeft(whole, "+-")
	if at := bytes.IndexAny(digits, ".,' \x1f"); at >= 0 && isFirstGroup(digits[:at]) && (len(digits)-at)%4 == 0 {
		grouped = true
		dst = append(dst, whole[:len(whole)-len(digits)+at]...)
		for i := at; i < len(digits); i += 4 {
			grouped = grouped && digits[i] == digits[at] && allDigits(digits[i+1:i+4])
			dst = append(dst, digits[i+1:i+4]...)
		}
	}
	if !grouped {
		dst = append(dst[:0], whole...)
	}
	if len(rest) > 0 {
		dst = append(append(dst, '.'), rest[1:]...)
	}
	return dst, mark, grouped
}

// isFirstGroup reports whether b could stand before a thousands separator.
func isFirstGroup(b []byte) bool { return len(b) >= 1 && len(b) <= 3 && b[0] != '0' && allDigits(b) }

func allDigits(b []byte) bool {
	for _, c := range b {
		if !text.IsDigit(c) {
			return false
		}
	}
	return true
}
