package scan

import (
	"math"

	"l1sp/internal/format/number"
	"l1sp/internal/format/text"
)

const (
	// MaxNumberLength bounds the characters of a number, unless the cursor is lenient.
	MaxNumberLength = 1100
	// MaxDimensions counts the numbers of a position: x, y, a height and a measure.
	MaxDimensions = 4
)

// Number reads a decimal number, NaN or, unless the cursor is lenient, an infinity.
func (c *Cursor) Number() (float64, error) {
	start := c.Pos
	v, end := number.Scan(c.Data, start, '.')
	if end > 0 && end-start <= MaxNumberLength && (end == len(c.Data) || !InToken(c.Data[end])) {
		c.Pos = end
		return v, nil
	}
	token := c.Span(InToken)
	if len(token) > MaxNumberLength && !c.Lenient {
		return 0, c.Errorf(start, "the number %s is longer than the limit of %d characters; round it, or add the missing separators",
			text.Excerpt(token), MaxNumberLength)
	}
	if v, ok := number.Parse(token); ok {
		return v, nil
	}
	if v, ok := number.ParseNonFinite(token); ok && (!c.Lenient || math.IsNaN(v)) {
		return v, nil
	}
	c.Pos = start
	return 0, c.Unexpected("a number", "write coordinates as bare numbers, such as -12.5")
}

// Coordinate reads an x or a y. A lenient cursor takes a number of any size.
func (c *Cursor) Coordinate() (float64, error) {
	start := c.Pos
	v, err := c.Number()
	if err != nil || number.IsCoordinate(v) || c.Lenient && !math.IsNaN(v) {
		return v, err
	}
	return 0, c.ErrorAt(start, number.BadCoordinate(v, text.Excerpt(c.Data[start:c.Pos])))
}
