package cells

import (
	"math"
	"math/bits"

	"l1sp/internal/geom"
	"l1sp/internal/index"
	"l1sp/internal/memory"
	"l1sp/internal/space"
	"l1sp/internal/space/grid"
)

// A Bitmap gives each cell of a grid its trapezoid, in a space that Cut made.
type Bitmap struct {
	Columns, Rows int
	// Shift says that neighbouring cells lie 2^Shift steps apart.
	Shift uint8
	// firstColumn and firstRow are those of the cell at the space's origin.
	firstColumn, firstRow int
	// traps holds the cells column by column: one more than the trapezoid, or 0 for a blocked one.
	// A cell on a chord has the first of its trapezoids, as in space.Locator.Near,
	// since a path depends on that choice.
	traps []space.TrapID
}

// NewBitmap returns the bitmap of a space whose grid has the given size.
func NewBitmap(s *space.Space, columns, rows int) (*Bitmap, error) {
	misfit := index.Invalid("the grid of cells")
	if grid.CheckSize(columns, rows) != nil || !IsCell(s.Origin) || s.Origin.L1(geom.Point{}) > 2*grid.MaxSide {
		return nil, misfit
	}
	// A space of one cell has no extent, and so may have a finer scale than steps can count.
	shift := uint8(bits.TrailingZeros64(uint64(math.Min(s.Scale, space.MaxSteps))))
	b := &Bitmap{Columns: columns, Rows: rows, Shift: shift, firstColumn: int(s.Origin.X), firstRow: int(s.Origin.Y)}
	lastColumn, lastRow := b.CellAt(s.Max.X, s.Max.Y)
	if s.Scale < 2 || min(b.firstColumn, b.firstRow) < 0 || lastColumn >= columns || lastRow >= rows {
		return nil, misfit
	}
	var err error
	if b.traps, err = memory.Reserve[space.TrapID](columns * rows); err != nil {
		return nil, err
	}
	// A cell lies in two trapezoids at most. Those of a damaged index could each cover all.
	work := 2 * len(b.traps)
	for t := range space.TrapID(len(s.Parent)) {
		left, right := s.Sides(t)
		firstColumn, firstRow := b.CellAt(left.X, left.Lo)
		lastColumn, lastRow := b.CellAt(right.X, left.Hi)
		if work -= (lastColumn - firstColumn + 1) * (lastRow - firstRow + 1); work < 0 {
			return nil, misfit
		}
		for column := firstColumn; column <= lastColumn; column++ {
			for row := firstRow; row <= lastRow; row++ {
				if cell := &b.traps[column*rows+row]; *cell == 0 {
					*cell = t + 1
				}
			}
		}
	}
	return b, nil
}

// CellAt returns the cell at a position in steps, or just left of it.
func (b *Bitmap) CellAt(x, y int64) (column, row int) {
	return b.firstColumn + int(x>>b.Shift), b.firstRow + int(y>>b.Shift)
}

// Trap returns a trapezoid that holds a cell, or -1 if it is blocked or off the grid.
func (b *Bitmap) Trap(column, row int) space.TrapID {
	if column < 0 || column >= b.Columns || row < 0 || row >= b.Rows {
		return -1
	}
	return b.traps[column*b.Rows+row] - 1
}

// Place returns the place of a cell, whose Trap is as Trap gives it.
func (b *Bitmap) Place(column, row int) space.Place {
	return space.Place{X: int64(column-b.firstColumn) << b.Shift, Y: int64(row-b.firstRow) << b.Shift, Trap: b.Trap(column, row)}
}

// Find sets the trapezoid of each place, all of which are at cells, as Trap gives it.
func (b *Bitmap) Find(places []space.Place) {
	for i := range places {
		places[i].Trap = b.Trap(b.CellAt(places[i].X, places[i].Y))
	}
}

// Grid returns the cells for which keep is true, each as the unit square round its column and row.
func (b *Bitmap) Grid(keep func(column, row int) bool) *grid.Grid {
	g := &grid.Grid{Width: b.Columns, Height: b.Rows, Free: make([]bool, len(b.traps)), Origin: geom.Point{X: -0.5, Y: -0.5}}
	for row := range b.Rows {
		for column := range b.Columns {
			g.Free[row*b.Columns+column] = keep(column, row)
		}
	}
	return g
}

// Free reports whether a cell is on the grid and free.
func (b *Bitmap) Free(column, row int) bool { return b.Trap(column, row) >= 0 }

// Raster returns the bitmap as a raster of its space.
func (b *Bitmap) Raster(s *space.Space) space.Raster {
	trap := func(column, row int64) space.TrapID { return b.Trap(b.firstColumn+int(column), b.firstRow+int(row)) }
	return space.Raster{Shift: b.Shift, Columns: s.Max.X>>b.Shift + 1, Rows: s.Max.Y>>b.Shift + 1, Points: true, Trap: trap}
}
