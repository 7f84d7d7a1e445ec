// Package cells serves travellers who step from cell to cell of a grid, over four neighbours.
//
// Their free space is the least that joins the cells: each cell is the point (column, row),
// two neighbours are joined by a segment, and four cells round a corner by their square. L1
// distances in that space are those of a breadth-first search, so every engine serves it as
// it is. Lanes one cell wide have no width there: an upright one is a bare chord, and a
// level one a trapezoid of no height.
//
//	. . . #          o---o---o
//	. . # #          |///|
//	# . # #          o---o         The third row's cell has no neighbour beside it, and so
//	# . . .              |         gets a stub: a dead end one step wide, whose only use
//	                     o=        is that every cell lies in some trapezoid.
//	                     |
//	                     o---o---o
package cells

import (
	"errors"
	"math"

	"l1sp/internal/geom"
	"l1sp/internal/space/grid"
	"l1sp/internal/space/repair"
)

// ErrNoFreeCell refuses a grid on which nobody can stand.
var ErrNoFreeCell = errors.New("the grid has no free cell; check which values count as free")

// Cut returns the free space of those who step between the free cells of a grid. Only
// the bitmap counts, not the place where the grid lies.
func Cut(g *grid.Grid) (*repair.Decomposition, error) {
	c := &cutter{Grid: g, Decomposition: repair.Decomposition{Frame: geom.Identity(), Bounds: geom.NoBox()}}
	c.Tolerance = 1e-9 * float64(max(g.Width, g.Height))
	for column := range g.Width {
		c.cutColumn(column)
	}
	if len(c.Trapezoids) == 0 {
		return nil, ErrNoFreeCell
	}
	return &c.Decomposition, nil
}

// A run is the rows from first to last, both included.
type run struct{ first, last int }

// An open trapezoid has its left wall, and reaches the column at hand.
type open struct {
	run
	position int // in Trapezoids
}

type cutter struct {
	*grid.Grid
	repair.Decomposition
	// arriving holds the open trapezoids, by rising row, and leaving those of the next column.
	arriving, leaving []open
	stubs             []open
}

func (c *cutter) free(column, row int) bool {
	return column >= 0 && column < c.Width && c.Free[row*c.Width+column]
}

// eachRun visits the longest runs of rows, within a run, that pass a test.
func eachRun(within run, passes func(row int) bool, visit func(run)) {
	for row := within.first; row <= within.last; row++ {
		if !passes(row) {
			continue
		}
		first := row
		for row < within.last && passes(row+1) {
			row++
		}
		visit(run{first, row})
	}
}

func (c *cutter) cutColumn(column int) {
	c.arriving, c.leaving, c.stubs = c.leaving, nil, c.stubs[:0]
	isFree := func(row int) bool { return c.free(column, row) }
	eachRun(run{0, c.Height - 1}, isFree, func(r run) { c.cutRun(column, r) })
	// The stubs end in a column of their own at the same x, which rounding puts one step further.
	for _, stub := range c.stubs {
		c.Trapezoids[stub.position].Right = wall(c.newChord(column, 1), stub.run)
	}
}

// cutRun takes a longest run of free cells in a column.
func (c *cutter) cutRun(column int, r run) {
	x := float64(column)
	c.Bounds = c.Bounds.With(geom.Point{X: x, Y: float64(r.first)}).With(geom.Point{X: x, Y: float64(r.last)})
	var onward []run
	eachRun(r, func(row int) bool { return c.free(column+1, row) }, func(next run) { onward = append(onward, next) })
	if len(c.arriving) > 0 && c.arriving[0].run == r && len(onward) == 1 && onward[0] == r {
		// No corner stands here, so the trapezoid goes on.
		c.leaving = append(c.leaving, c.arriving[0])
		c.arriving = c.arriving[1:]
		return
	}
	chord := c.newChord(column, 0)
	if len(onward) == 0 && (len(c.arriving) == 0 || c.arriving[0].first > r.last) {
		// The run is a part of its own, whose cut-line will be its middle chord. With one stub that
		// could be the stub's end, off the cells, and tables would lose the cell as their unit.
		rest := run{min(r.first+1, r.last), r.last}
		c.stubs = append(c.stubs, c.start(chord, run{r.first, r.first}), c.start(chord, rest))
		return
	}
	for ; len(c.arriving) > 0 && c.arriving[0].last <= r.last; c.arriving = c.arriving[1:] {
		c.Trapezoids[c.arriving[0].position].Right = wall(chord, c.arriving[0].run)
	}
	// Trapezoids are listed from the bottom, so the stubs stand between the others.
	isAlone := func(row int) bool { return !c.free(column-1, row) && !c.free(column+1, row) }
	addStubs := func(within run) {
		eachRun(within, isAlone, func(alone run) { c.stubs = append(c.stubs, c.start(chord, alone)) })
	}
	below := r.first
	for _, next := range onward {
		addStubs(run{below, next.first - 1})
		c.leaving = append(c.leaving, c.start(chord, next))
		below = next.last + 1
	}
	addStubs(run{below, r.last})
}

// newChord adds a chord in a column of cells (0) or in that of its stubs' ends (1).
func (c *cutter) newChord(column, beyond int) repair.ChordID {
	c.Chords = append(c.Chords, repair.Chord{X: float64(column), Column: int32(2*column + beyond)})
	return repair.ChordID(len(c.Chords) - 1)
}

func (c *cutter) start(chord repair.ChordID, r run) open {
	c.Trapezoids = append(c.Trapezoids, repair.Trapezoid{Left: wall(chord, r)})
	return open{r, len(c.Trapezoids) - 1}
}

func wall(chord repair.ChordID, r run) repair.Wall {
	return repair.Wall{Chord: chord, Lo: float64(r.first), Hi: float64(r.last)}
}

// IsCell reports whether a point is a column and a row: two whole numbers.
func IsCell(p geom.Point) bool { return p.X == math.Trunc(p.X) && p.Y == math.Trunc(p.Y) }
