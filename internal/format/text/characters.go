package text

import (
	"bytes"
	"unicode"
	"unicode/utf8"
)

// IsSpace reports whether r is white space. That includes what copying from a web page
// and joining files leave behind: no-break spaces and byte-order marks.
func IsSpace(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' }

// TrimBlanks drops the spaces and tabs at both ends of b.
func TrimBlanks(b []byte) []byte {
	for len(b) > 0 && (b[0] == ' ' || b[0] == '\t') {
		b = b[1:]
	}
	for len(b) > 0 && (b[len(b)-1] == ' ' || b[len(b)-1] == '\t') {
		b = b[:len(b)-1]
	}
	return b
}

// WideSpace stands in PlainASCII for a no-break or thin space, which may group digits.
const WideSpace = '\x1f'

// PlainASCII returns b with the typographer's spaces, minus signs and quotes
// replaced by plain ones.
func PlainASCII(b []byte) []byte {
	for _, c := range b {
		if c >= utf8.RuneSelf {
			return bytes.Map(plainRune, UTF8(b))
		}
	}
	return b
}

func plainRune(r rune) rune {
	switch {
	case r < utf8.RuneSelf:
		return r
	case r == '\ufeff' || r >= '\u200b' && r <= '\u200f': // invisible
		return -1
	case r == '\u2212' || r >= '\u2010' && r <= '\u2013':
		return '-'
	case r == '‘' || r == '’':
		return '\''
	case r == '“' || r == '”' || r == '„':
		return '"'
	case r >= '！' && r <= '～': // full-width forms
		return r - '！' + '!'
	case unicode.IsSpace(r):
		return WideSpace
	}
	return r
}
