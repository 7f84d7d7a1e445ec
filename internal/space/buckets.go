package space

import (
	"math"
	"math/bits"

	"l1sp/internal/memory"
)

// buckets is a uniform grid over the plane, whose cells name their few trapezoids.
// A cell's sides are powers of two, and it owns its left and lower border.
type buckets struct {
	xShift, yShift uint8
	columns, rows  int64
	lattice        bool // the map is drawn on the cells
	// words holds the cells column by column. A word above 0 is one more than the
	// trapezoid that fills the cell. Any other is minus a position in lists.
	words []int32
	// lists holds lists of trapezoids, each after its length. The first is empty,
	// and the second, of length -1, stands for every list too long to keep.
	lists []TrapID
}

const (
	crowded     = -1 // the word of a cell with too long a list
	longestList = 24
	// A grid has about cellsPerTrap cells for each trapezoid, within these bounds.
	cellsPerTrap, fewestCells, mostCells = 4, 1 << 14, 1 << 20
	// A map drawn on a lattice gets the lattice's own cells, each within one
	// trapezoid, if they are no more than this.
	latticeCellsPerTrap, mostLatticeCells = 1024, 1 << 22
)

// chooseSize chooses the size of a cell.
func (c *buckets) chooseSize(p *Space) {
	var widths, heights float64
	var all int64
	for t := range TrapID(len(p.Parent)) {
		l, r := p.Sides(t)
		widths, heights = widths+float64(r.X-l.X), heights+float64(max(l.Hi, r.Hi)-min(l.Lo, r.Lo)+1)
		all |= l.X | l.Lo | l.Hi | r.X | r.Lo | r.Hi
	}
	traps, finest := int64(len(p.Parent)), uint8(bits.Len64(uint64(4*p.tolerance)))
	size := func() float64 {
		c.columns, c.rows = p.Max.X>>c.xShift+1, p.Max.Y>>c.yShift+1
		return float64(c.columns) * float64(c.rows)
	}
	// Trapezoids cross this many borders of cells.
	crossings := func(xShift, yShift uint8) float64 {
		return math.Ldexp(widths, -int(xShift)) + math.Ldexp(heights, -int(yShift))
	}
	unit := uint8(bits.TrailingZeros64(uint64(all)))
	c.xShift = max(unit, finest)
	c.yShift = c.xShift
	if n := size(); unit >= finest && n <= float64(min(latticeCellsPerTrap*traps, mostLatticeCells)) && crossings(c.xShift, c.yShift) <= 4*n {
		c.lattice = true
		return
	}
	// Trapezoids are mostly thin and tall, so the cells get that shape too.
	budget := float64(min(max(cellsPerTrap*traps, min(fewestCells, 64*traps)), mostCells))
	for size() > budget || crossings(c.xShift, c.yShift) > 4*(budget+float64(traps)) {
		if c.rows == 1 || c.columns > 1 && crossings(c.xShift+1, c.yShift) < crossings(c.xShift, c.yShift+1) {
			c.xShift++
		} else {
			c.yShift++
		}
		if c.columns == 1 && c.rows == 1 {
			break
		}
	}
}

func newBuckets(p *Space) *buckets {
	c := &buckets{lists: []TrapID{0, -1}}
	c.chooseSize(p)
	c.words = memory.Scattered[int32](int(c.columns * c.rows))
	type overlap struct {
		cell int32
		trap TrapID
	}
	var partial []overlap
	// Sound trapezoids do not overlap. Those of a damaged index could each cover
	// every cell; the work is cut off, and the slabs then answer for all.
	work := 32 * (len(c.words) + len(p.Parent))
	for t := TrapID(0); int(t) < len(p.Parent) && work > 0; t++ {
		l, r := p.Sides(t)
		for column := l.X >> c.xShift; column <= (r.X-1)>>c.xShift; column++ {
			touched, filled := c.rowsOf(l, r, column)
			words := c.words[column*c.rows:][:c.rows]
			for row := touched[0]; row < touched[1]; row++ {
				if row >= filled[0] && row < filled[1] {
					words[row] = int32(t) + 1
				} else {
					partial = append(partial, overlap{int32(column*c.rows + row), t})
				}
			}
			work -= int(touched[1]-touched[0]) + 1
		}
	}
	if work <= 0 {
		for i := range c.words {
			c.words[i] = crowded
		}
		return c
	}
	if len(partial) == 0 {
		return c
	}
	counts := make([]uint8, len(c.words))
	for _, o := range partial {
		counts[o.cell] = min(counts[o.cell], longestList) + 1
	}
	for cell, n := range counts {
		switch {
		case n == 0 || c.words[cell] > 0: // what else touches a filled cell does so by rounding
		case n > longestList:
			c.words[cell] = crowded
		default:
			c.words[cell] = -int32(len(c.lists))
			c.lists = append(c.lists, make([]TrapID, n+1)...)
		}
	}
	for _, o := range partial {
		if word := c.words[o.cell]; word < crowded {
			list := c.lists[-word:]
			list[0]++
			list[list[0]] = o.trap
		}
	}
	return c
}

// rowsOf returns the rows of a column that the trapezoid between two walls touches,
// and those that it fills, each as a first row and the one after the last.
func (c *buckets) rowsOf(l, r Wall, column int64) (touched, filled [2]int64) {
	x0, x1 := column<<c.xShift, (column+1)<<c.xShift
	floor0, ceiling0 := Heights(l, r, float64(max(x0, l.X)))
	floor1, ceiling1 := Heights(l, r, float64(min(x1, r.X)))
	down := func(y float64) int64 { return min(max(int64(y), 0)>>c.yShift, c.rows-1) }
	up := func(y float64) int64 { return min((max(int64(y), 0)-1)>>c.yShift+1, c.rows) }
	touched[0] = down(min(floor0, floor1))
	touched[1] = max(up(max(ceiling0, ceiling1)), touched[0]+1)
	if l.X <= x0 && x1 <= r.X {
		filled = [2]int64{up(max(floor0, floor1)), down(min(ceiling0, ceiling1))}
	}
	return touched, filled
}

// A Lattice is the square cells of a map whose corners all lie on theirs, as those
// of a grid map do.
type Lattice struct {
	Shift         uint8 // a side is 2^Shift
	Columns, Rows int64
	words         []int32
}

// Lattice returns the lattice of the map, if it has one that is small enough to list.
func (p *Space) Lattice() (Lattice, bool) {
	c := p.buckets()
	return Lattice{c.xShift, c.columns, c.rows, c.words}, c.lattice
}

// Filling returns the trapezoid that fills a cell, or a negative number.
func (l *Lattice) Filling(column, row int64) TrapID {
	return TrapID(l.words[column*l.Rows+row] - 1)
}

// list returns the trapezoids of a word that is neither above 0 nor crowded.
func (c *buckets) list(word int32) []TrapID {
	return c.lists[1-word:][:c.lists[-word]]
}
