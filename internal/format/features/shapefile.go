package features

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"l1sp/internal/format/crs"
	"l1sp/internal/format/text"
	"l1sp/internal/geom"
)

// The layout of .shp and .shx files, from the ESRI Shapefile Technical Description
// (1998). Offsets and lengths in them count words of two bytes.
const (
	shapeHeaderSize  = 100
	shapeLengthAt    = 24 // big-endian
	shapeTypeAt      = 32 // little-endian, like all geometry
	recordHeaderSize = 8  // the number and the length of the record, big-endian
	boxSize          = 32
	pointSize        = 16
)

// The types of geometry. Those with Z are 10 higher, and those with M 20; both keep
// their further numbers after all x and y.
const (
	nullShape       = 0
	pointShape      = 1
	lineShape       = 3
	polygonShape    = 5
	multiPointShape = 8
	multiPatchShape = 31
)

// flatType returns the type without its Z or M.
func flatType(t uint32) uint32 {
	if t > 10 && t < 30 && t != 20 {
		return t % 10
	}
	return t
}

func kindOfShapes(header []byte) Kind {
	switch flatType(binary.LittleEndian.Uint32(header[shapeTypeAt:])) {
	case pointShape, multiPointShape:
		return Point
	case lineShape:
		return Line
	case polygonShape:
		return Polygon
	}
	return Other
}

// A shapefile reads the records of a .shp file, and their rows in the .dbf file.
type shapefile struct {
	shapes []byte
	next   int64  // the offset of the next record
	index  []byte // the entries of the .shx file that are left; nil without that file
	table  *dbase // nil without a .dbf file
	rings  []geom.Ring
}

// A companions opens the file of a shapefile that has an extension, such as ".dbf".
// It returns nil if there is none.
type companions func(extension string) (fs.File, error)

func openShapefile(in *Input, opt Options) (*Layer, error) {
	stem, extension := splitName(in.Name)
	if strings.EqualFold(extension, ".shx") {
		return nil, errors.New("this is the index of a shapefile; name its .shp file")
	}
	name := filepath.Base(stem)
	if _, _, err := choose([]candidate{{name, anyKind}}, opt); err != nil {
		return nil, err
	}
	return newShapefile(name, in, opt, companionsIn(opt.FS, stem))
}

// splitName returns the parts of a file's name, without the extension of a packed file.
func splitName(name string) (stem, extension string) {
	stem = strings.TrimSuffix(strings.TrimSuffix(name, ".gz"), ".zst")
	extension = filepath.Ext(stem)
	return strings.TrimSuffix(stem, extension), extension
}

// SystemBeside returns the coordinate system of the .prj file that belongs to the named
// file, or the zero System if there is none.
func SystemBeside(files fs.FS, name string) (crs.System, error) {
	stem, _ := splitName(name)
	definition, err := companionsIn(files, stem).readText(".prj")
	return crs.FromName(definition), err
}

func companionsIn(files fs.FS, stem string) companions {
	return func(extension string) (fs.File, error) {
		for _, extension := range []string{extension, strings.ToUpper(extension)} {
			if f, err := files.Open(stem + extension); !errors.Is(err, fs.ErrNotExist) {
				return f, err
			}
		}
		return nil, nil
	}
}

func newShapefile(name string, in *Input, opt Options, open companions) (*Layer, error) {
	shapes, err := in.ReadAll(MaxSize)
	if err != nil {
		return nil, err
	}
	s := &shapefile{next: shapeHeaderSize}
	if s.shapes, err = checkShapeHeader(shapes, ".shp"); err != nil {
		return nil, err
	}
	index, err := open.readAll(".shx", shapeHeaderSize+recordHeaderSize*MaxFeatures)
	if err != nil {
		return nil, err
	}
	if len(index) > 0 {
		if index, err = checkShapeHeader(index, ".shx"); err != nil {
			return nil, err
		}
		s.index = index[shapeHeaderSize:]
	}
	definition, err := open.readText(".prj")
	if err != nil {
		return nil, err
	}
	layer := &Layer{Name: name, CRS: crs.FromName(definition), reader: s}
	s.table, err = openDBase(open, layer, opt.Properties)
	return layer, err
}

// readAll returns the bytes of a companion, or none if it is missing.
func (open companions) readAll(extension string, limit int64) ([]byte, error) {
	f, err := open(extension)
	if f == nil || err != nil {
		return nil, err
	}
	defer f.Close()
	data, err := text.ReadBytes(f, limit, 0)
	if err != nil {
		return nil, fmt.Errorf("the %s file: %w", extension, err)
	}
	return data, nil
}

func (open companions) readText(extension string) (string, error) {
	data, err := open.readAll(extension, crs.MaxLength)
	return strings.Trim(string(text.UTF8(data)), "\ufeff\x00 \t\r\n"), err
}

// checkShapeHeader returns as much of a .shp or .shx file as its header says it has.
func checkShapeHeader(data []byte, extension string) ([]byte, error) {
	if len(data) < shapeHeaderSize || string(data[:len(shapefileMagic)]) != shapefileMagic {
		return nil, damaged("the %s file lacks its header", extension)
	}
	length := 2 * int64(binary.BigEndian.Uint32(data[shapeLengthAt:]))
	if length < shapeHeaderSize || length > int64(len(data)) {
		return nil, damaged("the %s file has %d bytes, but its header says %d", extension, len(data), length)
	}
	return data[:length], nil
}

