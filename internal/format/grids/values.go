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

// mostValues is how many different values a classifier remembers.
const mostValues = 10

// A classifier tells the free numbers of a matrix from the blocked ones, and notes
// which it meets.
type classifier struct {
	*Reader
	free      []float64
	met       []bool    // for each of free
	seen      []float64 // the first different values, up to one more than mostValues
	fractions bool
	// takesFlips says that a number may be a tile of Tiled with its flip bits, and flipped
	// is one that would be free as such.
	takesFlips bool
	flipped    float64
	// Most cells repeat the one before.
	last     float64
	lastFree bool
}

// newMatrixClassifier returns a classifier for numbers that may have come from Tiled.
func (r *Reader) newMatrixClassifier() (*classifier, error) {
	c, err := r.newClassifier()
	if err == nil {
		c.takesFlips = true
	}
	return c, err
}

func (r *Reader) newClassifier() (*classifier, error) {
	c := &classifier{Reader: r, free: []float64{0}, last: math.NaN()}
	if r.Free != nil {
		c.free = nil
	}
	for _, item := range r.Free {
		v, ok := parseValue(trim([]byte(item)))
		if !ok {
			return nil, r.errorf("the cells are numbers, but the free value %q is not; list numbers, such as 0,255", item)
		}
		c.free = append(c.free, v)
	}
	c.met = make([]bool, len(c.free))
	return c, nil
}

func (c *classifier) isFree(v float64) bool {
	if v == c.last {
		return c.lastFree
	}
	same := func(w float64) bool { return v == w || math.IsNaN(v) && math.IsNaN(w) }
	if len(c.seen) <= mostValues && !slices.ContainsFunc(c.seen, same) {
		c.seen = append(c.seen, v)
	}
	c.fractions = c.fractions || v != math.Trunc(v) && !math.IsNaN(v)
	c.last, c.lastFree = v, false
	for i, w := range c.free {
		if same(w) {
			c.met[i], c.lastFree = true, true
		}
	}
	if tile, isFlipped := unflipped(v); isFlipped && c.takesFlips && !c.lastFree {
		if i := slices.Index(c.free, tile); i >= 0 {
			// Unless free values are named, -2147483648 more likely stands for no data.
			c.flipped, c.lastFree = v, c.Free != nil
			c.met[i] = c.met[i] || c.lastFree
		}
	}
	return c.lastFree
}

// finishMatrix is finish for numbers that may be no matrix at all.
func (c *classifier) finishMatrix(g *grid.Grid) (*grid.Grid, error) {
	if !c.IsGrid && c.Free == nil && c.mayBePoints(g) {
		return nil, c.errorf("%w: as a matrix of %d columns and %d rows, or as a list of points or pairs, which is no map", ErrAmbiguous, g.Width, g.Height)
	}
	return c.finish(g)
}

// mayBePoints reports whether the rows could be points or pairs, perhaps with a
// height or a few more columns. A matrix has few different values, and whole ones.
func (c *classifier) mayBePoints(g *grid.Grid) bool {
	const point, pair, pairAndMore = 2, 4, 10 // columns
	switch {
	case g.Width < point || g.Width > pairAndMore:
		return false
	case g.Width == point:
		return true
	case g.Width <= pair:
		return g.Height == 1 || slices.ContainsFunc(c.seen, func(v float64) bool { return v != 0 && v != 1 })
	}
	return c.fractions || len(c.seen) > min(mostValues, 2+len(g.Free)/4)
}

// finish refuses a grid without a free cell, and warns of free values that no cell has.
func (c *classifier) finish(g *grid.Grid) (*grid.Grid, error) {
	if !hasFreeCell(g) {
		return nil, c.errorf("%w: its values are %s, and free would be %s", ErrNoFreeCell, listValues(c.seen), listValues(c.free))
	}
	if tile, isFlipped := unflipped(c.flipped); isFlipped && c.Free != nil {
		c.Warn(c.errorf("numbers such as %.0f are taken for tiles with Tiled's flip bits; that one is tile %.0f, and so is free", c.flipped, tile))
	} else if isFlipped {
		c.Warn(c.errorf("the cells of value %.0f are blocked; if that is tile 0 with Tiled's flip bits, name 0 as the free value", c.flipped))
	}
	for i, met := range c.met {
		if !met {
			c.Warn(c.errorf("no cell has the free value %v; the values are %s", c.free[i], listValues(c.seen)))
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
