package table

import (
	"unsafe"

	"l1sp/internal/engine/tiles"
	"l1sp/internal/geom"
	"l1sp/internal/space"
)

// The loops here take most of a query's time. Each has a portable form and a twin in
// AVX2 assembly, chosen at run time, with equal results.

// A Raster maps the metric's points to square cells, numbered column by column.
type Raster struct {
	Origin geom.Point
	Max    geom.Point // in integer coordinates, which start at 0
	Scale  float64
	Shift  int64 // a cell's side is 2^Shift
	Rows   int64
	Margin int64 // below half a side
}

// Locate sets spots[2i] and spots[2i+1] to the points of pairs[i], and cells to the
// number of each one's cell, or to its complement for a spot within the margin of the
// cell's border. A coordinate that is NaN or out of range becomes the largest.
func (r *Raster) Locate(pairs []geom.Pair, spots []space.Point, cells []int32) {
	spots, cells = spots[:2*len(pairs)], cells[:2*len(pairs)]
	if vectors && len(pairs) > 0 {
		locateAVX2(r, &pairs[0], &spots[0], &cells[0], len(pairs))
		return
	}
	mask := int64(1)<<r.Shift - 1
	round := func(v, largest float64) int64 {
		if !(v >= 0 && v <= largest) {
			v = largest
		}
		return space.Round(v)
	}
	for i := range spots {
		p := pairs[i/2].S
		if i%2 == 1 {
			p = pairs[i/2].T
		}
		x, y := round((p.X-r.Origin.X)*r.Scale, r.Max.X), round((p.Y-r.Origin.Y)*r.Scale, r.Max.Y)
		spots[i], cells[i] = space.Point{X: x, Y: y}, int32(x>>r.Shift*r.Rows+y>>r.Shift)
		if (x+r.Margin)&mask <= 2*r.Margin || (y+r.Margin)&mask <= 2*r.Margin {
			cells[i] = ^cells[i]
		}
	}
}

// A Face is a part of a trapezoid, between two heights, whose points all have the
// same four gateways in the grid. The cost to each is then a constant plus ±x ±y, and
// a point's whole way to the table is this one cache line.
type Face struct {
	Cost        [4]int32 // the constants, in sides of a cell
	Row, Column [4]int32 // the gateways' offsets in the table
	Signs       [4]uint8 // positions in signed

	// The kernels do not read the rest.
	Strips       [2]uint16 // of the two entries
	Region, Part uint16    // their low bits
	Trap         space.TrapID
}

// signed returns ±x ±y: bit 0 of a position negates x, and bit 1 negates y.
func signed(s space.Point) [4]int64 { return [4]int64{s.X + s.Y, s.Y - s.X, s.X - s.Y, -s.X - s.Y} }

// A Batch is pairs of points in faces. Pair i is the points 2i and 2i+1.
type Batch struct {
	Faces []Face
	Shift int64   // a cell's side is 2^Shift
	IDs   []int32 // each point's position in Faces
	Spots []space.Point
}

// Tables beyond this size miss the second-level cache, and gain from being fetched ahead.
const largeTable = 1 << 18

// Least sets out[i] to the least distance of pair i through its sixteen pairs of
// gateways. A cell of the table times 2^tableShift is a length. The faces' offsets must lie
// within the table, and the IDs within the faces.
func Least[T tiles.Number](b *Batch, table []T, tableShift uint8, out []int64) {
	ids, spots := b.IDs[:2*len(out)], b.Spots[:2*len(out)]
	// Cells of 16 bits hold every map with faces whose paths are under 32,768 cells long.
	if vectors && len(out) > 0 && unsafe.Sizeof(table[0]) == 2 {
		narrow := (*uint16)(unsafe.Pointer(&table[0]))
		if len(table) > largeTable {
			expectAVX2(&b.Faces[0], &ids[0], narrow, len(out))
		}
		leastAVX2(&b.Faces[0], &ids[0], &spots[0], narrow, &out[0], len(out), b.Shift, int64(tableShift))
		return
	}
	shift := b.Shift & 63
	tableShift &= 63
	for i := range out {
		s, t := &b.Faces[ids[2*i]], &b.Faces[ids[2*i+1]]
		from, to := signed(spots[2*i]), signed(spots[2*i+1])
		q0, q1 := int64(t.Cost[0])<<shift+to[t.Signs[0]&3], int64(t.Cost[1])<<shift+to[t.Signs[1]&3]
		q2, q3 := int64(t.Cost[2])<<shift+to[t.Signs[2]&3], int64(t.Cost[3])<<shift+to[t.Signs[3]&3]
		best := int64(1<<63 - 1)
		for k, row := range &s.Row {
			best = min(best, int64(s.Cost[k])<<shift+from[s.Signs[k]&3]+min(
				int64(table[row+t.Column[0]])<<tableShift+q0, int64(table[row+t.Column[1]])<<tableShift+q1,
				int64(table[row+t.Column[2]])<<tableShift+q2, int64(table[row+t.Column[3]])<<tableShift+q3))
		}
		out[i] = best
	}
}
