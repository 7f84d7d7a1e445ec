package index

import (
	"encoding/binary"
	"errors"
	"math"
	"math/bits"
	"slices"
	"unsafe"

	"l1sp/internal/memory"
)

// A Codec writes numbers to a section, or reads them back, through the same
// calls, so that the layout is stated once. It keeps its first error.
//
// A number is a signed varint; a float is the number with its bits. A column is a
// number s, then for each value its difference from the one before, divided by
// 2^s, as a number. On a map drawn on whole numbers most then take one byte.
type Codec struct {
	data    []byte
	reading bool
	// filling makes a reader keep the slices that it is given, and insist on their lengths.
	filling bool
	// keeping says that the reader may hold on to its bytes.
	keeping bool
	err     error
}

// NewReader returns a codec that reads the numbers in data.
func NewReader(data []byte) *Codec { return &Codec{data: data, reading: true} }

// Err returns the first error of reading.
func (c *Codec) Err() error { return c.err }

// Rest returns the bytes that have not been read.
func (c *Codec) Rest() []byte { return c.data }

var errShort = errors.New("a section ends in the middle of its numbers")

// An Integer is a type that a Codec takes.
type Integer interface {
	~int | ~int64 | ~int32 | ~uint8
}

// Number codes one number.
func Number[T Integer](c *Codec, v *T) {
	if !c.reading {
		c.data = binary.AppendVarint(c.data, int64(*v))
		return
	}
	*v = T(c.Next())
}

// Next reads one number.
func (c *Codec) Next() int64 {
	if len(c.data) >= 8 {
		if v, n := shortNumber(binary.LittleEndian.Uint64(c.data)); n <= 8 {
			c.data = c.data[n:]
			return v
		}
	}
	v, n := binary.Varint(c.data)
	if n <= 0 {
		c.fail(errShort)
		return 0
	}
	c.data = c.data[n:]
	return v
}

// highBits are the bits that mark a byte as not the last of its number.
const highBits = 0x8080808080808080

// shortNumber returns the number that eight bytes start with, and its length, which is
// above 8 if it goes on. It takes no branch on the length, which would be hard to predict.
func shortNumber(word uint64) (v int64, length int) {
	ends := ^word & highBits
	// Keep the bytes up to the first end, and close the gaps between their seven bits each.
	word &= (ends ^ (ends - 1)) &^ highBits
	word -= word & 0x7f007f007f007f00 >> 1
	word -= word & 0x3fff00003fff0000 >> 2 * 3
	word = word&0x0fffffff | word>>32<<28
	return int64(word>>1) ^ -int64(word&1), bits.TrailingZeros64(ends)>>3 + 1
}

// Floats codes each value as the number with its bits.
func (c *Codec) Floats(values ...*float64) {
	for _, v := range values {
		asInt := int64(math.Float64bits(*v))
		Number(c, &asInt)
		if c.reading {
			*v = math.Float64frombits(uint64(asInt))
		}
	}
}

// Bools codes each value as 0 or 1.
func (c *Codec) Bools(values ...*bool) {
	for _, v := range values {
		var asInt uint8
		if *v {
			asInt = 1
		}
		Number(c, &asInt)
		if c.reading {
			*v = asInt != 0
		}
	}
}

// Length codes the length of a slice whose elements take the given number of
// columns. A length that the rest of the section cannot hold is not allocated.
func Length[S any](c *Codec, rows *[]S, columns int) {
	n := len(*rows)
	Number(c, &n)
	switch {
	case !c.reading:
		return
	case c.filling:
		if n != len(*rows) {
			c.fail(errSizes)
		}
		return
	case n < 0 || n > len(c.data)/columns:
		c.fail(errShort)
		n = 0
	}
	if err := memory.Check(int64(n) * int64(unsafe.Sizeof(*new(S)))); err != nil {
		c.fail(err)
		n = 0
	}
	*rows = memory.Scattered[S](n)
}

// Column codes one field of each row.
func Column[S any, T Integer](c *Codec, rows []S, field func(*S) *T) {
	if c.reading {
		var run [runLength]int64
		column := c.startColumn()
		for part := range slices.Chunk(rows, runLength) {
			for i, v := range column.read(run[:len(part)]) {
				*field(&part[i]) = T(v)
			}
		}
		return
	}
	var all uint64
	for i := range rows {
		all |= uint64(*field(&rows[i]))
	}
	shift := uint8(bits.TrailingZeros64(all) % 64)
	Number(c, &shift)
	data, last := c.data, int64(0)
	for i := range rows {
		v := int64(*field(&rows[i]))
		data = binary.AppendVarint(data, (v-last)>>shift)
		last = v
	}
	c.data = data
}

// Bytes codes one field of each row as it is, for values that tell nothing of the next.
func Bytes[S any](c *Codec, rows []S, field func(*S) *uint8) {
	switch {
	case !c.reading:
		for i := range rows {
			c.data = append(c.data, *field(&rows[i]))
		}
	case len(c.data) < len(rows):
		c.fail(errShort)
	default:
		for i := range rows {
			*field(&rows[i]) = c.data[i]
		}
		c.data = c.data[len(rows):]
	}
}

// Array codes a slice as its length and one column.
func Array[T Integer](c *Codec, values *[]T) {
	Length(c, values, 1)
	if !c.reading {
		Column(c, *values, func(v *T) *T { return v })
		return
	}
	var run [runLength]int64
	column := c.startColumn()
	for part := range slices.Chunk(*values, runLength) {
		for i, v := range column.read(run[:len(part)]) {
			part[i] = T(v)
		}
	}
}

// A columnReader reads the values of a column, runLength at a time.
type columnReader struct {
	codec *Codec
	shift uint8
	last  int64
}

const runLength = 256

func (c *Codec) startColumn() columnReader {
	return columnReader{codec: c, shift: uint8(c.Next()) & 63}
}

// read fills values with the next ones and returns them.
func (r *columnReader) read(values []int64) []int64 {
	c := r.codec
	data, at, last, shift := c.data, 0, r.last, r.shift&63
	for i := range values {
		difference, length := int64(0), 9
		if at+8 <= len(data) {
			difference, length = shortNumber(binary.LittleEndian.Uint64(data[at : at+8]))
		}
		if length <= 8 {
			at += length
		} else {
			c.data = data[at:]
			difference = c.Next()
			data, at = c.data, 0
		}
		last += difference << shift
		values[i] = last
	}
	c.data, r.last = data[at:], last
	return values
}

// Skip passes over n numbers. The last byte of each is the one below 0x80.
func (c *Codec) Skip(n int64) {
	const word = 8
	data := c.data
	for ; n > word && len(data) >= word; data = data[word:] {
		n -= int64(bits.OnesCount64(^binary.LittleEndian.Uint64(data) & highBits))
	}
	for ; n > 0 && len(data) > 0; data = data[1:] {
		if data[0] < 0x80 {
			n--
		}
	}
	c.data = data
	if n != 0 {
		c.fail(errShort)
	}
}

// Text codes a string as an array of its bytes.
func (c *Codec) Text(s *string) {
	text := []byte(*s)
	Array(c, &text)
	if c.reading {
		*s = string(text)
	}
}

func (c *Codec) fail(err error) {
	c.data = nil
	if c.err == nil {
		c.err = err
	}
}
