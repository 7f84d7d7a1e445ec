package text

import (
	"bytes"
	"strconv"
	"unicode"
	"unicode/utf8"
)

// A Field is the text between two separators of a table, less any quotes around
// it. encoding/csv cannot serve here: it copies, gives no offsets, and refuses
// the stray quotes that people type.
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
		return TrimBlanks(f.Text)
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
func ScanField(b []byte, i int, sep byte) (f Field, end int) { return scanField(b, i, sep, '\n') }

// scanField is ScanField for a field that ends at either of two bytes.
func scanField(b []byte, i int, sep, otherSep byte) (f Field, end int) {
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
	return !bytes.ContainsFunc(b, func(r rune) bool { return !unicode.IsSpace(r) && r != '\ufeff' })
}

// SplitFields appends the fields of one row, and reports whether its quotes are
// closed. A space as sep stands for any run of spaces and tabs.
func SplitFields(fields []Field, row []byte, sep byte) (_ []Field, closed bool) {
	otherSep := sep
	if sep == ' ' {
		otherSep = '\t'
		row = bytes.TrimRight(row, " \t")
	}
	for i := 0; ; i++ {
		for sep == ' ' && i < len(row) && (row[i] == ' ' || row[i] == '\t') {
			i++
		}
		var f Field
		if f, i = scanField(row, i, sep, otherSep); i < 0 {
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

// Excerpt quotes the start of some input for a message, safely for a terminal.
func Excerpt(b []byte) string {
	const most = 40 // characters
	end := min(len(b), utf8.UTFMax*(most+2))
	// A character that is cut in two would make UTF-8 pass for a code page.
	for back := 1; back < utf8.UTFMax && end < len(b) && !utf8.RuneStart(b[end]); back++ {
		end--
	}
	runes := bytes.Runes(UTF8(b[:end]))
	if len(runes) > most {
		return strconv.Quote(string(runes[:most]) + "...")
	}
	return strconv.Quote(string(runes))
}
