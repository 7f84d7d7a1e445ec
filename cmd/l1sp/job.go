package main

import (
	"errors"
	"os"
	"strings"

	"l1sp"

	"github.com/spf13/cobra"

	"l1sp/internal/batch"
	"l1sp/internal/format/answers"
)

// jobFlags are those of all commands that answer rows.
type jobFlags struct {
	options l1sp.QueryOptions
	form    answers.Form
	threads threadCount
	// offersArray says that the answers are distances alone, which a NumPy array can hold.
	offersArray bool
	keepTypes   bool
	rowFlags
}

func (f *jobFlags) addFlags(cmd *cobra.Command) {
	cmd.Flags().SortFlags = false
	f.addSnapFlags(cmd)
	f.addClosedFlag(cmd)
	forms := []string{answers.Text: "text", answers.CSV: "csv", answers.JSONL: "jsonl", answers.GeoJSON: "geojson", answers.NPY: "npy"}
	if !f.offersArray {
		forms = forms[:answers.NPY]
	}
	choiceFlag(cmd, &f.form, "format", forms, "the form of the answers")
	cmd.Flags().BoolVar(&f.keepTypes, "keep-types", false, "keep the numbers, booleans and nulls of typed input in JSON answers")
	f.rowFlags.addFlags(cmd)
	f.threads.addFlag(cmd)
}

func (f *jobFlags) addSnapFlags(cmd *cobra.Command) {
	cmd.Flags().Var(lengthValue(&f.options.Snap, "D"), "snap", "move a blocked point to the nearest free one within D")
	cmd.Flags().Var(lengthValue(&f.options.SnapSites, "D"), "snap-sites", "move only sites, stops and targets, by up to D")
	choiceFlag(cmd, &f.options.SnapTo, "snap-to", []string{l1sp.SnapToAny: "any", l1sp.SnapToMain: "main"},
		"move into any part of free space, or only the largest")
	cmd.Flags().BoolVar(&f.options.CountSnap, "count-snap", false, "count the moves in the length, and start and end a path at the points as given")
}

func (f *jobFlags) addClosedFlag(cmd *cobra.Command) {
	cmd.Flags().Var(&checked[string]{target: &f.options.Closed, placeholder: "FILTER", parse: f.parseClosed},
		"closed", "shut the links and areas that match, as in kind=lift; may be repeated")
}

// parseClosed adds a filter to those so far, so that the flag may be repeated.
func (f *jobFlags) parseClosed(filter string) (string, error) {
	if !strings.Contains(filter, "=") || strings.Contains(filter, "\n") {
		return "", errors.New("want a filter, such as kind=lift or name=a,b")
	}
	return strings.TrimPrefix(f.options.Closed+"\n"+filter, "\n"), nil
}

func (f *jobFlags) addOutwardFlag(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.options.Outward, "outward", false, "measure from the site, and not towards it, where ways are one-way")
}

// rowFlags say how to read files of pairs or points.
type rowFlags struct {
	noTitles bool
	layers   []string
}

func (f *rowFlags) addFlags(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.noTitles, "no-titles", false, "answer every unreadable line with nan, the first ones too")
	cmd.Flags().StringArrayVar(&f.layers, "layer", nil, "read the layer `NAME` of a GIS file; give it once, or once for each file")
}

// inputs returns the named files, each with its layer.
func (f *rowFlags) inputs(names []string) ([]batch.Input, error) {
	if len(f.layers) > 1 && len(f.layers) != len(names) {
		return nil, usagef("--layer is given %d times; give it once, or once for each file of pairs or points", len(f.layers))
	}
	inputs := make([]batch.Input, len(names))
	for i, name := range names {
		inputs[i] = rowInput(name)
		if len(f.layers) > 0 && !inputs[i].NeedsLayer {
			inputs[i].Layer = f.layers[min(i, len(f.layers)-1)]
		}
	}
	return inputs, nil
}

// pathFlags are those of the commands that print routes.
type pathFlags struct{ batch.QueryOptions }

func (f *pathFlags) addFlags(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.Paths, "path", false, "print the route too")
	choiceFlag(cmd, &f.Style, "path-style", []string{l1sp.Taut: "taut", l1sp.Axis: "axis", l1sp.FewestBends: "fewest-bends"},
		"turn only at corners, keep to the axes, or do so with the fewest bends")
	cmd.PreRun = func(cmd *cobra.Command, _ []string) {
		if cmd.Flags().Changed("path-style") && !f.Paths {
			warn("--path-style has no effect without --path")
		}
	}
}

// startOn is start for a job that reads all files but the first. If fewer than so
// many are named, standard input is the last.
func (f *jobFlags) startOn(files []string, least int) (*batch.Job, []batch.Input, error) {
	if len(files) < least {
		files = append(files, stdio)
	}
	inputs, err := f.inputs(files[1:])
	if err != nil {
		return nil, nil, err
	}
	job, err := f.start(files)
	return job, inputs, err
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
	if errors.Is(err, l1sp.ErrMisuse) && f.options.Closed != "" {
		return nil, usagef("--closed: %w", indexError(files[0], err))
	}
	if err != nil {
		return nil, indexError(files[0], err)
	}
	if f.options.Closed != "" {
		for _, warning := range ix.Closures().Warnings {
			warn("--closed: %s", warning)
		}
	}
	if o := &f.options; o.Snap == 0 && o.SnapSites == 0 && (o.CountSnap || o.SnapTo != l1sp.SnapToAny) {
		warn("--snap-to and --count-snap have no effect without --snap or --snap-sites")
	}
	isJSON := f.form == answers.JSONL || f.form == answers.GeoJSON
	if f.keepTypes && !isJSON {
		warn("--keep-types has no effect without --format jsonl or geojson")
	}
	widenPipe(os.Stdout)
	return &batch.Job{
		Index: ix, IndexName: inputName(files[0]),
		Out: &stdout, Form: f.form, Numbers: batch.NumbersFor(ix.Info()),
		Threads: threads, Log: batch.NewLog(os.Stderr), Options: f.options, NoTitles: f.noTitles, KeepTypes: f.keepTypes && isJSON,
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
