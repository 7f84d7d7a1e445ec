package points

import (
	"errors"
	"fmt"
	"math"

	"l1sp/internal/format/number"
	"l1sp/internal/format/table"
	"l1sp/internal/format/text"
)

// maxMagnitude bounds the coordinates of a row. They may lie far beyond those of a
// map, but their sums stay far from overflow, which would pass for "no path".
const maxMagnitude = 1e100

// errNoFit says that a line does not have the form that a reading needs.
var errNoFit = errors.New("the line has another form")

var errEmpty = errors.New("a coordinate is empty; fill it in")

// An ambiguity is the fault of a line that can be read in two ways.
type ambiguity string

func (a ambiguity) Error() string { return string(a) }

func isAmbiguous(err error) bool { return errors.As(err, new(ambiguity)) }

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

// readNumbers reads one number from each of at most four fields, which sep
// separated. 1,234 is a thousand and more where another number shows that commas
// mark thousands. Otherwise it is a decimal beside a semicolon or tab, unless there
// are decimal points too; elsewhere nothing says what it is.
func (s *scratch) readNumbers(fields []table.Field, sep byte) (v numbers, err error) {
	all, bracketed := s.known, 0
	var marks [4]number.Marks
	s.axes = axes{}
	for i, c := range fields {
		if v[i], marks[i], err = readNumber(c.Text); err != nil {
			a, ok := readAngle(c.Text)
			if !ok {
				return v, err
			}
			v[i], marks[i], s.axes[i] = a.Value, a.Marks(), a.Axis
		}
		all |= marks[i]
		if isBracketed(c.Text) {
			bracketed++
		}
	}
	if doubtful := groupedLike(all); doubtful != 0 {
		all &^= doubtful
		for i, m := range marks {
			if m == doubtful {
				v[i] = math.Round(v[i] * 1000)
			}
		}
	}
	s.seen = all
	if bracketed > 0 && bracketed < len(fields) {
		return v, ambiguity("a number alone in brackets may be negative, as in accounts; write a minus sign, or drop the brackets")
	}
	const points = number.DecimalPoint | number.DoubtfulPoint | number.GroupingComma
	const commas = number.DecimalComma | number.DoubtfulComma | number.GroupingPoint
	if all&number.DoubtfulComma != 0 && all&points != 0 || all&number.DoubtfulPoint != 0 && all&commas != 0 {
		return v, ambiguity("points and commas are mixed, and one may mark thousands; use one decimal mark and no thousands separators")
	}
	if all&number.DoubtfulComma != 0 && classes[sep] != strong && all&(number.DecimalComma|number.GroupingPoint) == 0 {
		return v, ambiguity("a comma before three digits may mark decimals or thousands; write decimals with a point, and no thousands separators")
	}
	return v, nil
}

// groupedLike returns the doubtful mark that the others show to separate thousands, or 0.
func groupedLike(all number.Marks) number.Marks {
	pointIsDecimal := all&(number.GroupingComma|number.DecimalPoint) != 0
	commaIsDecimal := all&(number.GroupingPoint|number.DecimalComma) != 0
	switch {
	case all&number.GroupingComma != 0 && !commaIsDecimal:
		return number.DoubtfulComma
	case all&number.GroupingPoint != 0 && !pointIsDecimal:
		return number.DoubtfulPoint
	}
	return 0
}

func isBracketed(field []byte) bool {
	field = text.TrimBlanks(field)
	return len(field) > 2 && field[0] == '(' && field[len(field)-1] == ')'
}

// readNumber reads a field that holds one number.
func readNumber(field []byte) (v float64, m number.Marks, err error) {
	if v, m, ok := number.ParsePlain(field); ok {
		return v, m, nil
	}
	field = trimField(text.PlainASCII(field))
	if len(field) == 0 {
		return 0, 0, errEmpty
	}
	v, m, ok := number.ParseWritten(field)
	if !ok {
		return 0, 0, fmt.Errorf("%s is not a number; write coordinates like 12.5", text.Excerpt(field))
	}
	if math.Abs(v) > maxMagnitude {
		return 0, 0, tooLarge(text.Excerpt(field))
	}
	return v, m, nil
}

func tooLarge(written string) error {
	return fmt.Errorf("%s is too large; a coordinate must lie within ±%g", written, maxMagnitude)
}
