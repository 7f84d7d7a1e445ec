package batch

import (
	"io"
	"slices"

	"l1sp"
	"l1sp/internal/format/answers"
	"l1sp/internal/format/points"
	"l1sp/internal/geom"
	"l1sp/internal/memory"
	"l1sp/internal/stream"
)

// The entries in a chunk of a matrix, as text and as the longer records.
const (
	textEntries   = 8 << 10
	recordEntries = 4 << 10
)

// bytesPerEntry is the room that the text of an entry needs.
const bytesPerEntry = 18

// Matrix gives the distance from every source to every target. The targets are
// held in memory and the sources stream. If targets is nil, they are the sources.
func (j *Job) Matrix(sources Input, targets *Input) error {
	job := &matrixJob{Job: j}
	sourceColumns, err := job.openInputs(sources, targets)
	if err != nil {
		return err
	}
	spots, err := job.targets.Spots()
	if err != nil {
		return err
	}
	if job.prepared, err = j.Index.Spots().Targets(spots); err != nil {
		return j.indexError(err)
	}
	job.table, err = j.newTable(own("source", "target"), carried("source_", sourceColumns), carried("target_", job.targets.Columns),
		j.building().pairColumns(), own("distance", "status"))
	if err != nil {
		return err
	}
	entries := textEntries
	if j.writesRecords() {
		entries = recordEntries
	}
	j.array.Shape = job.shape()
	job.chunkRows = 1 + entries/(1+len(job.targets.Points))
	err = j.run(func() stream.Worker { return &matrixWorker{job: job} })
	j.logPassOvers(job.targets)
	return err
}

type matrixJob struct {
	*Job
	targets   *List
	prepared  *l1sp.SpotTargets
	table     *answers.Table // nil for text
	chunkRows int

	// The rest is guarded by the serial Take.
	sources *cursor // nil if they are the targets, whose faults are logged
	taken   int     // sources so far
}

// openInputs reads the targets, and returns the other columns of the sources.
func (j *matrixJob) openInputs(sources Input, targets *Input) (columns []string, err error) {
	if targets == nil {
		// The points are both sources and targets, so both move alike.
		if j.Options.SnapSites > 0 {
			j.Options.Snap = j.Options.SnapSites
			if j.Index, err = j.Index.With(j.Options); err != nil {
				return nil, j.indexError(err)
			}
		}
		if j.targets, err = j.ReadPoints(sources, "point", j.writesRecords()); err != nil {
			return nil, err
		}
		return j.targets.Columns, nil
	}
	if j.targets, err = j.ReadPoints(*targets, "target", j.writesRecords()); err != nil {
		return nil, err
	}
	if len(j.targets.Points) == 0 {
		return nil, noPoints(*targets)
	}
	f, err := j.open(sources, points.Points, j.writesRecords())
	if err != nil {
		return nil, err
	}
	j.sources = &cursor{file: f}
	return f.reader.Columns(), nil
}

type matrixWorker struct {
	job    *matrixJob
	rows   []Row
	before int // sources before rows
	// found holds the warnings of the chunk, and err is why it has no more rows.
	found *warnings
	err   error

	querier   *l1sp.Querier
	passOvers []l1sp.PassOver
	distances []float64
	fields    [][]byte // of one target
}

func (w *matrixWorker) Take() error {
	j := w.job
	w.rows, w.before = w.rows[:0], j.taken
	if j.sources == nil {
		w.takeTargets()
	} else {
		w.takeSources()
	}
	j.taken += len(w.rows)
	if len(w.rows) == 0 && (w.found == nil || len(w.found.list) == 0) {
		return w.err
	}
	return nil
}

// takeTargets takes the next targets as sources.
func (w *matrixWorker) takeTargets() {
	list := w.job.targets
	for row := w.before; row < min(w.before+w.job.chunkRows, len(list.Points)); row++ {
		p := list.Spot(row)
		w.rows = append(w.rows, Row{Pair: geom.Pair{S: pointOf(p)}, Storeys: [2]int{p.Storey}, Fields: list.AppendFields(nil, row)})
	}
	w.err = io.EOF
}

// takeSources waits for one source, and takes as many more as are at hand.
func (w *matrixWorker) takeSources() {
	j := w.job
	w.found = new(warnings)
	for len(w.rows) == 0 || len(w.rows) < j.chunkRows && j.sources.atHand() {
		var row Row
		if row, w.err = j.sources.next(w.found); w.err != nil {
			return
		}
		if p := row.Spots().S; row.Fault == nil && !j.starts().isFree(p) {
			w.found.fail(row.Line, func() string { return j.starts().whyNotFree("source", p) })
		}
		w.rows = append(w.rows, row.clone())
	}
}

func (w *matrixWorker) Work(out *stream.Output) (err error) {
	j := w.job
	if found := w.found; found != nil {
		out.InOrder(func() { j.Log.merge(j.sources.file, 0, found) })
	}
	if w.querier == nil {
		if w.querier, err = j.Index.Querier(); err != nil {
			return j.indexError(err)
		}
		if w.distances, err = memory.Reserve[float64](len(j.targets.Points)); err != nil {
			return err
		}
	}
	// To grow step by step would touch five times the memory.
	out.Bytes = slices.Grow(out.Bytes, bytesPerEntry*min(len(w.rows)*len(w.distances), 2*textEntries))
	for i, row := range w.rows {
		if err := w.querier.Spots().Row(j.prepared, row.Spots().S, w.distances); err != nil {
			return j.indexError(err)
		}
		// A source that is a target too is marked as that.
		if w.passOvers = w.querier.AppendPassOvers(w.passOvers[:0]); j.targets.mark(w.passOvers) && j.sources != nil {
			w.found.passOvers.add("", row.Line, j.building(), row.Spots().S)
		}
		if j.table == nil {
			err = w.printLine(out)
		} else {
			err = w.printRecords(out, w.before+i+1, row)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// printLine prints in pieces, so that a very long line is never whole in memory.
func (w *matrixWorker) printLine(out *stream.Output) error {
	for piece := range slices.Chunk(w.distances, textEntries) {
		if err := out.Spill(); err != nil {
			return err
		}
		out.Bytes = w.job.appendDistances(out.Bytes, piece, '\t')
	}
	if !w.job.writesArray() {
		out.Bytes[len(out.Bytes)-1] = '\n'
	}
	return nil
}

func (w *matrixWorker) printRecords(out *stream.Output, source int, row Row) error {
	j := w.job
	site, s := j.building(), row.Spots().S
	for i, d := range w.distances {
		t := j.targets.Spot(i)
		w.fields = j.targets.AppendFields(w.fields[:0], i)
		r := j.table.Begin(out.Bytes)
		r.Int(source)
		r.Int(i + 1)
		r.Text(row.Fields...)
		r.Text(w.fields...)
		site.addSpot(&r, s)
		site.addSpot(&r, t)
		r.Answer(d, answers.StatusOf(geom.Pair{S: row.S, T: pointOf(t)}, d))
		out.Bytes = site.endPair(&r, s, t)
		if err := out.Spill(); err != nil {
			return err
		}
	}
	return nil
}
