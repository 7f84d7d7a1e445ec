package batch

import (
	"math"
	"slices"
	"strconv"

	"l1sp"
	"l1sp/internal/format/answers"
	"l1sp/internal/format/points"
	"l1sp/internal/geom"
	"l1sp/internal/stream"
)

// Nearest gives each point of from its k nearest sites. A site that is
// unreadable or not free keeps its number, is never given, and is logged as failed.
func (j *Job) Nearest(sites, from Input, k int, opt QueryOptions) error {
	list, err := j.ReadPoints(sites, "site", j.writesRecords())
	if err != nil {
		return err
	}
	if len(list.Points) == 0 {
		return noPoints(sites)
	}
	spots, err := list.Spots()
	if err != nil {
		return err
	}
	prepared, err := j.Index.Spots().Sites(spots, k)
	if err != nil {
		return j.indexError(err)
	}
	siteColumns := slices.Concat(own("rank"), j.siteColumns(list))
	job := &rowJob{
		Job: j, kind: points.Points, inputs: []Input{from}, chunkSize: slowChunkSize,
		columns: slices.Concat(j.building().spotColumns("x", "y", "storey"), siteColumns, own("distance", "status")),
	}
	var pathView *l1sp.Index
	if opt.Paths {
		job.columns = append(job.columns, j.building().routeColumns(j.Form)...)
		if pathView, err = j.viewForSitePaths(); err != nil {
			return j.indexError(err)
		}
	}
	_, err = job.stream(func() answerer {
		return &pointAnswerer{sites: prepared, list: list, k: k, siteColumns: len(siteColumns), pathView: pathView, style: opt.Style}
	})
	j.logPassOvers(list)
	return err
}

type pointAnswerer struct {
	querier     *l1sp.Querier
	passOvers   []l1sp.PassOver
	sites       *l1sp.SpotSites
	list        *List
	k           int
	siteColumns int // in a record
	found       []l1sp.Neighbour
	fields      [][]byte // of one site

	// pathView and paths are nil unless paths are asked for.
	pathView *l1sp.Index
	style    l1sp.PathStyle
	paths    *sitePaths
}

// start makes the queriers.
func (a *pointAnswerer) start(j *Job) (err error) {
	if a.querier, err = j.Index.Querier(); err != nil || a.pathView == nil {
		return err
	}
	querier, err := a.pathView.Querier()
	if err == nil {
		a.paths = &sitePaths{querier: querier.Spots(), job: j, style: a.style}
	}
	return err
}

func (a *pointAnswerer) answer(w *rowWorker, out *stream.Output) (err error) {
	if a.querier == nil {
		if err := a.start(w.job.Job); err != nil {
			return w.job.indexError(err)
		}
	}
	for row := range w.batch.Rows {
		p := spotsOf(&w.batch, row).S
		a.found, err = a.querier.Spots().Nearest(a.found[:0], a.sites, p)
		if a.passOvers = a.querier.AppendPassOvers(a.passOvers[:0]); a.list.mark(a.passOvers) {
			w.passedOver(row, p)
		}
		if err := w.job.indexError(err); err != nil {
			return err
		}
		// This is the distance of each site that was not found.
		w.distances[row] = math.Inf(1)
		if err != nil {
			w.distances[row] = math.NaN()
		}
		if a.paths != nil {
			if err := a.paths.find(p, a.found, a.list); err != nil {
				return w.job.indexError(err)
			}
		}
		if w.sheet == nil {
			out.Bytes = a.appendLine(out.Bytes, w.job.Numbers, w.distances[row])
		} else {
			out.Bytes = a.appendRecords(out.Bytes, w, row)
		}
		if err := out.Spill(); err != nil {
			return err
		}
	}
	return nil
}

// appendLine fills the line up with site 0, so that all lines have 2k fields, or 3k with paths.
func (a *pointAnswerer) appendLine(dst []byte, numbers *answers.Numbers, rest float64) []byte {
	for i := range a.k {
		n := l1sp.Neighbour{Site: -1, Distance: rest}
		if i < len(a.found) {
			n = a.found[i]
		}
		dst = append(strconv.AppendInt(dst, int64(n.Site+1), 10), '\t')
		dst = append(numbers.AppendDistance(dst, n.Distance), '\t')
		if a.paths != nil {
			var line answers.Line
			if i < len(a.found) {
				line = a.paths.routes[i].line
			}
			dst = append(numbers.AppendWKT(dst, line), '\t')
		}
	}
	dst[len(dst)-1] = '\n'
	return dst
}

// appendRecords appends a record for each site found, or one without a site.
func (a *pointAnswerer) appendRecords(dst []byte, w *rowWorker, row int) []byte {
	p := spotsOf(&w.batch, row).S
	for i, n := range a.found {
		site := a.list.Spot(n.Site)
		a.fields = a.list.AppendFields(a.fields[:0], n.Site)
		r := w.begin(dst, row)
		w.site.addSpot(&r, p)
		r.Int(i + 1)
		r.Int(n.Site + 1)
		w.site.addSpot(&r, site)
		r.Text(a.fields...)
		r.Answer(n.Distance, answers.OK)
		if a.paths != nil {
			dst = w.site.endRoute(&r, &a.paths.routes[i])
		} else {
			dst = w.site.endPair(&r, p, site)
		}
	}
	if len(a.found) > 0 {
		return dst
	}
	r := w.begin(dst, row)
	w.site.addSpot(&r, p)
	for range a.siteColumns {
		r.Null()
	}
	r.Answer(w.distances[row], answers.StatusOf(geom.Pair{S: pointOf(p)}, w.distances[row]))
	if a.paths != nil {
		return w.site.endRoute(&r, &route{})
	}
	return r.EndLine(answers.Line{})
}

func (a *pointAnswerer) blocked(w *rowWorker, row int) string {
	return w.job.starts().whyNotFree("point", spotsOf(&w.batch, row).S)
}
