// Package batch runs the jobs that turn rows of text into answers: query,
// matrix, nearest, tour, reach and sample. Rows stream where they can, and output
// and warnings are the same for any number of threads.
package batch

import (
	"fmt"
	"io"
	"slices"
	"sync"

	"l1sp/internal/format/crs"

	"l1sp"
	"l1sp/internal/format/answers"
	"l1sp/internal/format/npy"
	"l1sp/internal/geom"
	"l1sp/internal/stream"
)

// A Job holds what all jobs need.
type Job struct {
	// Index answers, and IndexName is what its errors call it.
	Index     *l1sp.Index
	IndexName string
	Out       io.Writer
	Form      answers.Form
	Numbers   *answers.Numbers
	Threads   int
	// NoTitles makes a faulty row of every unreadable line, the first ones too.
	NoTitles bool
	// KeepTypes keeps the types of carried values. It is for the forms of JSON alone.
	KeepTypes bool
	// Log takes the warnings, and counts the lines that got no answer.
	Log *Log
	// Options are those of the index's view. They only word warnings.
	Options l1sp.QueryOptions

	array npy.Writer
	// level is that of the first file that names one, on a map of one storey.
	level []byte
	site  struct {
		once sync.Once
		building
	}
}

func (j *Job) snaps() bool { return j.Options.Snap > 0 || j.Options.SnapSites > 0 }

// NumbersFor returns the printer of an index's distances and coordinates.
func NumbersFor(info l1sp.Info) *answers.Numbers {
	frame := geom.Frame{Scale: geom.Point(info.Scale), Cos: 1}
	extent := geom.Box{Min: geom.Point(info.Min), Max: geom.Point(info.Max)}
	numbers := answers.NewNumbers(info.Tolerance, frame, extent.Scaled(frame.Scale))
	numbers.LonLat = info.LonLat
	return numbers
}

// indexError names the index in an error of its own, if there is one. A point that is
// not free is no such error: it gets NaN and a warning.
func (j *Job) indexError(err error) error {
	if err == nil || isNotFree(err) {
		return nil
	}
	return fmt.Errorf("%s: %w", j.IndexName, err)
}

// writesRecords reports whether the answers carry the other columns of the input.
func (j *Job) writesRecords() bool { return j.Form != answers.Text && !j.writesArray() }

// newTable returns the table of a job whose columns are known before its first
// answer, and writes its header. For text it returns nil.
func (j *Job) newTable(columns ...[]answers.Column) (*answers.Table, error) {
	if !j.writesRecords() {
		return nil, nil
	}
	table := answers.NewTable(j.Form, j.Numbers, slices.Concat(columns...))
	if j.Form != answers.CSV {
		return table, nil
	}
	_, err := j.Out.Write(table.AppendHeader(nil))
	return table, err
}

func (j *Job) newDocument() *answers.Document {
	return answers.NewDocument(j.Out, j.Form, crs.FromName(j.Index.Info().CRS).URN())
}

// run streams the workers' records into one document.
func (j *Job) run(newWorker func() stream.Worker) error {
	if j.writesArray() {
		return j.runIntoArray(newWorker)
	}
	doc := j.newDocument()
	if err := stream.Run(doc, j.Threads, newWorker); err != nil {
		return err
	}
	return doc.Close()
}

// own returns columns of ours.
func own(names ...string) []answers.Column {
	columns := make([]answers.Column, len(names))
	for i, name := range names {
		columns[i].Name = name
	}
	return columns
}

// carried returns columns of the input, with a prefix to their names.
func carried(prefix string, names []string) []answers.Column {
	columns := make([]answers.Column, len(names))
	for i, name := range names {
		columns[i] = answers.Column{Name: prefix + name, Carried: true}
	}
	return columns
}
