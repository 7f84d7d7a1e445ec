package space

// A Raster cuts a space into equal cells, each of which lies in one trapezoid.
type Raster struct {
	// Shift says that neighbouring cells lie 2^Shift steps apart.
	Shift         uint8
	Columns, Rows int64
	// Points says that a cell is the one point at its corner, and not a square.
	Points bool
	// Trap returns the trapezoid of a cell, or a negative number.
	Trap func(column, row int64) TrapID
}

// Raster returns the raster of a space whose corners all lie on those of square cells, as a
// grid's do, and whether it has one.
func (s *Space) Raster() (Raster, bool) {
	lattice, ok := s.Lattice()
	return Raster{Shift: lattice.Shift, Columns: lattice.Columns, Rows: lattice.Rows, Trap: lattice.Filling}, ok
}

// Nowhere stands for a point that is outside the box of a space.
var Nowhere = Point{X: -1, Y: -1}
