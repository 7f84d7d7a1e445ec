package batch

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"l1sp"
	"l1sp/internal/format/crs"
	"l1sp/internal/format/points"
	"l1sp/internal/geom"
	"l1sp/internal/memory"
)

// An Input is a file of pairs or points. It is opened when its turn comes.
type Input struct {
	Name string
	Open func() (io.ReadCloser, error)
	// Layer chooses among the layers of a GIS file.
	Layer string
	// NeedsLayer refuses a file without layers.
	NeedsLayer bool
}

// A file is an open Input.
type file struct {
	name   string
	reader *points.Reader
	closer io.Closer

	// Only the chunk whose turn it is to be written may use the rest.
	line  int          // the number of the first line that is not yet answered
	noted points.Topic // those on which a note has been logged
}

// open reads the start of a file. Carry asks for the text of its other columns.
func (j *Job) open(in Input, kind points.Kind, carry bool) (*file, error) {
	r, err := in.Open()
	if err != nil {
		return nil, err
	}
	reader, err := points.NewReader(in.Name, r, points.Options{
		Kind: kind, Carry: carry, NoTitles: j.NoTitles, KeepTypes: j.KeepTypes,
		Layer: in.Layer, NeedsLayer: in.NeedsLayer, Map: mapOf(j.Index.Info()),
	})
	if err != nil {
		r.Close()
		return nil, err
	}
	j.compareLevel(reader)
	return &file{name: in.Name, reader: reader, closer: r, line: reader.FirstLine()}, nil
}

func mapOf(info l1sp.Info) points.Map {
	return points.Map{
		Columns: info.Columns, Rows: info.Rows, CellSize: info.CellSize, Cells: info.Cells,
		CRS: crs.FromName(info.CRS), LonLat: info.LonLat, Storeys: info.Storeys,
		Box: geom.Box{Min: geom.Point(info.Min), Max: geom.Point(info.Max)},
	}
}

// compareLevel warns if a file starts on another level than an earlier one, on a map of one storey.
func (j *Job) compareLevel(r *points.Reader) {
	if len(j.level) == 0 {
		j.level = r.Level()
	} else if err := points.LevelsDiffer(j.level, r.Level()); err != nil {
		r.Note(err)
	}
}

func (f *file) close() {
	f.reader.Close()
	f.closer.Close()
}

// next is Reader.Next, and closes the file at its end.
func (f *file) next(c *points.Chunk, size int) error {
	err := f.reader.Next(c, size)
	if err == nil {
		return nil
	}
	f.close()
	if errors.Is(err, io.EOF) || errors.As(err, new(*points.Error)) {
		return err
	}
	return &fileError{f, err}
}

// A fileError ends a file. Its line is looked up when it is printed, by which
// time all lines before it have been counted.
type fileError struct {
	file *file
	err  error
}

func (e *fileError) Error() string { return fmt.Sprintf("%s:%d: %v", e.file.name, e.file.line, e.err) }
func (e *fileError) Unwrap() error { return e.err }

// A cursor goes through the rows of a file on one goroutine.
type cursor struct {
	file  *file
	chunk points.Chunk
	batch points.Batch
	// firstLine is the number of the chunk's first line, and taken counts the
	// rows of the batch that next has given.
	firstLine, taken int
	faults, notes    []points.Fault // those of the batch that are still to come
	err              error
}

// A Row is a pair of a file, or a point as the S of a pair.
type Row struct {
	geom.Pair
	// Storeys holds those of S and T.
	Storeys [2]int
	Line    int
	// Fields holds the text of the other columns.
	Fields [][]byte
	// Fault says why the line is unreadable. The pair is then all NaN.
	Fault error
}

// Spots returns the pair on its storeys.
func (r Row) Spots() l1sp.SpotPair {
	return l1sp.SpotPair{S: l1sp.Point(r.S).On(r.Storeys[0]), T: l1sp.Point(r.T).On(r.Storeys[1])}
}

// atHand reports whether next has a row that needs no reading.
func (c *cursor) atHand() bool { return c.taken < len(c.batch.Rows) }

// next returns the next row, which is valid until the next call, or io.EOF. It adds
// the notes before the row, and the row's fault, to found.
func (c *cursor) next(found *warnings) (Row, error) {
	for {
		for ; len(c.notes) > 0 && c.notes[0].Row <= c.taken; c.notes = c.notes[1:] {
			found.note(c.notes[0], c.firstLine)
		}
		if c.atHand() {
			break
		}
		if err := c.parse(); err != nil {
			return Row{}, err
		}
	}
	row := Row{Pair: c.batch.Rows[c.taken], Line: c.firstLine + c.batch.Line(c.taken), Fields: c.batch.Fields(c.taken)}
	if len(c.batch.Storeys) > 0 {
		row.Storeys = c.batch.Storeys[c.taken]
	}
	if len(c.faults) > 0 && c.faults[0].Row == c.taken {
		row.Fault = c.faults[0].Err
		found.fail(row.Line, row.Fault.Error)
		c.faults = c.faults[1:]
	}
	c.taken++
	return row, nil
}

// parse goes on to the next batch.
func (c *cursor) parse() error {
	if c.err == nil && c.chunk.Done() {
		c.firstLine = c.file.line
		c.err = c.file.next(&c.chunk, chunkSize)
	}
	if c.err != nil {
		return c.err
	}
	if err := c.chunk.Parse(&c.batch); err != nil {
		c.file.close()
		c.err = &fileError{c.file, err}
	}
	c.file.line = c.firstLine + c.chunk.Lines()
	c.taken, c.faults, c.notes = 0, c.batch.Faults, c.batch.Notes
	return nil
}

// clone returns a row that owns its memory.
func (r Row) clone() Row {
	r.Fields = slices.Clone(r.Fields)
	for i, field := range r.Fields {
		r.Fields[i] = slices.Clone(field)
	}
	return r
}

// readRows calls visit for each row of a file, and logs its faults and notes.
func (j *Job) readRows(f *file, visit func(Row) error) error {
	c := cursor{file: f}
	var found warnings
	for {
		row, err := c.next(&found)
		j.Log.merge(f, 0, &found)
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if err := visit(row); err != nil {
			f.close()
			return fmt.Errorf("%s:%d: %w", f.name, row.Line, err)
		}
	}
}

// Rows are a whole file of pairs.
type Rows struct {
	// Columns names the other fields of each row.
	Columns []string
	List    []Row
}

// ReadPairs reads a whole file by the rules of Query. An unreadable line keeps
// its place as a row with a Fault, and is logged as failed. The pairs are for a
// picture, which takes no more than most.
func (j *Job) ReadPairs(in Input, most int) (Rows, error) {
	f, err := j.open(in, points.Pairs, true)
	if err != nil {
		return Rows{}, err
	}
	all := Rows{Columns: f.reader.Columns()}
	err = j.readRows(f, func(row Row) error {
		if len(all.List) == most {
			return fmt.Errorf("found more than %d pairs, and a picture takes %[1]d; draw a part, as with head", most)
		}
		const rowBytes = 400 // with the slack of a growing slice
		all.List = append(all.List, row.clone())
		return memory.Check(rowBytes)
	})
	return all, err
}
