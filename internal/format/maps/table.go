package maps

import (
	"bytes"
	"slices"

	"l1sp/internal/format/features"
	"l1sp/internal/format/number"
	"l1sp/internal/format/text"
)

// geometryHeadings are the names that GIS tools give the column of geometry,
// the surest first.
var geometryHeadings = []string{"wkt", "wkt_geom", "geometry", "geom", "the_geom", "wkb_geometry", "shape"}

// nullFields are what databases and data frames write for a missing geometry.
var nullFields = []string{"", "null", "none", "na", "n/a", "nan", `\n`, "-"}

// A tableReader reads the polygons in one column of rows.
type tableReader struct {
	*parser
	headed  int    // the column that has a geometry heading, or -1
	column  int    // the column of polygons, or -1 before the first
	width   int    // fields in the row of the first polygon
	heading []byte // the field that set headed
	started bool   // a row had geometry, so titles and headers are over
	warned  bool   // of a second column of polygons
	hasWKT  bool   // a row had a polygon in WKT

	header         []string // the last row above the geometry that could be one, if filters need it
	filledInHeader int      // how many of its fields are not empty
	asked          []int    // the columns that a filter reads
	geometry       features.Geometry
}

func (p *parser) tableFile(delimiter byte) error {
	p.file.Format = Table
	// Empty fields may have passed for white space.
	p.Pos = bytes.LastIndexByte(p.Data[:p.Pos], '\n') + 1
	t := tableReader{parser: p, headed: -1, column: -1, geometry: features.Geometry{Keep: true}}
	var fields []field
	for rows := 0; !p.AtEnd(); rows++ {
		if rows == p.limits.rows {
			return p.Errorf(p.Pos, "the table has more rows than the limit of %d; keep just the rows with polygons", p.limits.rows)
		}
		if p.Peek() == '\n' || p.Peek() == '#' && !p.numberedRowAhead() {
			p.line()
			continue
		}
		var err error
		if fields, err = p.row(delimiter, fields[:0]); err != nil {
			return err
		}
		if err = t.read(fields); err != nil {
			return err
		}
		if err = t.endFeature(t.lineAt(fields[0].start)); err != nil {
			return p.ErrorAt(fields[0].start, err)
		}
	}
	return nil
}

// read takes the geometry of a row.
func (t *tableReader) read(fields []field) error {
	t.preferWKT(fields)
	i, err := t.pick(fields)
	if err != nil {
		return err
	}
	if err := t.checkNoneLost(fields, i >= 0 && fields[i].area); err != nil {
		return err
	}
	if i < 0 {
		return t.rowWithoutGeometry(fields)
	}
	if t.Selection != nil {
		if err := t.seeProperties(fields, i); err != nil {
			return err
		}
	}
	t.started = true
	return t.parseGeometry(fields[i], t.wktList)
}

// preferWKT takes WKB in other columns for plain text once the table has shown a
// polygon in WKT. A database's export often has both forms of one geometry.
func (t *tableReader) preferWKT(fields []field) {
	t.hasWKT = t.hasWKT || slices.ContainsFunc(fields, func(f field) bool { return f.area && !f.wkb })
	for i, f := range fields {
		if t.hasWKT && f.wkb && i != t.column {
			fields[i] = field{start: f.start, end: f.end, quoted: f.quoted}
		}
	}
}

// parseGeometry reads a field as WKB if it is that, and otherwise by readWKT.
func (t *tableReader) parseGeometry(f field, readWKT func() error) error {
	content := t.content(f)
	if !features.IsHex(content) {
		return t.parseField(f, readWKT)
	}
	system, err := t.geometry.DecodeHex(content)
	if err == nil {
		err = t.setCRS(system)
	}
	if err == nil {
		err = t.addGeometry(&t.geometry, f.start)
	}
	return t.ErrorAt(f.start, err)
}

// seeProperties shows the fields of a row to the filters, under the header's names.
func (t *tableReader) seeProperties(fields []field, geometry int) error {
	if !t.started {
		for i, key := range t.header {
			if i != geometry && key != "" && t.matcher.seeKey(key) {
				t.asked = append(t.asked, i)
			}
		}
	}
	if len(t.asked) == 0 {
		return nil
	}
	surplus := fields[min(len(t.header), len(fields)):]
	if slices.ContainsFunc(surplus, func(f field) bool { return len(t.content(f)) > 0 }) || t.started && t.column >= 0 && fields[geometry].area && geometry != t.column {
		return t.Errorf(fields[0].start, "the row does not fit the header, so its properties cannot be told; put quotes around text that holds the delimiter")
	}
	for _, i := range t.asked {
		if i < len(fields) {
			t.matcher.seeValue(t.header[i], tableValue(t.value(fields[i])))
		}
	}
	return nil
}

// tableValue gives a field the type that it looks like. Codes such as 007 are text.
func tableValue(s string) features.Value {
	_, isNumber := number.Parse([]byte(s))
	if isNumber && (len(s) < 2 || s[0] != '0' || !number.IsDigit(s[1])) {
		return features.Value{Text: s, Kind: features.Number}
	}
	return features.Value{Text: s, Kind: features.Text}
}

// parseField runs read on a field as if the file ended with it.
func (t *tableReader) parseField(f field, read func() error) error {
	t.Data = t.text[:f.end]
	err := t.Revisit(f.start, read)
	t.Data = t.text
	return err
}

