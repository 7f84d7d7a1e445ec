package features

import (
	"encoding/binary"
	"math"
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/memory"
)

// A Kind is a kind of geometry. Kinds are bits, so they also make sets.
type Kind uint8

// The kinds of geometry.
const (
	Point Kind = 1 << iota
	Line
	Polygon
	// Other is a curve or a surface in space, whose points are not read.
	Other

	anyKind = Point | Line | Polygon | Other
)

// A Geometry is the points, lines and polygons of a feature. An empty one has no
// parts. Heights and measures are dropped, and x and y are not checked.
type Geometry struct {
	Parts []Part

	// The parts lie in these, so that reading the next geometry allocates nothing.
	points []geom.Point
	rings  []geom.Ring
	bytes  []byte
}

// A Part is one point, line or polygon.
type Part struct {
	Kind Kind
	// Type is the name that WKT has for the part, such as "LINESTRING".
	Type string
	// Rings are those of a polygon, the outer one first. A line or a point has one,
	// which is not closed. Other parts have none.
	Rings []geom.Ring
}

// Reset empties the geometry, and keeps its memory.
func (g *Geometry) Reset() {
	g.Parts, g.points, g.rings = g.Parts[:0], g.points[:0], g.rings[:0]
}

// partBytes is what a part or a ring may cost, with the slack of a growing slice.
const partBytes = 160

// reserve checks that so many more parts or rings fit in memory.
func reserve(parts int) error { return memory.Check(int64(parts) * partBytes) }

// decodePoints reads points that lie stride bytes apart and start with x and y.
func (g *Geometry) decodePoints(data []byte, stride int, bigEndian bool) (geom.Ring, error) {
	start, n := len(g.points), len(data)/stride
	if start+n > cap(g.points) {
		const pointBytes = 16
		if err := memory.Check(2 * pointBytes * int64(start+n)); err != nil {
			return nil, err
		}
		g.points = slices.Grow(g.points, n)
	}
	g.points = g.points[:start+n]
	points := g.points[start : start+n : start+n]
	for i := range points {
		at := data[i*stride:]
		x, y := binary.LittleEndian.Uint64(at), binary.LittleEndian.Uint64(at[8:])
		if bigEndian {
			x, y = binary.BigEndian.Uint64(at), binary.BigEndian.Uint64(at[8:])
		}
		points[i] = geom.Point{X: math.Float64frombits(x), Y: math.Float64frombits(y)}
	}
	return points, nil
}

// addPart adds a part of the given rings, unless it has no point.
func (g *Geometry) addPart(kind Kind, rings ...geom.Ring) {
	start := len(g.rings)
	g.rings = append(g.rings, rings...)
	g.endPart(kind, start)
}

// endPart adds a part of the rings from g.rings[start] on, unless it has no point.
func (g *Geometry) endPart(kind Kind, start int) {
	rings := g.rings[start:len(g.rings):len(g.rings)]
	if len(rings) == 0 || len(rings) == 1 && len(rings[0]) == 0 {
		return
	}
	name := "POLYGON"
	switch kind {
	case Point:
		name = "POINT"
	case Line:
		name = "LINESTRING"
	}
	g.Parts = append(g.Parts, Part{Kind: kind, Type: name, Rings: rings})
}
