package main

import "github.com/spf13/cobra"

// maxNeighbours bounds -k, and with it the length of a line.
const maxNeighbours = 1_000_000

func nearestCommand() *cobra.Command {
	var f jobFlags
	var paths pathFlags
	k := 1
	cmd := &cobra.Command{
		Use:   "nearest INDEX SITES [POINTS]",
		Short: "Find the closest sites by path length",
		Long: `Nearest prints, for each point, the number of the closest site, a tab and the
distance to it. Sites are numbered from 1 in the order of their file, and the
lower number wins a tie. Without POINTS, they come from standard input.

With -k, a line has that many sites, nearest first. Where too few can be
reached, it is filled up with site 0 at distance inf; for a point that is not
free, with site 0 at distance nan. With --path, each distance is followed by the
way to that site.`,
		Example: `  echo 12 7.5 | l1sp nearest floor.idx exits.txt
  l1sp nearest floor.idx exits.txt desks.txt --path
  l1sp nearest town.idx stops.csv homes.csv -k 3 --format csv`,
		Args: arguments(1, "INDEX", "SITES"),
		RunE: func(_ *cobra.Command, args []string) error {
			job, inputs, err := f.startOn(args, 3)
			if err != nil {
				return err
			}
			return finish(job.Log, job.Nearest(inputs[0], inputs[1], k, paths.QueryOptions))
		},
	}
	cmd.Flags().VarP(countValue(&k, "K", 1, maxNeighbours), "count", "k", "give the K nearest sites")
	paths.addFlags(cmd)
	f.addOutwardFlag(cmd)
	f.addFlags(cmd)
	return cmd
}
