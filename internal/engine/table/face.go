package table

import (
	"l1sp/internal/core"
	"l1sp/internal/graph"
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// face returns the face of a trapezoid that holds the heights just above y, and the
// height up to which it reaches. x lies between the trapezoid's walls, and the side of
// a cell is 2^shift. It fails for a part of free space without nodes, where no two
// points need the table, and where rounding has moved a node off the cells' corners.
func (m *mesh) face(doors *[2]core.Door, x, y int64, shift uint8) (f Face, top int64, ok bool) {
	y, top, ok = y+1, graph.Far, true
	for way := range doors {
		d := &doors[way]
		e := d.Entry(x, y, 0)
		var a anchor
		m.anchor(&a, &e)
		f.Strips[way] = uint16(a.strip)
		// From below the door all costs fall as y rises, from above it all rise, and
		// level with it only the cost to the node above falls.
		falls := [2]bool{y <= d.Lo, y <= d.Hi}
		if falls[0] {
			top = min(top, d.Lo)
		} else if falls[1] {
			top = min(top, d.Hi, y+a.cost[1]-e.Cost)
		}
		for k := range 2 {
			// A node that is missing, or of no use since the door leads to the other, gives way to that.
			i := k
			if falls[0] == falls[1] && a.cost[1] == e.Cost {
				i = 1
			} else if a.cost[k] >= graph.Far/2 {
				i = 1 - k
			}
			g := 2*way + k
			f.Signs[g] = vector.Bit(x < d.X) + 2*vector.Bit(falls[i])
			constant := a.cost[i] - signed(space.Point{X: x, Y: y})[f.Signs[g]]
			f.Cost[g], f.Row[g], f.Column[g] = int32(constant>>shift), a.row[i], a.column[i]
			ok = ok && int64(f.Cost[g])<<shift == constant
		}
	}
	return f, top, ok
}
