package points

import (
	"bytes"
	"fmt"

	"l1sp/internal/format/features"
	"l1sp/internal/format/number"
	"l1sp/internal/format/table"
	"l1sp/internal/format/text"
)

// A class is the part that a byte plays in a line without named columns.
type class uint8

const (
	other   class = iota // part of a number or a word
	blank                // a space, or a control that acts as one
	bracket              // ignored, but it ends a number
	quote                // the same
	comma                // a separator or a decimal mark
	strong               // a separator beside which a comma is a decimal mark
)

var classes = [256]class{
	' ': blank, '\v': blank, '\f': blank, '\x1a': blank, text.WideSpace: blank,
	'(': bracket, ')': bracket, '[': bracket, ']': bracket, '{': bracket, '}': bracket, '<': bracket, '>': bracket,
	'"': quote, '\'': quote, '`': quote,
	',': comma, ';': strong, '\t': strong, '|': strong,
}

// A scratch holds the buffers that reading a line needs, so that a sound line
// costs no allocation.
type scratch struct {
	fields []table.Field
	words  []word
	// known is how the file uses points and commas, and seen adds the last line's use.
	known, seen number.Marks
	// axes holds what the compass letters of the last numbers say.
	axes axes
	// storeys is nil on a map without any, and hints holds what the last points say of theirs.
	storeys *Storeys
	hints   [2]storeyHint
	// isGeometry says that the last bare line was WKT or WKB, for which wkt and wkb serve.
	isGeometry bool
	wkt        wktReader
	wkb        features.Geometry
}

// A word is a run of bytes between separators, brackets and quotes.
type word struct {
	text []byte
	// field counts the strong separators before the word, and group the quotes.
	field, group int
}

// readBare reads a line that holds the numbers of one row and nothing else.
// A comma has two meanings, so there are two readings: as one number to a
// field, and with every comma as a separator. A line must fit one without doubt.
func (s *scratch) readBare(line []byte, kind Kind) (v numbers, err error) {
	s.hints = [2]storeyHint{}
	// In the quoted name of a storey, "#" starts no comment.
	if s.storeys != nil && bytes.IndexByte(line, '#') >= 0 && bytes.IndexByte(line, '"') >= 0 {
		if v, err := s.readBareSpots(text.TrimBlanks(line), kind); err == nil {
			return v, nil
		}
	}
	line = trimRow(text.PlainASCII(line))
	g, isWKT := s.wkt.read(line, s.storeys != nil)
	if s.isGeometry = isWKT || g.readHex(line, &s.wkb); s.isGeometry {
		s.axes, s.seen, s.hints = axes{}, s.wkt.marks, g.hints()
		return g.row(kind)
	}
	if v, ok := s.readAngles(line, kind); ok {
		return v, nil
	}
	if s.storeys != nil {
		if v, err = s.readBareSpots(line, kind); err != errNoFit { //nolint:errorlint // never wrapped
			return v, err
		}
	}
	sep := byte(',')
	for _, c := range line {
		if classes[c] == strong && (sep == ',' || sep == '\t') {
			sep = c
		}
	}
	fieldErr := errNoFit
	if s.splitIntoNumbers(line, sep, kind) {
		if v, fieldErr = s.readNumbers(s.fields, sep); fieldErr == nil || isAmbiguous(fieldErr) {
			return v, fieldErr
		}
	}
	if v, err = s.readWords(line, kind); err != nil && fieldErr != errNoFit && len(s.words) != kind.numbers() { //nolint:errorlint // never wrapped
		return v, fieldErr
	}
	return v, err
}

// trimRow drops a closing comment, and the separators at both ends of a line.
func trimRow(line []byte) []byte {
	if i := bytes.IndexByte(line, '#'); i > 0 && classes[line[i-1]] != other && isComment(line[i:]) {
		line = line[:i]
	}
	outer := func(c byte) bool { return classes[c] == blank || classes[c] >= comma }
	for len(line) > 0 && outer(line[len(line)-1]) {
		line = line[:len(line)-1]
	}
	for len(line) > 0 && outer(line[0]) {
		if line[0] == ',' && number.IsDigit(line[1]) && bytes.ContainsAny(line, ";\t|") {
			break // a decimal mark, as in ",5;2"
		}
		line = line[1:]
	}
	return line
}

// splitIntoNumbers reports whether sep cuts the line into one field for each number.
// A space inside a field separates numbers, so it rules that reading out.
func (s *scratch) splitIntoNumbers(line []byte, sep byte, kind Kind) bool {
	var ok bool
	if s.fields, ok = table.SplitFields(s.fields[:0], line, sep); !ok || len(s.fields) != kind.numbers() {
		return false
	}
	for _, f := range s.fields {
		if bytes.IndexByte(trimField(f.Text), ' ') >= 0 {
			return false
		}
	}
	return true
}

