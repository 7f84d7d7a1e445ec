package index

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// AppendFixed appends values in a form that is read several times as fast as a column: their
// count and their width in bytes, as numbers of a Codec, and then each in that many bytes,
// signed and little-endian.
func AppendFixed(dst []byte, values []int64) []byte {
	var magnitudes uint64
	for _, v := range values {
		magnitudes |= uint64(v ^ v>>63)
	}
	width := bits.Len64(magnitudes)/8 + 1
	dst = binary.AppendVarint(dst, int64(len(values)))
	dst = binary.AppendVarint(dst, int64(width))
	for _, v := range values {
		dst = appendLow(dst, uint64(v), width)
	}
	return dst
}

// Fixed reads the values that AppendFixed wrote, into the memory of dst.
func (c *Codec) Fixed(dst []int64) []int64 {
	const word = 8
	count := c.Next()
	width := c.Next()
	if width < 1 || width > word || count < 0 || count > int64(len(c.data))/width {
		c.fail(errShort)
		return dst[:0]
	}
	dst = slices.Grow(dst[:0], int(count))[:count]
	data, at, spare := c.data, 0, uint(64-8*width)&63
	for i := range dst {
		var value uint64
		if at+word <= len(data) {
			value = binary.LittleEndian.Uint64(data[at : at+word])
		} else {
			var last [word]byte
			copy(last[:], data[at:])
			value = binary.LittleEndian.Uint64(last[:])
		}
		dst[i] = int64(value<<spare) >> spare
		at += int(width)
	}
	c.data = data[at:]
	return dst
}
