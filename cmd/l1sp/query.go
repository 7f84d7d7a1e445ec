package main

import (
	"fmt"
	"os"
	"time"

	"l1sp"

	"github.com/spf13/cobra"
)

type queryFlags struct {
	jobFlags
	paths pathFlags
}

func queryCommand() *cobra.Command {
	f := queryFlags{jobFlags: jobFlags{offersArray: true}}
	cmd := &cobra.Command{
		Use:   "query INDEX [PAIRS...]",
		Short: "Answer each pair, from files or standard input",
		Long: `Query prints the length of a shortest path for each pair, in input order.

A pair is a line "sx sy tx ty". Tables with a header, Moving AI .scen files, JSON
Lines, NumPy arrays, and the lines of GeoJSON, shapefiles and GeoPackages are
read too. The answer is inf if no path joins the points, and nan if one is not
free or the line is unreadable. In a building, each point is "x y storey".

Answers are written whenever reading would block, so a program can talk to
query over two pipes.`,
		Example: `  echo 1 1 40 25 | l1sp query floor.idx
  l1sp query floor.idx picks.txt --path
  l1sp query town.idx trips.csv --snap 5 --path --format geojson > routes.geojson`,
		Args: arguments(-1, "INDEX"),
		RunE: func(_ *cobra.Command, args []string) error { return f.run(args) },
	}
	f.paths.addFlags(cmd)
	f.addFlags(cmd)
	choiceFlag(cmd, &f.options.Method, "method", []string{l1sp.Fastest: "auto", l1sp.DivideAndConquer: "dc", l1sp.Scan: "scan"},
		"how the trees engine searches")
	cmd.Flags().BoolVar(&f.options.Stats, "stats", false, "end standard error with counts and times, as JSON")
	return cmd
}

func (f *queryFlags) run(files []string) error {
	if err := f.checkArrayOutput(f.paths.Paths); err != nil {
		return err
	}
	start := time.Now()
	job, inputs, err := f.startOn(files, 2)
	if err != nil {
		return err
	}
	loaded := time.Now()
	pairs, err := job.Query(inputs, nil, f.paths.QueryOptions)
	outcome := finish(job.Log, err)
	if err == nil && f.options.Stats {
		printStats(pairs, time.Since(loaded), loaded.Sub(start), job.Index.Stats())
	}
	return outcome
}

func printStats(pairs int64, answering, loading time.Duration, stats l1sp.Stats) {
	fmt.Fprintf(os.Stderr, `{"pairs":%d,"seconds":%.6f,"load_seconds":%.6f,"gateways_s":%d,"gateways_t":%d,"probes":%d,"method":%q,"divisions":%d,"max_steps":%d}`+"\n",
		pairs, answering.Seconds(), loading.Seconds(), stats.GatewaysS, stats.GatewaysT, stats.Probes, stats.Method,
		stats.Divisions, stats.MaxSteps)
}