func (s *shapefile) read(f *Feature) error {
	for ; ; f.Number++ {
		record, err := s.record()
		if errors.Is(err, io.EOF) && s.table != nil && s.table.left > 0 {
			return damaged("the .dbf file has more rows than the .shp file has features")
		}
		if err != nil {
			return err
		}
		deleted := false
		if s.table != nil {
			if deleted, err = s.table.read(f); err != nil {
				return err
			}
		}
		if !deleted {
			return s.decode(record, &f.Geometry)
		}
	}
}

// record returns the content of the next record. It follows the index if there is
// one, since an editor may leave old records behind in the .shp file.
func (s *shapefile) record() ([]byte, error) {
	if s.index != nil {
		if len(s.index) < recordHeaderSize {
			return nil, io.EOF
		}
		s.next = 2 * int64(binary.BigEndian.Uint32(s.index))
		s.index = s.index[recordHeaderSize:]
	} else if s.next == int64(len(s.shapes)) {
		return nil, io.EOF
	}
	start := s.next + recordHeaderSize
	if s.next < shapeHeaderSize || start > int64(len(s.shapes)) {
		return nil, damaged("the record should start at byte %d, where the file has none", s.next)
	}
	end := start + 2*int64(binary.BigEndian.Uint32(s.shapes[start-4:]))
	if end > int64(len(s.shapes)) {
		return nil, damaged("the record at byte %d runs past the end of the file", s.next)
	}
	s.next = end
	return s.shapes[start:end], nil
}

func (s *shapefile) decode(record []byte, g *Geometry) error {
	if err := s.decodeFlat(record, g); err != nil || len(g.Parts) == 0 {
		return err
	}
	takeHeights(record, g.Parts)
	return nil
}

// takeHeights gives the points or lines of a sound record the heights of their ends, if its type has heights.
func takeHeights(record []byte, parts []Part) {
	const withZ, countsAt, rangeSize, heightSize = 10, 4 + boxSize, 16, 8
	count := func(at int) int { return int(binary.LittleEndian.Uint32(record[at:])) }
	var points, heightsAt int
	switch count(0) - withZ {
	case pointShape:
		points, heightsAt = 1, 4+pointSize
	case multiPointShape:
		points = count(countsAt)
		heightsAt = countsAt + 4 + pointSize*points + rangeSize
	case lineShape:
		points = count(countsAt + 4)
		heightsAt = countsAt + 8 + 4*count(countsAt) + pointSize*points + rangeSize
	default:
		return
	}
	if heightsAt+heightSize*points > len(record) {
		return
	}
	// The parts hold the record's last points, in order.
	end := heightsAt + heightSize*points
	for i := len(parts) - 1; i >= 0; i-- {
		start := end - heightSize*len(parts[i].Rings[0])
		parts[i].setEndHeights(record[start:], record[end-heightSize:], binary.LittleEndian)
		end = start
	}
}

// decodeFlat reads x and y of a record.
func (s *shapefile) decodeFlat(record []byte, g *Geometry) error {
	const countsAt = 4 + boxSize // after the type and the bounding box
	count := func(at int) int64 {
		if at+4 > len(record) {
			return 0 // the test of the length follows
		}
		return int64(binary.LittleEndian.Uint32(record[at:]))
	}
	var parts, points, pointsAt int64
	shape := flatType(uint32(count(0)))
	switch shape {
	case nullShape:
		return nil
	case multiPatchShape:
		g.Parts = append(g.Parts, Part{Kind: Other, Type: wkbTypes[wkbPolyhedralSurface].name})
		return nil
	case pointShape:
		points, pointsAt = 1, 4
	case multiPointShape:
		points, pointsAt = count(countsAt), countsAt+4
	case lineShape, polygonShape:
		parts, points = count(countsAt), count(countsAt+4)
		pointsAt = countsAt + 8 + 4*parts
	default:
		return damaged("the type %d is unknown", count(0))
	}
	end := pointsAt + pointSize*points
	if end > int64(len(record)) {
		return damaged("the record has %d bytes, too few for its %d parts and %d points", len(record), parts, points)
	}
	if shape == multiPointShape {
		parts = points
	}
	if err := g.reserve(int(parts)); err != nil {
		return err
	}
	all, err := g.decodePoints(record[pointsAt:end], pointSize, false)
	if err != nil {
		return err
	}
	if shape == pointShape || shape == multiPointShape {
		for i := range all {
			g.addPart(Point, all[i:i+1])
		}
		return nil
	}
	if err := s.split(all, record[countsAt+8:pointsAt]); err != nil {
		return err
	}
	if shape == polygonShape {
		g.addPolygons(s.rings)
		return nil
	}
	for _, line := range s.rings {
		g.addPart(Line, line)
	}
	return nil
}

// split cuts the points into s.rings, given the position at which each starts.
func (s *shapefile) split(points geom.Ring, starts []byte) error {
	s.rings = slices.Grow(s.rings[:0], len(starts)/4)
	for ; len(starts) > 0; starts = starts[4:] {
		start, end := binary.LittleEndian.Uint32(starts), uint32(len(points))
		if len(starts) > 4 {
			end = binary.LittleEndian.Uint32(starts[4:])
		}
		if start > end || end > uint32(len(points)) {
			return damaged("a part runs from point %d to point %d of %d", start, end, len(points))
		}
		if start < end {
			s.rings = append(s.rings, points[start:end:end])
		}
	}
	return nil
}

func (s *shapefile) Close() error {
	if s.table == nil {
		return nil
	}
	return s.table.file.Close()
}
