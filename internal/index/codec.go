package index

import (
	"encoding/binary"
	"errors"
	"math"
	"math/bits"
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
	if len(c.data) > 0 && c.data[0] < 0x80 {
		b := int64(c.data[0])
		c.data = c.data[1:]
		return b>>1 ^ -(b & 1)
	}
	v, n := binary.Varint(c.data)
	if n <= 0 {
		c.fail(errShort)
		return 0
	}
	c.data = c.data[n:]
	return v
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
	if !c.reading {
		return
	}
	if n < 0 || n > len(c.data)/columns {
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
	var shift uint8
	if !c.reading {
		var all uint64
		for i := range rows {
			all |= uint64(*field(&rows[i]))
		}
		shift = uint8(bits.TrailingZeros64(all) % 64)
	}
	Number(c, &shift)
	var last int64
	for i := range rows {
		if c.reading {
			last += c.Next() << shift
			*field(&rows[i]) = T(last)
			continue
		}
		v := int64(*field(&rows[i]))
		c.data = binary.AppendVarint(c.data, (v-last)>>shift)
		last = v
	}
}

// Array codes a slice as its length and one column.
func Array[T Integer](c *Codec, values *[]T) {
	Length(c, values, 1)
	Column(c, *values, func(v *T) *T { return v })
}

// Skip passes over n numbers. The last byte of each is the one below 0x80.
func (c *Codec) Skip(n int64) {
	const word, highBits = 8, 0x8080808080808080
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
