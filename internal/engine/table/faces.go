package table

import (
	"math"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/geom"
	"l1sp/internal/memory"
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// faces is the shortest way from a point to the table, for maps drawn on square
// cells whose table covers the grid: each cell names its kernel.Face.
type faces struct {
	space.Lattice
	raster Raster
	// cells holds, column by column, positions in list; 0 is for a cell that no trapezoid fills.
	cells []int32
	list  []Face
}

func newFaces(c *core.Core, m *mesh) *faces {
	lattice, ok := c.Space.Lattice()
	if !ok || len(m.All) > math.MaxUint16 { // a face names strips and parts in 16 bits
		return nil
	}
	f := &faces{Lattice: lattice, cells: memory.Scattered[int32](int(lattice.Columns * lattice.Rows)), list: memory.Scattered[Face](8 * len(c.Space.Parent))[:1]}
	f.raster = Raster{
		Origin: c.Space.Origin, Max: geom.Point{X: float64(c.Space.Max.X), Y: float64(c.Space.Max.Y)}, Scale: c.Space.Scale,
		Shift: int64(f.Shift), Rows: f.Rows, Margin: int64(c.Space.Tolerance()) + 1,
	}
	for column := range f.Columns {
		cells := f.cells[column*f.Rows:][:f.Rows]
		for row := int64(0); row < f.Rows; {
			t := f.Filling(column, row)
			if t < 0 {
				row++
				continue
			}
			room := c.Room(t)
			face, top, ok := m.face(&room.Doors, column<<f.Shift+1, row<<f.Shift, f.Shift)
			face.Region, face.Part, face.Trap = uint16(room.Region), uint16(room.Part), t
			var id int32
			if ok && top>>f.Shift > row {
				id = f.add(face, column, row)
			}
			for cells[row], row = id, row+1; row < min(top>>f.Shift, f.Rows) && f.Filling(column, row) == t; row++ {
				cells[row] = id
			}
		}
	}
	return f
}

// add returns the position of a cell's face, which the cell to its left often has too.
func (f *faces) add(face Face, column, row int64) int32 {
	if column > 0 {
		if left := f.cells[(column-1)*f.Rows+row]; left != 0 && f.list[left] == face {
			return left
		}
	}
	f.list = append(f.list, face)
	return int32(len(f.list) - 1)
}

// nearBorder returns the face of a point near the border of its cell, or 0 unless all
// cells within the tolerance have faces: the point may then be on a contact. A point
// beyond the map has been moved to its edge, and so gets 0.
func (f *faces) nearBorder(p space.Point) int32 {
	cell := func(x, y int64) int32 {
		if column, row := x>>f.Shift, y>>f.Shift; column >= 0 && row >= 0 && column < f.Columns && row < f.Rows {
			return f.cells[column*f.Rows+row]
		}
		return 0
	}
	m := f.raster.Margin
	if min(cell(p.X-m, p.Y-m), cell(p.X-m, p.Y+m), cell(p.X+m, p.Y-m), cell(p.X+m, p.Y+m)) == 0 {
		return 0
	}
	return cell(p.X, p.Y)
}

// A faceBatch is the memory of Shortcut.
type faceBatch struct {
	batch   Batch
	metric  [engine.BatchPairs]geom.Pair
	points  [2 * engine.BatchPairs]space.Point
	ids     [2 * engine.BatchPairs]int32
	lengths [engine.BatchPairs]int64
}

// Shortcut answers by way of faces. It leaves the pairs with a point that is on a wall or not free.
func (s *searcher[T]) Shortcut(pairs []geom.Pair, out []float64, rest []int) []int {
	f, b := s.owner.faces(), &s.onFaces
	if f == nil {
		return s.owner.Shortcut(pairs, out, rest)
	}
	points, ids, metric := b.points[:2*len(pairs)], b.ids[:2*len(pairs)], pairs
	if frame := &s.owner.info.Frame; *frame != geom.Identity() {
		metric = b.metric[:len(pairs)]
		for i, pair := range pairs {
			metric[i] = geom.Pair{S: frame.ToMetric(pair.S), T: frame.ToMetric(pair.T)}
		}
	}
	f.raster.Locate(metric, points, ids)
	for i, cell := range ids {
		if cell >= 0 {
			ids[i] = f.cells[cell]
		} else {
			ids[i] = f.nearBorder(points[i])
		}
	}
	b.batch = Batch{Faces: f.list, Shift: f.raster.Shift, IDs: ids, Spots: points}
	for i := 0; i < len(pairs) && !s.table.Complete(); i++ {
		s.load(f.list[ids[2*i]].Row[:])
	}
	Least(&b.batch, s.table.Numbers, s.table.Shift, b.lengths[:len(pairs)])
	s.count(4*len(pairs), 4*len(pairs))

	list, unit := f.list, 1/s.Space.Scale
	for i, length := range b.lengths[:len(pairs)] {
		switch from, to := &list[ids[2*i]], &list[ids[2*i+1]]; {
		case ids[2*i] == 0 || ids[2*i+1] == 0:
			rest = append(rest, i)
		case from.Part != to.Part:
			out[i] = math.Inf(1)
		case from.Region == to.Region || from.Strips[0] == to.Strips[0] || from.Strips[0] == to.Strips[1] ||
			from.Strips[1] == to.Strips[0] || from.Strips[1] == to.Strips[1]:
			out[i] = vector.Length(withoutGateways(s.Core, from, to, points[2*i], points[2*i+1], length), unit)
		default:
			out[i] = float64(length) * unit
		}
	}
	return rest
}

// withoutGateways lowers the length between two points to that of a trivial or a direct path.
func withoutGateways(c *core.Core, from, to *Face, s, t space.Point, length int64) int64 {
	a, b := space.Place{X: s.X, Y: s.Y, Trap: from.Trap}, space.Place{X: t.X, Y: t.Y, Trap: to.Trap}
	for doors := range 4 {
		if from.Strips[doors/2] == to.Strips[doors%2] {
			e, f := c.Room(a.Trap).Entry(&a, doors/2), c.Room(b.Trap).Entry(&b, doors%2)
			length = min(length, c.Straight(&e, &f))
		}
	}
	if length > space.Abs(s.X-t.X)+space.Abs(s.Y-t.Y) {
		length = min(length, c.Direct(a, b))
	}
	return length
}
