package points

import (
	"bytes"

	"l1sp/internal/format/number"
	"l1sp/internal/format/table"
	"l1sp/internal/format/text"
)

// MaxLine is the most bytes in a line, or in the lines that one quoted field joins.
const MaxLine = 1 << 20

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
	label, hasHash := bytes.CutPrefix(text.TrimBlanks(line), []byte("#"))
	end := bytes.IndexAny(label, q.seps)
	return q.numbered && hasHash && end > 0 && number.IsDigit(label[0]) && (q.seps[0] != ' ' || number.AllDigits(label[:end]))
}

// recordEnd returns the position of the line end that closes the first record
// of b. A record is one line, unless a field that opens with a quote after one
// of q.seps runs on. Such a field must close, before a separator or a line end
// and within MaxLine; otherwise the quote is a stray, and spoils only its line.
//
// If b is not final and more bytes could change the result, it is negative. So
// records do not depend on how the input is cut into reads.
func recordEnd(b []byte, q quoting, final bool) int {
	first := text.LineEnd(b)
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
	end, sound := table.RecordEnd(b, first, q.seps)
	switch {
	case end == len(b) && !limited && !final:
		return -1
	case !sound || end > MaxLine:
		return first
	}
	return end
}

// isComment reports whether a line is a comment. A spreadsheet quotes one that
// holds a separator, and shows a failed formula as #N/A or the like, which is
// a damaged row.
func isComment(line []byte) bool {
	line = text.TrimBlanks(line)
	if bytes.HasPrefix(line, []byte(`"#`)) {
		end := table.ClosingQuote(line, 0)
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
			line = text.PlainASCII(line)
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
