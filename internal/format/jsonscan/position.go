package jsonscan

import (
	"bytes"

	"l1sp/internal/format/number"
	"l1sp/internal/format/scan"
	"l1sp/internal/format/text"
	"l1sp/internal/geom"
)

// NestingRemedy is the remedy for coordinates at the wrong depth.
const NestingRemedy = "count the brackets: a point is [x,y], a ring [[x,y],...], a polygon or a list of holes [[[x,y],...],...]"

// Position reads [x, y], and moves past a height and a measure. Under a lenient cursor,
// x and y may be strings, and any values may follow them.
func Position(c *scan.Cursor) (geom.Point, error) {
	if point, ok := usualPosition(c); ok {
		return point, nil
	}
	start, count := c.Pos, 0
	var xy [2]float64
	err := Array(c, "a point", NestingRemedy, func(n int) (err error) {
		count = n
		switch {
		case c.Lenient && n <= len(xy):
			xy[n-1], err = numberOrString(c)
		case c.Lenient:
			err = Skip(c)
		case c.Peek() == '[':
			err = c.Unexpected("a number", NestingRemedy)
		case n <= len(xy):
			xy[n-1], err = c.Coordinate()
		case n > scan.MaxDimensions:
			err = c.Errorf(start, "the point has more than %d coordinates; %s", scan.MaxDimensions, NestingRemedy)
		case !AcceptNull(c):
			_, err = c.Number()
		}
		return err
	})
	if err == nil && count < len(xy) {
		err = c.Errorf(start, "the point %s lacks a coordinate; write it as [x,y]", text.Excerpt(bytes.TrimSpace(c.Data[start:c.Pos])))
	}
	return geom.Point{X: xy[0], Y: xy[1]}, err
}

// numberOrString reads a decimal number, which may stand in quotes.
func numberOrString(c *scan.Cursor) (float64, error) {
	start := c.Pos
	value, err := Value(c)
	if err != nil {
		return 0, err
	}
	v, ok := number.Parse(Text(value))
	if !ok {
		return 0, c.Errorf(start, "%s is not a number; write coordinates like 12.5", text.Excerpt(value))
	}
	return v, nil
}

// usualPosition reads "[x,y]" or "[x, y]" with short numbers, as nearly all points are
// written. For anything else it reports false and does not move.
func usualPosition(c *scan.Cursor) (geom.Point, bool) {
	data := c.Data[c.Pos:min(c.Pos+scan.MaxNumberLength, len(c.Data))]
	if len(data) == 0 || data[0] != '[' || c.Depth == scan.MaxDepth {
		return geom.Point{}, false
	}
	x, i := number.Scan(data, skipOneSpace(data, 1), '.')
	if i < 0 || i == len(data) || data[i] != ',' {
		return geom.Point{}, false
	}
	y, i := number.Scan(data, skipOneSpace(data, i+1), '.')
	if i < 0 {
		return geom.Point{}, false
	}
	if i = skipOneSpace(data, i); i == len(data) || data[i] != ']' || !number.IsCoordinate(x) || !number.IsCoordinate(y) {
		return geom.Point{}, false
	}
	c.Pos += i + 1
	return geom.Point{X: x, Y: y}, true
}

func skipOneSpace(data []byte, i int) int {
	if i < len(data) && data[i] == ' ' {
		return i + 1
	}
	return i
}
