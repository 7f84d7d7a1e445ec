package index

import (
	"encoding/binary"
	"errors"
	"math"
	"math/bits"

	"l1sp/internal/memory"
)

// A codec writes numbers to a section, or reads them back, through the same
// calls, so that the layout is stated once. It keeps its first error.
//
// A number is a signed varint; a float is the number with its bits. A column is a
// number s, then for each value its difference from the one before, divided by
// 2^s, as a number. On a map drawn on whole numbers most then take one byte.
type codec struct {
	data    []byte
	reading bool
	err     error
}

var errShort = errors.New("a section ends in the middle of its numbers")

type integer interface {
	~int | ~int64 | ~int32 | ~uint8
}

func number[T integer](c *codec, v *T) {
	if !c.reading {
		c.data = binary.AppendVarint(c.data, int64(*v))
		return
	}
	*v = T(c.next())
}

// next reads one number.
func (c *codec) next() int64 {
	if len(c.data) > 0 && c.data[0] < 0x80 {
		b := int64(c.data[0])
		c.data = c.data[1:]
		return b>>1 ^ -(b & 1)
	}
	v, n := binary.Varint(c.data)
	if n <= 0 {
		c.data, c.err = nil, errShort
		return 0
	}
	c.data = c.data[n:]
	return v
}

func (c *codec) floats(values ...*float64) {
	for _, v := range values {
		asInt := int64(math.Float64bits(*v))
		number(c, &asInt)
		if c.reading {
			*v = math.Float64frombits(uint64(asInt))
		}
	}
}

func (c *codec) bools(values ...*bool) {
	for _, v := range values {
		var asInt uint8
		if *v {
			asInt = 1
		}
		number(c, &asInt)
		if c.reading {
			*v = asInt != 0
		}
	}
}

// length codes the length of a slice whose elements take the given number of
// columns. A length that the rest of the section cannot hold is not allocated.
func length[S any](c *codec, rows *[]S, columns int) {
	n := len(*rows)
	number(c, &n)
	if !c.reading {
		return
	}
	if n < 0 || n > len(c.data)/columns {
		c.data, c.err, n = nil, errShort, 0
	}
	*rows = memory.Scattered[S](n)
}

// column codes one field of each row.
func column[S any, T integer](c *codec, rows []S, field func(*S) *T) {
	var shift uint8
	if !c.reading {
		var all uint64
		for i := range rows {
			all |= uint64(*field(&rows[i]))
		}
		shift = uint8(bits.TrailingZeros64(all) % 64)
	}
	number(c, &shift)
	var last int64
	for i := range rows {
		if c.reading {
			last += c.next() << shift
			*field(&rows[i]) = T(last)
			continue
		}
		v := int64(*field(&rows[i]))
		c.data = binary.AppendVarint(c.data, (v-last)>>shift)
		last = v
	}
}

// array codes a slice as its length and one column.
func array[T integer](c *codec, values *[]T) {
	length(c, values, 1)
	column(c, *values, func(v *T) *T { return v })
}
