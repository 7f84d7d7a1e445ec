package table

import (
	"l1sp/internal/geom"
	"l1sp/internal/index"
	"l1sp/internal/space"
	"l1sp/internal/space/cells"
)

// A raster maps the metric's points to cells, each of which lies in one trapezoid. A map has
// one if its corners all lie on those of square cells, as a grid's do. On an index that
// steps from cell to cell, a cell is instead the one point at its column and row.
type raster struct {
	origin geom.Point
	max    geom.Point // in integer coordinates, which start at 0; no free cell lies there
	scale  float64

	shift         int64 // cells lie 2^shift apart
	columns, rows int64
	// sides is 1 if a cell is a square, and 0 if it is a point.
	sides int64
	// margin is the tolerance at the border of a square, and -1 for a point.
	margin int64
	// trap returns the trapezoid of a cell, or a negative number.
	trap func(column, row int64) space.TrapID
}

// newRaster returns the raster of a space, and whether it has one.
func newRaster(s *space.Space, info *index.Info) (raster, bool) {
	r := raster{origin: s.Origin, scale: s.Scale}
	if !info.Cells {
		lattice, ok := s.Lattice()
		r.max = geom.Point{X: float64(s.Max.X), Y: float64(s.Max.Y)}
		r.shift = int64(lattice.Shift)
		r.columns, r.rows = lattice.Columns, lattice.Rows
		r.sides = 1
		r.margin = int64(s.Tolerance()) + 1
		r.trap = lattice.Filling
		return r, ok
	}
	bitmap, err := cells.NewBitmap(s, info.Columns, info.Rows)
	if err != nil {
		return r, false // the usual way meets the same fault, and reports it
	}
	// The points beyond the map fall in one more column and row.
	r.shift = int64(bitmap.Shift)
	r.columns = s.Max.X>>r.shift + 2
	r.rows = s.Max.Y>>r.shift + 2
	r.max = geom.Point{X: float64((r.columns - 1) << r.shift), Y: float64((r.rows - 1) << r.shift)}
	r.margin = -1
	firstColumn, firstRow := bitmap.CellAt(0, 0)
	r.trap = func(column, row int64) space.TrapID { return bitmap.Trap(firstColumn+int(column), firstRow+int(row)) }
	return r, true
}
