package points

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"l1sp/internal/format/table"
	"l1sp/internal/format/text"
)

// headerSeps are the separators that a header is tried with, in this order.
const headerSeps = "\t;,| "

// headerLayout returns the layout that a header announces, if one of seps cuts
// it into names that include the coordinates. Its errors are those of
// findCoordinates.
func headerLayout(line []byte, opt *Options, seps string) (*layout, error) {
	line = text.PlainASCII(line)
	err := errNoFit
	for _, sep := range []byte(seps) {
		names := splitNames(line, sep)
		if sep == ' ' && slices.Contains(names, "and") {
			continue // prose, as in "x and y"
		}
		l, fault := namedLayout(names, sep, opt)
		if fault == nil {
			return l.simplified(), nil
		}
		isOneName := len(names) == 1 && !bytes.ContainsAny(line, ",;\t")
		at := slices.IndexFunc(names, isGeometryName)
		if at >= 0 && !isAmbiguous(fault) && (isOneName || len(names) > 1 && sep != ' ') {
			return newLayout(opt, geometry, sep, names, []int{at}).simplified(), nil
		}
		if !isAmbiguous(err) {
			err = fault
		}
	}
	// Brackets and mixed separators, as in "(sx, sy) (tx, ty)".
	names := strings.FieldsFunc(string(line), func(r rune) bool { return r < 0x80 && classes[r] != other })
	if l, fault := namedLayout(names, ' ', opt); fault == nil && len(l.others) == 0 {
		return l.simplified(), nil
	}
	return nil, err
}

// namedLayout returns the layout of a table that has a column for each coordinate.
func namedLayout(names []string, sep byte, opt *Options) (*layout, error) {
	points, err := findCoordinates(names, opt)
	if err != nil {
		return nil, err
	}
	l := newLayout(opt, tabular, sep, names, columnsOf(points))
	l.namesCells = points[0].family == cellFamily
	l.saysDegrees = points[0].family == degreeFamily
	l.setTags(points)
	return l, nil
}

func (l *layout) setTags(points []namedPoint) {
	for i, p := range points {
		l.tags[i] = p.tag
	}
}

func isGeometryName(name string) bool {
	return slices.Contains([]string{"wkt", "geometry", "geom", "the_geom", "wkt_geom"}, strings.ToLower(name))
}

func splitNames(line []byte, sep byte) (names []string) {
	fields, closed := table.SplitFields(nil, line, sep)
	if !closed {
		return nil
	}
	for _, f := range fields {
		names = append(names, strings.TrimSpace(strings.ReplaceAll(string(f.Value()), string(text.WideSpace), " ")))
	}
	return names
}

// newLayout returns a layout that carries all but the given columns.
func newLayout(opt *Options, s style, sep byte, names []string, columns []int) *layout {
	l := &layout{kind: opt.Kind, storeys: opt.storeys, style: s, sep: sep, width: len(names), columns: columns}
	for column, name := range names {
		if slices.Contains(columns, column) {
			continue
		}
		if name == "" {
			name = fmt.Sprint("column", column+1)
		}
		l.others = append(l.others, column)
		l.names = append(l.names, name)
	}
	l.texts = l.others
	l.numbered = len(names) > 0 && names[0] == "#"
	return l
}

// bareLayout returns the layout of a file without a header.
func (opt *Options) bareLayout() *layout { return &layout{kind: opt.Kind, storeys: opt.storeys} }

// simplified makes the layout bare if it has no other columns, so that its rows
// may have any punctuation.
func (l *layout) simplified() *layout {
	if len(l.others) == 0 && (classes[l.sep] != other || l.style == geometry) {
		l.style = bare
		if slices.IsSorted(l.columns) {
			l.columns = nil
		}
	}
	return l
}
