package main

import (
	"github.com/spf13/cobra"

	"l1sp/internal/batch"
)

func networkCommand() *cobra.Command {
	var f jobFlags
	var opt batch.NetworkOptions
	cmd := &cobra.Command{
		Use:   "network INDEX [PINS]",
		Short: "Join pins by a short network that may branch anywhere",
		Long: `Network prints the length of a network that joins all pins, as wires and pipes
do: a rectilinear Steiner tree among the obstacles. Pins are points, as for
matrix. Without PINS, they come from standard input.

Up to ten pins, where all walls follow the axes, it is the shortest there is.
Otherwise it comes from a strong local search, and is never longer than a
spanning tree. The length is inf if a pin is cut off, and nan if one is not free
or is unreadable. A network passes over one-way rules.`,
		Example: `  l1sp network board.idx pins.txt --path
  l1sp network board.idx pins.csv --by net --format geojson`,
		Args: arguments(1, "INDEX"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if cmd.Flags().Changed("by") && opt.By == "" {
				return usagef("--by wants the name of a column")
			}
			job, inputs, err := f.startOn(args, 2)
			if err != nil {
				return err
			}
			return finish(job.Log, job.Network(cmd.Context(), inputs[0], opt))
		},
	}
	cmd.Flags().StringVar(&opt.By, "by", "", "make one network for each value of `COLUMN`")
	cmd.Flags().BoolVar(&opt.Paths, "path", false, "print the lines too")
	f.addFlags(cmd)
	return cmd
}
