package points

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"l1sp/internal/format/text"
)

// A namedPoint is a point whose coordinates a header names.
type namedPoint struct {
	family family
	// tag is what the names say beside the axis: "from" in from_x, "2" in x2.
	tag     string
	columns [2]int // of x and y; -1 where the header lacks one
}

func columnsOf(points []namedPoint) (columns []int) {
	for _, p := range points {
		columns = append(columns, p.columns[:]...)
	}
	return columns
}

// A reading says what to make of a name with two words for an axis, such as lat_x.
type reading uint8

const (
	ignoreDoubles reading = iota
	endingIsPoint         // lat_x,lon_x,lat_y,lon_y, as a join of two tables names them
	endingIsAxis          // north_x,north_y,east_x,east_y or lat_y,lon_x
)

// resolve returns the axis and tag that a name has under a reading.
func (c coordinateName) resolve(r reading) (axis axisWord, tag []string, ok bool) {
	if !c.hasTwoAxes() {
		return c.axes[0], c.tag, true
	}
	word, ending := c.axes[0], c.axes[1]
	switch {
	case r == ignoreDoubles:
		return axisWord{}, nil, false
	case r == endingIsPoint:
		return word, append(slices.Clip(c.tag), ending.word), true
	case word.namesOnlyAnAxis():
		return word, c.tag, word.axis == ending.axis
	}
	return ending, append(slices.Clip(c.tag), word.word), true
}

// A column is a name that may be a coordinate's, with its position in the header.
type column struct {
	coordinateName
	position int
}

// readingsOf returns the readings to try, in order. The coordinates of one point
// mostly stand together, so north_x,east_x is one point and north_x,north_y is too.
func readingsOf(columns []column) []reading {
	doubles := slices.DeleteFunc(slices.Clone(columns), func(c column) bool { return !c.hasTwoAxes() })
	if len(doubles) < 2 {
		return []reading{ignoreDoubles}
	}
	first, second := doubles[0].axes, doubles[1].axes
	if first[0].namesOnlyAnAxis() || first[1] == second[1] {
		return []reading{ignoreDoubles, endingIsPoint, endingIsAxis}
	}
	return []reading{ignoreDoubles, endingIsAxis}
}

// pairUp returns the points of which both coordinates are named. A name that comes
// again, as in "x y x y", starts another point.
func pairUp(columns []column, r reading) (points []namedPoint) {
	type need struct {
		family family
		tag    string
		axis   int
	}
	// waiting holds the points that lack a column, by what its name would say.
	waiting := map[need][]int{}
	for _, c := range columns {
		a, words, ok := c.resolve(r)
		if !ok {
			continue
		}
		tag := strings.Join(words, " ")
		this, partner := need{a.family, tag, a.axis}, need{a.family, tag, 1 - a.axis}
		if len(waiting[this]) > 0 {
			points[waiting[this][0]].columns[a.axis] = c.position
			waiting[this] = waiting[this][1:]
			continue
		}
		p := namedPoint{a.family, tag, [2]int{-1, -1}}
		p.columns[a.axis] = c.position
		waiting[partner] = append(waiting[partner], len(points))
		points = append(points, p)
	}
	return slices.DeleteFunc(points, func(p namedPoint) bool { return slices.Contains(p.columns[:], -1) })
}

// end is endOf for the words of the tag.
func (p namedPoint) end() int {
	for word := range strings.FieldsSeq(p.tag) {
		if e := endOf(word); e != 0 {
			return e
		}
	}
	return 0
}

func (p namedPoint) number() (n int, ok bool) {
	n, err := strconv.Atoi(p.tag)
	return n, err == nil
}

// isOffset reports whether p, beside q, may be a step or a size and no place.
// The d of dx means "destination" only beside a word for the start.
func (p namedPoint) isOffset(q namedPoint) bool {
	switch p.tag {
	case "delta", "offset", "size", "v", "vel", "velocity", "step":
		return true
	}
	return p.tag == "d" && q.end() >= 0
}

