package points

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"

	"l1sp/internal/format/number"
	"l1sp/internal/format/table"
	"l1sp/internal/format/text"
)

// maxTitles is the most lines of text above the first row. If more come, or no
// row at all, the file is of some other form, and each line is a faulty row.
const maxTitles = 50

// A preamble takes the lines above the first row, and learns the layout.
// It decides at the first line that looks like a row and never waits for a
// later one, which in a conversation might not come.
type preamble struct {
	opt  Options
	line int    // the number of the line at hand
	sep  string // from a spreadsheet's "sep=" line
	// header is the layout of the last header, and ambiguity why it has none.
	header     *layout
	ambiguity  error
	headerLine int
	// loose says that the header may be a comment, or prose that happens to name x and y.
	loose bool
	// numbered is the other layout of a header like "# x y": that with a column "#".
	numbered *layout
	scenario bool // a "version" line was seen
	// title is the last line of text that does not name each coordinate. It may still
	// be the header of columns that hold whole points.
	title     []byte
	titleLine int
	// onTrial says, under NoTitles, that the last line is a header if the next one
	// fits it, and a faulty row if not.
	onTrial bool
	// faultLine is the line that an error of layout is about.
	faultLine int
}

// A role is what a line above the first row is.
type role uint8

const (
	skipped  role = iota // an empty row, a comment or a rule
	gaps                 // a row of empty values, unless a title or header follows
	heading              // a header or the like, which makes titles of all lines above it
	title                // text, if a row follows
	doubtful             // a damaged row, unless a title or header follows
	row
	rowUnderTitle // a row that shows the last line of text to be its header
	foreign       // a line of JSON objects
)

// classify takes the next line.
func (p *preamble) classify(line []byte) role {
	r := p.roleOf(line)
	if !p.opt.NoTitles || r == skipped || r == gaps {
		return r
	}
	if p.onTrial {
		if r == rowUnderTitle || r == row && p.header != nil && p.header.fits(line) {
			return rowUnderTitle
		}
		*p = preamble{opt: p.opt, sep: p.sep}
		return row
	}
	isLooseHeader := r == heading && p.loose && p.headerLine == p.line
	if isLooseHeader || r == title && bytes.ContainsAny(line, "\t;,|") {
		p.onTrial = true
		return doubtful
	}
	if r == heading {
		return heading
	}
	p.title = nil
	return row
}

// fits reports whether a line has the columns of the layout, be it sound or not.
func (l *layout) fits(line []byte) bool {
	return l.style != bare && len(splitNames(line, l.sep)) == l.width || l.reads(line, new(rowScratch))
}

// roleOf is classify for a file that may have titles.
func (p *preamble) roleOf(line []byte) role {
	plain := bytes.TrimSpace(text.PlainASCII(line))
	if sep, ok := sepLine(line); ok {
		p.sep = sep
		return heading
	}
	if p.isNumberedRow(line) {
		return row
	}
	if l := p.wholePointsLayout(line); l != nil {
		p.setHeader(l, nil, p.titleLine)
		return rowUnderTitle
	}
	switch {
	case isComment(line):
		return p.roleOfComment(line)
	case isEmptyRow(line) && isRowOfGaps(line, p.opt.Kind):
		return gaps
	case isEmptyRow(line) || isRule(plain) && !p.opt.NoTitles:
		return skipped
	case p.header != nil && p.header.reads(line, new(rowScratch)):
		return row
	case isVersionLine(plain):
		p.scenario = true
		return heading
	case p.header == nil && isJSONMember(plain):
		return foreign
	}
	if l, err := headerLayout(line, &p.opt, p.seps()); err == nil || isAmbiguous(err) {
		p.setHeader(l, err, p.line)
		if err != nil {
			p.loose = !bytes.ContainsAny(line, "\t;,|")
		} else {
			p.loose = bytes.ContainsRune(line, ':') || l.sep == ' ' && len(l.others) > 1
		}
		if err == nil && l.style == geometry {
			p.setTitle(line)
		}
		return heading
	}
	if p.header != nil && !p.loose {
		if isUnitRow(plain) && !p.opt.NoTitles {
			return heading
		}
		return row
	}
	if p.opt.storeys != nil && (p.opt.readsBare(line) || p.opt.storeys.looksLikeSpots(plain)) {
		return row
	}
	look := looksLike(plain, p.opt.Kind)
	if look != row {
		p.setTitle(line)
	}
	return look
}