// readWords reads a line word by word.
func (s *scratch) readWords(line []byte, kind Kind) (v numbers, err error) {
	decimal := hasDecimalCommas(line)
	gap := s.splitWords(line, decimal)
	if len(s.words) > 0 && isGeometryTag(s.words[0].text) {
		s.words = s.words[:copy(s.words, s.words[1:])]
	}
	if len(s.words) != kind.numbers() {
		return v, s.countError(kind)
	}
	s.fields = s.fields[:0]
	for _, w := range s.words {
		s.fields = append(s.fields, table.Field{Text: w.text})
	}
	if v, err = s.readNumbers(s.fields, ';'); err != nil {
		return v, err
	}
	if gap {
		return v, ambiguity("an empty cell stands between the numbers; remove it, or name the columns in a header")
	}
	if !decimal && s.cutsDecimalComma(line) {
		return v, ambiguity("a comma may be a separator or a decimal mark here; write decimals with a point")
	}
	return v, nil
}

// hasDecimalCommas reports whether a line has a strong separator, and all its
// commas could be decimal marks: before a digit, and alone in their number.
// A comma in a number with thousands separators counts as one too.
func hasDecimalCommas(line []byte) bool {
	if !bytes.ContainsAny(line, ";\t|") {
		return false
	}
	for word := range bytes.FieldsFuncSeq(line, func(r rune) bool { return r < 0x80 && classes[r] != other && r != ',' }) {
		if bytes.IndexByte(word, ',') < 0 {
			continue
		}
		if _, _, err := readNumber(word); err != nil || word[len(word)-1] == ',' {
			return false
		}
	}
	return true
}

// splitWords fills s.words, and reports whether an empty field lies among them.
// Tabs also line numbers up, so a run of them is no empty field.
func (s *scratch) splitWords(line []byte, decimalCommas bool) (gap bool) {
	s.words = s.words[:0]
	var at word
	start, separated := -1, false
	for i := 0; i <= len(line); i++ {
		c := blank
		if i < len(line) {
			c = classes[line[i]]
		}
		if c == other || c == comma && decimalCommas {
			if start < 0 {
				start = i
				separated = false
			}
			continue
		}
		if start >= 0 {
			at.text = line[start:i]
			if start > 0 && i < len(line) && line[start-1] == '(' && line[i] == ')' {
				at.text = line[start-1 : i+1] // perhaps a negative number, as in accounts
			}
			s.words = append(s.words, at)
			start = -1
		}
		switch c {
		case quote:
			at.group++
		case strong:
			at.field++
		}
		if c >= comma && line[i] != '\t' {
			gap = gap || separated
			separated = true
		}
	}
	return gap
}

// cutsDecimalComma reports whether a comma that was taken for a separator may
// be a decimal mark: it lies between digits, inside quotes or beside a strong
// separator, and the quotes or fields do not hold whole points.
func (s *scratch) cutsDecimalComma(line []byte) bool {
	inQuotes, besideStrong, quotes := false, false, 0
	for i, c := range line {
		if classes[c] == quote {
			quotes++
		}
		if c == ',' && i > 0 && i+1 < len(line) && number.IsDigit(line[i-1]) && number.IsDigit(line[i+1]) {
			inQuotes = inQuotes || quotes%2 == 1
			besideStrong = s.words[0].field != s.words[len(s.words)-1].field
		}
	}
	for i := 0; (inQuotes || besideStrong) && i < len(s.words); i += 2 {
		if x, y := s.words[i], s.words[i+1]; x.field != y.field || x.group != y.group || inQuotes && x.group%2 == 0 {
			return true
		}
	}
	return false
}

func isGeometryTag(word []byte) bool {
	return bytes.EqualFold(word, []byte("POINT")) || bytes.EqualFold(word, []byte("LINESTRING"))
}

// countError explains a line with too few or too many words.
func (s *scratch) countError(kind Kind) error {
	if s.storeys != nil {
		return s.spotCountError(kind)
	}
	n, want := len(s.words), kind.numbers()
	noun, remedy := "numbers", "write each "+kind.form()
	for _, w := range s.words {
		if _, _, err := readNumber(w.text); err != nil {
			noun = "fields"
		} else if n < want && bytes.IndexByte(w.text, ',') >= 0 {
			remedy = "beside a semicolon or tab a comma is a decimal mark, so " + remedy
			break
		}
	}
	if n == 1 {
		noun = noun[:len(noun)-1]
	}
	if n > want {
		remedy += ", or name the columns in a header"
	}
	return fmt.Errorf("found %d %s, want %d; %s", n, noun, want, remedy)
}
