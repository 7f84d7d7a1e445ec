package features

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"l1sp/internal/format/crs"
	"l1sp/internal/geom"
	"l1sp/internal/memory"
)

// A wkbType is a type of geometry, by its number in well-known binary (WKB).
type wkbType uint32

const (
	wkbPoint wkbType = 1 + iota
	wkbLineString
	wkbPolygon
	wkbMultiPoint
	wkbMultiLineString
	wkbMultiPolygon
	wkbCollection
	wkbCircularString
	wkbCompoundCurve
	wkbCurvePolygon
	wkbMultiCurve
	wkbMultiSurface
	_ // the abstract types of curves and surfaces
	_
	wkbPolyhedralSurface
	wkbTIN
	wkbTriangle
)

// wkbTypes has the name of each type, and the kinds of geometry that it may hold.
var wkbTypes = [...]candidate{
	wkbPoint:             {"POINT", Point},
	wkbLineString:        {"LINESTRING", Line},
	wkbPolygon:           {"POLYGON", Polygon},
	wkbMultiPoint:        {"MULTIPOINT", Point},
	wkbMultiLineString:   {"MULTILINESTRING", Line},
	wkbMultiPolygon:      {"MULTIPOLYGON", Polygon},
	wkbCollection:        {"GEOMETRYCOLLECTION", anyKind},
	wkbCircularString:    {"CIRCULARSTRING", Line},
	wkbCompoundCurve:     {"COMPOUNDCURVE", Line},
	wkbCurvePolygon:      {"CURVEPOLYGON", Polygon},
	wkbMultiCurve:        {"MULTICURVE", Line},
	wkbMultiSurface:      {"MULTISURFACE", Polygon},
	wkbPolyhedralSurface: {"POLYHEDRALSURFACE", Other},
	wkbTIN:               {"TIN", Other},
	wkbTriangle:          {"TRIANGLE", Polygon},
}

// A wkbHeader starts every geometry, also those inside another.
type wkbHeader struct {
	wkbType
	bigEndian bool
	hasZ      bool
	stride    int // bytes of a point
}

// A wkbDecoder reads WKB as ISO 13249 has it, where 1000, 2000 or 3000 added to the
// type stand for Z, M or both, and as PostGIS extends it (EWKB), with flags instead.
type wkbDecoder struct {
	*Geometry
	data  []byte
	pos   int
	depth int
	srid  int32
	// arcPoints counts the points that were made of arcs.
	arcPoints int
}

func (d *wkbDecoder) errorf(format string, args ...any) error {
	return fmt.Errorf("byte %d of the WKB: %s; export the geometry again", d.pos, fmt.Sprintf(format, args...))
}

func (d *wkbDecoder) cutShort() error {
	return fmt.Errorf("the WKB is cut short after %d bytes; export it again, and not through a spreadsheet, which cuts long text", len(d.data))
}

func (d *wkbDecoder) uint32(bigEndian bool) (uint32, error) {
	if len(d.data)-d.pos < 4 {
		return 0, d.cutShort()
	}
	d.pos += 4
	if bigEndian {
		return binary.BigEndian.Uint32(d.data[d.pos-4:]), nil
	}
	return binary.LittleEndian.Uint32(d.data[d.pos-4:]), nil
}

// count reads the number of items that follow, each of at least size bytes.
func (d *wkbDecoder) count(h wkbHeader, size int) (int, error) {
	n, err := d.uint32(h.bigEndian)
	if err == nil && int64(n)*int64(size) > int64(len(d.data)-d.pos) {
		return 0, d.cutShort()
	}
	return int(n), err
}

func (d *wkbDecoder) header() (h wkbHeader, err error) {
	const hasZ, hasM, hasSRID = 1 << 31, 1 << 30, 1 << 29
	if d.pos == len(d.data) {
		return h, d.cutShort()
	}
	if d.data[d.pos] > 1 {
		return h, d.errorf("the byte order is %d, not 0 or 1", d.data[d.pos])
	}
	h.bigEndian = d.data[d.pos] == 0
	d.pos++
	code, err := d.uint32(h.bigEndian)
	if err != nil {
		return h, err
	}
	iso := code &^ (hasZ | hasM | hasSRID)
	h.wkbType = wkbType(iso % 1000)
	if iso >= 4000 || int(h.wkbType) >= len(wkbTypes) || wkbTypes[h.wkbType].name == "" {
		return h, d.errorf("the type %d is unknown", iso)
	}
	h.stride = 16
	if code&hasZ != 0 || iso/1000%2 == 1 {
		h.hasZ = true
		h.stride += 8
	}
	if code&hasM != 0 || iso >= 2000 {
		h.stride += 8
	}
	if code&hasSRID != 0 {
		var srid uint32
		srid, err = d.uint32(h.bigEndian)
		d.srid = int32(srid)
	}
	return h, err
}

