package points

import (
	"bytes"
	"strings"

	"l1sp/internal/format/text"
)

// MaxLine is the most bytes in a line, or in the lines that one quoted field joins.
const MaxLine = 1 << 20

func isLineEnd(c byte) bool { return c == '\n' || c == '\r' }

// lineEnd returns the position of the first line end in b, or len(b). It looks
// at a window at a time, so that text with only one kind of line end is not
// searched to its end for the other.
func lineEnd(b []byte) int {
	const window = 256
	for at := 0; at < len(b); at += window {
		w := b[at:min(at+window, len(b))]
		lf := bytes.IndexByte(w, '\n')
		if lf >= 0 {
			w = w[:lf]
		}
		if cr := bytes.IndexByte(w, '\r'); cr >= 0 {
			return at + cr
		}
		if lf >= 0 {
			return at + lf
		}
	}
	return len(b)
}

// afterLineEnd returns the position after the LF, CR or CRLF at b[i].
func afterLineEnd(b []byte, i int) int {
	if i+1 < len(b) && b[i] == '\r' && b[i+1] == '\n' {
		return i + 2
	}
	return min(i+1, len(b))
}

// countLines returns the number of line ends in b.
func countLines(b []byte) (n int) {
	for i := lineEnd(b); i < len(b); i = lineEnd(b) {
		b = b[afterLineEnd(b, i):]
		n++
	}
	return n
}

// A quoting says where in a file a quote may open a field that holds line ends.
type quoting struct {
	// seps holds the separators after which it may. If it is empty, none does.
	seps string
	// numbered says that a line like "#12,..." is a row, and no comment.
	numbered bool
}

// startsNumberedRow reports whether the first field of a line is "#" and a number,
// in a file where that makes it a row.
func (q quoting) startsNumberedRow(line []byte) bool {
	number, hasHash := bytes.CutPrefix(text.TrimBlanks(line), []byte("#"))
	end := bytes.IndexAny(number, q.seps)
	return q.numbered && hasHash && end > 0 && text.IsDigit(number[0]) && (q.seps[0] != ' ' || allDigits(number[:end]))
}

// recordEnd returns the position of the line end that closes the first record
// of b. A record is one line, unless a field that opens with a quote after one
// of q.seps runs on. Such a field must close, before a separator or a line end
// and within MaxLine; otherwise the quote is a stray, and spoils only its line.
//
// If b is not final and more bytes could change the result, it is negative. So
// records do not depend on how the input is cut into reads.
func recordEnd(b []byte, q quoting, final bool) int {
	first := lineEnd(b)
	if first == len(b) && !final {
		return -1
	}
	line := b[:first]
	if q.seps == "" || first > MaxLine || bytes.IndexByte(line, '"') < 0 || isComment(line) && !q.startsNumberedRow(line) {
		return first
	}
	limited := len(b) > MaxLine
	if limited {
		b = b[:MaxLine+1]
	}
	end, sound := quotedEnd(b, first, q.seps)
	switch {
	case end == len(b) && !limited && !final:
		return -1
	case !sound || end > MaxLine:
		return first
	}
	return end
}

// quotedEnd goes from quote to quote of a record whose first line ends at end.
// It returns where it stopped, and whether each quoted field was closed properly.
func quotedEnd(b []byte, end int, seps string) (_ int, sound bool) {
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
		if i = text.ClosingQuote(b, i); i == len(b) {
			return i, false
		}
		after := i + 1
		for after < len(b) && isPadding(b[after]) {
			after++
		}
		if after < len(b) && !isSep(b[after]) && !isLineEnd(b[after]) {
			return after, false
		}
		if i > end {
			end = i + lineEnd(b[i:])
		}
	}
}

// isComment reports whether a line is a comment. A spreadsheet quotes one that
// holds a separator, and shows a failed formula as #N/A or the like, which is
// a damaged row.
func isComment(line []byte) bool {
	line = text.TrimBlanks(line)
	if bytes.HasPrefix(line, []byte(`"#`)) {
		end := text.ClosingQuote(line, 0)
		if end == len(line) || !isEmptyRow(line[end:]) {
			return false
		}
		line = line[1:]
	}
	if len(line) == 0 || line[0] != '#' {
		return false
	}
	word := line
	if end := bytes.IndexAny(line, " \t,;\""); end >= 0 {
		word = line[:end]
	}
	return !isFormulaError(string(word))
}

func isFormulaError(word string) bool {
	switch word {
	case "#N/A", "#NV", "#N/D", "#NAME?", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NULL!", "#SPILL!", "#CALC!", "#ERROR!",
		"#WERT!", "#BEZUG!", "#VALEUR!", "#¡VALOR!":
		return true
	}
	return false
}

// isEmptyRow reports whether a line holds only separators, brackets and quotes.
func isEmptyRow(line []byte) bool {
	for _, c := range line {
		if c >= 0x80 {
			line = plainASCII(line)
			break
		}
		if classes[c] == other {
			return false
		}
	}
	for _, c := range line {
		if classes[c] == other {
			return false
		}
	}
	return true
}
