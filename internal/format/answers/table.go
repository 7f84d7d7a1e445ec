package answers

import (
	"math"
	"strconv"
	"strings"

	"l1sp/internal/format/table"
	"l1sp/internal/format/text"
	"l1sp/internal/geom"
)

// A Form is a format of answers.
type Form uint8

// The forms. All but Text and NPY are written through a Table.
const (
	Text Form = iota
	CSV
	JSONL
	GeoJSON
	// NPY is a NumPy array of the distances alone, which package npy writes.
	NPY
)

// A Status says in a word how a row was answered.
type Status string

// The statuses.
const (
	OK          Status = "ok"
	Unreachable Status = "unreachable"
	Blocked     Status = "blocked"
	Unreadable  Status = "unreadable"
)

// StatusOf returns the status that goes with the distance of a pair.
func StatusOf(p geom.Pair, distance float64) Status {
	switch {
	case math.IsNaN(p.S.X) || math.IsNaN(p.T.X):
		return Unreadable
	case math.IsNaN(distance):
		return Blocked
	case math.IsInf(distance, 1):
		return Unreachable
	}
	return OK
}

// A Column is one field of a table's records.
type Column struct {
	Name string
	// Carried marks a column of the input. Its name gives way in a clash.
	Carried bool
}

// A Table writes records with fixed columns as CSV, JSON Lines or GeoJSON. It
// does not change, so goroutines may share it.
type Table struct {
	form    Form
	numbers *Numbers
	names   []string
	leads   []string // the text before each column's value
}

// NewTable returns a table with the given columns.
func NewTable(form Form, numbers *Numbers, columns []Column) *Table {
	t := &Table{form: form, numbers: numbers, names: uniqueNames(columns)}
	for i, name := range t.names {
		lead := ","
		if i == 0 {
			// A Document drops the comma before the first feature.
			lead = [...]string{CSV: "", JSONL: "{", GeoJSON: ",\n" + `{"type":"Feature","properties":{`}[form]
		}
		if form != CSV {
			lead += string(appendJSONText(nil, []byte(name))) + ":"
		}
		t.leads = append(t.leads, lead)
	}
	return t
}

// uniqueNames puts "input_" before a carried name that one of ours has, and a
// number after one that is still taken. Many readers ignore letter case.
func uniqueNames(columns []Column) []string {
	// GDAL takes a column of this name for the geometry.
	ours := map[string]bool{"wkt": true}
	for _, c := range columns {
		if !c.Carried {
			ours[c.Name] = true
		}
	}
	uses := map[string]int{}
	names := make([]string, len(columns))
	for i, c := range columns {
		base := c.Name
		if c.Carried && ours[strings.ToLower(base)] {
			base = "input_" + base
		}
		name, key := base, strings.ToLower(base)
		for uses[strings.ToLower(name)] > 0 {
			uses[key]++
			name = base + "_" + strconv.Itoa(uses[key])
		}
		uses[strings.ToLower(name)]++
		names[i] = name
	}
	return names
}

// AppendHeader appends what stands before the first record of a CSV table.
func (t *Table) AppendHeader(dst []byte) []byte {
	if t.form != CSV {
		return dst
	}
	for i, name := range t.names {
		dst = appendCSVText(append(dst, t.leads[i]...), []byte(name))
	}
	return append(dst, '\n')
}

// A Record is one row of a table while it is written. It takes one value for
// each column, in order, and then End.
type Record struct {
	table  *Table
	buf    []byte
	column int
}

// Begin starts a record at the end of dst.
func (t *Table) Begin(dst []byte) Record { return Record{table: t, buf: dst} }

func (r *Record) next() []byte {
	r.column++
	return append(r.buf, r.table.leads[r.column-1]...)
}

// Null adds a missing value.
func (r *Record) Null() {
	if r.buf = r.next(); r.table.form != CSV {
		r.buf = append(r.buf, "null"...)
	}
}

// Text adds the user's text, which is valid UTF-8 or, in JSON, a table.Literal.
func (r *Record) Text(values ...[]byte) {
	for _, value := range values {
		if r.table.form == CSV {
			r.buf = appendCSVText(r.next(), value)
		} else if literal, ok := table.Literal(value); ok {
			r.buf = append(r.next(), literal...)
		} else {
			r.buf = appendJSONText(r.next(), value)
		}
	}
}

