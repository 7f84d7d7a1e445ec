package table

import (
	"bytes"
	"strings"

	"l1sp/internal/format/text"
)

// RecordEnd finds the line end that closes a record whose first line ends at end. It goes
// from quote to quote, since a quoted field after one of seps may hold line ends. It returns
// where it stopped, and whether each such field closed before a separator or a line end.
func RecordEnd(b []byte, end int, seps string) (_ int, sound bool) {
	isSep := func(c byte) bool { return c == seps[0] || strings.IndexByte(seps, c) >= 0 }
	isPadding := func(c byte) bool { return c == ' ' && !isSep(c) }
	for i := 0; ; i++ {
		n := bytes.IndexByte(b[i:end], '"')
		if n < 0 {
			return end, true
		}
		i += n
		before := i - 1
		for before >= 0 && isPadding(b[before]) {
			before--
		}
		if before >= 0 && !isSep(b[before]) {
			continue
		}
		if i = ClosingQuote(b, i); i == len(b) {
			return i, false
		}
		after := i + 1
		for after < len(b) && isPadding(b[after]) {
			after++
		}
		if after < len(b) && !isSep(b[after]) && !text.IsLineEnd(b[after]) {
			return after, false
		}
		if i > end {
			end = i + text.LineEnd(b[i:])
		}
	}
}
