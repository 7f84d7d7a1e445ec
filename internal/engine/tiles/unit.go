package tiles

import (
	"math"
	"math/bits"

	"l1sp/internal/graph"
	"l1sp/internal/index"
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// A Unit says how a table holds a length: divided by 2^Shift, as an unsigned integer
// of Width bytes. On a grid the unit is a cell's side, and two bytes mostly do.
type Unit struct{ Width, Shift uint8 }

// UnitOf returns the narrowest unit for the distances in a graph.
func UnitOf(g *graph.Graph) Unit {
	weights := int64(space.MaxSteps)
	for v := range graph.NodeID(g.Len()) {
		for _, arc := range g.Arcs(v) {
			weights |= arc.Weight
		}
	}
	shift := uint8(bits.TrailingZeros64(uint64(weights)))
	switch longest := diameterBound(g) >> shift; {
	case longest <= math.MaxUint16:
		return Unit{Width: 2, Shift: shift}
	case longest <= math.MaxUint32:
		return Unit{Width: 4, Shift: shift}
	}
	return Unit{Width: 8, Shift: shift}
}

// diameterBound returns a length that no distance exceeds: twice the farthest that any
// node is from the first node of its part of the graph. It is even, so no distance
// equals the largest number, which stands for no path.
func diameterBound(g *graph.Graph) int64 {
	search := graph.NewSearch(g)
	reached := make([]bool, g.Len())
	var radius int64
	for root := range reached {
		if reached[root] {
			continue
		}
		search.Run(graph.NodeID(root), func(v graph.NodeID, dist int64) bool {
			reached[v] = true
			radius = max(radius, dist)
			return true
		})
	}
	return 2 * radius
}

// code writes or reads the unit as numbers of a section.
func (u *Unit) code(c *index.Codec) {
	index.Number(c, &u.Width)
	index.Number(c, &u.Shift)
}

func (u Unit) valid() bool { return (u.Width == 2 || u.Width == 4 || u.Width == 8) && u.Shift < 64 }

// infinite returns the number that stands for no path.
func (u Unit) infinite() int64 {
	switch u.Width {
	case 2:
		return int64(vector.Infinite[uint16]())
	case 4:
		return int64(vector.Infinite[uint32]())
	}
	return int64(vector.Infinite[uint64]())
}

// Arc returns the arc of a given length between two lines.
func (u Unit) Arc(from, to graph.NodeID, length int64) vector.Arc {
	return vector.Arc{From: int32(from), To: int32(to), Weight: min(length>>u.Shift, u.infinite())}
}

// Form returns that of a whole table of distances in the unit.
func (u Unit) Form(rows, columns int) Form {
	return Form{Rows: rows, Columns: columns, Width: int(u.Width)}
}
