package table

import (
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// A raster is a space.Raster in the form that the loops over a batch read.
type raster struct {
	shift         int64 // cells lie 2^shift apart
	columns, rows int64
	// sides is 1 if a cell is a square, and 0 if it is a point.
	sides int64
	// margin is the tolerance at the border of a square, and -1 for a point.
	margin int64
	// trap returns the trapezoid of a cell, or a negative number.
	trap func(column, row int64) space.TrapID
}

func newRaster(s *space.Space, of space.Raster) raster {
	r := raster{shift: int64(of.Shift), columns: of.Columns, rows: of.Rows, sides: int64(vector.Bit(!of.Points)), margin: -1, trap: of.Trap}
	if !of.Points {
		r.margin = int64(s.Tolerance()) + 1
	}
	return r
}
