// Package table cuts delimited text, such as CSV, into records and fields, for maps, points
// and grids. encoding/csv cannot serve here: it copies, gives no offsets, and refuses the
// stray quotes that people type.
package table

import (
	"bytes"

	"l1sp/internal/format/text"
)

// A Field is the text between two separators of a table, less any quotes around
// it.
type Field struct {
	Text []byte
	// Start is the offset of Text in the bytes that it was read from.
	Start int
	// Quoted says that quotes stood around Text, so those inside it are doubled.
	Quoted bool
}

// Value returns the text that the field stands for.
func (f Field) Value() []byte {
	if !f.Quoted {
		return text.TrimBlanks(f.Text)
	}
	if bytes.IndexByte(f.Text, '"') < 0 {
		return f.Text
	}
	return bytes.ReplaceAll(f.Text, []byte(`""`), []byte(`"`))
}

// ScanField reads the field that starts at b[i]. It returns the position of the
// separator or "\n" that ends it, or len(b). That position is negative if a
// quote is never closed. A field with more text after its closing quote, such
// as `"Old" town`, counts as unquoted and keeps its quotes.
//
// A space as sep stands for any run of spaces and tabs, and b must then be one record.
func ScanField(b []byte, i int, sep byte) (f Field, end int) { return scanField(b, i, sep, '\n') }

// scanField is ScanField for a field that ends at either of two bytes.
func scanField(b []byte, i int, sep, otherSep byte) (f Field, end int) {
	if sep == ' ' {
		otherSep = '\t'
		for i < len(b) && (b[i] == ' ' || b[i] == '\t') {
			i++
		}
	}
	start := i
	for i < len(b) && b[i] == ' ' {
		i++
	}
	opening, closing := i, -1
	if i < len(b) && b[i] == '"' {
		if closing = ClosingQuote(b, i); closing == len(b) {
			return Field{}, -1
		}
		i = closing + 1
	}
	for i < len(b) && b[i] != sep && b[i] != otherSep {
		i++
	}
	if closing >= 0 && (i == closing+1 || isBlank(b[closing+1:i])) {
		return Field{Text: b[opening+1 : closing], Start: opening + 1, Quoted: true}, i
	}
	return Field{Text: b[start:i], Start: start}, i
}

func isBlank(b []byte) bool {
	return !bytes.ContainsFunc(b, func(r rune) bool { return !text.IsSpace(r) })
}

// SplitFields appends the fields of one row, and reports whether its quotes are
// closed. A space as sep stands for any run of spaces and tabs.
func SplitFields(fields []Field, row []byte, sep byte) (_ []Field, closed bool) {
	if sep == ' ' {
		row = bytes.TrimRight(row, " \t")
	}
	for i := 0; ; i++ {
		var f Field
		if f, i = scanField(row, i, sep, sep); i < 0 {
			return fields, false
		}
		if fields = append(fields, f); i == len(row) {
			return fields, true
		}
	}
}

// ClosingQuote returns the position of the quote that closes the one at b[i],
// or len(b). A doubled quote stands for itself.
func ClosingQuote(b []byte, i int) int {
	for {
		n := bytes.IndexByte(b[i+1:], '"')
		if n < 0 {
			return len(b)
		}
		if i += n + 1; i+1 == len(b) || b[i+1] != '"' {
			return i
		}
		i++
	}
}
