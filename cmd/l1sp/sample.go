package main

import (
	"fmt"
	"strconv"

	"github.com/spf13/cobra"
)

func sampleCommand() *cobra.Command {
	var (
		f      jobFlags
		n      int64
		seed   uint64 = 1
		points bool
	)
	cmd := &cobra.Command{
		Use:   "sample INDEX -n N [--seed K]",
		Short: "Print random free pairs, ready to pipe into query",
		Long: `Sample prints pairs of points drawn uniformly by area from free space. On the
open plane they lie within the bounding box of the obstacles. The same index and
seed give the same points. In a building, each point is followed by its storey.`,
		Example: `  l1sp sample floor.idx -n 1000 | l1sp query floor.idx
  l1sp sample floor.idx -n 50 --points --seed 7 > sites.txt`,
		Args: arguments(0, "INDEX"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if !cmd.Flags().Changed("count") {
				return usagef("-n N is missing")
			}
			job, err := f.start(args)
			if err != nil {
				return err
			}
			return job.Sample(seed, n, points)
		},
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().VarP(countValue(&n, "N", 0, 1e15), "count", "n", "print N lines")
	cmd.Flags().Var(&checked[uint64]{target: &seed, placeholder: "K", text: "1", parse: parseSeed}, "seed", "another K gives other points")
	cmd.Flags().BoolVar(&points, "points", false, "print single points, for matrix and nearest")
	f.addClosedFlag(cmd)
	return cmd
}

func parseSeed(s string) (uint64, error) {
	seed, err := strconv.ParseUint(s, 10, 64)
	if err != nil {
		return 0, fmt.Errorf("want a whole number from 0 to %d", ^uint64(0))
	}
	return seed, nil
}
