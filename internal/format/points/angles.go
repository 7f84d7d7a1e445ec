package points

import (
	"bytes"

	"l1sp/internal/format/number"
	"l1sp/internal/format/text"
)

// This file reads coordinates with signs for degrees or with compass letters.

// axes holds what the compass letter of each number of a row says.
type axes = [4]number.Axis

// readAngle reads a field that holds one angle.
func readAngle(field []byte) (a number.Angle, ok bool) {
	field = bytes.Trim(text.PlainASCII(field), " \t()[]"+string(text.WideSpace))
	if !number.MayHoldAngle(field) {
		return a, false
	}
	a, size := number.ScanAngle(field)
	return a, size > 0 && size == len(field)
}

// readAngles reads a line that holds one angle for each number, whatever stands between
// them. Spaces may lie inside an angle, so such a line cannot be cut into words first.
func (s *scratch) readAngles(line []byte, kind Kind) (v numbers, ok bool) {
	if !number.MayHoldAngle(line) {
		return v, false
	}
	var said axes
	seen := s.known
	for i := range kind.numbers() {
		for len(line) > 0 && classes[line[0]] != other {
			line = line[1:]
		}
		a, size := number.ScanAngle(line)
		if size == 0 {
			return v, false
		}
		v[i], said[i], line = a.Value, a.Axis, line[size:]
		seen |= a.Marks()
	}
	if !isEmptyRow(line) {
		return v, false
	}
	s.axes, s.seen = said, seen
	return v, true
}

// orient puts east before north in each point whose compass letters have them the other way.
func orient(v numbers, said axes) (numbers, error) {
	for x := 0; x < len(v); x += 2 {
		switch y := x + 1; {
		case said[x] == number.NorthSouth && said[y] == number.EastWest:
			v[x], v[y] = v[y], v[x]
		case said[x] == number.NorthSouth || said[y] == number.EastWest:
			return v, ambiguity("the compass letters do not make a point; give it one of N and S, and one of E and W")
		}
	}
	return v, nil
}
