// Package batch runs the jobs that turn rows of text into answers: query,
// matrix, nearest and sample. Each streams in constant memory, and its output
// and warnings are the same for any number of threads.
package batch

import (
	"errors"
	"fmt"
	"io"

	"l1sp"

	"l1sp/internal/format"
	"l1sp/internal/geom"
	"l1sp/internal/stream"
)

// A Job holds what all jobs need.
type Job struct {
	// Index answers, and IndexName is what its errors call it.
	Index     *l1sp.Index
	IndexName string
	Out       io.Writer
	Form      format.Form
	Numbers   *format.Numbers
	Threads   int
	// Log takes the warnings, and counts the lines that got no answer.
	Log *Log
	// Snap is the distance that the solvers snap within. It only words warnings.
	Snap float64
}

// NumbersFor returns the printer of an index's distances and coordinates.
func NumbersFor(info l1sp.Info) *format.Numbers {
	frame := geom.Frame{Scale: geom.Point(info.Scale), Cos: 1}
	extent := geom.Box{Min: geom.Point(info.Min), Max: geom.Point(info.Max)}
	return format.NewNumbers(info.Tolerance, frame, extent.Scaled(frame.Scale))
}

// indexError names the index in an error of its own, if there is one. A point that is
// not free is no such error: it gets NaN and a warning.
func (j *Job) indexError(err error) error {
	if err == nil || isNotFree(err) {
		return nil
	}
	return fmt.Errorf("%s: %w", j.IndexName, err)
}

func isNotFree(err error) bool {
	return errors.Is(err, l1sp.ErrBlocked) || errors.Is(err, l1sp.ErrOffMap)
}

func isFree(s Solver, p geom.Point) bool {
	return !isNotFree(s.Check(l1sp.Point(p)))
}

// run streams the workers' records into one document.
func (j *Job) run(newWorker func() stream.Worker) error {
	doc := format.NewDocument(j.Out, j.Form)
	if err := stream.Run(doc, j.Threads, newWorker); err != nil {
		return err
	}
	return doc.Close()
}

// own returns columns of ours.
func own(names ...string) []format.Column {
	columns := make([]format.Column, len(names))
	for i, name := range names {
		columns[i].Name = name
	}
	return columns
}

// carried returns columns of the input, with a prefix to their names.
func carried(prefix string, names []string) []format.Column {
	columns := make([]format.Column, len(names))
	for i, name := range names {
		columns[i] = format.Column{Name: prefix + name, Carried: true}
	}
	return columns
}
