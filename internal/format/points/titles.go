package points

import (
	"bytes"
	"slices"
	"strings"
	"unicode"

	"l1sp/internal/format/number"
	"l1sp/internal/format/table"
)

// This file tells the lines that may stand above a table from its rows.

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
	return bytes.HasPrefix(line, []byte(`"`)) && bytes.HasPrefix(line[table.ClosingQuote(line, 0):], []byte(`":`))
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
	if _, err := s.readBare(line, kind); err == nil || s.isGeometry {
		return row
	}
	s.splitWords(trimRow(line), false)
	// Count the numeric words, and the most of them in a row.
	numeric, run, longest := 0, 0, 0
	for _, w := range s.words {
		if !looksNumeric(w.text) {
			run = 0
			continue
		}
		numeric++
		run++
		longest = max(longest, run)
	}
	want := kind.numbers()
	switch {
	case numeric == len(s.words) || longest >= 3:
		return row
	case 2*numeric >= want && len(s.words) <= want && looksNumeric(s.words[0].text):
		return row
	case longest >= want || 2*longest >= want && len(s.words) <= want && !isNumberedName(trimRow(line)):
		return doubtful
	}
	return title
}

// isNumberedName reports whether a line is like "Floor 2" or "Sites 2024".
func isNumberedName(line []byte) bool {
	name, suffix, _ := bytes.Cut(line, []byte(" "))
	letters := bytes.Runes(name)
	return len(letters) > 3 && unicode.IsUpper(letters[0]) && number.AllDigits(suffix) &&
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
	var pattern []byte // the word with each run of digits as one 0
	digits, letters := 0, 0
	for _, r := range string(word) {
		switch {
		case r >= '0' && r <= '9':
			if digits++; !bytes.HasSuffix(pattern, []byte("0")) {
				pattern = append(pattern, '0')
			}
			continue
		case unicode.IsLetter(r):
			letters++
		}
		pattern = append(pattern, byte(min(r, 0x7f)))
	}
	switch string(pattern) {
	case "0-0-0", "0/0/0", "0.0.0", "0:0", "0:0:0":
		return false
	}
	return (digits > letters || digits == letters && pattern[0] == '0') && !bytes.HasPrefix(pattern, []byte("0-0-0T"))
}
