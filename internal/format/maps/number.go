package maps

import (
	"errors"
	"math"
	"strconv"
)

// number reads a decimal number, NaN or an infinity.
func (p *parser) number() (float64, error) {
	if v, ok := p.shortDecimal(); ok {
		return v, nil
	}
	start := p.pos
	token := p.span(inToken)
	if len(token) > MaxNumberLength {
		return 0, p.errorf(start, "the number %s is longer than the limit of %d characters; round it, or add the missing separators", quote(token), MaxNumberLength)
	}
	v, err := strconv.ParseFloat(string(token), 64)
	hexadecimal := len(token) > 2 && (token[1]|0x20 == 'x' || token[2]|0x20 == 'x')
	if err != nil && !errors.Is(err, strconv.ErrRange) || hexadecimal {
		p.pos = start
		return 0, p.unexpected("a number", "write coordinates as bare numbers, such as -12.5")
	}
	return v, nil
}

// coordinate reads an x or a y.
func (p *parser) coordinate() (float64, error) {
	start := p.pos
	v, err := p.number()
	switch {
	case err != nil || math.Abs(v) <= MaxCoordinate:
		return v, err
	case math.IsNaN(v) || math.IsInf(v, 0):
		return 0, p.errorf(start, "the coordinate %s is not a finite number; mend or remove the point", quote(p.data[start:p.pos]))
	}
	return 0, p.errorf(start, "the coordinate %s is beyond the limit of %g in magnitude; shift or scale the map",
		quote(p.data[start:p.pos]), MaxCoordinate)
}

// exactDigits is the most decimal digits that a float64 always holds exactly.
const exactDigits = 15

// shortDecimal reads the usual number: a few digits and no exponent. The digits
// and the power of ten are both exact, so their quotient is correctly rounded.
// For anything else it reports false and does not move.
func (p *parser) shortDecimal() (float64, bool) {
	i, sign := p.pos, 1.0
	if p.peek() == '-' {
		i, sign = i+1, -1
	}
	first, dot := i, -1
	var mantissa int64
	for ; i < len(p.data); i++ {
		c := p.data[i]
		if isDigit(c) {
			mantissa = 10*mantissa + int64(c-'0')
		} else if c == '.' && dot < 0 {
			dot = i
		} else {
			break
		}
	}
	digits, decimals := i-first, 0
	if dot >= 0 {
		digits, decimals = digits-1, i-dot-1
	}
	if digits == 0 || digits > exactDigits || i < len(p.data) && inToken(p.data[i]) {
		return 0, false
	}
	p.pos = i
	return sign * float64(mantissa) / math.Pow10(decimals), true
}
