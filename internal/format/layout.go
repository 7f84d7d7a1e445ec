package format

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"l1sp/internal/format/text"
)

// A Kind says what the rows of a file are.
type Kind uint8

// The kinds of rows.
const (
	Pairs Kind = iota
	Points
)

func (k Kind) numbers() int  { return [...]int{4, 2}[k] }
func (k Kind) names() string { return [...]string{"sx sy tx ty", "x y"}[k] }
func (k Kind) form() string  { return [...]string{"pair", "point"}[k] + ` as "` + k.names() + `"` }

// A style is a way to find the numbers in a row.
type style uint8

const (
	bare     style = iota // the row holds only the numbers
	table                 // they have columns among others
	geometry              // one column holds them as WKT
	scenario              // the row is from a Moving AI .scen file
)

// A layout says how to read the rows of one file. It does not change.
type layout struct {
	kind  Kind
	style style
	sep   byte // between columns; a space stands for any run of spaces and tabs
	width int  // columns in the header
	// columns holds the place of each number: sx sy tx ty. It is nil for a bare
	// row in that order.
	columns []int
	// others holds the columns that are carried through, and names their names.
	others []int
	names  []string
	// known is the decimal mark that the first row under a header shows, if any.
	// In a table with decimal commas, 1.500 may be fifteen hundred.
	known marks
}

// dialectOf returns the dialect to try on the first line of b. It never has the
// other decimal mark than the known one, since such a line may be ambiguous.
func (l *layout) dialectOf(b []byte) dialect {
	d := dialect{l.sep, '.'}
	if l.style == bare {
		d = dialectOf(b)
	}
	switch l.known {
	case decimalComma:
		d = dialect{l.sep, ','}
	case decimalPoint:
		d.mark = '.'
	}
	return d
}

// scenarioLayout describes "bucket map width height sx sy tx ty length".
func scenarioLayout() *layout {
	return &layout{
		style: scenario, sep: ' ', width: 9, columns: []int{4, 5, 6, 7}, others: []int{0, 1, 2, 3, 8},
		names: []string{"bucket", "map", "map_width", "map_height", "optimal_length"},
	}
}

// quoteSeps returns the separators after which a quote opens a field that may
// run over several lines. Only a column of text can hold one.
func (l *layout) quoteSeps() string {
	switch {
	case l.style != table && l.style != geometry:
		return ""
	case l.sep == ' ':
		return " \t"
	}
	return string(rune(l.sep))
}

// headerLayout returns the layout that a header announces, if one of seps cuts
// it into names that include the coordinates. Its errors are those of
// coordinateColumns.
func headerLayout(line []byte, kind Kind, seps string) (*layout, error) {
	line = plainASCII(line)
	err := errNoFit
	for _, sep := range []byte(seps) {
		names := splitNames(line, sep)
		if sep == ' ' && slices.Contains(names, "and") {
			continue // prose, as in "x and y"
		}
		columns, fault := coordinateColumns(names, kind)
		if fault == nil {
			return newLayout(kind, table, sep, names, columns), nil
		}
		if at := slices.IndexFunc(names, isGeometryName); at >= 0 && !isAmbiguous(fault) && (len(names) == 1 || sep != ' ') {
			if len(names) > 1 || !bytes.ContainsAny(line, ",;\t") {
				return newLayout(kind, geometry, sep, names, []int{at}), nil
			}
		}
		if !isAmbiguous(err) {
			err = fault
		}
	}
	// Brackets and mixed separators, as in "(sx, sy) (tx, ty)".
	names := strings.FieldsFunc(string(line), func(r rune) bool { return r < 0x80 && classes[r] != other })
	if columns, fault := coordinateColumns(names, kind); fault == nil && len(names) == len(columns) {
		return newLayout(kind, table, ' ', names, columns), nil
	}
	return nil, err
}

func isGeometryName(name string) bool {
	return slices.Contains([]string{"wkt", "geometry", "geom", "the_geom", "wkt_geom"}, strings.ToLower(name))
}

func splitNames(line []byte, sep byte) (names []string) {
	fields, ok := text.SplitFields(nil, line, sep)
	if !ok {
		return nil
	}
	for _, f := range fields {
		names = append(names, strings.TrimSpace(strings.ReplaceAll(string(f.Value()), string(wideSpace), " ")))
	}
	return names
}

func newLayout(kind Kind, s style, sep byte, names []string, columns []int) *layout {
	l := &layout{kind: kind, style: s, sep: sep, width: len(names), columns: columns}
	for column, name := range names {
		if !slices.Contains(columns, column) {
			if name == "" {
				name = fmt.Sprint("column", column+1)
			}
			l.others, l.names = append(l.others, column), append(l.names, name)
		}
	}
	if len(l.others) == 0 && (classes[sep] != other || s == geometry) {
		l.style = bare
		if slices.IsSorted(columns) {
			l.columns = nil
		}
	}
	return l
}

