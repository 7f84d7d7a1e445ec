package batch

import (
	"math"

	"l1sp"
	"l1sp/internal/format/answers"
	"l1sp/internal/format/points"
	"l1sp/internal/stream"
)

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
		columns: append(j.building().pairColumns(), own("distance", "status")...),
	}
	if opt.Paths {
		job.chunkSize = slowChunkSize
		job.columns = append(job.columns, j.building().routeColumns(j.Form)...)
	}
	return job.stream(func() answerer {
		a := &pairAnswerer{opt: opt}
		if solver != nil {
			a.solver = &flatSolver{Solver: solver}
		}
		return a
	})
}

type pairAnswerer struct {
	solver    batchSolver
	opt       QueryOptions
	passOvers []l1sp.PassOver
}

func (a *pairAnswerer) answer(w *rowWorker, out *stream.Output) (err error) {
	if a.solver == nil {
		if a.solver, err = w.job.newSolver(); err != nil {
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
		pair := spotsOf(&w.batch, p.Position)
		if p.Start {
			w.passedOver(p.Position, pair.S)
		}
		if p.Target {
			w.passedOver(p.Position, pair.T)
		}
	}
	return err
}

func (a *pairAnswerer) answerDistances(w *rowWorker, out *stream.Output) error {
	if err := a.solver.distances(&w.batch, w.distances); err != nil {
		return w.job.indexError(err)
	}
	for _, f := range w.batch.Faults {
		w.distances[f.Row] = math.NaN()
	}
	if w.sheet == nil {
		out.Bytes = w.job.appendDistances(out.Bytes, w.distances, '\n')
		return out.Spill()
	}
	for row := range w.batch.Rows {
		pair := spotsOf(&w.batch, row)
		r := a.record(w, out.Bytes, row, pair)
		out.Bytes = w.site.endPair(&r, pair.S, pair.T)
		if err := out.Spill(); err != nil {
			return err
		}
	}
	return nil
}

func (a *pairAnswerer) answerPaths(w *rowWorker, out *stream.Output) error {
	numbers := w.job.Numbers
	var spillErr error
	err := a.solver.routes(&w.batch, a.opt.Style, func(row int, path *route, length float64) error {
		w.distances[row] = length
		if w.sheet == nil {
			out.Bytes = append(numbers.AppendDistance(out.Bytes, length), '\t')
			out.Bytes = append(numbers.AppendWKT(out.Bytes, path.line), '\n')
		} else {
			r := a.record(w, out.Bytes, row, spotsOf(&w.batch, row))
			out.Bytes = w.site.endRoute(&r, path)
		}
		spillErr = out.Spill()
		return spillErr
	})
	if spillErr != nil {
		return spillErr
	}
	return w.job.indexError(err)
}

func (a *pairAnswerer) record(w *rowWorker, dst []byte, row int, pair l1sp.SpotPair) answers.Record {
	r := w.begin(dst, row)
	w.site.addSpot(&r, pair.S)
	w.site.addSpot(&r, pair.T)
	r.Answer(w.distances[row], answers.StatusOf(w.batch.Rows[row], w.distances[row]))
	return r
}

func (a *pairAnswerer) blocked(w *rowWorker, row int) string {
	return w.job.WhyNoAnswer(spotsOf(&w.batch, row))
}