// comesAfter reports whether the names say that p is the target and q the start.
func (p namedPoint) comesAfter(q namedPoint) bool {
	i, pIsNumbered := p.number()
	j, qIsNumbered := q.number()
	return p.end() > q.end() || p.tag == "y" && q.tag == "x" || pIsNumbered && (qIsNumbered && i > j || q.tag == "" && i > 0)
}

// findCoordinates returns the points of a row, the start first. It returns errNoFit
// if the names are no header, and an ambiguity if they can be read in two ways.
func findCoordinates(names []string, opt *Options) ([]namedPoint, error) {
	points := namedPoints(names, opt)
	if points == nil {
		points = namedPoints(asCompassNames(names), opt)
	}
	if points == nil {
		return nil, errNoFit
	}
	return choosePoints(points, names, opt)
}

// namedPoints returns all points that the names hold, or nil if they are too few for a row.
func namedPoints(names []string, opt *Options) []namedPoint {
	var columns []column
	for position, name := range names {
		if c, ok := parseName(name, opt.Map.Cells); ok {
			columns = append(columns, column{c, position})
		}
	}
	for _, r := range readingsOf(columns) {
		if points := pairUp(columns, r); len(points) >= opt.Kind.points() {
			return points
		}
	}
	return nil
}

// choosePoints picks the points of a row from all that are named.
func choosePoints(all []namedPoint, names []string, opt *Options) ([]namedPoint, error) {
	// In a spreadsheet, rows and columns are seldom coordinates; on a map of cells, they are.
	preferences := []func(namedPoint) bool{func(p namedPoint) bool { return (p.family == cellFamily) == opt.Map.Cells }}
	if opt.Kind == Points {
		preferences = append(preferences, func(p namedPoint) bool { return p.tag == "" })
	} else {
		preferences = append(preferences,
			func(p namedPoint) bool { _, numbered := p.number(); return p.end() != 0 || numbered },
			func(p namedPoint) bool { return p.end() != 0 })
	}
	points := all
	if ours := ownColumns(names, opt.Kind); ours != nil && slices.Contains(names, "status") {
		points = ours
	}
	for _, prefers := range preferences {
		kept := slices.DeleteFunc(slices.Clone(points), func(p namedPoint) bool { return !prefers(p) })
		if len(kept) >= opt.Kind.points() {
			points = kept
		}
	}
	if len(points) > opt.Kind.points() {
		return nil, ambiguousHeader(names, all, opt.Kind)
	}
	if opt.Kind == Points {
		return points, nil
	}
	s, t := points[0], points[1]
	if s.family != t.family || s.isOffset(t) || t.isOffset(s) || s.end() != 0 && s.end() == t.end() {
		return nil, ambiguousHeader(names, all, opt.Kind)
	}
	if s.comesAfter(t) {
		return []namedPoint{t, s}, nil
	}
	return points, nil
}

// ownColumns returns the pair of a record that l1sp has written, or nil.
func ownColumns(names []string, kind Kind) []namedPoint {
	if kind != Pairs {
		return nil
	}
	for _, own := range [][4]string{{"sx", "sy", "tx", "ty"}, {"x", "y", "site_x", "site_y"}} {
		var columns [4]int
		for i, name := range own {
			columns[i] = slices.Index(names, name)
		}
		if !slices.Contains(columns[:], -1) {
			tag := func(x string) string { return strings.TrimRight(x, "_x") }
			return []namedPoint{{xyFamily, tag(own[0]), [2]int(columns[:2])}, {xyFamily, tag(own[2]), [2]int(columns[2:])}}
		}
	}
	return nil
}

func ambiguousHeader(names []string, points []namedPoint, kind Kind) error {
	var list []string
	for _, p := range points[:min(len(points), 4)] {
		list = append(list, text.Excerpt([]byte(names[p.columns[0]]))+" and "+text.Excerpt([]byte(names[p.columns[1]])))
	}
	return ambiguity(fmt.Sprintf("the header does not tell which columns to use (%s); call the right ones %s, and rename the others",
		strings.Join(list, ", "), kind.names()))
}