// arrange puts the numbers of a bare row in the order sx sy tx ty.
func (l *layout) arrange(v [4]float64) (w [4]float64) {
	if l.columns == nil {
		return v
	}
	for i, column := range l.columns {
		w[i] = v[column]
	}
	return w
}

// read returns the numbers of a record, and its fields if it has named columns.
func (l *layout) read(record []byte, s *rowScratch) (v [4]float64, fields []text.Field, err error) {
	if s.known = l.known; l.style == bare {
		v, err = s.readBare(record, l.kind)
		return l.arrange(v), nil, err
	}
	if l.style == scenario {
		return l.readScenario(record, s)
	}
	var closed bool
	if s.row, closed = text.SplitFields(s.row[:0], record, l.sep); !closed {
		return v, nil, errors.New(`a quote is not closed; close it, and double any quote inside the field`)
	}
	fields = s.row
	if err := l.checkWidth(fields); err != nil {
		return v, fields, err
	}
	if l.style == geometry {
		v, err = s.readBare(fields[l.columns[0]].Text, l.kind)
		return v, fields, err
	}
	var cells [4]text.Field
	for i, column := range l.columns {
		cells[i] = fields[column]
		if at := bytes.IndexByte(cells[i].Text, '#'); at > 0 && column == l.width-1 && cells[i].Text[at-1] == ' ' {
			cells[i].Text = cells[i].Text[:at]
		}
	}
	v, err = s.readNumbers(cells[:len(l.columns)], l.sep)
	return v, fields, err
}

// reads reports whether a record is a sound row.
func (l *layout) reads(record []byte, s *rowScratch) bool {
	_, _, err := l.read(record, s)
	return err == nil
}

// A rowScratch adds the buffer for the fields of a row with named columns.
type rowScratch struct {
	scratch
	row []text.Field
}

// checkWidth refuses a row whose columns may have shifted. Empty cells at the
// end may be missing or extra, except where only spaces show the columns.
func (l *layout) checkWidth(fields []text.Field) error {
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

// readScenario returns the centres of a scenario's two cells. The name of the
// map may hold spaces, so without tabs the numbers are counted from the end.
func (l *layout) readScenario(record []byte, s *rowScratch) (v [4]float64, fields []text.Field, err error) {
	if s.row, _ = text.SplitFields(s.row[:0], text.TrimBlanks(record), '\t'); len(s.row) != l.width {
		s.row, _ = text.SplitFields(s.row[:0], record, ' ')
	}
	fields = s.row
	extra := len(fields) - l.width
	if extra < 0 {
		return v, nil, fmt.Errorf(`found %d fields, want 9; write each scenario as "bucket map width height sx sy tx ty length"`, len(fields))
	}
	if extra > 0 {
		name := fields[1].Value()
		for _, f := range fields[2 : 2+extra] {
			name = slices.Concat(name, []byte(" "), f.Text)
		}
		if _, _, err := readNumber(fields[1+extra].Text); err == nil {
			return v, nil, fmt.Errorf("found %d fields, want 9; remove the extra ones", len(fields))
		}
		fields = slices.Replace(fields, 1, 2+extra, text.Field{Text: name})
	}
	if v, err = s.readNumbers(fields[4:8], ';'); err != nil {
		return v, fields, err
	}
	if i := centre(&v); i >= 0 {
		return v, fields, fmt.Errorf("%s is not the number of a cell; give other coordinates as plain pairs", text.Excerpt(fields[4+i].Text))
	}
	return v, fields, nil
}

// centre turns the numbers of cells into their centres. It returns the place of
// the first number that is not whole, or -1.
func centre(v *[4]float64) int {
	for i := range v {
		if v[i] != math.Floor(v[i]) {
			return i
		}
		v[i] += 0.5
	}
	return -1
}

// isTotal reports whether a row's first field is a label that marks a row of sums.
func (l *layout) isTotal(fields []text.Field) bool {
	if l.style != table || len(fields) == 0 {
		return false
	}
	label := fields[0].Text
	return len(label) == 5 && bytes.EqualFold(label, []byte("total")) || len(label) == 3 && bytes.EqualFold(label, []byte("sum"))
}

// appendOthers appends the carried cells of a row, as UTF-8.
func (l *layout) appendOthers(cells [][]byte, fields []text.Field) [][]byte {
	for _, column := range l.others {
		var cell []byte
		if column < len(fields) {
			cell = text.UTF8(fields[column].Value())
		}
		cells = append(cells, cell)
	}
	return cells
}