func (d *wkbDecoder) readPoints(h wkbHeader, n int) (geom.Ring, error) {
	start := d.pos
	if len(d.data)-start < n*h.stride {
		return nil, d.cutShort()
	}
	d.pos += n * h.stride
	return d.decodePoints(d.data[start:d.pos], h.stride, h.bigEndian)
}

func (d *wkbDecoder) line(h wkbHeader) (geom.Ring, error) {
	n, err := d.count(h, h.stride)
	if err != nil {
		return nil, err
	}
	return d.readPoints(h, n)
}

// geometry reads one geometry, and adds its parts.
func (d *wkbDecoder) geometry() error {
	h, err := d.header()
	if err != nil {
		return err
	}
	first := len(d.Parts)
	switch h.wkbType {
	case wkbPoint:
		point, err := d.readPoints(h, 1)
		if err == nil && (!math.IsNaN(point[0].X) || !math.IsNaN(point[0].Y)) { // else it is empty
			d.addPart(Point, point)
			d.takeHeights(h, 1)
		}
		return err
	case wkbLineString, wkbCircularString:
		var line geom.Ring
		if line, err = d.line(h); err == nil && h.wkbType == wkbCircularString {
			line, err = d.arcs(line)
		}
		d.addPart(Line, line)
		if err == nil && h.wkbType == wkbLineString {
			d.takeHeights(h, len(line))
		}
	case wkbPolygon, wkbTriangle:
		err = d.polygon(h)
	default:
		err = d.members(h)
	}
	if err != nil || len(d.Parts) == first {
		return err
	}
	switch h.wkbType {
	case wkbCompoundCurve, wkbCurvePolygon:
		return d.joinCurves(h.wkbType, first)
	case wkbPolyhedralSurface, wkbTIN:
		d.replaceByOther(h.wkbType, first)
	}
	return nil
}

// takeHeights gives the last part the heights of its ends. Its n points have just been read.
func (d *wkbDecoder) takeHeights(h wkbHeader, n int) {
	if !h.hasZ || n == 0 {
		return
	}
	var order binary.ByteOrder = binary.LittleEndian
	if h.bigEndian {
		order = binary.BigEndian
	}
	const zAt = 16
	d.Parts[len(d.Parts)-1].setEndHeights(d.data[d.pos-n*h.stride+zAt:], d.data[d.pos-h.stride+zAt:], order)
}

// arcs returns the segments that stand for the points of a circular string.
func (d *wkbDecoder) arcs(points geom.Ring) (geom.Ring, error) {
	if len(points) == 0 {
		return nil, nil
	}
	if len(points) < 3 || len(points)%2 == 0 {
		return nil, d.errorf("a CIRCULARSTRING has %d points, not 3, 5, 7 or so on", len(points))
	}
	line := geom.Ring{points[0]}
	for i := 2; i < len(points); i += 2 {
		const pointsPerCheck = 1 << 16
		before := d.arcPoints
		known := len(line)
		line = AppendArc(line, points[i-2], points[i-1], points[i])
		if d.arcPoints += len(line) - known; d.arcPoints > maxArcPoints {
			return nil, fmt.Errorf("the arcs give more vertices than the limit of %d; cut out the part that you need", maxArcPoints)
		}
		if d.arcPoints/pointsPerCheck > before/pointsPerCheck {
			if err := memory.Check(2 * pointSize * int64(d.arcPoints)); err != nil {
				return nil, err
			}
		}
	}
	return line, nil
}

func (d *wkbDecoder) polygon(h wkbHeader) error {
	n, err := d.count(h, 4)
	if err == nil {
		err = d.reserve(n)
	}
	if err != nil {
		return err
	}
	start := len(d.rings)
	for range n {
		ring, err := d.line(h)
		if err != nil {
			return err
		}
		d.rings = append(d.rings, ring)
	}
	d.endPart(Polygon, start)
	return nil
}

