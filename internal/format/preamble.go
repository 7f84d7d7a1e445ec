package format

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"l1sp/internal/format/text"
)

// maxTitles is the most lines of text above the first row. If more come, or no
// row at all, the file is of some other form, and each line is a faulty row.
const maxTitles = 50

// headerSeps are the separators that a header is tried with, in this order.
const headerSeps = "\t;,| "

// A preamble takes the lines above the first row, and learns the layout.
// It decides at the first line that looks like a row and never waits for a
// later one, which in a conversation might not come.
type preamble struct {
	kind Kind
	sep  string // from a spreadsheet's "sep=" line
	// header is the layout of the last header, and fault its ambiguity.
	header     *layout
	fault      error
	headerLine int
	// loose says that the header may be prose that happens to name x and y.
	loose    bool
	scenario bool // a "version" line was seen
	// title is the last line of text that is no header.
	title     []byte
	titleLine int
}

// A role is what a line above the first row is.
type role uint8

const (
	skipped  role = iota // an empty row, a comment or a rule
	heading              // a header or the like, which makes titles of all lines above it
	title                // text, if a row follows
	doubtful             // a damaged row, unless a title or header follows
	row
	foreign // a line of JSON objects
)

// classify takes the next line, which has the given number.
func (p *preamble) classify(line []byte, number int) role {
	plain := bytes.TrimSpace(plainASCII(line))
	if sep, ok := sepLine(line); ok {
		p.sep = sep
		return heading
	}
	if isComment(line) {
		if p.header != nil && !p.loose && p.header.mayBeRow(line, new(rowScratch)) {
			return row // which is then skipped with a warning
		}
		// numpy and gnuplot write the header as a comment; "#" also heads a column of row numbers.
		names := bytes.TrimLeft(line, "# ")
		if len(names) > 0 && classes[names[0]] >= comma && names[0] != '\t' {
			names = line
		}
		if l, err := headerLayout(text.TrimBlanks(names), p.kind, p.seps()); err == nil && (p.header == nil || p.loose) {
			p.header, p.loose = l, true
		}
		return skipped
	}
	if isEmptyRow(line) || isRule(plain) {
		return skipped
	}
	if words := strings.Fields(strings.ToLower(string(trimRow(plain)))); len(words) == 2 && words[0] == "version" && text.IsDigit(words[1][0]) {
		p.scenario = true
		return heading
	}
	if p.header == nil && isJSONMember(plain) {
		return foreign
	}
	if p.header != nil && p.header.reads(line, new(rowScratch)) {
		return row
	}
	if l, err := headerLayout(line, p.kind, p.seps()); err == nil || isAmbiguous(err) {
		p.header, p.fault, p.headerLine = l, err, number
		p.loose = err != nil && !bytes.ContainsAny(line, "\t;,|") ||
			err == nil && (bytes.ContainsRune(line, ':') || l.sep == ' ' && len(l.others) > 1)
		return heading
	}
	if p.header != nil && !p.loose {
		if isUnitRow(plain) {
			return heading
		}
		return row
	}
	look := looksLike(plain, p.kind)
	if look != row {
		p.title, p.titleLine = slices.Clone(plain), number
	}
	return look
}

func (p *preamble) seps() string {
	if p.sep != "" {
		return p.sep
	}
	return headerSeps
}

// sepLine reads the line by which Excel names the separator.
func sepLine(line []byte) (sep string, ok bool) {
	line = bytes.TrimPrefix(line, []byte(`"`))
	if len(line) < 5 || !bytes.EqualFold(line[:4], []byte("sep=")) || line[4] >= 0x80 || bytes.ContainsAny(line[4:5], `"+-.0123456789eE`) || !isEmptyRow(line[5:]) {
		return "", false
	}
	return string(line[4:5]), true
}

// isJSONMember reports whether a line starts with the name of a member of a JSON object.
func isJSONMember(line []byte) bool {
	line = bytes.TrimLeft(line, "[{ \t\x1e")
	return bytes.HasPrefix(line, []byte(`"`)) && bytes.HasPrefix(line[text.ClosingQuote(line, 0):], []byte(`":`))
}

// isRule reports whether a line is drawn across the page. Single dashes are not:
// they stand for missing numbers.
func isRule(line []byte) bool {
	return len(bytes.Trim(line, "-=_*+|:~ \t")) == 0 && (bytes.Contains(line, []byte("--")) || bytes.ContainsAny(line, "=_*~"))
}

