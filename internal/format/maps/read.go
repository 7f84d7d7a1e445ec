// Package maps reads one file of a map, and tells its format from the content. It
// gives a meaning to what packages jsonscan, wkt and table find, and leaves GIS
// layers to package features and grids to package grids. Rings are handed on as
// the file states them; package repair mends them.
//
// The parsers work in place on the whole text, so that every error has a line
// and a column and no limit is passed before it is checked. Nothing that they
// return points into the text.
package maps

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"io/fs"

	"l1sp/internal/format/crs"
	"l1sp/internal/format/features"
	"l1sp/internal/format/grids"
	"l1sp/internal/format/npy"
	"l1sp/internal/format/scan"
	"l1sp/internal/format/text"
	"l1sp/internal/geom"
	"l1sp/internal/space/grid"
	"l1sp/internal/space/repair"
)

// Limits on the file of a map. Read refuses a file past any of them.
const (
	// MaxSize bounds the text in bytes, unpacked and as UTF-8.
	MaxSize = 1 << 30
	// MaxRings bounds the rings and lines, which cost memory even when empty.
	MaxRings = 8_000_000
	// MaxVertices bounds their points. It leaves room to close each ring.
	MaxVertices = repair.MaxVertices + MaxRings
	// MaxDepth bounds the nesting of brackets in JSON and WKT.
	MaxDepth = scan.MaxDepth
	// MaxNumberLength bounds the characters of a coordinate.
	MaxNumberLength = scan.MaxNumberLength
	// MaxRows bounds the rows of a table, and the features of a file that is filtered.
	MaxRows = 20_000_000
	// MaxColumns bounds the fields in a row of a table.
	MaxColumns = 100_000
)

// limits are those that would take a test seconds to reach.
type limits struct{ vertices, rings, rows int }

// A Format is a kind of file.
type Format uint8

// The formats that Read knows.
const (
	JSON    Format = iota // an object of boundary and holes, or an array of rings
	GeoJSON               // one object, or a sequence of them
	WKT                   // one geometry, or a list of them
	Table                 // CSV or the like, with a column of WKT or WKB
	Layer                 // of a GeoPackage or a shapefile
	Grid                  // a ROS map, an Esri ASCII grid, a matrix, a maze or a Moving AI map
	Picture               // a grid of pixels
	Tiled                 // a grid that is one layer of a map of the editor Tiled
)

// HasLayers reports whether a file of this format is read by Options.Layer.
func (f Format) HasLayers() bool { return f == Layer || f == Tiled }

// Options say how to read a file.
type Options struct {
	// FS opens the files that belong to this one. Nil stands for the operating system.
	FS fs.FS
	// Layer names the layer of a GIS file or a Tiled map.
	Layer string
	// Selection, unless nil, picks features by their properties.
	Selection *Selection
	// Blocks says that all geometry is in the way, so that lines are walls.
	Blocks bool
	// NeedsLines says that to leave out such a wall is an error, not a warning.
	NeedsLines bool
	// Lines says that walls and doors may be lines, since the caller has a width for them.
	Lines bool
	// PointDoors says the same of doors that are points.
	PointDoors bool
	// AllFeatures puts every feature that is kept in File.Features, with its properties.
	AllFeatures bool
	// Free, IsGrid and IsMask are those of grids.Reader.
	Free           []string
	IsGrid, IsMask bool
	// Warn, unless nil, is told what was skipped or guessed.
	Warn func(error)

	limits limits // zero for the usual ones
}

// A File is what the file of a map holds: a grid, or else polygons and lines.
type File struct {
	Format Format
	Grid   *grid.Grid
	// Domain has the polygons. It is one of Obstacles only if the file says so.
	geom.Domain
	// BlockedLines are walls, and OpenedLines doors.
	BlockedLines, OpenedLines []geom.Ring
	// Features has the doors, rooms, links and areas. The lists above hold only those
	// of them that are blocked or opened.
	Features []Feature
	// Keys are those of the file's properties, if any feature may keep them.
	Keys []string
	CRS  crs.System
}

// Empty reports whether the file gave nothing.
func (f *File) Empty() bool {
	return f.Grid == nil && len(f.Polygons)+len(f.Blocked)+len(f.Opened)+len(f.BlockedLines)+len(f.OpenedLines)+len(f.Features) == 0
}

// Read reads the file that r holds. Its errors start with name and, where the cause
// has one, the place. The file is Empty only if it asks for an empty open plane, or
// if the selection keeps none of it.
func (opt Options) Read(name string, r io.Reader) (File, error) {
	if opt.FS == nil {
		opt.FS = features.OS{}
	}
	if opt.Warn == nil {
		opt.Warn = func(error) {}
	}
	if opt.limits == (limits{}) {
		opt.limits = limits{MaxVertices, MaxRings, MaxRows}
	}
	in, err := features.Sniff(name, r)
	if err != nil {
		return File{}, err
	}
	// A pipe may have given only a line so far. An error here comes again later.
	buffered := bufio.NewReader(in.Reader)
	in.Reader = buffered
	in.Head, _ = buffered.Peek(buffered.Size())
	in.Head = bytes.Clone(in.Head)

	cells := &grids.Reader{Name: name, FS: opt.FS, Free: opt.Free, IsGrid: opt.IsGrid, IsMask: opt.IsMask, Warn: opt.Warn}
	switch {
	case features.Is(in.Head):
		return readLayer(in, opt)
	case npy.Is(in.Head):
		return Grid.gridFile(cells.NumPy(in))
	case grids.IsPicture(in.Head):
		data, err := in.ReadAll(grids.MaxPictureSize)
		if err != nil {
			return File{}, fmt.Errorf("%s: %w", name, err)
		}
		return Picture.gridFile(cells.Picture(data))
	case in.Size > MaxSize:
		return File{}, fmt.Errorf("%s: %w", name, text.TooLong(MaxSize))
	}
	data, err := text.ReadSized(in, MaxSize, in.Size)
	if err != nil {
		return File{}, fmt.Errorf("%s: %w", name, err)
	}
	return newParser(name, data, opt).parse(cells)
}

