package batch

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"l1sp"
	"l1sp/internal/format/answers"
	"l1sp/internal/format/npy"
	"l1sp/internal/format/points"
	"l1sp/internal/stream"
)

// The bytes of input in a chunk. Quick rows come by the thousand, so that taking
// turns costs next to nothing. Slow rows with long answers come by the hundred,
// so that a short file still feeds all workers and their output stays small.
const (
	chunkSize     = 128 << 10
	slowChunkSize = 4 << 10
)

// An answerer answers rows for one worker.
type answerer interface {
	// answer appends the answers to the rows of w.batch. It leaves in w.distances
	// a NaN for each row that it could not answer.
	answer(w *rowWorker, out *stream.Output) error
	// blocked words the warning for a row that is readable but not free.
	blocked(w *rowWorker, row int) string
}

// A rowJob answers each row of some files on its own.
type rowJob struct {
	*Job
	kind      points.Kind
	chunkSize int
	// columns follow the carried ones in each record.
	columns []answers.Column
	oneFile bool

	// The rest is guarded by the serial Take, but for rows, which is counted in order.
	inputs []Input
	file   *file
	sheet  *sheet // of file, once it has given a chunk
	first  *sheet
	names  []string // the other columns of the last file opened
	rows   int64
}

// A sheet is the table that one file's answers go to.
type sheet struct {
	table *answers.Table
	name  string // of the file
	names []string
	// fields holds, for each carried column, its place among the file's, or -1.
	fields []int
}

// stream runs the job, and returns the number of rows.
func (j *rowJob) stream(newAnswerer func() answerer) (int64, error) {
	j.array.Shape, j.oneFile = npy.Shape{npy.Unknown}, len(j.inputs) == 1
	err := j.run(func() stream.Worker { return &rowWorker{job: j, site: j.building(), answerer: newAnswerer()} })
	if err == nil && j.Form == answers.CSV && j.first == nil {
		_, err = j.Out.Write(j.newSheet("", j.names).table.AppendHeader(nil))
	}
	return j.rows, err
}

func (j *rowJob) newSheet(name string, names []string) *sheet {
	s := &sheet{name: name, names: names, table: answers.NewTable(j.Form, j.Numbers, slices.Concat(carried("", names), j.columns))}
	for i := range names {
		s.fields = append(s.fields, i)
	}
	return s
}

// sheetFor returns the sheet of a file. CSV has one header, that of the first
// file, so a later file's columns are matched to it by name.
func (j *rowJob) sheetFor(f *file) (*sheet, error) {
	names := f.reader.Columns()
	if j.Form != answers.CSV || j.first == nil {
		return j.newSheet(f.name, names), nil
	}
	s := &sheet{table: j.first.table, fields: slices.Repeat([]int{-1}, len(j.first.names))}
	places := map[string][]int{}
	for i, name := range j.first.names {
		places[name] = append(places[name], i)
	}
	for i, name := range names {
		if len(places[name]) == 0 {
			return nil, fmt.Errorf("%s: the column %q has no place under the CSV header, which comes from %s; "+
				"run the files one at a time, or use --format jsonl", f.name, name, j.first.name)
		}
		s.fields[places[name][0]] = i
		places[name] = places[name][1:]
	}
	return s, nil
}

// A rowWorker parses a chunk batch by batch, and has its answerer answer them.
type rowWorker struct {
	job      *rowJob
	site     *building
	answerer answerer

	file      *file
	sheet     *sheet
	header    bool // the chunk is the first of all
	chunk     points.Chunk
	batch     points.Batch
	distances []float64
	// found holds the warnings of the chunk.
	found *warnings
}

// passedOver counts a point of a row that passed over a nearer part of free space.
func (w *rowWorker) passedOver(row int, p l1sp.Spot) {
	w.found.passOvers.add("", w.batch.Line(row), w.site, p)
}

func (w *rowWorker) Take() error {
	j := w.job
	if err := j.nextChunk(&w.chunk); err != nil {
		return err
	}
	w.header = false
	if j.sheet == nil && j.writesRecords() {
		var err error
		if j.sheet, err = j.sheetFor(j.file); err != nil {
			return err
		}
		if j.first == nil {
			j.first = j.sheet
			w.header = true
		}
	}
	w.file, w.sheet = j.file, j.sheet
	return nil
}

// nextChunk fills c from the first file that has more.
func (j *rowJob) nextChunk(c *points.Chunk) (err error) {
	for {
		if j.file == nil {
			if len(j.inputs) == 0 {
				return io.EOF
			}
			if j.file, err = j.open(j.inputs[0], j.kind, j.writesRecords()); err != nil {
				return err
			}
			if j.oneFile {
				j.array.Shape[0] = j.file.reader.Rows()
			}
			j.inputs = j.inputs[1:]
			j.sheet = nil
			j.names = j.file.reader.Columns()
		}
		if err = j.file.next(c, j.chunkSize); !errors.Is(err, io.EOF) {
			return err
		}
		j.file = nil
	}
}

func (w *rowWorker) Work(out *stream.Output) (err error) {
	if w.header {
		out.Bytes = w.sheet.table.AppendHeader(out.Bytes)
	}
	found := new(warnings)
	w.found = found
	rows := 0
	for err == nil && !w.chunk.Done() {
		if fault := w.chunk.Parse(&w.batch); fault != nil {
			err = &fileError{w.file, fault}
		}
		w.distances = slices.Grow(w.distances[:0], max(points.BatchSize, len(w.batch.Rows)))[:len(w.batch.Rows)]
		if err := w.answerer.answer(w, out); err != nil {
			return err
		}
		w.warn(found)
		rows += len(w.batch.Rows)
	}
	// The chunk's place in the file is not known until those before it are parsed.
	j, f, lines := w.job, w.file, w.chunk.Lines()
	out.InOrder(func() {
		j.Log.merge(f, f.line, found)
		f.line += lines
		j.rows += int64(rows)
	})
	return err
}

// warn adds the warnings of the batch, in the order of its lines.
func (w *rowWorker) warn(found *warnings) {
	b := &w.batch
	faults, notes := b.Faults, b.Notes
	noteUpTo := func(row int) {
		for ; len(notes) > 0 && notes[0].Row <= row; notes = notes[1:] {
			found.note(notes[0], 0)
		}
	}
	for row, d := range w.distances {
		if !math.IsNaN(d) {
			continue
		}
		noteUpTo(row)
		if len(faults) > 0 && faults[0].Row == row {
			found.fail(faults[0].Line, faults[0].Err.Error)
			faults = faults[1:]
		} else {
			found.fail(b.Line(row), func() string { return w.answerer.blocked(w, row) })
		}
	}
	noteUpTo(len(b.Rows))
}

// begin starts a record with the carried columns of a row.
func (w *rowWorker) begin(dst []byte, row int) answers.Record {
	r := w.sheet.table.Begin(dst)
	fields := w.batch.Fields(row)
	for _, i := range w.sheet.fields {
		if i < 0 {
			r.Null()
		} else {
			r.Text(fields[i])
		}
	}
	return r
}
