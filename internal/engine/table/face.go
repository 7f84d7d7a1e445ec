package table

import (
	"math"

	"l1sp/internal/core"
	"l1sp/internal/graph"
	"l1sp/internal/space"
)

// A face is a part of free space whose points all have the same four gateways in the mesh,
// and whose way to each costs a constant plus ±x ±y. A point's whole way to the table is
// then half a cache line. The nodes' heights and the doors cut a trapezoid into faces, and
// neighbouring trapezoids often share them.
//
//	1 *- - - - - - - - - - - -* 3      0 and 1 are the gateways by the first door,
//	  |     +---------+       |        2 and 3 those by the second.
//	  |     |  face   |       |
//	  |     +---------+       |
//	0 *- - - - - - - - - - - -* 2
type face struct {
	// costs holds each constant in sides of a cell, above two bits that are a position in signed.
	costs  [4]int32
	places [4]uint16
	// The rest tells whether the way through the table is the only one between two faces.
	strips [2]uint16 // of the two entries
	region uint16    // its low bits
	part   uint16
}

// The low bits of a face's cost.
const (
	minusX   = 1
	minusY   = 2
	signBits = 2
)

// noPart is the part of the face for a point that has none.
const noPart = math.MaxUint16

// signed returns ±x ±y.
func signed(p space.Point) [4]int64 {
	return [4]int64{0: p.X + p.Y, minusX: p.Y - p.X, minusY: p.X - p.Y, minusX | minusY: -p.X - p.Y}
}

// costsFrom returns the costs from a point in the face to its gateways. A cell's side is 2^shift.
func (f *face) costsFrom(p space.Point, shift int64) (costs [4]int64) {
	sums := signed(p)
	for i, cost := range f.costs {
		costs[i] = int64(cost>>signBits)<<(shift&63) + sums[cost&(minusX|minusY)]
	}
	return costs
}

// unusual reports whether the table may not have the distance between two faces.
func unusual(a, b *face) bool { return a.part != b.part || a.region == b.region || shareStrip(a, b) }

func shareStrip(a, b *face) bool {
	return a.strips[0] == b.strips[0] || a.strips[0] == b.strips[1] || a.strips[1] == b.strips[0] || a.strips[1] == b.strips[1]
}

// faceAt returns the face of a point in a room, and the height up to which it reaches. A
// cell's side is 2^shift. It fails for a part of free space without nodes, where no two
// points need the table, and where rounding has moved a node off the cells' corners.
func (m *mesh) faceAt(room *core.Room, p space.Point, shift uint8) (f face, top int64, ok bool) {
	f = face{region: uint16(room.Region), part: uint16(room.Part)}
	sums := signed(p)
	top, ok = graph.Far, true
	for way := range room.Doors {
		door := &room.Doors[way]
		entry := door.Entry(p.X, p.Y, 0)
		var a anchor
		m.anchor(&a, &entry)
		f.strips[way] = uint16(a.strip)

		// From below the door both costs fall as the point rises, and from above it both
		// rise. Level with it, only the cost to the node above falls.
		falls := [2]bool{p.Y <= door.Lo, p.Y <= door.Hi}
		toAbove := a.cost[1] - entry.Cost
		if falls[0] {
			top = min(top, door.Lo)
		} else if falls[1] {
			top = min(top, door.Hi, p.Y+toAbove)
		}
		for k := range 2 {
			// A node that is missing, or of no use since the door leads to the other, gives way to that.
			used := k
			if falls[0] == falls[1] && toAbove == 0 {
				used = 1
			} else if a.cost[k] >= graph.Far/2 {
				used = 1 - k
			}
			var signs int32
			if p.X < door.X {
				signs |= minusX
			}
			if falls[used] {
				signs |= minusY
			}
			constant := a.cost[used] - sums[signs]
			cost := int32(constant>>shift) << signBits
			ok = ok && int64(cost>>signBits)<<shift == constant
			f.costs[2*way+k] = cost | signs
			f.places[2*way+k] = a.nodes[used].place
		}
	}
	return f, top, ok
}
