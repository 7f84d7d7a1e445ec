package table

import (
	"math"

	"l1sp/internal/core"
	"l1sp/internal/graph"
	"l1sp/internal/space"
)

// A face is a part of free space whose points all have the same four gateways in the mesh,
// and whose way to each costs a constant plus ±x ±y. A point's whole way to the table is
// then one cache line. The nodes' heights and the doors cut a trapezoid into faces, and
// neighbouring trapezoids often share them.
//
//	1 *- - - - - - - - - - - -* 3      0 and 1 are the gateways by the first door,
//	  |     +---------+       |        2 and 3 those by the second.
//	  |     |  face   |       |
//	  |     +---------+       |
//	0 *- - - - - - - - - - - -* 2
type face struct {
	// costs holds each constant in sides of a cell, above two bits that are a position in signed.
	costs [4]int32
	// flags holds each gateway's arc flags: the groups of nodes to which it may be the best.
	flags [4]groupSet
	// positions holds those of the gateways in the table.
	positions [4]uint16
	// These tell whether the way through the table is the only one between two faces.
	sightLines [2]uint16 // of the two entries
	region     uint16    // its low bits
	part       uint16
	// groups holds those of the gateways.
	groups groupSet
	_      [12]byte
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

// isLeftOf reports whether the way from a point to a door gets shorter as x grows. For a cell
// at the door either answer is right. Such a cell mostly lies in the trapezoid to the left, and
// with that answer shares its face.
func isLeftOf(door *core.Door, p space.Point) bool { return p.X <= door.X }

// unusual reports whether the table may not have the distance between two faces.
func unusual(a, b *face) bool {
	return a.part != b.part || a.region == b.region || shareSightLine(a, b)
}

func shareSightLine(a, b *face) bool {
	return a.sightLines[0] == b.sightLines[0] || a.sightLines[0] == b.sightLines[1] || a.sightLines[1] == b.sightLines[0] || a.sightLines[1] == b.sightLines[1]
}

// A wayToEntry is the way from the points of a face to one of their two entries. Only a pair
// whose entries are on one sight line reads it.
type wayToEntry struct {
	x int64 // of the entry's cut-line
	// The entry's height is y, plus the point's own if level is 1.
	y, level int64
	// The way costs cost + perX x + perY y.
	cost       int64
	perX, perY int32
}

// newWayToEntry returns the way by a door for the face of a point with that entry.
func newWayToEntry(c *core.Core, door *core.Door, p space.Point, entry *core.Entry) wayToEntry {
	w := wayToEntry{x: c.X[entry.CutLine], perX: 1}
	if isLeftOf(door, p) {
		w.perX = -1
	}
	switch {
	case p.Y <= door.Lo:
		w.perY = -1
	case p.Y <= door.Hi:
		w.level = 1
	default:
		w.perY = 1
	}
	w.y = entry.Y - w.level*p.Y
	w.cost = entry.Cost - w.costFrom(p)
	return w
}

func (w *wayToEntry) costFrom(p space.Point) int64 {
	return w.cost + int64(w.perX)*p.X + int64(w.perY)*p.Y
}

// straight reports whether the way is one horizontal segment.
func (w *wayToEntry) straight() bool { return w.level == 1 && w.y == 0 && w.cost == -int64(w.perX)*w.x }

// An entryPoint is an entry as its coordinates and its cost.
type entryPoint struct{ x, y, cost int64 }

func (w *wayToEntry) entry(p space.Point) entryPoint {
	return entryPoint{w.x, w.y + w.level*p.Y, w.costFrom(p)}
}

// trivialTo returns the length of the trivial path between the points of two entries.
func (a entryPoint) trivialTo(b entryPoint) int64 {
	return a.cost + space.Abs(a.x-b.x) + space.Abs(a.y-b.y) + b.cost
}

// faceAt returns the face of a point in a room with its ways to the entries, and the height up to
// which they reach. A cell's side is 2^shift. It fails for a part of free space without
// nodes, where no two points need the table, and where rounding has moved a node off the
// cells' corners.
func (m *mesh) faceAt(c *core.Core, room *core.Room, p space.Point, shift uint8) (f face, ways [2]wayToEntry, top int64, ok bool) {
	f = face{region: uint16(room.Region), part: uint16(room.Part)}
	sums := signed(p)
	top, ok = graph.Far, true
	for i := range room.Doors {
		door := &room.Doors[i]
		entry := door.Entry(p.X, p.Y, 0)
		var a entryGateways
		m.findGateways(&a, &entry)
		f.sightLines[i] = uint16(a.sightLine)
		ways[i] = newWayToEntry(c, door, p, &entry)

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
			if isLeftOf(door, p) {
				signs |= minusX
			}
			if falls[used] {
				signs |= minusY
			}
			constant := a.cost[used] - sums[signs]
			cost := int32(constant>>shift) << signBits
			ok = ok && int64(cost>>signBits)<<shift == constant
			f.costs[2*i+k] = cost | signs
			f.positions[2*i+k] = a.nodes[used].position
			f.flags[2*i+k] = allGroups
			f.groups |= 1 << groupOf(int(a.nodes[used].position), len(m.byPosition))
		}
	}
	return f, ways, top, ok
}
