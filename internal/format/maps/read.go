// Package maps reads maps: JSON rings, GeoJSON, WKT alone or in a table, and
// Moving AI grids. The format is told from the content. Rings are handed on as
// the file states them; package geom repairs them.
//
// The parsers work in place on the whole text, so that every error has a line
// and a column and no limit is passed before it is checked.
package maps

import (
	"bytes"
	"fmt"
	"io"
	"regexp"
	"runtime"

	"l1sp/internal/format/text"
	"l1sp/internal/geom"
	"l1sp/internal/space/repair"
)

// Limits on a domain file. Read refuses a file past any of them.
const (
	// MaxSize bounds the text in bytes, unpacked and as UTF-8.
	MaxSize = 256 << 20
	// MaxVertices bounds the points of all rings, or the corners of a grid.
	MaxVertices = repair.MaxVertices
	// MaxRings bounds the rings, which cost memory even when empty.
	MaxRings = 2_000_000
	// MaxCoordinate bounds the magnitude of x and y. Below it a float64 still
	// tells whole numbers apart.
	MaxCoordinate = geom.MaxCoordinate
	// MaxDepth bounds the nesting of brackets in JSON and WKT.
	MaxDepth = 200
	// MaxNumberLength bounds the characters of a coordinate.
	MaxNumberLength = 1100
	// MaxRows bounds the rows of a table.
	MaxRows = 5_000_000
	// MaxColumns bounds the cells in a row of a table.
	MaxColumns = 100_000
	// MaxGridSide bounds the width and the height of a grid.
	MaxGridSide = 1_000_000
	// MaxGridCells bounds their product.
	MaxGridCells = 200_000_000
)

// A Format is a kind of domain file.
type Format uint8

// The formats that Read knows.
const (
	JSON    Format = iota // an object of boundary and holes, or an array of rings
	GeoJSON               // one object, or a sequence of them
	WKT                   // one geometry, or a list of them
	Table                 // CSV or the like, with a column of WKT
	Grid                  // a Moving AI map
)

func (f Format) String() string {
	return [...]string{"JSON", "GeoJSON", "WKT", "table with WKT", "Moving AI grid"}[f]
}

// A File is a domain and what its file says about it.
type File struct {
	geom.Domain
	Format Format
	// CRS is the coordinate system that a GeoJSON "crs" member or an EWKT SRID
	// names, such as "EPSG:3067". It is empty if the file names none.
	CRS string
	// Projected is set if CRS names a system not known to be in degrees.
	Projected bool
	// Warnings tell what was skipped. Each starts with the name and a place.
	Warnings []string
}

// Read parses the domain in r. Its errors start with name and, where the cause
// has one, the place. The domain has a polygon, unless the file asks for an
// empty open plane.
func Read(name string, r io.Reader) (File, error) {
	data, err := text.ReadAll(r, MaxSize)
	if err != nil {
		return File{}, fmt.Errorf("%s: %w", name, err)
	}
	if len(data) > MaxSize/4 {
		// Reading took twice the text. Left uncollected, that would set the next
		// collection at four times, and double the peak of a refusal.
		runtime.GC()
	}
	p := &parser{name: name, text: data, data: data}
	if err := p.parse(); err != nil {
		return File{}, err
	}
	if len(p.file.Polygons) == 0 && !p.file.Obstacles {
		return File{}, p.noPolygons()
	}
	p.warnSkipped()
	return p.file, nil
}

// parse tells the format and reads the file.
func (p *parser) parse() error {
	p.skipComments()
	switch {
	case p.atEnd():
		return fmt.Errorf("%s: the file is empty or holds only comments; %s", p.name, formatList)
	case p.jsonAhead():
		return p.jsonFile()
	case p.gridAhead():
		return p.gridFile()
	case p.wktListAhead():
		p.file.Format = WKT
		return p.wktList()
	}
	if delimiter, ok := p.findDelimiter(); ok {
		return p.tableFile(delimiter)
	}
	if c := p.peek(); c == '{' || c == '[' {
		return p.jsonFile() // for the place of its first fault
	}
	return p.unknownFormat()
}

const formatList = "give the map as JSON with boundary and holes, GeoJSON, WKT, CSV with a WKT column, or a Moving AI .map"

// hexPolygon matches the start of a little-endian polygon or multipolygon in WKB.
var hexPolygon = regexp.MustCompile(`\b010[36]0000[[:xdigit:]]{16}`)

// unknownFormat says what the text seems to be.
func (p *parser) unknownFormat() error {
	rest := p.data[p.pos:]
	line, _, _ := bytes.Cut(rest, []byte("\n"))
	if wkb := hexPolygon.FindIndex(rest[:min(len(rest), 4096)]); wkb != nil {
		return p.errorf(p.pos+wkb[0], "this seems to be WKB in hexadecimal; export the geometry as WKT, in PostGIS with ST_AsText")
	}
	switch {
	case rest[0] == '<':
		return p.errorf(p.pos, "this seems to be XML, such as KML, GML, OSM or SVG, not a domain; convert it with: ogr2ogr -f GeoJSON out.geojson FILE")
	case bytes.HasPrefix(rest, []byte("```")):
		return p.errorf(p.pos, "the map is inside a Markdown code fence; remove the lines of backticks")
	case p.commentAhead():
		return p.errorf(p.pos, "JSON cannot hold comments; remove this one")
	case bytes.HasPrefix(rest, []byte("version ")):
		return p.errorf(p.pos, "this seems to be a Moving AI scenario, not a domain; build from the .map file, and give this one to query")
	case len(bytes.Trim(line, freeCells+blockedCells)) == 0:
		return p.errorf(p.pos, "this seems to be a grid without its header; %s", gridHeaderRemedy)
	case len(bytes.Trim(line, "0123456789+-.eE,; \t")) == 0:
		return p.errorf(p.pos, "this seems to be a list of numbers, such as pairs or points, not a domain; %s", formatList)
	case bytes.ContainsAny(line, delimiters):
		return p.errorf(p.pos, "this seems to be a table, but no cell holds WKT; export it with its geometry, as in: ogr2ogr -f CSV -lco GEOMETRY=AS_WKT")
	}
	return p.errorf(p.pos, "found %s, which starts no known format; %s", p.found(), formatList)
}
