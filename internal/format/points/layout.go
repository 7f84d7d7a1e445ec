package points

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"l1sp/internal/format/number"
	"l1sp/internal/format/table"
	"l1sp/internal/format/text"
)

// A style is a way to find the numbers in a row.
type style uint8

const (
	bare     style = iota // the row holds only the numbers
	tabular               // they have columns among others
	geometry              // one or two columns hold whole points, or a line
	scenario              // the row is from a Moving AI .scen file
)

// A layout says how to read the rows of one file. It does not change.
type layout struct {
	kind  Kind
	style style
	sep   byte // between columns; a space stands for any run of spaces and tabs
	width int  // columns in the header
	// columns holds the column of each number, in the order sx sy tx ty, or of each
	// whole point. It is nil for a bare row in that order.
	columns []int
	// yFirst marks the columns of whole points whose names put y before x.
	yFirst [2]bool
	// namesCells says that the coordinates are called rows and columns.
	namesCells bool
	// numbered says that the first column is called "#".
	numbered bool
	// storeys is nil on a map without any. storeyColumns holds the column of each point's
	// storey, if there are such, and storeyTitle the name of one.
	storeys       *Storeys
	storeyColumns []int
	storeyTitle   string
	// texts holds the columns that are no coordinates.
	texts []int
	// others holds those of them that are carried through, and names their names.
	others []int
	names  []string
	// tags holds what the header says of each point beside its axes: "from" in from_x.
	tags [2]string
	// known is the decimal mark that the first row under a header shows, if any, and the
	// separator of thousands that any first row shows. In a table with decimal commas,
	// 1.500 may be fifteen hundred.
	known number.Marks
	// doubted holds the marks that are read as decimal ones, though the first row does not show that.
	doubted string
	// saysDegrees says that the header or the first row speaks of degrees.
	saysDegrees bool
	// levelColumns tell the level of each point on a map that has but one, and firstLevel is the first row's.
	levelColumns []int
	firstLevel   []byte
}

// dialectOf returns the dialect to try on the first line of b. It never has the
// other decimal mark than the known one, since such a line may be ambiguous.
func (l *layout) dialectOf(b []byte) dialect {
	d := dialect{l.sep, '.'}
	if l.style == bare {
		d = dialectOf(b)
	}
	isPoint := l.known&(number.DecimalPoint|number.GroupingComma) != 0
	isComma := l.known&(number.DecimalComma|number.GroupingPoint) != 0
	switch {
	case isComma && !isPoint && l.sep != ',':
		d = dialect{l.sep, ','}
	case isComma && !isPoint:
		d = dialect{';', ','} // between commas, decimal commas are quoted, so no row is plain
	case isPoint && !isComma:
		d.mark = '.'
	}
	return d
}

// quoting returns how quotes are to be found in the rows. Only a column of text
// can hold a field that runs over several lines.
func (l *layout) quoting() quoting {
	switch {
	case l.style != tabular && l.style != geometry:
		return quoting{}
	case l.sep == ' ':
		return quoting{" \t", l.numbered}
	}
	return quoting{string(rune(l.sep)), l.numbered}
}

// arrange puts the numbers of a bare row in the order sx sy tx ty.
func arrange[T float64 | number.Axis](v [4]T, columns []int) (w [4]T) {
	if columns == nil {
		return v
	}
	for i, column := range columns {
		w[i] = v[column]
	}
	return w
}

