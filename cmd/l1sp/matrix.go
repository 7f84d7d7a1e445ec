package main

import (
	"github.com/spf13/cobra"

	"l1sp/internal/batch"
)

func matrixCommand() *cobra.Command {
	f := jobFlags{offersArray: true}
	cmd := &cobra.Command{
		Use:   "matrix INDEX SOURCES [TARGETS]",
		Short: "Give the distance from every source to every target",
		Long: `Matrix prints one row for each source, with a tab between its distances to the
targets. Without TARGETS, the sources are the targets too.

A point is a line "x y", a row of a table with a header or of a NumPy array, or a
feature of GeoJSON, a shapefile or a GeoPackage. One that is not free or is
unreadable keeps its row or column, filled with nan. The formats csv, jsonl and
geojson have one record for each source and target.`,
		Example: `  l1sp matrix floor.idx shelves.txt
  l1sp matrix town.idx depots.csv shops.csv --format csv`,
		Args: arguments(1, "INDEX", "SOURCES"),
		RunE: func(_ *cobra.Command, args []string) error {
			if err := f.checkArrayOutput(false); err != nil {
				return err
			}
			job, inputs, err := f.startOn(args, 2)
			if err != nil {
				return err
			}
			var targets *batch.Input
			if len(args) == 3 {
				targets = &inputs[1]
			}
			return finish(job.Log, job.Matrix(inputs[0], targets))
		},
	}
	f.addFlags(cmd)
	return cmd
}
