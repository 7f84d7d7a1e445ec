package points

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"l1sp/internal/format/features"
	"l1sp/internal/format/table"
	"l1sp/internal/geom"
)

// A summary is as much of a geometry as a row needs, in whichever format it came.
// The zero summary is that of no geometry.
type summary struct {
	points, lines, others int
	// first and last are the first and last point of all parts.
	first, last vertex
	// isMultiPoint says that the points belong to one geometry. Those between the first and last are in middle.
	isMultiPoint bool
	middle       []vertex
	// err is a fault of the geometry's text.
	err error
}

// A vertex is a position of a geometry.
type vertex struct {
	geom.Point
	z height
}

// hints returns what the geometry says of the storeys of its ends.
func (g *summary) hints() [2]storeyHint { return [2]storeyHint{{z: g.first.z}, {z: g.last.z}} }

func (g *summary) isEmpty() bool { return g.points+g.lines+g.others == 0 && g.err == nil }

func (g *summary) addPoint(p vertex) {
	if g.isEmpty() {
		g.first = p
	}
	if g.points > 1 {
		g.middle = append(g.middle, g.last)
	}
	g.points++
	g.last = p
}

// addLine adds a line by its ends. One that starts where the last one ends prolongs that,
// also across the 180th meridian.
func (g *summary) addLine(first, last vertex) {
	if g.isEmpty() {
		g.first = first
	}
	isCut := math.Abs(first.X) == 180 && first.X == -g.last.X && first.Y == g.last.Y
	if g.lines == 0 || first.Point != g.last.Point && !isCut {
		g.lines++
	}
	g.last = last
}

func (g *summary) addParts(parts []features.Part) {
	g.isMultiPoint = true
	for _, part := range parts {
		first, last := height{part.EndHeights[0], part.HasHeights}, height{part.EndHeights[1], part.HasHeights}
		switch part.Kind {
		case features.Point:
			g.addPoint(vertex{part.Rings[0][0], first})
		case features.Line:
			line := part.Rings[0]
			g.addLine(vertex{line[0], first}, vertex{line[len(line)-1], last})
		default:
			g.others++
		}
	}
}

// readHex reports whether b is WKB in hexadecimal, as databases print geometry.
func (g *summary) readHex(b []byte, buffer *features.Geometry) bool {
	if !features.IsHex(b) {
		return false
	}
	if _, g.err = buffer.DecodeHex(b); g.err == nil {
		g.addParts(buffer.Parts)
	}
	return true
}

var errNoGeometry = errors.New("the geometry is empty; fill it in")

// suits reports whether the geometry is a row of the given kind: one point or,
// for a pair, one line or two points.
func (g *summary) suits(kind Kind) bool {
	isLine := kind == Pairs && g.points == 0 && g.lines == 1
	return g.err == nil && g.others == 0 && (isLine || g.points == kind.points() && g.lines == 0)
}

// row returns the numbers that the geometry stands for.
func (g *summary) row(kind Kind) (v numbers, err error) {
	switch {
	case g.err != nil:
		return v, g.err
	case g.isEmpty():
		return v, errNoGeometry
	case kind == Points && g.isSeveralPoints():
		return v, &severalPoints{slices.Concat([]vertex{g.first}, g.middle, []vertex{g.last})}
	case !g.suits(kind):
		return v, g.misfit(kind)
	case kind == Points:
		v = numbers{g.first.X, g.first.Y}
	default:
		v = numbers{g.first.X, g.first.Y, g.last.X, g.last.Y}
	}
	return v, checkNumbers(v)
}

func checkNumbers(v numbers) error {
	for _, x := range v {
		if math.IsNaN(x) {
			return errEmpty
		}
		if math.Abs(x) > maxMagnitude {
			return tooLarge(fmt.Sprint(x))
		}
	}
	return nil
}

func (g *summary) isSeveralPoints() bool {
	return g.isMultiPoint && g.points > 1 && g.lines+g.others == 0 && g.err == nil
}

// severalPoints is the fault of a MultiPoint where one point belongs. In a file of
// points, each gets a row instead.
type severalPoints struct{ list []vertex }

func (e *severalPoints) Error() string {
	return fmt.Sprintf("found %d points in one geometry; give each a row of its own, as ogr2ogr -explodecollections does", len(e.list))
}

// maxRepeatedFields bounds the points of a MultiPoint times the columns that each carries.
const maxRepeatedFields = 4 << 20

// addPoints gives each point of a MultiPoint a row, if that is what err stands for. It
// returns the number of rows.
func (b *Batch) addPoints(l *layout, fields []table.Field, line int, err error) (rows int) {
	several, ok := errors.AsType[*severalPoints](err)
	if !ok || l.kind != Points || len(several.list)*b.width > maxRepeatedFields {
		return 0
	}
	for _, p := range several.list {
		v := numbers{p.X, p.Y}
		b.jumpTo(line)
		b.addSpots(l, v, fields, [2]storeyHint{{z: p.z}}, line, checkNumbers(v))
	}
	return len(several.list)
}

func (g *summary) misfit(kind Kind) error {
	var found, remedy string
	switch {
	case g.others > 0:
		found, remedy = "a polygon or a curve", "give points or straight lines in its place"
	case g.points+g.lines > 1:
		found, remedy = fmt.Sprintf("%d separate parts", g.points+g.lines), "give each a row of its own, as ogr2ogr -explodecollections does"
	case g.lines == 1:
		found, remedy = "a line", "give its ends as points"
	default:
		found, remedy = "a point", "give a line from start to target, or use matrix for the distances between points"
	}
	return fmt.Errorf("found %s, want a %s; %s", found, kind.noun(), remedy)
}
