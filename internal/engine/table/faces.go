package table

import (
	"l1sp/internal/accel"
	"l1sp/internal/core"
	"l1sp/internal/graph"
	"l1sp/internal/memory"
	"l1sp/internal/parallel"
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// faces is the accelerator that takes a point straight to the table, on a map with a raster:
// each cell names its face.
type faces struct {
	raster
	// cells holds, column by column, positions in list. The first face in that is for the
	// cells that have none.
	cells []int32
	list  []face
	// details holds what few pairs need of each face.
	details []detail
	// hasFlags says that the arc flags have been found. Until then all are set.
	hasFlags bool
	// withFlags makes a copy that has them. It is nil if the table has no use for them.
	withFlags *accel.Accelerator[faces]
}

type detail struct {
	ways [2]wayToEntry
	// The face's cells lie in the columns and rows from first to last.
	first, last [2]int32
	// inBand is 1 if the face lies within a band, and else 0. Nothing stands between two
	// such points that share a sight line.
	inBand uint8
}

// The faces of a trapezoid take about as long to find as they save for this many pairs.
const pairsPerTrapezoid = 1

// addFaces adds the accelerator. raster gives that of the core's space, if it has one.
func (t *table[T]) addFaces(raster func() (space.Raster, bool)) {
	breakEven := pairsPerTrapezoid * len(t.core.Space.Parent)
	t.faces = accel.Add(t.core.Accelerators, accel.Faces, breakEven, func() *faces {
		r, ok := raster()
		half, err := t.half.Get()
		if !ok || err != nil || t.distances.Rows.Len() == 0 {
			return nil
		}
		// A gateway without a flag reads this number, which exceeds every distance.
		half.Numbers[len(half.Numbers)-1] = T(min(uint64(vector.Infinite[T]()), uint64(graph.Far/2)>>t.distances.Shift))
		var f *faces
		parallel.For(0, 2, func(_, task int) {
			if task == 0 {
				f = newFaces(t.core, newRaster(t.core.Space, r), t.mesh())
			} else {
				half.NeedAll() // a face reads without asking for the block
			}
		})
		if f != nil {
			t.addArcFlags(f)
		}
		return f
	})
}

// newFaces returns the faces of a map, or nil if it has none.
func newFaces(c *core.Core, r raster, m *mesh) *faces {
	// A face names sight lines and parts in 16 bits, and has its signs below a cell's side.
	if len(m.All) >= noPart || r.shift < signBits {
		return nil
	}
	cells, err := memory.Reserve[int32](int(r.columns * r.rows))
	if err != nil || memory.Check(faceBytes*int64(len(c.Space.Parent))) != nil {
		return nil // the usual way gives the same answers with no such memory
	}
	memory.UseLargePages(memory.BytesOf(cells))
	f := &faces{raster: r, cells: cells}
	f.list = append(make([]face, 0, len(c.Space.Parent)+1), face{part: noPart})
	f.details = make([]detail, 1, cap(f.list))
	for column := range r.columns {
		f.fillColumn(c, m, column)
	}
	return f
}

// faceBytes is about the memory for each trapezoid that the faces take, with their arc flags.
const faceBytes = 1000

// fillColumn finds the faces of a column's cells, once those of the column before are known.
func (f *faces) fillColumn(c *core.Core, m *mesh, column int64) {
	for row := int64(0); row < f.rows; {
		trap := f.trap(column, row)
		end := row + 1
		for end < f.rows && f.trap(column, end) == trap {
			end++
		}
		switch {
		case trap < 0:
		case f.sides == 1 && column > 0 && f.trap(column-1, row) == trap && f.trap(column-1, end-1) == trap:
			f.repeatRows(column, row, end)
		default:
			f.fillRows(c, m, c.Room(trap), column, row, end)
		}
		row = end
	}
}

// fillRows finds the faces of the cells of one room in a column, from row up to end.
func (f *faces) fillRows(c *core.Core, m *mesh, room *core.Room, column, row, end int64) {
	cells := f.cells[column*f.rows:][:f.rows]
	for row < end {
		inside := space.Point{X: column<<f.shift + f.sides, Y: row<<f.shift + f.sides}
		face, ways, top, ok := m.faceAt(c, room, inside, uint8(f.shift))
		last := min(top>>f.shift-f.sides, end-1)
		if !ok || last < row {
			row++
			continue
		}
		for id := f.add(&face, &ways, column, row, last); row <= last; row++ {
			cells[row] = id
		}
	}
}

// repeatRows gives some rows of a column the faces of those to their left.
func (f *faces) repeatRows(column, row, end int64) {
	cells, left := f.cells[column*f.rows:][row:end], f.cells[(column-1)*f.rows:][row:end]
	copy(cells, left)
	for i, id := range left {
		if i == 0 || id != left[i-1] {
			f.details[id].last[0] = int32(column)
		}
	}
}

// add returns the position of the face of some rows of a column, which the cell to the left
// of the first often has too.
func (f *faces) add(face *face, ways *[2]wayToEntry, column, bottom, top int64) int32 {
	if column > 0 {
		left := f.cells[(column-1)*f.rows+bottom]
		if d := &f.details[left]; f.list[left] == *face && d.ways == *ways {
			d.last = [2]int32{int32(column), max(d.last[1], int32(top))}
			return left
		}
	}
	f.list = append(f.list, *face)
	f.details = append(f.details, detail{
		ways:   *ways,
		first:  [2]int32{int32(column), int32(bottom)},
		last:   [2]int32{int32(column), int32(top)},
		inBand: vector.Bit(ways[0].straight() && ways[1].straight() && ways[0].perX != ways[1].perX),
	})
	return int32(len(f.list) - 1)
}

// at returns the position of the face of the cell that holds a point.
func (f *faces) at(x, y int64) int32 {
	column, row := x>>f.shift, y>>f.shift
	if column < 0 || row < 0 || column >= f.columns || row >= f.rows {
		return 0
	}
	return f.cells[column*f.rows+row]
}

// nearBorder returns that of a point near the border of its cell, or 0 unless all cells
// within the tolerance have faces: the point may then be on a contact. So does a point that is nowhere.
func (f *faces) nearBorder(p space.Point) int32 {
	if p == space.Nowhere {
		return 0
	}
	left, right := p.X-f.margin, p.X+f.margin
	bottom, top := p.Y-f.margin, p.Y+f.margin
	if min(f.at(left, bottom), f.at(left, top), f.at(right, bottom), f.at(right, top)) == 0 {
		return 0
	}
	return f.at(p.X, p.Y)
}

// trapAt returns the trapezoid of a point that has a face.
func (f *faces) trapAt(p space.Point) space.TrapID {
	return f.trap(p.X>>(f.shift&63), p.Y>>(f.shift&63))
}
