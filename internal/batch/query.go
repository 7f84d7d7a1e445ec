package batch

import (
	"math"

	"l1sp"
	"l1sp/internal/format/answers"
	"l1sp/internal/format/points"
	"l1sp/internal/geom"
	"l1sp/internal/recast"
	"l1sp/internal/stream"
)

// A Solver answers pairs on one goroutine, as an *l1sp.Querier does. Paths is
// called only when paths are asked for.
type Solver interface {
	Distances(pairs []l1sp.Pair, out []float64) error
	Paths(pairs []l1sp.Pair, style l1sp.PathStyle, found func(i int, path []l1sp.Point, length float64) error) error
	AppendPassOvers(dst []l1sp.PassOver) []l1sp.PassOver
}

// QueryOptions say whether routes are printed, and in which style.
type QueryOptions struct {
	Paths bool
	Style l1sp.PathStyle
}

// Query answers each pair of the inputs, and returns how many there were. If solver is nil, each
// worker has a querier of the index. Otherwise all share it.
func (j *Job) Query(inputs []Input, solver Solver, opt QueryOptions) (pairs int64, err error) {
	job := &rowJob{
		Job: j, kind: points.Pairs, inputs: inputs, chunkSize: chunkSize,
		columns: own("sx", "sy", "tx", "ty", "distance", "status"),
	}
	if opt.Paths {
		job.chunkSize = slowChunkSize
		job.columns = append(job.columns, answers.PathColumn(j.Form)...)
	}
	return job.stream(func() answerer { return &pairAnswerer{solver: solver, opt: opt} })
}

type pairAnswerer struct {
	solver    Solver
	opt       QueryOptions
	passOvers []l1sp.PassOver
}

func (a *pairAnswerer) answer(w *rowWorker, out *stream.Output) (err error) {
	if a.solver == nil {
		if a.solver, err = w.job.Index.Querier(); err != nil {
			return w.job.indexError(err)
		}
	}
	if a.opt.Paths {
		err = a.answerPaths(w, out)
	} else {
		err = a.answerDistances(w, out)
	}
	a.passOvers = a.solver.AppendPassOvers(a.passOvers[:0])
	for _, p := range a.passOvers {
		if p.Start {
			w.passedOver(p.Position, w.batch.Rows[p.Position].S)
		}
		if p.Target {
			w.passedOver(p.Position, w.batch.Rows[p.Position].T)
		}
	}
	return err
}

func (a *pairAnswerer) answerDistances(w *rowWorker, out *stream.Output) error {
	if err := a.solver.Distances(recast.Pairs[l1sp.Pair](w.batch.Rows), w.distances); err != nil {
		return w.job.indexError(err)
	}
	for _, f := range w.batch.Faults {
		w.distances[f.Row] = math.NaN()
	}
	if w.sheet == nil {
		out.Bytes = w.job.appendDistances(out.Bytes, w.distances, '\n')
		return out.Spill()
	}
	for row, pair := range w.batch.Rows {
		r := a.record(w, out.Bytes, row)
		out.Bytes = r.End(pair)
		if err := out.Spill(); err != nil {
			return err
		}
	}
	return nil
}

func (a *pairAnswerer) answerPaths(w *rowWorker, out *stream.Output) error {
	numbers := w.job.Numbers
	var spillErr error
	err := a.solver.Paths(recast.Pairs[l1sp.Pair](w.batch.Rows), a.opt.Style, func(row int, found []l1sp.Point, length float64) error {
		w.distances[row] = length
		path := answers.Line{Points: recast.Points[geom.Point](found)}
		if w.sheet == nil {
			out.Bytes = append(numbers.AppendDistance(out.Bytes, length), '\t')
			out.Bytes = append(numbers.AppendWKT(out.Bytes, path), '\n')
		} else {
			r := a.record(w, out.Bytes, row)
			out.Bytes = r.EndPath(path)
		}
		spillErr = out.Spill()
		return spillErr
	})
	if spillErr != nil {
		return spillErr
	}
	return w.job.indexError(err)
}

func (a *pairAnswerer) record(w *rowWorker, dst []byte, row int) answers.Record {
	pair, d := w.batch.Rows[row], w.distances[row]
	r := w.begin(dst, row)
	r.Point(pair.S)
	r.Point(pair.T)
	r.Answer(d, answers.StatusOf(pair, d))
	return r
}

func (a *pairAnswerer) blocked(w *rowWorker, row int) string {
	return w.job.WhyNoAnswer(w.batch.Rows[row])
}