// isUnitRow reports whether a line names only units, as a second header row may.
func isUnitRow(line []byte) bool {
	words := strings.FieldsFunc(strings.ToLower(string(line)), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	return len(words) > 0 && !slices.ContainsFunc(words, func(w string) bool { return !isUnit(w) })
}

// looksLike tells a row, sound or damaged, from a title by its words.
func looksLike(line []byte, kind Kind) role {
	var s scratch
	if _, err := s.readBare(line, kind); err == nil {
		return row
	}
	s.splitWords(trimRow(line), false)
	numbers, run, longest := 0, 0, 0
	for _, w := range s.words {
		if run++; looksNumeric(w.text) {
			numbers, longest = numbers+1, max(longest, run)
		} else {
			run = 0
		}
	}
	want := kind.numbers()
	switch {
	case numbers == len(s.words) || longest >= 3:
		return row
	case 2*numbers >= want && len(s.words) <= want && looksNumeric(s.words[0].text):
		return row
	case longest >= want || 2*longest >= want && len(s.words) <= want && !isNumberedName(trimRow(line)):
		return doubtful
	}
	return title
}

// isNumberedName reports whether a line is like "Floor 2" or "Sites 2024".
func isNumberedName(line []byte) bool {
	name, number, _ := bytes.Cut(line, []byte(" "))
	letters := bytes.Runes(name)
	return len(letters) > 3 && unicode.IsUpper(letters[0]) && allDigits(number) &&
		!slices.ContainsFunc(letters, func(r rune) bool { return !unicode.IsLetter(r) })
}

// looksNumeric reports whether a word is a number, a mistyped one or a mark for
// a missing one. A date or a time of day is none of these.
func looksNumeric(word []byte) bool {
	switch strings.TrimLeft(strings.ToLower(string(word)), "+-") {
	case "nan", "inf", "infinity", "na", "n/a", "null", "none", "?", "":
		return true
	}
	if isFormulaError(string(word)) {
		return true
	}
	var shape []byte // the word with each run of digits as one 0
	digits, letters := 0, 0
	for _, r := range string(word) {
		switch {
		case r >= '0' && r <= '9':
			if digits++; !bytes.HasSuffix(shape, []byte("0")) {
				shape = append(shape, '0')
			}
			continue
		case unicode.IsLetter(r):
			letters++
		}
		shape = append(shape, byte(min(r, 0x7f)))
	}
	switch string(shape) {
	case "0-0-0", "0/0/0", "0.0.0", "0:0", "0:0:0":
		return false
	}
	return (digits > letters || digits == letters && shape[0] == '0') && !bytes.HasPrefix(shape, []byte("0-0-0T"))
}

// layout returns the layout of a file, given its first row or nil. An error
// comes with the number of the line at fault.
func (p *preamble) layout(first []byte, number int) (_ *layout, line int, err error) {
	var s rowScratch
	plain := &layout{kind: p.kind}
	isBare := plain.reads(first, &s)
	if !isBare && p.isScenario(first) {
		if p.kind == Points {
			return nil, number, errors.New(`a scenario file holds pairs, but points belong here; write each point as "x y"`)
		}
		return scenarioLayout(), 0, nil
	}
	if p.fault != nil && (!p.loose || !isBare) {
		return nil, p.headerLine, p.fault
	}
	if p.header != nil {
		if l := p.fitHeader(first, &s); l != nil {
			return l, 0, nil
		}
		// The first row is damaged, or the header is prose. Its width tells which.
		if !p.loose || p.header.style == bare || !isBare && len(splitNames(first, p.header.sep)) == p.header.width {
			return p.header, 0, nil
		}
	}
	if p.sep != "" && classes[p.sep[0]] == other {
		n := p.kind.numbers()
		return newLayout(p.kind, table, p.sep[0], make([]string, n), []int{0, 1, 2, 3}[:n]), 0, nil
	}
	return plain, p.titleLine, p.checkTitle()
}

func (p *preamble) isScenario(first []byte) bool {
	words := bytes.Fields(first)
	return p.scenario && p.header == nil && len(words) > 5 ||
		len(words) == 9 && bytes.HasSuffix(bytes.ToLower(words[1]), []byte(".map")) && p.header == nil
}

// fitHeader returns the header's layout with a separator that reads the first
// row, or nil. People type a header with spaces above rows with tabs or commas.
func (p *preamble) fitHeader(first []byte, s *rowScratch) *layout {
	for _, sep := range append([]byte{p.header.sep}, p.seps()...) {
		l := *p.header
		l.sep = sep
		if _, fields, err := l.read(first, s); err == nil && (len(fields) >= l.width || sep == p.header.sep && !p.loose || l.style == bare) {
			if classes[sep] == strong && bytes.IndexByte(first, sep) >= 0 && !p.loose {
				l.known = s.seen & (decimalPoint | decimalComma)
			}
			return &l
		}
	}
	return nil
}

// checkTitle refuses a header that was not understood as a whole, if the part
// that was understood contradicts the order sx sy tx ty.
func (p *preamble) checkTitle() error {
	for _, sep := range []byte(p.seps()) {
		names := splitNames(trimRow(p.title), sep)
		if len(names) != p.kind.numbers() {
			continue
		}
		var misplaced []string
		named := 0
		for column, name := range names {
			if axis, _ := parseName(name); axis >= 0 {
				if named++; axis != column%2 {
					misplaced = append(misplaced, name)
				}
			}
		}
		// With spaces between its words, the line may be prose.
		if len(misplaced) > 0 && (sep != ' ' || named > 1) {
			return fmt.Errorf("the header names only some coordinates, and %s is not in its usual place; call the columns %s, in any order",
				text.Excerpt([]byte(misplaced[0])), p.kind.names())
		}
	}
	return nil
}