// members reads the geometries inside a collection.
func (d *wkbDecoder) members(h wkbHeader) error {
	const leastGeometry = 9 // bytes
	if d.depth == MaxDepth {
		return d.errorf("collections are nested deeper than the limit of %d", MaxDepth)
	}
	n, err := d.count(h, leastGeometry)
	if err == nil {
		err = d.reserve(n)
	}
	d.depth++
	for ; n > 0 && err == nil; n-- {
		err = d.geometry()
	}
	d.depth--
	return err
}

// joinCurves makes one line or polygon of the parts from first on.
func (d *wkbDecoder) joinCurves(t wkbType, first int) error {
	var lines []geom.Ring
	for _, part := range d.Parts[first:] {
		if part.Kind != Line {
			return d.errorf("a %s holds a %s, which is no curve", wkbTypes[t].name, part.Type)
		}
		lines = append(lines, part.Rings[0])
	}
	d.Parts = d.Parts[:first]
	if t == wkbCurvePolygon {
		d.addPart(Polygon, lines...)
	} else {
		d.addPart(Line, slices.Concat(lines...))
	}
	return nil
}

func (d *wkbDecoder) replaceByOther(t wkbType, first int) {
	d.Parts = append(d.Parts[:first], Part{Kind: Other, Type: wkbTypes[t].name})
}

// decodeWKB adds the parts of a geometry, and returns the system that it names.
func (g *Geometry) decodeWKB(data []byte) (crs.System, error) {
	d := wkbDecoder{Geometry: g, data: data}
	if err := d.geometry(); err != nil {
		return crs.System{}, err
	}
	if d.pos < len(data) {
		return crs.System{}, d.errorf("%d more bytes follow the end of the geometry", len(data)-d.pos)
	}
	if d.srid <= 0 {
		return crs.System{}, nil
	}
	return crs.FromSRID(strconv.Itoa(int(d.srid))), nil
}

// hexDigits drops the marks that databases put around hexadecimal text.
func hexDigits(text []byte) []byte {
	if len(text) > 2 && text[1]|0x20 == 'x' && (text[0] == '\\' || text[0] == '0') {
		return text[2:]
	}
	if len(text) > 3 && text[0]|0x20 == 'x' && text[1] == '\'' {
		return bytes.TrimSuffix(text[2:], []byte("'"))
	}
	return bytes.TrimPrefix(text, []byte(`\\x`)) // as COPY escapes it
}

// HexKind returns the kinds of geometry that text may hold if it starts as WKB or
// EWKB in hexadecimal does, and 0 otherwise.
func HexKind(text []byte) Kind {
	var head [9]byte // the least geometry
	text = hexDigits(text)
	if len(text) < 2*len(head) || text[0] != '0' {
		return 0
	}
	if _, err := hex.Decode(head[:], text[:2*len(head)]); err != nil {
		return 0
	}
	d := wkbDecoder{data: head[:]}
	h, err := d.header()
	if err != nil {
		return 0
	}
	return wkbTypes[h.wkbType].holds
}

// IsHex reports whether text starts as WKB or EWKB in hexadecimal does.
func IsHex(text []byte) bool { return HexKind(text) != 0 }

// DecodeHex sets g to the geometry that text holds as WKB or EWKB in hexadecimal,
// and returns the system that it names.
func (g *Geometry) DecodeHex(text []byte) (crs.System, error) {
	g.Reset()
	text = hexDigits(text)
	if len(text)/2 > cap(g.bytes) {
		if err := memory.Check(int64(len(text))); err != nil {
			return crs.System{}, err
		}
	}
	var err error
	g.bytes, err = hex.AppendDecode(g.bytes[:0], text)
	if bad := hex.InvalidByteError(0); errors.As(err, &bad) {
		return crs.System{}, fmt.Errorf("the WKB holds %q, which is no hexadecimal digit; export the geometry again", string(rune(bad)))
	}
	if err != nil {
		return crs.System{}, (&wkbDecoder{data: g.bytes}).cutShort()
	}
	return g.decodeWKB(g.bytes)
}
