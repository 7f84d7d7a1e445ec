// Package points reads pairs and points: from lines of numbers, tables, scenario
// files, TSPLIB files, JSON, NumPy arrays and the layers of GIS files.
//
// A Reader cuts a file into chunks of whole rows, which is quick and serial. Each
// Chunk is then parsed on its own, batch by batch, so several goroutines can share
// a file. Text is cut in lines.go, arrays in array.go, and all other forms in features.go.
//
// The package serves the command alone, so its messages may name flags.
package points

import (
	"errors"
	"fmt"
	"io"

	"l1sp/internal/format/crs"
	"l1sp/internal/format/features"
	"l1sp/internal/format/npy"
	"l1sp/internal/format/text"
	"l1sp/internal/geom"
)

// A Kind says what the rows of a file are.
type Kind uint8

// The kinds of rows.
const (
	Pairs Kind = iota
	Points
)

func (k Kind) numbers() int  { return [...]int{4, 2}[k] }
func (k Kind) points() int   { return k.numbers() / 2 }
func (k Kind) noun() string  { return [...]string{"pair", "point"}[k] }
func (k Kind) names() string { return [...]string{"sx sy tx ty", "x y"}[k] }
func (k Kind) form() string  { return k.noun() + ` as "` + k.names() + `"` }

// Options say how to read a file.
type Options struct {
	Kind Kind
	// Carry asks for the text of the columns that are not coordinates.
	Carry bool
	// KeepTypes makes a table.Literal of each carried value that has a type other than text.
	KeepTypes bool
	// NoTitles makes a faulty row of every unreadable line, the first ones too.
	NoTitles bool
	// Layer chooses among the layers of a GIS file.
	Layer string
	// NeedsLayer refuses a file without layers.
	NeedsLayer bool
	Map        Map

	storeys *Storeys // those of Map
}

// A Map is what the reading of rows needs to know of the map that they lie on.
type Map struct {
	// Columns and Rows are the size of a map that is a grid, and 0 for any other.
	Columns, Rows int
	// CellSize is the side of a grid's cell; 0 stands for 1.
	CellSize float64
	// Cells says that points are the column and row numbers of a grid's cells.
	Cells bool
	CRS   crs.System
	// LonLat says that points are in degrees.
	LonLat bool
	// Storeys holds the names of the map's storeys, if it has any. Each point then needs one.
	Storeys []string
	// Box lies round the map.
	Box geom.Box
}

// An Error ends the reading of a file, and says where.
type Error struct {
	// Place is the file's name and line. It is empty if Err tells them itself.
	Place string
	Err   error
}

func errorAt(name string, line int, err error) *Error {
	return &Error{fmt.Sprintf("%s:%d", name, line), err}
}

func (e *Error) Error() string {
	if e.Place == "" {
		return e.Err.Error()
	}
	return e.Place + ": " + e.Err.Error()
}

func (e *Error) Unwrap() error { return e.Err }

// A Reader cuts a file of pairs or points into chunks.
type Reader struct {
	cutter     cutter
	hasStoreys bool
	opening
}

// An opening is what the start of a file tells.
type opening struct {
	columns   []string
	firstLine int
	// level is that of the first row, on a map of one storey.
	level []byte
	// storeyTitle is the name of the column of the storeys, if there is one.
	storeyTitle string
	// notes holds warnings about the whole file, with lines counted from its start.
	notes []Fault
}

// openingOf returns what a settled layout tells.
func openingOf(l *layout, firstLine int) opening {
	return opening{columns: l.names, firstLine: firstLine, level: l.firstLevel, storeyTitle: l.storeyTitle}
}

// A cutter fills chunks from a file of one form.
type cutter interface {
	next(c *Chunk, size int) error
	io.Closer
}

// NewReader reads what stands above the first row of r, and waits for that row.
// The name starts messages, and leads to the files beside a shapefile.
func NewReader(name string, r io.Reader, opt Options) (*Reader, error) {
	opt.storeys = NewStoreys(opt.Map.Storeys)
	reader, err := openReader(name, r, opt)
	if err == nil {
		reader.hasStoreys = opt.storeys != nil
	}
	return reader, err
}

// openReader tells the form of the file.
func openReader(name string, r io.Reader, opt Options) (*Reader, error) {
	in, err := features.Sniff(name, r)
	if err != nil {
		return nil, err
	}
	if npy.Is(in.Head) {
		return readArray(in, r, &opt)
	}
	if features.Is(in.Head) {
		return readLayer(in, opt)
	}
	if opt.NeedsLayer {
		return nil, fmt.Errorf("%s: the file has no layers, so none called %q; name just the file", name, opt.Layer)
	}
	decoded, err := text.NewReader(in)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	b := newBuffer(decoded)
	if startsAsJSON(b) || startsAsArrayOfRows(b, &opt) {
		reader, err := readJSON(name, b, in.Size > 0, opt)
		if !opt.NoTitles || !errors.Is(err, errNoCoordinates) {
			return reader, err
		}
	}
	if s := sniffTSPLIB(name, b); s != nil {
		return readTSPLIB(s, opt)
	}
	return readLines(name, b, opt)
}

// Columns returns the names of the columns that are not coordinates.
func (r *Reader) Columns() []string { return r.columns }

// StoreyColumn returns the name of the column that tells the storeys of points, if there is one.
func (r *Reader) StoreyColumn() string { return r.storeyTitle }

// Level returns the level that the first row names on a map of one storey, or nil.
func (r *Reader) Level() []byte { return r.level }

// Note adds a warning about the whole file to its first chunk.
func (r *Reader) Note(err error) { r.notes = append(r.notes, Fault{Line: r.firstLine, Err: err}) }

// FirstLine returns the number of the line that the first chunk starts with. In
// a shapefile or a GeoPackage, each feature counts as a line.
func (r *Reader) FirstLine() int { return r.firstLine }

// Next fills c with whole rows: at least one line, and then as many as are at
// hand and fit size bytes. It reads only if no whole line is at hand. At the end
// of the file it returns io.EOF. Any other error is an *Error, or else lies at
// the next chunk's first line.
func (r *Reader) Next(c *Chunk, size int) error {
	if err := r.cutter.next(c, size); err != nil {
		return err
	}
	c.hasStoreys = r.hasStoreys
	for _, note := range r.notes {
		note.Line -= r.firstLine
		c.notes = append(c.notes, note)
	}
	r.notes = nil
	return nil
}

// Close frees what the reader holds. It leaves the file open.
func (r *Reader) Close() error { return r.cutter.Close() }

var errCellNumbers = errors.New("the header speaks of rows and columns, but the numbers are read as coordinates, " +
	`so each is a corner of its cell; to step from cell to cell, build the index with --cells`)

// noteCellNumbers warns if a header names the cells of a grid that was built for
// coordinates.
func (o *opening) noteCellNumbers(l *layout, m Map, line int) {
	if l != nil && l.namesCells && m.Columns > 0 && !m.Cells {
		o.notes = append(o.notes, Fault{Line: line, Err: errCellNumbers})
	}
}
