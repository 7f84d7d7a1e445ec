package points

// This file reads tables in which one field holds a whole point, as "(1.5, 2)" or
// "POINT (1.5 2)". Their columns may have any names, so the first row tells which
// they are.

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"l1sp/internal/format/table"
	"l1sp/internal/format/text"
)

// wholePointsLayout returns the layout of a table with the given names and first
// row. Its errors are those of findCoordinates.
func wholePointsLayout(names []string, row []table.Field, sep byte, opt *Options) (*layout, error) {
	kind := opt.Kind
	var points, lines []int // the columns that hold one
	for column, f := range row {
		switch wholePointsIn(f.Value(), opt) {
		case 1:
			points = append(points, column)
		case 2:
			lines = append(lines, column)
		}
	}
	// If the first row is damaged, or holds too many points, the names must tell.
	named := columnsNamedAsPoints(names, kind)
	namesTell := len(named) == kind.points() && len(named) < len(names) && sep != ' ' && len(lines) == 0
	lacksNamed := slices.ContainsFunc(named, func(column int) bool { return isEmptyRow(row[column].Text) })
	switch {
	case namesTell && (len(points) != kind.points() || lacksNamed) && !looksBare(row, kind):
		points = named
	case len(points) == kind.points():
	case len(points) > kind.points():
		return nil, tooManyWholePoints(names, points, kind)
	case kind == Pairs && len(lines) == 1:
		points = lines
	default:
		return nil, errNoFit
	}
	if len(points) == 2 && tagOf(names[points[0]]).comesAfter(tagOf(names[points[1]])) {
		slices.Reverse(points)
	}
	l := newLayout(opt, geometry, sep, names, points)
	for i, column := range points {
		l.tags[i] = tagOf(names[column]).tag
		if first, ok := firstOfBothAxes(names[column]); ok {
			l.saysDegrees = first.family == degreeFamily
			l.yFirst[i] = first.axis == 1
			l.namesCells = first.family == cellFamily
		}
	}
	return l, nil
}

// isLikeBare reports whether the rows of a table of whole points read the same
// without their header.
func (l *layout) isLikeBare() bool {
	return len(l.others) == 0 && slices.IsSorted(l.columns) && l.yFirst == [2]bool{} && !l.namesCells && !l.saysDegrees
}

// looksBare reports whether the fields are the numbers of a row and nothing else.
func looksBare(row []table.Field, kind Kind) bool {
	if len(row) != kind.numbers() {
		return false
	}
	_, err := new(scratch).readNumbers(row, ';')
	return err == nil
}

// wholePointsIn returns 1 for a field that holds a point, 2 for one that holds a
// line, and otherwise 0. Without brackets, "1,5" and "1 234" are single numbers.
func wholePointsIn(value []byte, opt *Options) int {
	s := scratch{storeys: opt.storeys}
	if _, err := s.readBare(value, Pairs); err == nil && s.isGeometry {
		return 2
	}
	if _, err := s.readBare(value, Points); err != nil {
		return 0
	}
	if _, isAngle := readAngle(value); isAngle {
		return 0
	}
	if _, _, err := readNumber(value); err == nil && classes[value[0]] != bracket && !s.isGeometry {
		return 0
	}
	return 1
}

// tagOf reads the name of a column of whole points as the tag of a point.
func tagOf(name string) namedPoint {
	return namedPoint{tag: strings.Join(sortWords(nameWords(name, true), false).tag, " ")}
}

// columnsNamedAsPoints returns the columns called like "from" and "to" or, in a
// file of points, like "location".
func columnsNamedAsPoints(names []string, kind Kind) (columns []int) {
	ends := 0
	for column, name := range names {
		tag, words := tagOf(name).tag, nameWords(name, true)
		isEnd := len(tag) > 1 && endOf(tag) != 0
		isPlace := len(words) == 1 && isFiller(words[0]) && !isUnit(words[0])
		if kind == Pairs && isEnd || kind == Points && isPlace {
			columns = append(columns, column)
			ends += endOf(tag)
		}
	}
	if ends != 0 {
		return nil
	}
	return columns
}

// firstOfBothAxes returns the axis that a name like "lat_lon", "latlng" or
// "start (row, col)" has first.
func firstOfBothAxes(name string) (axisWord, bool) {
	var axes []axisWord
	for _, word := range nameWords(strings.NewReplacer("(", " ", "[", " ").Replace(name), true) {
		for cut := range len(word) {
			first, isFirst := axisOf(word[:cut], false)
			if second, isSecond := axisOf(word[cut:], false); isSecond && isFirst {
				axes = append(axes, first, second)
			} else if isSecond && cut == 0 {
				axes = append(axes, second)
			}
		}
	}
	if len(axes) != 2 || axes[0].family != axes[1].family || axes[0].axis == axes[1].axis {
		return axisWord{}, false
	}
	return axes[0], true
}

func tooManyWholePoints(names []string, columns []int, kind Kind) error {
	var list []string
	for _, column := range columns[:min(len(columns), 4)] {
		list = append(list, text.Excerpt([]byte(names[column])))
	}
	right := [...]string{Pairs: `ones "from" and "to"`, Points: `one "location"`}[kind]
	return ambiguity(fmt.Sprintf("the header does not tell which columns to use (%s); call the right %s, and rename the others",
		strings.Join(list, ", "), right))
}

// joinBrackets joins the fields that a separator inside brackets has parted, as in
// the row 17,(1.5, 2),(4, 6).
func joinBrackets(fields []table.Field, record []byte) []table.Field {
	joined := fields[:0]
	open := 0 // brackets, before the field at hand
	for _, f := range fields {
		if last := len(joined) - 1; open > 0 && !f.Quoted {
			joined[last].Text = record[joined[last].Start : f.Start+len(f.Text)]
		} else {
			joined, open = append(joined, f), 0
		}
		if !f.Quoted {
			open += bytes.Count(f.Text, []byte("(")) + bytes.Count(f.Text, []byte("["))
			open -= bytes.Count(f.Text, []byte(")")) + bytes.Count(f.Text, []byte("]"))
		}
	}
	return joined
}

// readWholePoints returns the numbers of a row whose columns hold whole points.
func (l *layout) readWholePoints(fields []table.Field, s *scratch) (v numbers, err error) {
	kind := l.kind
	if len(l.columns) == 2 {
		kind = Points
	}
	var hints [2]storeyHint
	for i, column := range l.columns {
		field := fields[column].Text
		if isEmptyRow(field) {
			return v, errEmpty
		}
		read, err := s.readBare(field, kind)
		if err != nil && !s.isGeometry && !isAmbiguous(err) {
			example := [...]string{Pairs: "LINESTRING (1.5 2, 4 6)", Points: "(1.5, 2) or POINT (1.5 2)"}[kind]
			err = fmt.Errorf("%s is not a %s; write it like %s", text.Excerpt(field), kind.noun(), example)
		}
		said := s.axes
		// WKT always has x first.
		if l.yFirst[i] && !s.isGeometry {
			swapped := []int{1, 0, 3, 2}
			read, said = arrange(read, swapped), arrange(said, swapped)
		}
		if err == nil {
			read, err = orient(read, said)
		}
		if err != nil {
			return v, err
		}
		copy(v[2*i:], read[:kind.numbers()])
		copy(hints[i:], s.hints[:kind.points()])
	}
	s.hints = hints
	return v, nil
}
