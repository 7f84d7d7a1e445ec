package grids

import (
	"bytes"
	"iter"
	"unicode/utf8"

	"l1sp/internal/format/table"
	"l1sp/internal/format/text"
)

// A line is a line of the text, without its end.
type line struct {
	at   int // its offset
	text []byte
}

// lines yields the lines of the text from an offset on.
func (r *Reader) lines(at int) iter.Seq[line] {
	return func(yield func(line) bool) {
		for whole := range bytes.Lines(r.text[at:]) {
			if !yield(line{at, bytes.TrimSuffix(whole, []byte("\n"))}) {
				return
			}
			at += len(whole)
		}
	}
}

// mayBeBlank reports whether a byte can be part of white space.
func mayBeBlank(c byte) bool { return c <= ' ' || c >= utf8.RuneSelf }

func trim(b []byte) []byte {
	if len(b) > 0 && !mayBeBlank(b[0]) && !mayBeBlank(b[len(b)-1]) {
		return b
	}
	return bytes.TrimFunc(b, text.IsSpace)
}

// trimmed returns the line without white space at its ends.
func (l line) trimmed() line {
	rest := bytes.TrimLeftFunc(l.text, text.IsSpace)
	return line{l.at + len(l.text) - len(rest), trim(rest)}
}

// fields yields the offset and the value of each field of the line. A space as the
// separator stands for any run of white space.
func (l line) fields(separator byte) iter.Seq2[int, []byte] {
	if separator == ' ' {
		return l.words()
	}
	return func(yield func(int, []byte) bool) {
		for i := 0; i <= len(l.text); i++ {
			field, end := table.ScanField(l.text, i, separator)
			if end < 0 { // a quote that is never closed is part of the value
				field, end = table.Field{Text: l.text[i:], Start: i}, len(l.text)
			}
			if !yield(l.at+field.Start, trim(field.Value())) {
				return
			}
			i = end
		}
	}
}

func (l line) words() iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		for rest := l.trimmed(); len(rest.text) > 0; rest = rest.trimmed() {
			end := bytes.IndexFunc(rest.text, text.IsSpace)
			if end < 0 {
				end = len(rest.text)
			}
			if !yield(rest.at, bytes.Trim(rest.text[:end], `"`)) {
				return
			}
			rest = line{rest.at + end, rest.text[end:]}
		}
	}
}