// Int adds a count.
func (r *Record) Int(n int) { r.buf = strconv.AppendInt(r.next(), int64(n), 10) }

// Ints adds a list of counts: an array in JSON, and numbers between spaces in CSV.
func (r *Record) Ints(list []int) {
	if r.table.form == CSV {
		r.buf = AppendInts(r.next(), list, ' ')
		return
	}
	r.buf = append(AppendInts(append(r.next(), '['), list, ','), ']')
}

// Names adds a list of the user's names: an array in JSON, and text with semicolons between them in CSV.
func (r *Record) Names(names []string) {
	if r.table.form == CSV {
		r.buf = appendCSVText(r.next(), []byte(strings.Join(names, ";")))
		return
	}
	r.buf = append(r.next(), '[')
	for i, name := range names {
		if i > 0 {
			r.buf = append(r.buf, ',')
		}
		r.buf = appendJSONText(r.buf, text.UTF8([]byte(name)))
	}
	r.buf = append(r.buf, ']')
}

// AppendInts appends numbers with sep between them.
func AppendInts(dst []byte, list []int, sep byte) []byte {
	for i, n := range list {
		if i > 0 {
			dst = append(dst, sep)
		}
		dst = strconv.AppendInt(dst, int64(n), 10)
	}
	return dst
}

// Bool adds true or false.
func (r *Record) Bool(b bool) { r.buf = strconv.AppendBool(r.next(), b) }

// Point adds a point of the input as two columns. They are missing if it is NaN.
func (r *Record) Point(p geom.Point) {
	for _, v := range [...]float64{p.X, p.Y} {
		if math.IsNaN(v) {
			r.Null()
		} else {
			r.buf = r.table.numbers.AppendExact(r.next(), v)
		}
	}
}

// Answer adds a distance and a status as two columns. CSV spells out inf and
// nan, since a spreadsheet would take an empty field for zero.
func (r *Record) Answer(distance float64, status Status) {
	if r.table.form == CSV {
		r.buf = r.table.numbers.AppendDistance(r.next(), distance)
		r.buf = append(r.next(), status...)
		return
	}
	if status == OK {
		r.buf = r.table.numbers.AppendDistance(r.next(), distance)
	} else {
		r.Null()
	}
	r.buf = append(append(append(r.next(), '"'), status...), '"')
}

// End closes a record about a pair. In GeoJSON, its geometry is the straight
// line between the two points, which have a z each or none.
func (r *Record) End(p geom.Pair, z ...float64) []byte {
	if r.table.form != GeoJSON || math.IsNaN(p.S.X) || math.IsNaN(p.T.X) {
		return r.EndLine(Line{})
	}
	return r.EndLine(Line{Points: []geom.Point{p.S, p.T}, Z: z, Given: true})
}

// EndLine closes a record without a path. In GeoJSON, the line is its geometry.
func (r *Record) EndLine(line Line) []byte {
	if r.table.form != GeoJSON {
		return r.close()
	}
	return append(r.table.numbers.appendGeometry(append(r.buf, `},"geometry":`...), line), '}')
}

// PathColumn returns the column that EndPath fills, if the form has one.
func PathColumn(form Form) []Column {
	return [...][]Column{CSV: {{Name: "wkt"}}, JSONL: {{Name: "path"}}, GeoJSON: nil}[form]
}

// EndPath closes a record with a path.
func (r *Record) EndPath(path Line) []byte {
	switch form := r.table.form; {
	case form == CSV:
		r.buf = append(r.table.numbers.AppendWKT(append(r.next(), '"'), path), '"')
	case form == JSONL && len(path.Points) == 0:
		r.Null()
	case form == JSONL:
		r.buf = r.table.numbers.appendPositions(r.next(), path)
	}
	return r.EndLine(path)
}

func (r *Record) close() []byte {
	if r.table.form == JSONL {
		r.buf = append(r.buf, '}')
	}
	return append(r.buf, '\n')
}
