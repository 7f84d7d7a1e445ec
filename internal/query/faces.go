package query

import (
	"math"

	"l1sp/internal/geom"
	"l1sp/internal/index"
	"l1sp/internal/memory"
	"l1sp/internal/query/kernel"
	"l1sp/internal/query/plane"
)

// faces is the shortest way from a point to the table, for maps drawn on square
// cells whose table covers the grid: each cell names its kernel.Face.
type faces struct {
	plane.Lattice
	raster kernel.Raster
	// cells holds, column by column, positions in list; 0 is for a cell that no trapezoid fills.
	cells []int32
	list  []kernel.Face
}

func (m *Map) newFaces() *faces {
	lattice, ok := m.plane.Lattice()
	if !ok || m.core.Faces == nil {
		return nil
	}
	f := &faces{Lattice: lattice, cells: memory.Scattered[int32](int(lattice.Columns * lattice.Rows)), list: memory.Scattered[kernel.Face](8 * len(m.plane.Parent))[:1]}
	f.raster = kernel.Raster{
		Origin: m.plane.Origin, Max: geom.Point{X: float64(m.plane.Max.X), Y: float64(m.plane.Max.Y)}, Scale: m.plane.Scale,
		Shift: int64(f.Shift), Rows: f.Rows, Margin: int64(m.plane.Tolerance()) + 1,
	}
	for column := range f.Columns {
		cells := f.cells[column*f.Rows:][:f.Rows]
		for row := int64(0); row < f.Rows; {
			t := f.Filling(column, row)
			if t < 0 {
				row++
				continue
			}
			room := m.plane.Room(t)
			face, top, ok := m.core.Faces.Face(&room.Doors, column<<f.Shift+1, row<<f.Shift, f.Shift)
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
func (f *faces) add(face kernel.Face, column, row int64) int32 {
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
func (f *faces) nearBorder(p kernel.Spot) int32 {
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

// A faceBlock is the memory of solveOnFaces.
type faceBlock struct {
	batch   kernel.Batch
	metric  [blockPairs]geom.Pair
	spots   [2 * blockPairs]kernel.Spot
	ids     [2 * blockPairs]int32
	lengths [blockPairs]int64
	// The pairs with a point in no face, with their positions and answers.
	others    [blockPairs]geom.Pair
	positions [blockPairs]int
	answers   [blockPairs]float64
}

// solveOnFaces is solveBlock by way of faces. It hands on to that the pairs with a
// point that is on a wall or not free.
func (s *Solver) solveOnFaces(f *faces, pairs []geom.Pair, out []float64) {
	b := &s.onFaces
	spots, ids, metric := b.spots[:2*len(pairs)], b.ids[:2*len(pairs)], pairs
	if s.turned {
		metric = b.metric[:len(pairs)]
		for i, pair := range pairs {
			metric[i] = geom.Pair{S: s.info.Frame.ToMetric(pair.S), T: s.info.Frame.ToMetric(pair.T)}
		}
	}
	f.raster.Locate(metric, spots, ids)
	for i, cell := range ids {
		if cell >= 0 {
			ids[i] = f.cells[cell]
		} else {
			ids[i] = f.nearBorder(spots[i])
		}
	}
	b.batch = kernel.Batch{Faces: f.list, Shift: f.raster.Shift, IDs: ids, Spots: spots}
	s.searcher.OnFaces(&b.batch, b.lengths[:len(pairs)])

	n, list, unit := 0, f.list, s.unit
	for i, length := range b.lengths[:len(pairs)] {
		switch from, to := &list[ids[2*i]], &list[ids[2*i+1]]; {
		case ids[2*i] == 0 || ids[2*i+1] == 0:
			b.others[n], b.positions[n] = pairs[i], i
			n++
		case from.Part != to.Part:
			out[i] = math.Inf(1)
		case from.Region == to.Region || from.Strips[0] == to.Strips[0] || from.Strips[0] == to.Strips[1] ||
			from.Strips[1] == to.Strips[0] || from.Strips[1] == to.Strips[1]:
			out[i] = s.length(s.withoutGateways(from, to, spots[2*i], spots[2*i+1], length))
		default:
			out[i] = float64(length) * unit
		}
	}
	if n > 0 {
		s.solveBlock(b.others[:n], b.answers[:n])
		for k, i := range b.positions[:n] {
			out[i] = b.answers[k]
		}
	}
}

// withoutGateways lowers the length between two spots to that of a trivial or a direct path.
func (m *Map) withoutGateways(from, to *kernel.Face, s, t kernel.Spot, length int64) int64 {
	a, b := plane.Place{X: s.X, Y: s.Y, Trap: from.Trap}, plane.Place{X: t.X, Y: t.Y, Trap: to.Trap}
	for doors := range 4 {
		if from.Strips[doors/2] == to.Strips[doors%2] {
			e, f := m.plane.Room(a.Trap).Entry(&a, doors/2), m.plane.Room(b.Trap).Entry(&b, doors%2)
			length = min(length, m.core.Straight(&e, &f))
		}
	}
	if length > index.Abs(s.X-t.X)+index.Abs(s.Y-t.Y) {
		length = min(length, m.direct(a, b))
	}
	return length
}
