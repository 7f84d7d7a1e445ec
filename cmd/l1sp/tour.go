package main

import (
	"github.com/spf13/cobra"

	"l1sp"
	"l1sp/internal/batch"
)

// tourFlags say where a tour starts and ends.
type tourFlags struct {
	depot *batch.NamedSpot
	end   l1sp.TourEnd
}

func (f *tourFlags) addFlags(cmd *cobra.Command) {
	cmd.Flags().Var(&checked[*batch.NamedSpot]{target: &f.depot, placeholder: "X,Y[,STOREY]", parse: parseSpot}, "depot", "start the tour at this point, as stop 0")
	choiceFlag(cmd, &f.end, "end", []string{l1sp.EndAtFirst: "first", l1sp.EndAtLast: "last", l1sp.EndAnywhere: "any"},
		"return to the start, end at the last stop, or end wherever is shortest")
}

// check refuses a storey for the depot on a map without any, where a third number is a slip.
func (f *tourFlags) check(job *batch.Job) error {
	if f.depot != nil && f.depot.Storey != "" && len(job.Index.Info().Storeys) == 0 {
		return usagef("--depot: the index has no storeys; want two coordinates and a comma, such as 12.5,40")
	}
	return nil
}

func tourCommand() *cobra.Command {
	var (
		f     jobFlags
		ends  tourFlags
		paths pathFlags
		by    string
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
			opt := batch.TourOptions{QueryOptions: paths.QueryOptions, End: ends.end, Depot: ends.depot, By: by}
			return finish(job.Log, job.Tour(inputs[0], opt))
		},
	}
	ends.addFlags(cmd)
	cmd.Flags().StringVar(&by, "by", "", "make one tour for each value of `COLUMN`")
	paths.addFlags(cmd)
	f.addFlags(cmd)
	return cmd
}
