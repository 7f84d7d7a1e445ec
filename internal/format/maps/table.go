package maps

import (
	"bytes"
	"slices"
)

// geometryHeadings are the names that GIS tools give the column of geometry,
// the surest first.
var geometryHeadings = []string{"wkt", "wkt_geom", "geometry", "geom", "the_geom", "wkb_geometry", "shape"}

// nullCells are what databases and data frames write for a missing geometry.
var nullCells = []string{"", "null", "none", "na", "n/a", "nan", `\n`, "-"}

// A table reads the polygons in one column of rows.
type table struct {
	*parser
	headed  int    // the column that has a geometry heading, or -1
	column  int    // the column of polygons, or -1 before the first
	width   int    // cells in the row of the first polygon
	heading []byte // the cell that set headed
	started bool   // a row had geometry, so titles and headers are over
	warned  bool   // of a second column of polygons
}

func (p *parser) tableFile(delimiter byte) error {
	p.file.Format = Table
	// Empty cells may have passed for white space.
	p.pos = bytes.LastIndexByte(p.data[:p.pos], '\n') + 1
	t := table{parser: p, headed: -1, column: -1}
	var cells []cell
	for rows := 0; !p.atEnd(); rows++ {
		if rows == MaxRows {
			return p.errorf(p.pos, "the table has more rows than the limit of %d; keep just the rows with polygons", MaxRows)
		}
		if p.peek() == '\n' || p.peek() == '#' && !p.numberedRowAhead() {
			p.line()
			continue
		}
		var err error
		if cells, err = p.row(delimiter, cells[:0]); err != nil {
			return err
		}
		if err = t.read(cells); err != nil {
			return err
		}
	}
	return nil
}

// read takes the geometry of a row.
func (t *table) read(cells []cell) error {
	i, err := t.pick(cells)
	if err != nil {
		return err
	}
	if err := t.checkNoneLost(cells, i >= 0 && cells[i].area); err != nil {
		return err
	}
	if i < 0 {
		return t.rowWithoutGeometry(cells)
	}
	t.started = true
	return t.parseCell(cells[i], t.wktList)
}

// parseCell runs read on a cell as if the file ended with it.
func (t *table) parseCell(c cell, read func() error) error {
	t.data = t.text[:c.end]
	err := t.revisit(c.start, read)
	t.data = t.text
	return err
}

// pick returns the cell whose geometry counts, or -1. Points and lines beside
// a polygon, such as its centre, are attributes. Polygons in two columns, such
// as a footprint and its box, need a heading to choose between them.
func (t *table) pick(cells []cell) (int, error) {
	isArea := func(c cell) bool { return c.area }
	i := slices.IndexFunc(cells, isArea)
	if i < 0 {
		if t.column >= 0 && len(cells) == t.width && !cells[t.column].geometry {
			return -1, nil
		}
		return slices.IndexFunc(cells, func(c cell) bool { return c.geometry }), nil
	}
	second := i + 1 + slices.IndexFunc(cells[i+1:], isArea) // i if there is none
	// In a row of another width, a stray delimiter has shifted the cells.
	moved := t.column >= 0 && i != t.column && len(cells) == t.width
	if second > i || moved {
		if t.headed < 0 || t.headed >= len(cells) || t.column >= 0 && t.column != t.headed || !moved && !cells[t.headed].area {
			return 0, t.errorf(cells[second].start, `two columns hold polygons; head the one to read "WKT", or remove the other`)
		}
		if !t.warned {
			t.warned = true
			t.warnf(cells[second].start, "several columns hold polygons; only the one headed %s is read", quote(t.heading))
		}
		if i = t.headed; !cells[i].geometry {
			return -1, nil
		}
	}
	if t.column < 0 {
		t.column, t.width = i, len(cells)
	}
	return i, nil
}

// checkNoneLost refuses a polygon that a misspelt keyword, a stray quote or
// another delimiter hides in a cell of text. A row that has its polygon may hold
// any text, but not further rows, nor rings that a bracket too many cut off.
func (t *table) checkNoneLost(cells []cell, hasPolygon bool) error {
	for i, c := range cells {
		if c.geometry {
			continue
		}
		s := t.data[c.start:c.end]
		swallowed := (!hasPolygon || bytes.IndexByte(s, '\n') >= 0) && holdsRing(s)
		cutOff := i > 0 && cells[i-1].area && len(s) > 1 && s[0] == '(' && (s[1] == '(' || startsNumber(s[1])) && bytes.IndexByte(s, ')') < 0
		if swallowed || cutOff {
			return t.errorf(c.start, "the cell %s holds coordinates but does not start as WKT; check its keyword, and the quotes and delimiters of the row",
				quote(t.content(c)))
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
		case open >= 2 && startsNumber(c):
			return true
		case c > ' ':
			open = 0
		}
	}
	return false
}

// rowWithoutGeometry passes titles, headers, rules and empty rows, and counts rows
// whose geometry is missing. Other text in the column of polygons is an error.
func (t *table) rowWithoutGeometry(cells []cell) error {
	if !slices.ContainsFunc(cells, func(c cell) bool { return len(bytes.Trim(t.content(c), "-+=")) > 0 }) {
		return nil
	}
	if i := t.headingIn(cells); i >= 0 {
		if !t.started {
			t.headed, t.heading = i, t.content(cells[i])
		}
		return nil // after the start: the header of a second file, joined to the first
	}
	switch {
	case !t.started && t.headed < 0:
		return nil
	case t.column >= 0 && len(cells) == t.width && indexFold(nullCells, t.content(cells[t.column])) < 0:
		return t.parseCell(cells[t.column], t.wktGeometry) // for the place of its fault
	}
	t.skipped.add(noGeometry, cells[0].start)
	return nil
}

// headingIn returns the cell with the surest geometry heading, or -1.
func (t *table) headingIn(cells []cell) int {
	if t.started {
		if t.headed >= 0 && t.headed < len(cells) && bytes.Equal(t.content(cells[t.headed]), t.heading) {
			return t.headed
		}
		return -1
	}
	best, bestRank := -1, len(geometryHeadings)
	for i, c := range cells {
		if rank := indexFold(geometryHeadings, t.content(c)); rank >= 0 && rank < bestRank {
			best, bestRank = i, rank
		}
	}
	return best
}

// indexFold finds b among words in any letter case, or returns -1.
func indexFold(words []string, b []byte) int {
	return slices.IndexFunc(words, func(w string) bool { return len(w) == len(b) && bytes.EqualFold(b, []byte(w)) })
}
