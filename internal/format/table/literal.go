package table

import "bytes"

// A carried field is text in UTF-8, or else a literal of JSON: a number, true, false, null, an
// array or an object. A literal starts with a byte that UTF-8 never has, so whoever holds
// fields between reading and writing needs no word of their types.
const literalMark = "\xff"

// AppendLiteral appends a carried field that holds a sound JSON value on one line.
func AppendLiteral(dst, value []byte) []byte { return append(append(dst, literalMark...), value...) }

// Literal returns the JSON value of a carried field, unless the field is text.
func Literal(field []byte) (value []byte, ok bool) {
	return bytes.CutPrefix(field, []byte(literalMark))
}
