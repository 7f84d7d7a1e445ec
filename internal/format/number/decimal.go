// Package number is the one place where the text of maps, points and grids becomes numbers:
// decimals as programs write them, and the marks and groups of digits that people write.
package number

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"math/bits"
	"strconv"
)

// maxDigits is how many decimal digits always fit a uint64.
const maxDigits = 19

// pow10 holds the powers of ten that a float64 represents exactly.
var pow10 = [...]float64{
	1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
	1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
}

// pow5 holds the powers of five that fit a uint64.
var pow5 = func() (p [28]uint64) {
	p[0] = 1
	for i := 1; i < len(p); i++ {
		p[i] = 5 * p[i-1]
	}
	return p
}()

// eightZeros is "00000000" as a word.
const eightZeros = 0x3030303030303030

// IsDigit reports whether c is one of 0 to 9.
func IsDigit(c byte) bool { return c-'0' <= 9 }

// AllDigits reports whether b holds nothing but digits.
func AllDigits(b []byte) bool {
	for _, c := range b {
		if !IsDigit(c) {
			return false
		}
	}
	return true
}

// StartsWith reports whether a decimal number can start with c.
func StartsWith(c byte) bool { return IsDigit(c) || c == '.' || c == '-' || c == '+' }

// ParseNonFinite reads NaN, Inf or Infinity in any letter case. An infinity may have a sign.
func ParseNonFinite(b []byte) (v float64, ok bool) {
	if word := bytes.TrimLeft(b, "+-"); len(word) == 0 || StartsWith(word[0]) {
		return 0, false
	}
	v, err := strconv.ParseFloat(string(b), 64)
	return v, err == nil
}

// Parse reads b, which must be one decimal number and nothing else: a
// sign, digits with a point, and an exponent, of which only the digits are
// needed. The result is correctly rounded, or infinite if the number is too
// large. NaN, Inf, hexadecimal and underscores are no decimal numbers.
func Parse(b []byte) (v float64, ok bool) {
	if v, end := Scan(b, 0, '.'); end == len(b) {
		return v, true
	}
	if len(bytes.TrimLeft(b, "0123456789+-.eE")) > 0 {
		return 0, false
	}
	v, err := strconv.ParseFloat(string(b), 64)
	return v, !errors.Is(err, strconv.ErrSyntax)
}

// Scan reads the decimal number that starts at b[i], with the given
// decimal mark, and returns it correctly rounded with the position after it.
// That position is negative if there is no number, or one that needs more than
// integer arithmetic: over 19 significant digits, or a large exponent.
// Parse reads those too.
func Scan(b []byte, i int, mark byte) (v float64, next int) {
	var sign uint64
	if i < len(b) && (b[i] == '-' || b[i] == '+') {
		sign = uint64(b[i]&4) << 61 // of the two signs, only '-' has this bit
		i++
	}
	start := i
	var m uint64
	for ; i < len(b) && IsDigit(b[i]); i++ {
		m = 10*m + uint64(b[i]-'0')
	}
	digits, decimals := i-start, 0
	if i < len(b) && b[i] == mark {
		i++
		decimals = -i
		for ; i+8 <= len(b); i += 8 {
			eight, ok := eightDigits(binary.LittleEndian.Uint64(b[i:]))
			if !ok {
				break
			}
			m = 1e8*m + eight
		}
		for ; i < len(b) && IsDigit(b[i]); i++ {
			m = 10*m + uint64(b[i]-'0')
		}
		decimals += i
		digits += decimals
	}
	if digits == 0 || digits > maxDigits && digits-leadingZeros(b[start:i], mark) > maxDigits {
		return 0, -1
	}
	if i < len(b) && b[i]|0x20 == 'e' {
		var exponent int
		if exponent, i = scanExponent(b, i+1); i < 0 {
			return 0, -1
		}
		decimals -= exponent
	}
	// Where both operands are exact, the one operation rounds correctly.
	switch {
	case m < 1<<53 && uint(decimals) < uint(len(pow10)):
		v = float64(int64(m)) / pow10[decimals]
	case m < 1<<53 && uint(-decimals) < uint(len(pow10)):
		v = float64(int64(m)) * pow10[-decimals]
	case uint(decimals) < uint(len(pow5)):
		v = divide(m, decimals)
	default:
		return 0, -1
	}
	return math.Float64frombits(math.Float64bits(v) | sign), i
}

// eightDigits returns the value of the eight bytes of w, if all are digits.
func eightDigits(w uint64) (v uint64, ok bool) {
	// A byte below '0' borrows into its top bit, and one above '9' carries into it.
	v = w - eightZeros
	if (v|(w+0x4646464646464646))&0x8080808080808080 != 0 {
		return 0, false
	}
	v = (10*v + v>>8) & 0x00ff00ff00ff00ff
	v = (100*v + v>>16) & 0x0000ffff0000ffff
	return (10000*v + v>>32) & 0xffffffff, true
}

func leadingZeros(number []byte, mark byte) (n int) {
	for _, c := range number {
		if c == '0' {
			n++
		} else if c != mark {
			break
		}
	}
	return n
}

// scanExponent reads a signed integer of at most three digits.
func scanExponent(b []byte, i int) (exponent, next int) {
	sign := 1
	if i < len(b) && (b[i] == '-' || b[i] == '+') {
		if b[i] == '-' {
			sign = -1
		}
		i++
	}
	start := i
	for ; i < len(b) && IsDigit(b[i]); i++ {
		exponent = 10*exponent + int(b[i]-'0')
	}
	if i == start || i > start+3 {
		return 0, -1
	}
	return sign * exponent, i
}

// divide returns m / 10^k, correctly rounded. It divides by 5^k in integers, to
// a quotient of 62 or 63 bits. A remainder sets the lowest bit, which lies far
// below the 53 that are kept and so only breaks what would look like a tie.
// The factor 2^k goes into the exponent.
func divide(m uint64, k int) float64 {
	d := pow5[k]
	mShift, dShift := bits.LeadingZeros64(m), bits.LeadingZeros64(d)
	m, d = m<<mShift, d<<dShift
	q, rest := bits.Div64(m>>2, m<<62, d)
	if rest != 0 {
		q |= 1
	}
	scale := math.Float64frombits(uint64(1023+dShift-mShift-62-k) << 52)
	return float64(int64(q)) * scale
}
