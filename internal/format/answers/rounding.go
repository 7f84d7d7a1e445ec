package answers

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
	"strconv"
)

// This file rounds single numbers and writes their digits.

const (
	// significant is the most digits in a distance; a float64 has no more to give.
	significant = 15
	// fixedRoom is the most bytes that putFixed writes to.
	fixedRoom = 40
	// eightZeros is "00000000" as a word.
	eightZeros = 0x3030303030303030
)

// A rounding rounds numbers to multiples of its step, which is a power of ten.
type rounding struct {
	decimals int     // negative for tens, hundreds and so on
	scale    float64 // 10^decimals
	// Below limit, a rounded number is an integer of 15 digits times the step,
	// and putFixed can print it.
	limit float64
	// pad scales the decimals up to 8 or 16 digits.
	pad uint64
}

func newRounding(decimals int) rounding {
	g := rounding{decimals: decimals, scale: math.Pow10(decimals)}
	if decimals >= 0 && decimals <= 16 {
		g.limit = math.Pow10(significant - decimals)
		g.pad = uint64(math.Pow10((16 - decimals) % 8))
		if decimals == 0 {
			g.pad = 1e8
		}
	}
	return g
}

// decimalsFor returns the decimals of the largest power of ten not above size.
func decimalsFor(size float64) int {
	return -exponentOf(max(size, 1e-300))
}

// exponentOf returns the power of ten of the first digit of v. Unlike a
// logarithm, the shortest decimal form is right even beside a power of ten.
func exponentOf(v float64) int {
	var buf [32]byte
	b := strconv.AppendFloat(buf[:0], v, 'e', -1, 64)
	exponent, _ := strconv.Atoi(string(b[bytes.IndexByte(b, 'e')+1:]))
	return exponent
}

// putFixed writes v, rounded to the step, to the start of b and returns its
// length. v lies in [0, g.limit), and b has fixedRoom bytes.
func (g *rounding) putFixed(b []byte, v float64) int {
	b = b[:fixedRoom]
	whole := int64(v)
	fraction := int64(float64((v-float64(whole))*g.scale) + 0.5)
	if float64(fraction) == g.scale {
		whole, fraction = whole+1, 0
	}
	var n int
	if whole < 1e8 {
		n = putLeading(b, uint64(whole))
	} else {
		n = putLeading(b, uint64(whole)/1e8)
		binary.LittleEndian.PutUint64(b[n:], spread(uint64(whole)%1e8)+eightZeros)
		n += 8
	}
	if fraction == 0 {
		return n
	}
	b[n] = '.'
	n++
	digits := uint64(fraction) * g.pad
	if g.decimals > 8 {
		high := digits / 1e8
		if digits %= 1e8; digits == 0 {
			digits = high
		} else {
			binary.LittleEndian.PutUint64(b[n:], spread(high)+eightZeros)
			n += 8
		}
	}
	w := spread(digits)
	binary.LittleEndian.PutUint64(b[n:], w+eightZeros)
	return n + 8 - bits.LeadingZeros64(w)>>3
}

// putLeading writes v < 1e8 without leading zeros, and returns its length.
func putLeading(b []byte, v uint64) int {
	w := spread(v)
	zeros := bits.TrailingZeros64(w|1<<56) & 56
	binary.LittleEndian.PutUint64(b, (w+eightZeros)>>zeros)
	return 8 - zeros>>3
}

// spread returns the eight digits of v < 1e8, one to a byte and the first in
// the lowest. It halves all groups of digits at once, dividing by multiplying:
// 10486/2^20 is close enough to 1/100 below 10^4, and 103/2^10 to 1/10 below 100.
func spread(v uint64) uint64 {
	high := uint64(uint32(v) / 1e4)
	w := high | (v-1e4*high)<<32
	high = (w * 10486 >> 20) & 0x0000007f0000007f
	w = high | (w-100*high)<<16
	high = (w * 103 >> 10) & 0x000f000f000f000f
	return high | (w-10*high)<<8
}

// append appends v rounded to the step and to at most the given significant
// digits, without exponent, trailing zeros or a sign on zero.
func (g *rounding) append(dst []byte, v float64, digits int) []byte {
	if size := math.Abs(v); size < g.limit {
		if v < 0 && size*g.scale >= 0.5 {
			dst = append(dst, '-')
		}
		dst = slices.Grow(dst, fixedRoom)
		return dst[:len(dst)+g.putFixed(dst[len(dst):cap(dst)], size)]
	}
	switch {
	case math.IsNaN(v):
		return append(dst, "nan"...)
	case math.IsInf(v, 0):
		return append(dst, "inf"...)
	}
	// Round in decimal, then let the shortest form drop the trailing zeros.
	var buf [32]byte
	if kept := min(exponentOf(v)+1+g.decimals, digits); kept > 0 {
		v, _ = strconv.ParseFloat(string(strconv.AppendFloat(buf[:0], v, 'e', kept-1, 64)), 64)
	} else if math.Abs(v)*g.scale >= 0.5 {
		v = math.Copysign(math.Pow10(-g.decimals), v)
	} else {
		v = 0
	}
	return strconv.AppendFloat(dst, v+0, 'f', -1, 64)
}

// An axis prints coordinates that are known to within slack. It takes the
// coarse rounding where that moves the number no further, and so finds the short
// decimal that the number was before it went through the index. The fine rounding
// never moves it further.
type axis struct {
	slack        float64
	coarse, fine rounding
}

func newAxis(slack float64) axis {
	decimals := decimalsFor(2 * slack)
	return axis{slack, newRounding(decimals - 1), newRounding(decimals)}
}

func (a *axis) append(dst []byte, v float64) []byte {
	const exact = 17 // digits that tell any two float64 apart
	whole := math.Trunc(v)
	if a.coarse.decimals < 0 {
		whole = 0
	}
	// Without its whole part, the number is scaled with next to no rounding.
	scaled := float64((v - whole) * a.coarse.scale)
	if math.Abs(scaled-math.RoundToEven(scaled)) <= a.slack*a.coarse.scale {
		return a.coarse.append(dst, v, exact)
	}
	return a.fine.append(dst, v, exact)
}
