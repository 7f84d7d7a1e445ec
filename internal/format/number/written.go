package number

import (
	"bytes"

	"l1sp/internal/format/text"
)

// This file reads numbers as people and spreadsheets write them.

// Marks records how numbers use points and commas.
type Marks uint8

// The uses of points and commas.
const (
	DecimalPoint Marks = 1 << iota
	DecimalComma
	DoubtfulPoint // as in 1.234, which may be a thousand and more
	DoubtfulComma // as in 1,234
	GroupingPoint // as in 1.234.567 or 1.234,5, which show that points mark thousands
	GroupingComma
	Degrees // a sign for degrees, or minutes
)

const groupSeparators = ".,' " + string(text.WideSpace)

// ParsePlain is ParseWritten for what Scan reads with a decimal point.
func ParsePlain(b []byte) (v float64, m Marks, ok bool) {
	if v, end := Scan(b, 0, '.'); end == len(b) {
		return v, marksOf(b, '.'), true
	}
	return 0, 0, false
}

// ParseWritten is Parse for a number that may have a decimal comma and thousands separators,
// and has been through text.PlainASCII. It takes a doubtful mark for a decimal one.
func ParseWritten(b []byte) (v float64, m Marks, ok bool) {
	var buf [64]byte
	digits, mark, grouped := ungroup(buf[:0], b)
	if v, ok = Parse(digits); !ok {
		return 0, 0, false
	}
	m = marksOf(b, mark)
	if !grouped {
		return v, m, true
	}
	switch b[bytes.IndexAny(b, groupSeparators)] {
	case '.':
		return v, m&DecimalComma | GroupingPoint, true
	case ',':
		return v, m&DecimalPoint | GroupingComma, true
	}
	return v, m & (DecimalPoint | DecimalComma), true
}

// marksOf tells how a sound number uses mark, its decimal mark.
func marksOf(number []byte, mark byte) Marks {
	at := bytes.IndexByte(number, mark)
	if at < 0 {
		return 0
	}
	sure, doubtful := DecimalPoint, DoubtfulPoint
	if mark == ',' {
		sure, doubtful = DecimalComma, DoubtfulComma
	}
	whole := bytes.TrimLeft(number[:at], "+-")
	if len(number)-at == 4 && isFirstGroup(whole) && AllDigits(number[at+1:]) {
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
	if at := bytes.IndexAny(digits, groupSeparators); at >= 0 && isFirstGroup(digits[:at]) && (len(digits)-at)%4 == 0 {
		grouped = true
		dst = append(dst, whole[:len(whole)-len(digits)+at]...)
		for i := at; i < len(digits); i += 4 {
			grouped = grouped && digits[i] == digits[at] && AllDigits(digits[i+1:i+4])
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
func isFirstGroup(b []byte) bool { return len(b) >= 1 && len(b) <= 3 && b[0] != '0' && AllDigits(b) }
