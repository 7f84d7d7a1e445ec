package main

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"l1sp"
	"l1sp/internal/batch"
)

// tourFlags say where a tour starts and ends.
type tourFlags struct {
	depot *batch.NamedSpot
	end   batch.TourEnds
}

var tourEnds = []string{l1sp.EndAtFirst: "first", l1sp.EndAtLast: "last", l1sp.EndAnywhere: "any"}

func (f *tourFlags) addFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Var(&checked[*batch.NamedSpot]{target: &f.depot, placeholder: "X,Y[,STOREY]", parse: parseSpot}, "depot", "start the tour at this point, as stop 0")
	flags.Var(&checked[bool]{target: &f.end.AnyStart, placeholder: "first|any", text: "first", parse: parseStart},
		"start", "start at the first stop, or wherever is shortest")
	flags.Var(&checked[l1sp.TourEnd]{target: &f.end.Where, placeholder: "first|last|any|X,Y", text: "first", parse: f.parseEnd},
		"end", "return to the start, end at the last stop, end wherever is shortest, or end at a point")
	// Both flags exist.
	_ = cmd.RegisterFlagCompletionFunc("start", cobra.FixedCompletions([]string{"first", "any"}, cobra.ShellCompDirectiveNoFileComp))
	_ = cmd.RegisterFlagCompletionFunc("end", cobra.FixedCompletions(tourEnds, cobra.ShellCompDirectiveNoFileComp))
}

func parseStart(text string) (isAny bool, err error) {
	if isAny = strings.EqualFold(text, "any"); !isAny && !strings.EqualFold(text, "first") {
		err = errors.New("want first or any; --depot X,Y starts at a point")
	}
	return isAny, err
}

// parseEnd also sets the point at which to end, if the text is one.
func (f *tourFlags) parseEnd(text string) (l1sp.TourEnd, error) {
	f.end.At = nil
	if i := slices.Index(tourEnds, strings.ToLower(text)); i >= 0 {
		return l1sp.TourEnd(i), nil
	}
	var err error
	if f.end.At, err = parseSpot(text); err != nil {
		err = errors.New("want one of first, last, any, or a point such as 12.5,40")
	}
	return l1sp.EndAtLast, err
}

// check refuses two starts, and a storey on a map without any, where a third number is a slip.
func (f *tourFlags) check(job *batch.Job) error {
	const noStoreys = ": the index has no storeys; want two coordinates and a comma, such as 12.5,40"
	isSlip := func(p *batch.NamedSpot) bool { return p != nil && p.Storey != "" && len(job.Index.Info().Storeys) == 0 }
	switch {
	case f.depot != nil && f.end.AnyStart:
		return usagef("--depot and --start any both say where to start; give one of them")
	case isSlip(f.depot):
		return usagef("--depot" + noStoreys)
	case isSlip(f.end.At):
		return usagef("--end" + noStoreys)
	}
	return nil
}

func tourCommand() *cobra.Command {
	var (
		f       jobFlags
		ends    tourFlags
		paths   pathFlags
		by      string
		perStop bool
	)
	cmd := &cobra.Command{
		Use:   "tour INDEX [STOPS]",
		Short: "Put stops in the order that makes the way short",
		Long: `Tour prints the length of a way through all stops, a tab and their order. Stops
are points, as for matrix, and are numbered by their rows from 1. Without STOPS,
they come from standard input.

The tour starts at the first stop, or at the depot. Up to 15 stops it is the best
there is, and beyond that it comes from a strong local search. The length is inf
if no path joins the stops, and nan if one is not free or is unreadable.`,
		Example: `  l1sp tour floor.idx stops.txt
  l1sp tour floor.idx picks.csv --by order --depot 0,0 --snap 1
  l1sp tour town.idx parcels.geojson --end any --path --format geojson`,
		Args: arguments(1, "INDEX"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if cmd.Flags().Changed("by") && by == "" {
				return usagef("--by wants the name of a column")
			}
			job, inputs, err := f.startOn(args, 2)
			if err != nil {
				return err
			}
			if err := ends.check(job); err != nil {
				return err
			}
			opt := batch.TourOptions{QueryOptions: paths.QueryOptions, End: ends.end, Depot: ends.depot, By: by, PerStop: perStop}
			return finish(job.Log, job.Tour(inputs[0], opt))
		},
	}
	ends.addFlags(cmd)
	cmd.Flags().StringVar(&by, "by", "", "make one tour for each value of `COLUMN`")
	cmd.Flags().BoolVar(&perStop, "per-stop", false, "print each stop in the order of the walk, with its leg and the total so far")
	paths.addFlags(cmd)
	f.addFlags(cmd)
	return cmd
}
