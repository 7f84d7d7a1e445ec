package table

import (
	"l1sp/internal/core"
	"l1sp/internal/geom"
	"l1sp/internal/memory"
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// faces is the shortest way from a point to the table, for a map whose corners all lie on
// those of square cells, as a grid's do: each cell names its face.
type faces struct {
	raster
	lattice space.Lattice
	// cells holds, column by column, positions in list. The first face in that is for the
	// cells that have none.
	cells []int32
	list  []face
	// details holds what few pairs need of each face.
	details []detail
}

type detail struct {
	approaches [2]approach
	// The face's cells lie in the columns and rows from first to last.
	first, last [2]int32
	// inStrip is 1 if the face lies within a band, and else 0. Nothing stands between two
	// such points of one strip.
	inStrip uint8
}

// A raster maps the metric's points to the cells.
type raster struct {
	origin geom.Point
	max    geom.Point // in integer coordinates, which start at 0
	scale  float64
	shift  int64 // a cell's side is 2^shift
	rows   int64
	margin int64 // the tolerance, which is below half a side
}

// newFaces returns the faces of a map, or nil if it has none.
func newFaces(c *core.Core, m *mesh) *faces {
	lattice, ok := c.Space.Lattice()
	if !ok || len(m.All) >= noPart || lattice.Shift < signBits { // a face names strips and parts in 16 bits
		return nil
	}
	f := &faces{
		raster: raster{
			origin: c.Space.Origin,
			max:    geom.Point{X: float64(c.Space.Max.X), Y: float64(c.Space.Max.Y)},
			scale:  c.Space.Scale,
			shift:  int64(lattice.Shift),
			rows:   lattice.Rows,
			margin: int64(c.Space.Tolerance()) + 1,
		},
		lattice: lattice,
		cells:   memory.Scattered[int32](int(lattice.Columns * lattice.Rows)),
		list:    append(make([]face, 0, len(c.Space.Parent)+1), face{part: noPart}),
		details: make([]detail, 1, len(c.Space.Parent)+1),
	}
	for column := range lattice.Columns {
		f.fillColumn(c, m, column)
	}
	return f
}

// fillColumn finds the faces of a column's cells, once those of the column before are known.
func (f *faces) fillColumn(c *core.Core, m *mesh, column int64) {
	cells := f.cells[column*f.rows:][:f.rows]
	for row := int64(0); row < f.rows; {
		trap := f.lattice.Filling(column, row)
		end := row + 1
		for end < f.rows && f.lattice.Filling(column, end) == trap {
			end++
		}
		for trap >= 0 && row < end {
			inside := space.Point{X: column<<f.shift + 1, Y: row<<f.shift + 1}
			face, approaches, top, ok := m.faceAt(c, c.Room(trap), inside, uint8(f.shift))
			if !ok || top>>f.shift <= row {
				row++
				continue
			}
			after := min(top>>f.shift, end)
			for id := f.add(&face, &approaches, column, row, after-1); row < after; row++ {
				cells[row] = id
			}
		}
		row = end
	}
}

// add returns the position of the face of some rows of a column, which the cell to the left
// of the first often has too.
func (f *faces) add(face *face, approaches *[2]approach, column, bottom, top int64) int32 {
	if column > 0 {
		left := f.cells[(column-1)*f.rows+bottom]
		if d := &f.details[left]; f.list[left] == *face && d.approaches == *approaches {
			d.last = [2]int32{int32(column), max(d.last[1], int32(top))}
			return left
		}
	}
	f.list = append(f.list, *face)
	f.details = append(f.details, detail{
		approaches: *approaches,
		first:      [2]int32{int32(column), int32(bottom)},
		last:       [2]int32{int32(column), int32(top)},
		inStrip:    vector.Bit(approaches[0].straight() && approaches[1].straight() && approaches[0].perX != approaches[1].perX),
	})
	return int32(len(f.list) - 1)
}

// at returns the position of the face of the cell that holds a point.
func (f *faces) at(x, y int64) int32 {
	column, row := x>>f.shift, y>>f.shift
	if column < 0 || row < 0 || column >= f.lattice.Columns || row >= f.rows {
		return 0
	}
	return f.cells[column*f.rows+row]
}

// nearBorder returns that of a point near the border of its cell, or 0 unless all cells
// within the tolerance have faces: the point may then be on a contact. A point beyond the
// map has been moved to its edge, and so gets 0.
func (f *faces) nearBorder(p space.Point) int32 {
	left, right := p.X-f.margin, p.X+f.margin
	bottom, top := p.Y-f.margin, p.Y+f.margin
	if min(f.at(left, bottom), f.at(left, top), f.at(right, bottom), f.at(right, top)) == 0 {
		return 0
	}
	return f.at(p.X, p.Y)
}

// trapAt returns the trapezoid of a point that has a face.
func (f *faces) trapAt(p space.Point) space.TrapID {
	return f.lattice.Filling(p.X>>(f.shift&63), p.Y>>(f.shift&63))
}