func (p *preamble) setHeader(l *layout, ambiguity error, line int) {
	p.header, p.ambiguity, p.headerLine = l, ambiguity, line
	p.loose, p.numbered, p.title = false, nil, nil
}

func (p *preamble) setTitle(line []byte) {
	p.title = slices.Clone(text.PlainASCII(line))
	p.titleLine = p.line
}

// roleOfComment looks for a header in a comment. numpy and gnuplot write theirs
// so, and "#" also heads a column of row numbers.
func (p *preamble) roleOfComment(line []byte) role {
	if p.header != nil && !p.loose {
		if p.header.mayBeRow(line, new(rowScratch)) {
			return row // which is then skipped with a warning
		}
		return skipped
	}
	line = text.TrimBlanks(line)
	names := bytes.TrimLeft(line, "# ")
	if len(names) > 0 && classes[names[0]] >= comma && names[0] != '\t' {
		names = line
	}
	if l, err := headerLayout(text.TrimBlanks(names), &p.opt, p.seps()); err == nil {
		p.setHeader(l, nil, p.line)
		p.loose = true
		if l, err := headerLayout(line, &p.opt, p.seps()); err == nil && l.numbered {
			p.numbered = l
		}
	} else if p.header == nil && len(line) > 1 && line[0] == '#' && classes[line[1]] >= comma {
		p.setTitle(line)
	}
	return skipped
}

// isNumberedRow reports whether a line is the first row under a header whose first
// column is called "#", and if so settles on that header. Between spaces, only a
// row like "#12 ..." shows that the header's "#" starts no comment.
func (p *preamble) isNumberedRow(line []byte) bool {
	l := p.numbered
	if l == nil {
		l = p.header
	}
	if l == nil || !l.numbered {
		return false
	}
	var s rowScratch
	if isComment(line) {
		// Under "# id x y", the comment "#7 1 2" is a row that was taken out.
		if !l.isNumberedRow(line, &s) || l.sep == ' ' && !l.fits(line) {
			return false
		}
	} else if l.sep == ' ' || len(splitNames(line, l.sep)) != l.width || !l.reads(line, &s) {
		return false
	}
	p.setHeader(l, nil, p.headerLine)
	return true
}

// wholePointsLayout returns the layout under which a line holds whole points in
// the columns that the last title names, or nil.
func (p *preamble) wholePointsLayout(line []byte) *layout {
	var s rowScratch
	if p.title == nil || isEmptyRow(line) || p.header != nil && p.header.reads(line, &s) {
		return nil
	}
	for _, sep := range []byte(p.seps()) {
		names, fields := splitNames(p.title, sep), fieldsOf(line, sep)
		if len(fields) != len(names) {
			continue
		}
		if slices.ContainsFunc(fieldsOf(p.title, sep), func(f table.Field) bool { return wholePointsIn(f.Value(), &p.opt) > 0 }) {
			return nil // the title is a row like this one
		}
		if len(names) == 1 && len(nameWords(names[0], false)) > 2 {
			continue // prose
		}
		l, err := wholePointsLayout(names, fields, sep, &p.opt)
		if isAmbiguous(err) {
			p.ambiguity, p.headerLine = err, p.titleLine
			return nil
		}
		if err == nil && p.acceptsWholePoints(l, line) {
			return l
		}
	}
	return nil
}

// acceptsWholePoints reports whether a layout of whole points is better for the
// first row than any other reading.
func (p *preamble) acceptsWholePoints(l *layout, first []byte) bool {
	var s rowScratch
	if l.isLikeBare() || isComment(first) && !l.numbered || p.header != nil && !l.reads(first, &s) {
		return false
	}
	// Under the title "Shelves, all", the row 1,5;2 is no id and point.
	isBare := p.opt.bareLayout().reads(first, &s) && !s.isGeometry
	return !isBare || len(l.others) == 0 || bytes.ContainsAny(fieldsOf(first, l.sep)[l.columns[0]].Text, "([")
}

