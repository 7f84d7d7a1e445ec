package maps

import (
	"bytes"
	"strconv"

	"l1sp/internal/format/text"
)

// number reads a decimal number, NaN or an infinity.
func (p *parser) number() (float64, error) {
	start := p.pos
	if v, end := text.ScanDecimal(p.data, start, '.'); end > 0 && end-start <= MaxNumberLength && (end == len(p.data) || !inToken(p.data[end])) {
		p.pos = end
		return v, nil
	}
	token := p.span(inToken)
	if len(token) > MaxNumberLength {
		return 0, p.errorf(start, "the number %s is longer than the limit of %d characters; round it, or add the missing separators",
			text.Excerpt(token), MaxNumberLength)
	}
	if v, ok := text.ParseDecimal(token); ok {
		return v, nil
	}
	if word := bytes.TrimLeft(token, "+-"); len(word) > 0 && isLetter(word[0]) {
		if v, err := strconv.ParseFloat(string(token), 64); err == nil {
			return v, nil
		}
	}
	p.pos = start
	return 0, p.unexpected("a number", "write coordinates as bare numbers, such as -12.5")
}

// coordinate reads an x or a y.
func (p *parser) coordinate() (float64, error) {
	start := p.pos
	v, err := p.number()
	if err != nil || isCoordinate(v) {
		return v, err
	}
	return 0, p.errorAt(start, badCoordinate(v, text.Excerpt(p.data[start:p.pos])))
}