// read returns the numbers of a record, and its fields if it has named columns.
func (l *layout) read(record []byte, s *rowScratch) (v numbers, fields []table.Field, err error) {
	s.known, s.storeys, s.hints = l.known, l.storeys, [2]storeyHint{}
	if l.style == bare {
		if v, err = s.readBare(record, l.kind); err == nil {
			v, err = orient(arrange(v, l.columns), arrange(s.axes, l.columns))
		}
		if len(l.columns) == 4 {
			s.hints = [2]storeyHint{s.hints[l.columns[0]/2], s.hints[l.columns[2]/2]}
		}
		return v, nil, err
	}
	if l.style == scenario {
		return l.readScenario(record, s)
	}
	var closed bool
	if s.row, closed = table.SplitFields(s.row[:0], record, l.sep); !closed {
		return v, nil, errors.New(`a quote is not closed; close it, and double any quote inside the field`)
	}
	fields = s.row
	if l.style == geometry && len(fields) > l.width {
		fields = joinBrackets(fields, record)
	}
	if err := l.checkWidth(fields); err != nil {
		return v, fields, err
	}
	v, err = l.readFields(fields, &s.scratch)
	return v, fields, err
}

// readFields returns the numbers of a row that has all the columns of coordinates.
func (l *layout) readFields(fields []table.Field, s *scratch) (v numbers, err error) {
	if l.style == geometry {
		return l.readWholePoints(fields, s)
	}
	var coordinates [4]table.Field
	for i, column := range l.columns {
		coordinates[i] = fields[column]
		if column == l.width-1 {
			coordinates[i].Text, _, _ = bytes.Cut(fields[column].Text, []byte(" #")) // a closing comment
		}
	}
	if v, err = s.readNumbers(coordinates[:len(l.columns)], l.sep); err != nil {
		return v, err
	}
	return orient(v, s.axes)
}

// reads reports whether a record is a sound row.
func (l *layout) reads(record []byte, s *rowScratch) bool {
	_, _, err := l.read(record, s)
	return err == nil
}

// A rowScratch adds the buffer for the fields of a row with named columns.
type rowScratch struct {
	scratch
	row []table.Field
}

// checkWidth refuses a row whose columns may have shifted. Empty fields at the
// end may be missing or extra, except where only spaces show the columns.
func (l *layout) checkWidth(fields []table.Field) error {
	n := len(fields)
	if n > l.width && bytes.HasPrefix(text.TrimBlanks(fields[l.width].Text), []byte("#")) {
		n = l.width
	}
	for n > l.width && len(text.TrimBlanks(fields[n-1].Text)) == 0 {
		n--
	}
	switch {
	case n > l.width:
		return fmt.Errorf("found %d fields, but the header has %d; put quotes around a field that holds %s", n, l.width, sepName(l.sep))
	case n <= slices.Max(l.columns) || n < l.width && l.sep == ' ':
		return fmt.Errorf("found %d of the header's %d fields; put %s between the columns, and fill them all", n, l.width, sepName(l.sep))
	}
	return nil
}

func sepName(sep byte) string {
	switch sep {
	case ' ':
		return "a space"
	case '\t':
		return "a tab"
	}
	return `"` + string(rune(sep)) + `"`
}

// isNumberedRow reports whether a line that starts with "#" is a row, as "#12,..."
// is under a header whose first column is called "#".
func (l *layout) isNumberedRow(line []byte, s *rowScratch) bool {
	if !l.numbered {
		return false
	}
	line = text.TrimBlanks(line)
	return l.quoting().startsNumberedRow(line) || len(line) > 1 && line[1] != ' ' && l.reads(line, s)
}

// mayBeRow reports whether a comment could be a row whose id is like "#12".
func (l *layout) mayBeRow(comment []byte, s *rowScratch) bool {
	if l.style != tabular && l.style != geometry || len(l.texts) == 0 || l.texts[0] != 0 {
		return false
	}
	return len(comment) > 1 && classes[comment[1]] == other && l.reads(comment, s)
}

// appendOthers appends the carried fields of a row, as UTF-8.
func (l *layout) appendOthers(carried [][]byte, fields []table.Field) [][]byte {
	for _, column := range l.others {
		var value []byte
		if column < len(fields) {
			value = text.UTF8(fields[column].Value())
		}
		carried = append(carried, value)
	}
	return carried
}
