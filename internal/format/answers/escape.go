package answers

import (
	"bytes"
	"slices"

	"l1sp/internal/format/number"
)

// appendCSVText appends a field of RFC 4180. Text that a spreadsheet would run
// as a formula gets an apostrophe before it, and so does such text after a
// semicolon, tab or line end, where a spreadsheet set to another separator
// would start a field.
func appendCSVText(dst, value []byte) []byte {
	quoted := len(value) > 0 && (value[0] == ' ' || value[0] == '#' || value[len(value)-1] == ' ') ||
		slices.ContainsFunc(value, func(c byte) bool { return c == ',' || c == '"' || startsField(c) })
	if quoted {
		dst = append(dst, '"')
	}
	if len(value) > 0 && (value[0] == '\t' || value[0] == '\r') || isFormula(value) {
		dst = append(dst, '\'')
	}
	for i, c := range value {
		if dst = append(dst, c); c == '"' {
			dst = append(dst, c)
		} else if startsField(c) && isFormula(value[i+1:]) {
			dst = append(dst, '\'')
		}
	}
	if quoted {
		dst = append(dst, '"')
	}
	return dst
}

func startsField(c byte) bool { return c == ';' || c == '\t' || c == '\n' || c == '\r' }

// isFormula reports whether a spreadsheet could take text for a formula. A
// signed number is just a number.
func isFormula(value []byte) bool {
	value = bytes.TrimLeft(value, ` "`)
	if len(value) == 0 {
		return false
	}
	switch value[0] {
	case '=', '@':
		return true
	case '+', '-':
		_, end := number.Scan(value, 0, '.')
		return end != len(value)
	case "＝"[0]:
		return bytes.IndexAny(value[:min(len(value), len("＝"))], "＝＋－＠") == 0
	}
	return false
}

// appendJSONText appends valid UTF-8 as a JSON string.
func appendJSONText(dst, value []byte) []byte {
	const hex = "0123456789abcdef"
	dst = append(dst, '"')
	for _, c := range value {
		switch {
		case c == '"' || c == '\\':
			dst = append(dst, '\\', c)
		case c == '\n':
			dst = append(dst, '\\', 'n')
		case c < ' ':
			dst = append(dst, '\\', 'u', '0', '0', hex[c>>4], hex[c&15])
		default:
			dst = append(dst, c)
		}
	}
	return append(dst, '"')
}