func (f Format) gridFile(g *grid.Grid, err error) (File, error) {
	if err != nil {
		return File{}, err
	}
	return File{Format: f, Grid: g}, nil
}

// parse tells the format of the text and reads it.
func (p *parser) parse(cells *grids.Reader) (File, error) {
	p.skipComments()
	switch {
	case grids.IsJSONRows(p.Rest()):
		return Grid.gridFile(cells.JSONRows(p.text, p.Pos))
	case grids.IsTiled(p.text):
		return Tiled.gridFile(cells.Tiled(p.text, p.Layer))
	case grids.IsEsri(p.text):
		return p.esriFile(cells)
	case p.jsonAhead() && !p.yamlAhead():
		return p.finish(p.jsonFile())
	case grids.IsMovingAI(p.text):
		return Grid.gridFile(cells.MovingAI(p.text))
	case p.wktListAhead():
		p.file.Format = WKT
		return p.finish(p.wktList())
	}
	if delimiter, ok := p.findDelimiter(); ok {
		return p.finish(p.tableFile(delimiter))
	}
	rest := p.Rest()
	switch {
	case grids.IsPicture(rest): // Netpbm is text, and may have been saved as any text is
		return Picture.gridFile(cells.Picture(rest))
	case grids.IsROS(p.text):
		return Grid.gridFile(cells.ROS(p.text))
	case bytes.HasPrefix(rest, []byte("version ")):
		return File{}, p.Errorf(p.Pos, "this seems to be a Moving AI scenario, not a domain; build from the .map file, and give this one to query")
	}
	if g, err := cells.Typed(p.text); g != nil || err != nil {
		return Grid.gridFile(g, err)
	}
	if c := p.Peek(); c == '{' || c == '[' {
		return p.finish(p.jsonFile()) // for the place of its first fault
	}
	return File{}, p.unknownFormat()
}

// esriFile reads an Esri ASCII grid, and the .prj file beside it.
func (p *parser) esriFile(cells *grids.Reader) (File, error) {
	f, err := Grid.gridFile(cells.Esri(p.text))
	if err != nil {
		return File{}, err
	}
	if f.CRS, err = features.SystemBeside(p.FS, p.name); err != nil {
		return File{}, fmt.Errorf("%s: %w", p.name, err)
	}
	return f, nil
}

// yamlAhead reports whether the JSON that starts here is a ROS map. JSON is YAML too.
func (p *parser) yamlAhead() bool {
	return grids.IsROS(p.text) && bytes.Contains(p.text, []byte(`"free_thresh"`)) && !bytes.Contains(p.text, []byte("[["))
}

// finish returns the file that was parsed, unless that gave an error.
func (p *parser) finish(err error) (File, error) {
	if err != nil {
		return File{}, err
	}
	return p.collector.finish()
}

const formatList = "give the map as JSON with boundary and holes, GeoJSON, WKT, CSV with a WKT column, " +
	"a GeoPackage, a shapefile, a picture, a ROS map, an Esri ASCII grid, a Tiled map, a matrix, a maze or a Moving AI .map"

// unknownFormat says what the text seems to be.
func (p *parser) unknownFormat() error {
	rest := p.Rest()
	line, _, _ := bytes.Cut(rest, []byte("\n"))
	switch {
	case p.AtEnd():
		return fmt.Errorf("%s: the file is empty or holds only comments; %s", p.name, formatList)
	case rest[0] == '<':
		return p.Errorf(p.Pos, "this seems to be XML, such as KML, GML, OSM or SVG, not a domain; convert it with: ogr2ogr -f GeoJSON out.geojson FILE")
	case bytes.HasPrefix(rest, []byte("```")):
		return p.Errorf(p.Pos, "the map is inside a Markdown code fence; remove the lines of backticks")
	case p.CommentAhead():
		return p.Errorf(p.Pos, "JSON cannot hold comments; remove this one")
	case bytes.HasPrefix(rest, []byte("PROJCS[")), bytes.HasPrefix(rest, []byte("GEOGCS[")):
		return p.Errorf(p.Pos, "this is the coordinate system of a shapefile; name its .shp file")
	case grids.IsMovingAIRow(line):
		return Marked(ErrUnknownCells, p.Errorf(p.Pos, "this seems to be a grid without its header; %s", grids.HeaderRemedy))
	case len(bytes.Trim(line, "+-|_ ")) == 0:
		return Marked(ErrUnknownCells, p.Errorf(p.Pos, `this seems to be a maze without "#"; write its walls so`))
	case len(bytes.Trim(line, "0123456789+-.eE,; \t")) == 0:
		return p.Errorf(p.Pos, "this seems to be a list of numbers, such as pairs or points, not a domain; %s", formatList)
	case bytes.ContainsAny(line, delimiters) && p.IsGrid:
		return Marked(ErrUnknownCells, p.Errorf(p.Pos, `the fields are neither a matrix of numbers nor a plan; write "#" for a wall, and leave the floor blank`))
	case bytes.ContainsAny(line, delimiters):
		return p.Errorf(p.Pos, "this seems to be a table, but no cell holds WKT or a polygon in WKB; "+
			"export it with its geometry, as in: ogr2ogr -f CSV -lco GEOMETRY=AS_WKT")
	}
	return p.Errorf(p.Pos, "found %s, which starts no known format; %s", p.Found(), formatList)
}
