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
	// Other is a surface in space, whose points are not read.
	Other

	anyKind = Point | Line | Polygon | Other
)

// A Geometry is the points, lines and polygons of a feature. An empty one has no
// parts. Arcs are short segments, measures and most heights are dropped,
// and x and y are not checked.
type Geometry struct {
	Parts []Part
	// Keep leaves the points of the parts valid for ever, so a caller need not copy them.
	Keep bool
	// Miswound says that a ring of a shapefile was taken as outer against its direction.
	Miswound bool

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
	// EndHeights holds the z of the first and last position of a point or a straight line, if HasHeights is set.
	EndHeights [2]float64
	HasHeights bool
}

// setEndHeights takes the heights from the starts of first and last.
func (p *Part) setEndHeights(first, last []byte, order binary.ByteOrder) {
	p.EndHeights = [2]float64{math.Float64frombits(order.Uint64(first)), math.Float64frombits(order.Uint64(last))}
	p.HasHeights = true
}

// Reset empties the geometry, and keeps its memory.
func (g *Geometry) Reset() {
	g.Parts, g.rings = g.Parts[:0], g.rings[:0]
	g.Miswound = false
	if !g.Keep {
		g.points = g.points[:0]
	}
}

// reserve makes room for so many more parts and rings, if they fit in memory.
func (g *Geometry) reserve(n int) error {
	const bytesEach = 200 // of a part and its ring, with the slack of growing slices
	if len(g.Parts)+n <= cap(g.Parts) && len(g.rings)+n <= cap(g.rings) {
		return nil
	}
	if err := memory.Check(bytesEach * int64(len(g.rings)+n)); err != nil {
		return err
	}
	g.Parts, g.rings = slices.Grow(g.Parts, n), slices.Grow(g.rings, n)
	return nil
}

// decodePoints reads points that lie stride bytes apart and start with x and y.
func (g *Geometry) decodePoints(data []byte, stride int, bigEndian bool) (geom.Ring, error) {
	start, n := len(g.points), len(data)/stride
	if start+n > cap(g.points) {
		// The earlier rings stay where they are.
		const usual = 1 << 16
		more, err := memory.Reserve[geom.Point](max(n, min(2*cap(g.points), usual)))
		if err != nil {
			return nil, err
		}
		g.points, start = more, 0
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