// pick returns the field whose geometry counts, or -1. Points and lines beside
// a polygon, such as its centre, are attributes. Polygons in two columns, such
// as a footprint and its box, need a heading to choose between them.
func (t *tableReader) pick(fields []field) (int, error) {
	isArea := func(f field) bool { return f.area }
	i := slices.IndexFunc(fields, isArea)
	if i < 0 {
		if t.column >= 0 && len(fields) == t.width && !fields[t.column].geometry {
			return -1, nil
		}
		if t.headed >= 0 && t.headed < len(fields) && fields[t.headed].line {
			return t.headed, nil
		}
		if i = slices.IndexFunc(fields, func(f field) bool { return f.line }); i >= 0 {
			return i, nil
		}
		return slices.IndexFunc(fields, func(f field) bool { return f.geometry }), nil
	}
	second := i + 1 + slices.IndexFunc(fields[i+1:], isArea) // i if there is none
	// In a row of another width, a stray delimiter has shifted the fields.
	moved := t.column >= 0 && i != t.column && len(fields) == t.width
	if second > i || moved {
		if t.headed < 0 || t.headed >= len(fields) || t.column >= 0 && t.column != t.headed || !moved && !fields[t.headed].area {
			return 0, t.Errorf(fields[second].start, `two columns hold polygons; head the one to read "WKT", or remove the other`)
		}
		if !t.warned {
			t.warned = true
			t.warnf(fields[second].start, "several columns hold polygons; only the one headed %s is read", text.Excerpt(t.heading))
		}
		if i = t.headed; !fields[i].geometry {
			return -1, nil
		}
	}
	if t.column < 0 {
		t.column, t.width = i, len(fields)
	}
	return i, nil
}

// checkNoneLost refuses a polygon that a misspelt keyword, a stray quote or
// another delimiter hides in a field of text. A row that has its polygon may hold
// any text, but not further rows, nor rings that a bracket too many cut off.
func (t *tableReader) checkNoneLost(fields []field, hasPolygon bool) error {
	for i, f := range fields {
		if f.geometry {
			continue
		}
		s := t.Data[f.start:f.end]
		swallowed := (!hasPolygon || bytes.IndexByte(s, '\n') >= 0) && holdsRing(s)
		cutOff := i > 0 && fields[i-1].area && len(s) > 1 && s[0] == '(' && (s[1] == '(' || number.StartsWith(s[1])) && bytes.IndexByte(s, ')') < 0
		if swallowed || cutOff {
			return t.Errorf(f.start, "the cell %s holds coordinates but does not start as WKT; check its keyword, and the quotes and delimiters of the row",
				text.Excerpt(t.content(f)))
		}
	}
	return nil
}

// holdsRing reports whether b has two opening brackets and then a number.
func holdsRing(b []byte) bool {
	open := 0
	for _, c := range b {
		switch {
		case c == '(':
			open++
		case open >= 2 && number.StartsWith(c):
			return true
		case c > ' ':
			open = 0
		}
	}
	return false
}

// rowWithoutGeometry passes titles, headers, rules and empty rows, and counts rows
// whose geometry is missing. Other text in the column of polygons is an error.
func (t *tableReader) rowWithoutGeometry(fields []field) error {
	if !slices.ContainsFunc(fields, func(f field) bool { return len(bytes.Trim(t.content(f), "-+=")) > 0 }) {
		return nil
	}
	i := t.headingIn(fields)
	if t.Selection != nil && !t.started && (i >= 0 || t.headed < 0 && t.filled(fields) >= t.filledInHeader) {
		t.header, t.filledInHeader = t.header[:0], t.filled(fields)
		for _, f := range fields {
			t.header = append(t.header, t.value(f))
		}
	}
	if i >= 0 {
		if !t.started {
			t.headed, t.heading = i, t.content(fields[i])
		}
		return nil // after the start: the header of a second file, joined to the first
	}
	switch {
	case !t.started && t.headed < 0:
		return nil
	case t.column >= 0 && len(fields) == t.width && indexFold(nullFields, t.content(fields[t.column])) < 0:
		return t.parseGeometry(fields[t.column], t.wktGeometry) // for the place of its fault
	}
	return t.here(t.skip(noGeometry, fields[0].start))
}

// filled counts the fields that hold something. A header has more of them than a
// title above it, or a row without geometry below it.
func (t *tableReader) filled(fields []field) (n int) {
	for _, f := range fields {
		if indexFold(nullFields, t.content(f)) < 0 {
			n++
		}
	}
	return n
}

// headingIn returns the field with the surest geometry heading, or -1.
func (t *tableReader) headingIn(fields []field) int {
	if t.started {
		if t.headed >= 0 && t.headed < len(fields) && bytes.Equal(t.content(fields[t.headed]), t.heading) {
			return t.headed
		}
		return -1
	}
	best, bestRank := -1, len(geometryHeadings)
	for i, f := range fields {
		if rank := indexFold(geometryHeadings, t.content(f)); rank >= 0 && rank < bestRank {
			best, bestRank = i, rank
		}
	}
	return best
}

// indexFold finds b among words in any letter case, or returns -1.
func indexFold(words []string, b []byte) int {
	return slices.IndexFunc(words, func(w string) bool { return len(w) == len(b) && bytes.EqualFold(b, []byte(w)) })
}
