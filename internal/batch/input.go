package batch

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"l1sp"

	"l1sp/internal/format"
	"l1sp/internal/geom"
)

// An Input is a file of pairs or points. It is opened when its turn comes.
type Input struct {
	Name string
	Open func() (io.ReadCloser, error)
}

// A file is an open Input.
type file struct {
	name   string
	reader *format.Reader
	closer io.Closer
	// line is the number of the first line that is not yet answered. Only the
	// chunk whose turn it is to be written may use it.
	line int
}

func openFile(in Input, kind format.Kind) (*file, error) {
	r, err := in.Open()
	if err != nil {
		return nil, err
	}
	reader, err := format.NewReader(r, kind)
	if err != nil {
		r.Close()
		if at := new(format.LineError); errors.As(err, &at) {
			return nil, fmt.Errorf("%s:%d: %w", in.Name, at.Line, err)
		}
		return nil, fmt.Errorf("%s: %w", in.Name, err)
	}
	return &file{name: in.Name, reader: reader, closer: r, line: reader.FirstLine()}, nil
}

// next is Reader.Next, and closes the file at its end.
func (f *file) next(c *format.Chunk, size int) error {
	err := f.reader.Next(c, size)
	if err == nil {
		return nil
	}
	f.closer.Close()
	if errors.Is(err, io.EOF) {
		return io.EOF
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

// A Row is a pair of a file, or a point as the S of a pair.
type Row struct {
	geom.Pair
	Line int
	// Cells holds the text of the other columns.
	Cells [][]byte
	// Fault says why the line is unreadable. The pair is then all NaN.
	Fault error
	// note marks no row, but a warning in Fault that spoils none.
	note bool
}

// A Rows is a whole file.
type Rows struct {
	// Columns names the cells of each row.
	Columns []string
	List    []Row
}

// ReadPairs reads a whole file by the rules of Query. An unreadable line keeps
// its place as a row with a Fault, and is logged as failed.
func ReadPairs(in Input, log *Log) (Rows, error) { return readAll(in, format.Pairs, log, nil) }

// readAll reads a whole file, and has check, unless nil, see each sound row.
func readAll(in Input, kind format.Kind, log *Log, check func(Row)) (Rows, error) {
	f, err := openFile(in, kind)
	if err != nil {
		return Rows{}, err
	}
	all := Rows{Columns: f.reader.Columns()}
	for c := (cursor{file: f}); ; {
		rows, err := c.next()
		if errors.Is(err, io.EOF) {
			return all, nil
		}
		if err != nil {
			return Rows{}, err
		}
		for _, row := range rows {
			if !log.row(in.Name, row) && check != nil {
				check(row)
			}
			if !row.note {
				all.List = append(all.List, row)
			}
		}
	}
}

// row warns of a row's fault, and reports whether it has one.
func (l *Log) row(name string, row Row) bool {
	if row.note {
		l.Note(name, row.Line, row.Fault.Error())
	} else if row.Fault != nil {
		l.Fail(name, row.Line, row.Fault.Error())
	}
	return row.Fault != nil
}

// points returns the first point of each row.
func (r Rows) points() []l1sp.Point {
	points := make([]l1sp.Point, len(r.List))
	for i, row := range r.List {
		points[i] = l1sp.Point(row.S)
	}
	return points
}

// readPoints reads a whole file of points, and warns of each that is not free.
func (j *Job) readPoints(in Input, noun string) (Rows, error) {
	return readAll(in, format.Points, j.Log, func(row Row) {
		if !isFree(j.Index, row.S) {
			j.Log.Fail(in.Name, row.Line, blockedPoint(noun, row.S, j.Snap))
		}
	})
}

func noPoints(in Input) error {
	return fmt.Errorf(`%s: the file holds no points; write one to a line, as "x y"`, in.Name)
}

// A cursor parses a file on one goroutine, into rows that own their memory.
type cursor struct {
	file  *file
	chunk format.Chunk
	block format.Block
	err   error
}

// next returns the rows and notes of the next block, or io.EOF.
func (c *cursor) next() ([]Row, error) {
	if c.err == nil && c.chunk.Done() {
		c.err = c.file.next(&c.chunk, chunkSize)
	}
	if c.err != nil {
		return nil, c.err
	}
	b, first := &c.block, c.file.line-c.chunk.Lines()
	if err := c.chunk.Parse(b, true); err != nil {
		c.file.closer.Close()
		c.err = &fileError{c.file, err}
	}
	c.file.line = first + c.chunk.Lines()

	rows := make([]Row, len(b.Rows), len(b.Rows)+len(b.Notes))
	for i, pair := range b.Rows {
		rows[i] = Row{Pair: pair, Line: first + b.Line(i), Cells: slices.Clone(b.Cells(i))}
		for k, cell := range rows[i].Cells {
			rows[i].Cells[k] = slices.Clone(cell)
		}
	}
	for _, f := range b.Faults {
		rows[f.Row].Fault = f.Err
	}
	for _, n := range slices.Backward(b.Notes) {
		rows = slices.Insert(rows, n.Row, Row{Line: first + n.Line, Fault: n.Err, note: true})
	}
	return rows, nil
}
