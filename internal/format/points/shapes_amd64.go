//go:build !purego

package points

import (
	"bytes"
	"math"

	"l1sp/internal/format/number"
	"l1sp/internal/format/text"
	"l1sp/internal/geom"
)

// A shape tells a kernel how to read, in one step, all short lines that differ only in their
// digits. Files of cells or of whole metres have a few dozen.
//
//	line      12.5 107.5 3.5 44.5
//	others    ..x.x...x.x.x.x..x.x    the last is the LF
type shape struct {
	// line is one that has the shape, and others has a bit for each byte of it that is no digit.
	line [shapeBytes]byte
	// shuffle gives each number shapeDigits bytes. It takes the first two from the start of the
	// line, and the last two from the offset second.
	shuffle [shapeBytes]byte
	// divisors are powers of ten, and carry the signs.
	divisors       [4]float64
	others, second uint32
	_              [24]byte
}

const (
	shapeBytes  = 32
	shapeDigits = 8
	shapeBits   = 10
)

// A shapeCache holds the shapes of recent lines, for one goroutine. It changes no result.
type shapeCache struct {
	// slots is indexed by a hash. Its shapes are those of this dialect.
	slots   *[1 << shapeBits]shape
	dialect dialect
	// debt is the time that learning has cost and reading has not yet saved, counted in lines.
	debt int
}

// scan is scanKernel for lines of up to shapeBytes, in about half the time. It stops at any
// other line, and soon where the shapes are too many to repay their learning.
func (c *shapeCache) scan(b []byte, out []geom.Pair, d dialect) (rows, size int) {
	const fewBytes, linesPerShape, mostDebt = 4 << 10, 16, 4096
	if c.slots == nil || c.dialect != d {
		if len(b) < fewBytes || text.LineEnd(b) >= shapeBytes {
			return 0, 0
		}
		*c = shapeCache{slots: new([1 << shapeBits]shape), dialect: d}
	}
	// Each call forgives a little, since later lines may be of another kind.
	for c.debt -= linesPerShape / 2; c.debt < mostDebt; c.debt += linesPerShape {
		n, read, unknown := scanShapesAVX2(b[size:], out[rows:], &c.slots[0], d.mark)
		rows, size, c.debt = rows+n, size+read, max(c.debt-n, 0)
		if unknown < 0 || !c.slots[unknown].learn(b[size:], d) {
			break
		}
	}
	return rows, size
}

// scanShapesAVX2 stops within 48 bytes of the end of b, or at a line that is too long. If it
// stops at one of another shape, it returns the slot for that as unknown, and else -1.
//
//go:noescape
func scanShapesAVX2(b []byte, out []geom.Pair, slots *shape, mark byte) (rows, size, unknown int)

// learn sets a shape to that of the first line of b, if that has one. An LF must lie within shapeBytes.
func (s *shape) learn(b []byte, d dialect) bool {
	line := b[:bytes.IndexByte(b, '\n')+1]
	var learnt shape
	copy(learnt.line[:], line)
	for i, c := range line {
		if !number.IsDigit(c) {
			learnt.others |= 1 << i
		}
	}
	numbers := bytes.TrimSuffix(line[:len(line)-1], []byte("\r"))
	offset := 0
	for k := range learnt.divisors {
		if k == 2 {
			learnt.second, offset = uint32(offset), 0
		}
		field, rest, more := bytes.Cut(numbers, []byte{d.sep})
		if more != (k < 3) || !learnt.addNumber(k, field, offset, d.mark) {
			return false
		}
		numbers, offset = rest, offset+len(field)+1
	}
	*s = learnt
	return true
}

// addNumber sets how to read the k-th number, which lies at an offset in its half of the line.
func (s *shape) addNumber(k int, field []byte, offset int, mark byte) bool {
	const zero = 0x80 // in a shuffle
	shuffle := s.shuffle[k*shapeDigits:][:shapeDigits]
	left, marked := shapeDigits, false
	s.divisors[k] = 1
	for i := len(field) - 1; i >= 0; i-- {
		switch c := field[i]; {
		case number.IsDigit(c) && left > 0:
			left--
			shuffle[left] = byte(offset + i)
		case c == mark && !marked:
			s.divisors[k], marked = math.Pow10(shapeDigits-left), true
		case c == '-' && i == 0:
			s.divisors[k] = -s.divisors[k]
		default:
			return false
		}
	}
	for i := range left {
		shuffle[i] = zero
	}
	return left < shapeDigits && offset+len(field) <= shapeBytes/2
}
