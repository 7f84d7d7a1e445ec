package points

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"unicode"
	"unicode/utf8"

	"l1sp/internal/format/text"
)

// maxMagnitude bounds the coordinates of a row. They may lie far beyond those of a
// map, but their sums stay far from overflow, which would pass for "no path".
const maxMagnitude = 1e100

// wideSpace stands for a no-break or thin space, which may group digits.
const wideSpace = '\x1f'

// errNoFit says that a line does not have the form that a reading needs.
var errNoFit = errors.New("the line has another form")

var errEmpty = errors.New("a coordinate is empty; fill it in")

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

// trimField drops the spaces, brackets and quotes around a number.
func trimField(b []byte) []byte {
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

// readNumbers reads one number from each of at most four fields, which sep
// separated. 1,234 is a decimal beside a semicolon or tab, unless there are
// decimal points too; elsewhere nothing says what it is.
func (s *scratch) readNumbers(fields []text.Field, sep byte) (v numbers, err error) {
	all, bracketed := s.known, 0
	for i, c := range fields {
		var m marks
		if v[i], m, err = readNumber(c.Text); err != nil {
			return v, err
		}
		all |= m
		if isBracketed(c.Text) {
			bracketed++
		}
	}
	s.seen = all
	if bracketed > 0 && bracketed < len(fields) {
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

func isBracketed(field []byte) bool {
	field = text.TrimBlanks(field)
	return len(field) > 2 && field[0] == '(' && field[len(field)-1] == ')'
}

// readNumber reads a field that holds one number.
func readNumber(field []byte) (v float64, m marks, err error) {
	if v, end := text.ScanDecimal(field, 0, '.'); end == len(field) {
		return v, marksOf(field, '.'), nil
	}
	field = trimField(plainASCII(field))
	if len(field) == 0 {
		return 0, 0, errEmpty
	}
	var buf [64]byte
	digits, mark, grouped := ungroup(buf[:0], field)
	v, ok := text.ParseDecimal(digits)
	if !ok {
		return 0, 0, fmt.Errorf("%s is not a number; write coordinates like 12.5", text.Excerpt(field))
	}
	if math.Abs(v) > maxMagnitude {
		return 0, 0, tooLarge(text.Excerpt(field))
	}
	if m = marksOf(field, mark); grouped {
		m &= decimalPoint | decimalComma
	}
	return v, m, nil
}

func tooLarge(number string) error {
	return fmt.Errorf("%s is too large; a coordinate must lie within ±%g", number, maxMagnitude)
}

// marksOf tells how a sound number uses mark, its decimal mark.
func marksOf(number []byte, mark byte) marks {
	at := bytes.IndexByte(number, mark)
	if at < 0 {
		return 0
	}
	sure, doubtful := decimalPoint, doubtfulPoint
	if mark == ',' {
		sure, doubtful = decimalComma, doubtfulComma
	}
	whole := bytes.TrimLeft(number[:at], "+-")
	if len(number)-at == 4 && isFirstGroup(whole) && allDigits(number[at+1:]) {
		return doubtful
	}
	return sure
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
