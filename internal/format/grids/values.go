package grids

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"l1sp/internal/format/number"
	"l1sp/internal/space/grid"
)

// parseValue reads a cell of a matrix: a number, a truth value, or a word for none,
// which gives NaN. A comma may stand for the decimal point.
func parseValue(b []byte) (float64, bool) {
	if v, ok := number.Parse(b); ok {
		return v, true
	}
	if v, end := number.Scan(b, 0, ','); end == len(b) {
		return v, true
	}
	if len(b) > len("-infinity") {
		return 0, false
	}
	switch string(bytes.ToLower(bytes.Replace(b, []byte("\u2212"), []byte("-"), 1))) {
	case "false":
		return 0, true
	case "true":
		return 1, true
	case "nan", "-nan", "na", "null", "none":
		return math.NaN(), true
	case "inf", "+inf", "infinity":
		return math.Inf(1), true
	case "-inf", "-infinity":
		return math.Inf(-1), true
	}
	return number.Parse(bytes.Replace(b, []byte("\u2212"), []byte("-"), 1))
}

// mostValues is how many different values a sorter remembers.
const mostValues = 10

// A sorter tells the free numbers of a matrix from the blocked ones, and notes
// which it meets.
type sorter struct {
	*Reader
	free      []float64
	met       []bool    // for each of free
	seen      []float64 // the first different values, up to one more than mostValues
	fractions bool
	// Most cells repeat the one before.
	last     float64
	lastFree bool
}

func (r *Reader) newSorter() (*sorter, error) {
	s := &sorter{Reader: r, free: []float64{0}, last: math.NaN()}
	if r.Free != nil {
		s.free = nil
	}
	for _, item := range r.Free {
		v, ok := parseValue(trim([]byte(item)))
		if !ok {
			return nil, r.errorf("the cells are numbers, but the free value %q is not; list numbers, such as 0,255", item)
		}
		s.free = append(s.free, v)
	}
	s.met = make([]bool, len(s.free))
	return s, nil
}

func (s *sorter) isFree(v float64) bool {
	if v == s.last {
		return s.lastFree
	}
	same := func(w float64) bool { return v == w || math.IsNaN(v) && math.IsNaN(w) }
	if len(s.seen) <= mostValues && !slices.ContainsFunc(s.seen, same) {
		s.seen = append(s.seen, v)
	}
	s.fractions = s.fractions || v != math.Trunc(v) && !math.IsNaN(v)
	s.last, s.lastFree = v, false
	for i, w := range s.free {
		if same(w) {
			s.met[i], s.lastFree = true, true
		}
	}
	return s.lastFree
}

// finishMatrix is finish for numbers that may be no matrix at all.
func (s *sorter) finishMatrix(g *grid.Grid) (*grid.Grid, error) {
	if !s.IsGrid && s.Free == nil && s.mayBePoints(g) {
		return nil, s.errorf("%w: as a matrix of %d columns and %d rows, or as a list of points or pairs, which is no map", ErrAmbiguous, g.Width, g.Height)
	}
	return s.finish(g)
}

// mayBePoints reports whether the rows could be points or pairs, perhaps with a
// height or a few more columns. A matrix has few different values, and whole ones.
func (s *sorter) mayBePoints(g *grid.Grid) bool {
	const point, pair, pairAndMore = 2, 4, 10 // columns
	switch {
	case g.Width < point || g.Width > pairAndMore:
		return false
	case g.Width == point:
		return true
	case g.Width <= pair:
		return g.Height == 1 || slices.ContainsFunc(s.seen, func(v float64) bool { return v != 0 && v != 1 })
	}
	return s.fractions || len(s.seen) > min(mostValues, 2+len(g.Free)/4)
}

// finish refuses a grid without a free cell, and warns of free values that no cell has.
func (s *sorter) finish(g *grid.Grid) (*grid.Grid, error) {
	if !hasFreeCell(g) {
		return nil, s.errorf("%w: its values are %s, and free would be %s", ErrNoFreeCell, listValues(s.seen), listValues(s.free))
	}
	for i, met := range s.met {
		if !met {
			s.Warn(s.errorf("no cell has the free value %v; the values are %s", s.free[i], listValues(s.seen)))
		}
	}
	return g, nil
}

func listValues(values []float64) string {
	var words []string
	for _, v := range slices.Sorted(slices.Values(values[:min(len(values), mostValues)])) {
		words = append(words, strconv.FormatFloat(v, 'g', -1, 64))
	}
	list := strings.Join(words, ", ")
	if len(values) > mostValues {
		return fmt.Sprint(list, " and more")
	}
	return list
}
