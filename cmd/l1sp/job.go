package main

import (
	"errors"
	"os"

	"l1sp"

	"github.com/spf13/cobra"

	"l1sp/internal/batch"
	"l1sp/internal/format"
)

// jobFlags are those that query, matrix and nearest share.
type jobFlags struct {
	options l1sp.QueryOptions
	form    format.Form
	threads threadCount
}

func (f *jobFlags) addFlags(cmd *cobra.Command) {
	cmd.Flags().SortFlags = false
	cmd.Flags().Var(lengthValue(&f.options.Snap, "D"), "snap", "move a blocked point to the nearest free one within D")
	choiceFlag(cmd, &f.form, "format", []string{format.Text: "text", format.CSV: "csv", format.JSONL: "jsonl", format.GeoJSON: "geojson"},
		"the form of the answers")
	f.threads.addFlag(cmd)
}

// start checks the files, of which the first is the index, and loads that.
func (f *jobFlags) start(files []string) (*batch.Job, error) {
	threads := f.threads.apply()
	if err := checkInputs(files...); err != nil {
		return nil, err
	}
	ix, err := openIndex(files[0])
	if err != nil {
		return nil, err
	}
	ix, err = ix.With(f.options)
	if errors.Is(err, l1sp.ErrNeedsTrees) {
		return nil, usagef("%s", withRemedy(indexError(files[0], err)))
	}
	if err != nil {
		return nil, indexError(files[0], err)
	}
	widenPipe(os.Stdout)
	return &batch.Job{
		Index: ix, IndexName: inputName(files[0]),
		Out: &stdout, Form: f.form, Numbers: batch.NumbersFor(ix.Info()),
		Threads: threads, Log: batch.NewLog(os.Stderr), Snap: f.options.Snap,
	}, nil
}

// finish closes the warnings of a job that ended with err, and returns its outcome.
func finish(log *batch.Log, err error) error {
	if isClosedPipe(err) {
		return err
	}
	log.Close()
	if err == nil && log.Failed() > 0 {
		return errUnanswered
	}
	return err
}
