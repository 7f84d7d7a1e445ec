package locate

import (
	"math"
	"slices"

	"l1sp/internal/accel"
	"l1sp/internal/geom"
	"l1sp/internal/recast"
	"l1sp/internal/space"
	"l1sp/internal/space/cells"
	"l1sp/internal/vector"
)

// positionKernel says that the assembly may run. It feeds the faces, and shares their switch.
var positionKernel = vector.HasAVX2 && accel.Enabled(accel.FaceKernel)

// AppendPositions appends the two points of each pair in whole steps, or space.Nowhere for
// one that is not within the box of the trapezoids.
func (m *Map) AppendPositions(dst []space.Point, pairs []geom.Pair) []space.Point {
	dst = slices.Grow(dst, 2*len(pairs))[:len(dst)+2*len(pairs)]
	added := dst[len(dst)-2*len(pairs):]
	if positionKernel && !m.turned && len(pairs) > 0 {
		positionsAVX2(&added[0], &pairs[0], len(pairs), &m.Space.Origin, &m.box.Max, m.Space.Scale, m.Info.Cells)
		return dst
	}
	m.setPositions(added, recast.PointsOfPairs(pairs))
	return dst
}

// setPositions is the portable twin of positionsAVX2, and takes any frame.
func (m *Map) setPositions(positions []space.Point, points []geom.Point) {
	if m.turned {
		for i, p := range points {
			positions[i] = round(m.steps(p), m.box.Max)
		}
		return
	}
	// This is steps without a call for each point, which on a grid would be a tenth of a query.
	origin, scale, most, onCells := m.Space.Origin, m.Space.Scale, m.box.Max, m.Info.Cells
	for i, p := range points {
		positions[i] = round(geom.Point{X: (p.X - origin.X) * scale, Y: (p.Y - origin.Y) * scale}, most)
		if onCells && !cells.IsCell(p) {
			positions[i] = space.Nowhere
		}
	}
}

// round returns the nearest whole steps of a point from the origin up to most, or space.Nowhere.
func round(p, most geom.Point) space.Point {
	if !(p.X >= 0 && p.X <= most.X && p.Y >= 0 && p.Y <= most.Y) {
		return space.Nowhere
	}
	// Adding 2^52 rounds as space.Round does, and leaves the integer in the low bits.
	const low = 1<<52 - 1
	return space.Point{X: int64(math.Float64bits(p.X+0x1p52) & low), Y: int64(math.Float64bits(p.Y+0x1p52) & low)}
}
