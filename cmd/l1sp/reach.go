package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"l1sp/internal/geom"
)

// reachFlags say which part of free space is asked for.
type reachFlags struct {
	distances        []float64
	beyond, farthest bool
}

func (f *reachFlags) addFlags(cmd *cobra.Command) {
	distances := &checked[[]float64]{target: &f.distances, placeholder: "D[,D...]", parse: f.parseDistances}
	cmd.Flags().VarP(distances, "distance", "d", "give the free space within D of a site, for each D")
	cmd.Flags().BoolVar(&f.beyond, "beyond", false, "give the free space that is farther than D, or cut off")
	cmd.Flags().BoolVar(&f.farthest, "farthest", false, "give the greatest distance to the nearest site, and where it is")
}

// parseDistances adds a list to the distances so far, so that the flag may be repeated.
func (f *reachFlags) parseDistances(list string) ([]float64, error) {
	distances := f.distances
	for text := range strings.SplitSeq(list, ",") {
		d, err := parseFinite(strings.TrimSpace(text))
		if err != nil || d < 0 || d > geom.MaxCoordinate {
			return nil, fmt.Errorf("want distances from 0 to %g with commas between them, such as 30 or 10,20.5", geom.MaxCoordinate)
		}
		distances = append(distances, d+0) // adding zero drops the sign of -0
	}
	return distances, nil
}

// catchmentFlags ask for a zone for each site.
type catchmentFlags struct{ split, each bool }

func (f *catchmentFlags) addFlags(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.split, "split", false, "give each site the points that are nearest to it; -d may be left out")
	cmd.Flags().BoolVar(&f.each, "each", false, "give each site its own whole zone; -d may be left out")
}

func (f *catchmentFlags) given() bool { return f.split || f.each }

// check refuses flags that ask for nothing, or for two things, among these and the others of reach.
func (f *catchmentFlags) check(asked *reachFlags) error {
	switch {
	case !f.given():
		return asked.check()
	case f.split && f.each:
		return usagef("--split shares the free space out, and --each lets zones overlap; leave one out")
	case asked.beyond || asked.farthest:
		return usagef("--beyond and --farthest are about all sites together; leave out --split and --each")
	}
	return nil
}

// check refuses flags that ask for nothing, or for two things.
func (f *reachFlags) check() error {
	switch {
	case f.farthest && (f.beyond || len(f.distances) > 0):
		return usagef("--farthest finds its own distance; leave out -d and --beyond")
	case !f.farthest && len(f.distances) == 0:
		return usagef("say how far to reach, as in -d 30, or ask for --farthest")
	}
	return nil
}

func reachCommand() *cobra.Command {
	var f jobFlags
	var asked reachFlags
	var bySite catchmentFlags
	cmd := &cobra.Command{
		Use:   "reach INDEX [SITES] -d D[,D...]",
		Short: "Outline all that lies within a distance of some sites",
		Long: `Reach prints a line for each D: D, the area and the polygons of all free points
that a path of at most that length joins to a site, with tabs between them. The
polygons are exact, and written as WKT. Without SITES, they come from standard
input. In a building, each D has a line for each storey, which is named after D.

With --split each site gets a line, with its number after D, for the points
that are nearest to it. The lower number wins a tie. With --each it gets all
that it reaches. Both set no limit without -d, which the open plane needs.

With --farthest it prints the greatest distance to the nearest site, a tab and a
point that has it. That distance is inf if some free space is cut off from all
sites. On the open plane, --beyond and --farthest need an index built with
--within.`,
		Example: `  echo 12 7.5 | l1sp reach floor.idx -d 30
  l1sp reach town.idx stops.csv -d 200,400 --snap 20 --format geojson > walks.geojson
  l1sp reach floor.idx exits.txt -d 30 --beyond
  l1sp reach floor.idx exits.csv --split --format geojson > catchments.geojson
  l1sp reach floor.idx exits.txt --farthest`,
		Args: arguments(1, "INDEX"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := bySite.check(&asked); err != nil {
				return err
			}
			job, inputs, err := f.startOn(args, 2)
			if err != nil {
				return err
			}
			if bySite.given() {
				return finish(job.Log, job.Catchments(cmd.Context(), inputs[0], asked.distances, bySite.each))
			}
			if asked.farthest {
				return finish(job.Log, job.Farthest(cmd.Context(), inputs[0], func(note string) { warn("%s", note) }))
			}
			return finish(job.Log, job.Reach(cmd.Context(), inputs[0], asked.distances, asked.beyond))
		},
	}
	asked.addFlags(cmd)
	bySite.addFlags(cmd)
	f.addOutwardFlag(cmd)
	f.addFlags(cmd)
	return cmd
}
