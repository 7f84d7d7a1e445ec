package batch

import (
	"io"
	"math"
	"slices"

	"l1sp"

	"l1sp/internal/format"
	"l1sp/internal/geom"
	"l1sp/internal/stream"
)

// The entries in a chunk of a matrix, as text and as the longer records.
const (
	textEntries   = 32 << 10
	recordEntries = 4 << 10
)

// Matrix gives the distance from every source to every target. The targets are
// held in memory and the sources stream. If targets is nil, they are the sources.
func (j *Job) Matrix(sources Input, targets *Input) (err error) {
	job := &matrixJob{Job: j, name: sources.Name}
	var sourceColumns []string
	if targets == nil {
		if job.targets, err = j.readPoints(sources, "point"); err != nil {
			return err
		}
		job.pending, sourceColumns = job.targets.List, job.targets.Columns
	} else {
		if job.targets, err = j.readPoints(*targets, "target"); err != nil {
			return err
		}
		if len(job.targets.List) == 0 {
			return noPoints(*targets)
		}
		f, err := openFile(sources, format.Points)
		if err != nil {
			return err
		}
		job.cursor, sourceColumns = &cursor{file: f}, f.reader.Columns()
	}
	if job.placed, err = j.Index.Targets(job.targets.points()); err != nil {
		return j.indexError(err)
	}
	entries := textEntries
	if j.Form != format.Text {
		entries = recordEntries
		job.table = format.NewTable(j.Form, j.Numbers, slices.Concat(
			own("source", "target"), carried("source_", sourceColumns), carried("target_", job.targets.Columns),
			own("sx", "sy", "tx", "ty", "distance", "status")))
	}
	if j.Form == format.CSV {
		if _, err := j.Out.Write(job.table.AppendHeader(nil)); err != nil {
			return err
		}
	}
	job.chunkRows = 1 + entries/(1+len(job.targets.List))
	return j.run(func() stream.Worker {
		return &matrixWorker{job: job, distances: make([]float64, len(job.targets.List))}
	})
}

type matrixJob struct {
	*Job
	name      string // of the sources
	targets   Rows
	placed    *l1sp.Targets
	table     *format.Table // nil for text
	chunkRows int

	// The rest is guarded by the serial Take.
	cursor  *cursor // nil if the sources are the targets, whose faults are logged
	pending []Row
	taken   int // sources so far
}

type matrixWorker struct {
	job       *matrixJob
	rows      []Row
	before    int // sources before rows
	distances []float64
}

func (w *matrixWorker) Take() (err error) {
	j := w.job
	for len(j.pending) == 0 {
		if j.cursor == nil {
			return io.EOF
		}
		if j.pending, err = j.cursor.next(); err != nil {
			return err
		}
	}
	n := min(j.chunkRows, len(j.pending))
	w.rows, w.before, j.pending = j.pending[:n], j.taken, j.pending[n:]
	for _, row := range w.rows {
		if !row.note {
			j.taken++
		}
	}
	return nil
}

func (w *matrixWorker) Work(out *stream.Output) error {
	j, source := w.job, w.before
	for _, row := range w.rows {
		if row.Fault != nil && j.cursor != nil {
			out.InOrder(func() { j.Log.row(j.name, row) })
		}
		if row.note {
			continue
		}
		source++
		if err := j.placed.Row(l1sp.Point(row.S), w.distances); err != nil {
			return j.indexError(err)
		}
		// A source that is not free spoils every entry, so one entry screens for it.
		if row.Fault == nil && j.cursor != nil && math.IsNaN(w.distances[0]) && !isFree(j.Index, row.S) {
			out.InOrder(func() { j.Log.Fail(j.name, row.Line, blockedPoint("source", row.S, j.Snap)) })
		}
		if err := w.print(out, source, row); err != nil {
			return err
		}
	}
	return nil
}

func (w *matrixWorker) print(out *stream.Output, source int, row Row) error {
	j := w.job
	if j.table == nil {
		out.Bytes = j.Numbers.AppendDistances(out.Bytes, w.distances, '\t')
		out.Bytes[len(out.Bytes)-1] = '\n'
		return out.Spill()
	}
	for i, d := range w.distances {
		target := &j.targets.List[i]
		pair := geom.Pair{S: row.S, T: target.S}
		r := j.table.Begin(out.Bytes)
		r.Int(source)
		r.Int(i + 1)
		r.Text(row.Cells...)
		r.Text(target.Cells...)
		r.Point(pair.S)
		r.Point(pair.T)
		r.Answer(d, format.StatusOf(pair, d))
		out.Bytes = r.End(pair)
		if err := out.Spill(); err != nil {
			return err
		}
	}
	return nil
}
