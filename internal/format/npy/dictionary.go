package npy

import (
	"errors"
	"strconv"
	"strings"
)

var errNamedFields = errors.New("the array has named fields; save plain numbers, as numpy.column_stack makes of the fields")

// A literal is the unread rest of a header's text. After a fault it is empty.
type literal struct {
	rest    string
	damaged bool
}

// parseDictionary reads the three entries of a header, in any order.
func parseDictionary(text string) (h Header, err error) {
	l := literal{rest: strings.TrimRight(text, blanks+"\x00")}
	var typeName string
	seen := map[string]bool{}
	l.sequence("{", "}", func() {
		key := l.quoted()
		seen[key] = true
		l.expect(":")
		switch {
		case key == "descr" && l.take("["):
			err = errNamedFields
			l.fail()
		case key == "descr":
			typeName = l.quoted()
		case key == "fortran_order":
			h.Fortran = l.boolean()
		case key == "shape":
			h.Shape = l.shape()
		default:
			l.fail()
		}
	})
	if err != nil {
		return Header{}, err
	}
	if l.damaged || l.rest != "" || len(seen) != 3 {
		return Header{}, ErrHeader
	}
	h.Type, err = parseType(typeName)
	return h, err
}

const blanks = " \t\r\n"

func (l *literal) fail() { *l = literal{damaged: true} }

// take passes blanks, and then token if that comes next.
func (l *literal) take(token string) (found bool) {
	l.rest, found = strings.CutPrefix(strings.TrimLeft(l.rest, blanks), token)
	return found
}

func (l *literal) expect(token string) {
	if !l.take(token) {
		l.fail()
	}
}

// sequence reads items between two brackets. A comma may follow the last.
func (l *literal) sequence(opening, closing string, item func()) {
	l.expect(opening)
	for !l.damaged && !l.take(closing) {
		item()
		if !l.take(",") {
			l.expect(closing)
			return
		}
	}
}

func (l *literal) quoted() (text string) {
	l.take("u") // Python 2's mark of Unicode
	quote := `"`
	if !l.take(quote) {
		quote = "'"
		l.expect(quote)
	}
	text, rest, closed := strings.Cut(l.rest, quote)
	l.rest = rest
	if !closed {
		l.fail()
	}
	return text
}

func (l *literal) boolean() bool {
	if l.take("True") {
		return true
	}
	l.expect("False")
	return false
}

func (l *literal) shape() (sides Shape) {
	l.sequence("(", ")", func() {
		start := strings.TrimLeft(l.rest, blanks)
		l.rest = strings.TrimLeft(start, "0123456789")
		side, err := strconv.ParseInt(start[:len(start)-len(l.rest)], 10, 64)
		if err != nil {
			l.fail()
		}
		l.take("L") // Python 2 wrote 3L for 3
		sides = append(sides, side)
	})
	return sides
}