// fieldsOf returns the fields of a line whose whole points may lack their quotes.
func fieldsOf(line []byte, sep byte) []table.Field {
	fields, closed := table.SplitFields(nil, line, sep)
	if !closed {
		return nil
	}
	return joinBrackets(fields, line)
}

// endsWithHeader reports whether the last title of a file without rows names columns
// of whole points, and if so makes it the header.
func (p *preamble) endsWithHeader() bool {
	for _, sep := range []byte(p.seps()) {
		names := splitNames(p.title, sep)
		columns := columnsNamedAsPoints(names, p.opt.Kind)
		if sep != ' ' && len(names) > 1 && len(columns) == p.opt.Kind.points() {
			p.setHeader(newLayout(&p.opt, geometry, sep, names, columns), nil, p.titleLine)
			return true
		}
	}
	return false
}

func (p *preamble) seps() string { return cmp.Or(p.sep, headerSeps) }

func (p *preamble) quoting() quoting {
	return quoting{p.seps(), p.header != nil && p.header.numbered && p.header.sep != ' '}
}

// layout returns the layout of a file, given its first row or nil.
func (p *preamble) layout(first []byte) (*layout, error) {
	var s rowScratch
	kind := p.opt.Kind
	plain := p.opt.bareLayout()
	isBare := plain.reads(first, &s)
	if !isBare && p.isScenario(first) {
		if kind == Points {
			p.faultLine = p.line
			return nil, errors.New(`a scenario file holds pairs, but points belong here; write each point as "x y"`)
		}
		return scenarioLayout(&p.opt), nil
	}
	if p.ambiguity != nil && (!p.loose || !isBare) {
		p.faultLine = p.headerLine
		return nil, p.ambiguity
	}
	if p.header != nil {
		if l := p.fitHeader(first, &s); l != nil {
			return l, nil
		}
		// The first row is damaged, or the header is prose. Its width tells which.
		if !p.loose || p.header.style == bare || !isBare && p.header.fits(first) {
			return p.header, nil
		}
	}
	if p.sep != "" && classes[p.sep[0]] == other {
		n := kind.numbers()
		return newLayout(&p.opt, tabular, p.sep[0], make([]string, n), []int{0, 1, 2, 3}[:n]), nil
	}
	if p.opt.NoTitles {
		return plain, nil
	}
	p.faultLine = p.titleLine
	return plain, p.checkTitle()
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
				l.known = s.seen & (number.DecimalPoint | number.DecimalComma)
			}
			return &l
		}
	}
	return nil
}

// doubtTitle returns a warning if the last title has a name for each number of the
// first row, and so may be a header with north first.
func (p *preamble) doubtTitle(first []byte) error {
	for _, sep := range []byte(p.seps()) {
		names := splitNames(trimRow(p.title), sep)
		if sep != ' ' && len(names) >= p.opt.Kind.numbers() && len(fieldsOf(trimRow(first), sep)) == len(names) {
			return fmt.Errorf(`the header %s is not understood, so the columns are read as %s; call them so, in any order`,
				text.Excerpt(p.title), p.opt.Kind.names())
		}
	}
	return nil
}

// checkTitle refuses a header that was not understood as a whole, if the part
// that was understood contradicts the order sx sy tx ty.
func (p *preamble) checkTitle() error {
	for _, sep := range []byte(p.seps()) {
		names := splitNames(trimRow(p.title), sep)
		if len(names) != p.opt.Kind.numbers() {
			continue
		}
		var misplaced []string
		named := 0
		for column, name := range names {
			if c, ok := parseName(name, p.opt.Map.Cells); ok && !c.hasTwoAxes() {
				named++
				if c.axes[0].axis != column%2 {
					misplaced = append(misplaced, name)
				}
			}
		}
		// With spaces between its words, the line may be prose.
		if len(misplaced) > 0 && (sep != ' ' || named > 1) {
			return fmt.Errorf("the header names only some coordinates, and %s is not in its usual place; call the columns %s, in any order",
				text.Excerpt([]byte(misplaced[0])), p.opt.Kind.names())
		}
	}
	return nil
}
