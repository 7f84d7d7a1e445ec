package main

import (
	"bytes"
	"context"
	"errors"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"l1sp"
	"l1sp/internal/batch"
	"l1sp/internal/draw"
	"l1sp/internal/geom"
)

type drawFlags struct {
	job     jobFlags
	output  string
	picture draw.Options
	// flipY is nil if the map decides which way y runs.
	flipY *bool
	style l1sp.PathStyle
	graph bool
	from  *batch.NamedSpot
	// source is from, on the index.
	source  l1sp.Spot
	storeys []string

	tour, network bool
	ends          tourFlags
	by            string
	reach         reachFlags
	bySite        catchmentFlags
}

func drawCommand() *cobra.Command {
	f := drawFlags{picture: draw.Options{Size: 1200}}
	cmd := &cobra.Command{
		Use:   "draw INDEX [PAIRS] -o FILE",
		Short: "Draw the map and its routes, as SVG or PNG",
		Long: `Draw makes a picture of the map, with a shortest path for each pair. The
extension of FILE chooses SVG or PNG.

Pairs are read as by query; name - to read them from standard input. Up to
twelve routes get a colour and a label each. A blocked point is drawn as a red
cross, and makes the exit status 1.

With --tour the file holds the stops of tours instead, with --network the pins of
networks, and with --reach, --split, --each or --farthest it holds sites.

A building gets a panel for each storey, with its links. Areas are shaded by
their factors, with arrows where they are one-way.`,
		Example: `  l1sp draw floor.idx picks.txt --path-style axis -o picks.svg
  l1sp draw floor.idx --from 24,-1 -o distances.png
  l1sp draw floor.idx slots.csv --tour --depot 24,-1 -o round.svg
  l1sp draw floor.idx exits.txt --reach 30 --beyond -o too-far.svg
  l1sp draw clinic.idx visits.txt --closed kind=lift -o visits.svg
  l1sp sample level.idx -n 3 | l1sp draw level.idx - --graph -o graph.svg`,
		Args: arguments(1, "INDEX"),
		RunE: func(cmd *cobra.Command, args []string) error {
			given := cmd.Flags().Changed
			if err := f.check(given, len(args) > 1); err != nil {
				return err
			}
			if given("flip-y") {
				f.flipY = new(f.picture.FlipY)
			}
			return f.run(cmd.Context(), args)
		},
	}
	f.addFlags(cmd)
	return cmd
}

func (f *drawFlags) addFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVarP(&f.output, "output", "o", "", "write the picture to `FILE`, which ends in .svg or .png")
	choiceFlag(cmd, &f.picture.Format, "format", []string{draw.SVG: "svg", draw.PNG: "png"}, "for -o - and other names without those endings")
	choiceFlag(cmd, &f.style, "path-style", []string{l1sp.Taut: "taut", l1sp.Axis: "axis", l1sp.FewestBends: "fewest-bends"},
		"turn only at corners, keep to the axes, or do so with the fewest bends")
	f.job.addSnapFlags(cmd)
	f.job.addClosedFlag(cmd)
	flags.Var(&checked[*batch.NamedSpot]{target: &f.from, placeholder: "X,Y[,STOREY]", parse: parseSpot}, "from", "colour free space by distance from this point")
	flags.BoolVar(&f.graph, "graph", false, "show junctions, graph nodes and each pair's gateways")

	flags.BoolVar(&f.tour, "tour", false, "read stops, and draw their tour")
	f.ends.addFlags(cmd)
	flags.BoolVar(&f.network, "network", false, "read pins, and draw the network that joins them")
	flags.StringVar(&f.by, "by", "", "draw one tour or network for each value of `COLUMN`")
	flags.Var(&checked[[]float64]{target: &f.reach.distances, placeholder: "D[,D...]", parse: f.reach.parseDistances},
		"reach", "read sites, and colour the free space within each D of them")
	flags.BoolVar(&f.reach.beyond, "beyond", false, "colour what lies beyond --reach instead")
	flags.BoolVar(&f.reach.farthest, "farthest", false, "read sites, and mark the point that is farthest from them")
	flags.BoolVar(&f.bySite.split, "split", false, "read sites, and colour the points that are nearest to each, within --reach if it is given")
	flags.BoolVar(&f.bySite.each, "each", false, "read sites, and colour all that each one reaches, within --reach if it is given")
	f.job.addOutwardFlag(cmd)

	flags.Var(countValue(&f.picture.Size, "N", draw.MinSize, draw.MaxSize), "size", "make the map's longer side N pixels")
	flags.Var(&checked[*geom.Box]{target: &f.picture.View, placeholder: "X1,Y1,X2,Y2", parse: parseBox}, "view", "show only the box with these corners")
	flags.StringArrayVar(&f.storeys, "storey", nil, "show only the storey `NAME`; may be repeated")
	flags.BoolVar(&f.picture.FlipY, "flip-y", false, "let y grow downward (default for a grid whose rows do)")
	flags.StringVar(&f.picture.Title, "title", "", "write `TEXT` above the map")
	f.job.rowFlags.addFlags(cmd)
	f.job.threads.addFlag(cmd)
}

// readsSites reports whether the picture shows a reach or catchments.
func (f *drawFlags) readsSites() bool { return f.coloursBySites() || f.reach.farthest }

func (f *drawFlags) coloursBySites() bool { return len(f.reach.distances) > 0 || f.bySite.given() }

// check refuses flags that do not go together, and settles the format.
func (f *drawFlags) check(given func(flag string) bool, hasFile bool) error {
	switch {
	case !given("output"):
		return usagef("-o FILE is missing")
	case f.tour && f.readsSites():
		return usagef("the file holds either stops or sites; draw --tour in a picture of its own")
	case f.network && (f.tour || f.readsSites()):
		return usagef("the file holds either pins, stops or sites; draw --network in a picture of its own")
	case f.network && !hasFile:
		return usagef("--network needs a file of pins; name - for standard input")
	case f.tour && !hasFile:
		return usagef("--tour needs a file of stops; name - for standard input")
	case f.readsSites() && !hasFile:
		return usagef("--reach, --split, --each and --farthest need a file of sites; name - for standard input")
	case !f.tour && (given("depot") || given("start") || given("end") || given("by") && !f.network):
		return usagef("--depot, --start, --end and --by need --tour; --by also goes with --network")
	case !f.readsSites() && given("outward"):
		return usagef("--outward needs --reach, --split, --each or --farthest")
	case f.bySite.split && f.bySite.each:
		return f.bySite.check(&f.reach)
	case f.bySite.given() && (f.reach.beyond || len(f.reach.distances) > 1):
		return usagef("--split and --each take one distance of --reach at most, and no --beyond")
	case f.bySite.given() && f.from != nil:
		return usagef("--from and catchments both colour free space; give one of them")
	case f.reach.beyond && len(f.reach.distances) == 0:
		return usagef("--beyond needs a distance, as in --reach 30")
	case f.from != nil && len(f.reach.distances) > 0:
		return usagef("--from and --reach both colour free space; give one of them")
	case len(f.reach.distances) > maxDrawnZones:
		return usagef("--reach has %d distances, and a picture takes %d", len(f.reach.distances), maxDrawnZones)
	}
	return f.chooseFormat(given("format"))
}

// chooseFormat lets the output's name decide, and --format where that is silent.
func (f *drawFlags) chooseFormat(given bool) error {
	named, known := map[string]draw.Format{".svg": draw.SVG, ".png": draw.PNG}[strings.ToLower(filepath.Ext(f.output))]
	switch {
	case known && given && named != f.picture.Format:
		return usagef("%s: the name does not fit --format; drop the flag, or change the name", f.output)
	case known:
		f.picture.Format = named
	case !given && f.output != stdio:
		return usagef("%s: cannot tell the format; end the name in .svg or .png, or give --format", f.output)
	}
	return nil
}

func (f *drawFlags) run(ctx context.Context, files []string) error {
	inputs, err := f.job.inputs(files[1:])
	if err != nil {
		return err
	}
	if err := checkInputs(files...); err != nil {
		return err
	}
	out, err := createOutput(f.output, files...)
	if err != nil {
		return err
	}
	defer out.discard()
	if f.picture.Format == draw.PNG && out.isTerminal() {
		return usagef("a PNG is not for the terminal; give -o the name of a file")
	}
	job, err := f.job.start(files)
	if err != nil {
		return err
	}
	if err := f.findStoreys(job); err != nil {
		return err
	}
	s, err := f.survey(ctx, job, inputs)
	if err == nil {
		err = f.write(s, out)
	}
	err = finish(job.Log, err)
	if err == nil && s.Field != nil && s.Field.Source.Blocked {
		return errUnanswered
	}
	return err
}

// findStoreys looks up the storeys that the flags name, and refuses flags that do not suit the index.
func (f *drawFlags) findStoreys(job *batch.Job) (err error) {
	storeys := job.Index.Info().Storeys
	switch {
	case f.graph && len(storeys) > 1:
		return usagef("--graph shows the index of one storey, and this one has %d; build one alone, as with --where", len(storeys))
	case len(f.storeys) > 0 && len(storeys) == 0:
		return usagef("--storey: the index has no storeys")
	case f.from != nil && f.from.Storey != "" && len(storeys) == 0:
		return usagef("--from: the index has no storeys; want two coordinates and a comma, such as 12.5,40")
	case f.from != nil:
		if f.source, err = job.Locate(*f.from); err != nil {
			return usagef("--from: %w", err)
		}
	}
	for _, name := range f.storeys {
		spot, err := job.Locate(batch.NamedSpot{Storey: name})
		if err != nil {
			return usagef("--storey: %w", err)
		}
		f.picture.Storeys = append(f.picture.Storeys, spot.Storey)
	}
	return f.ends.check(job)
}

// write paints the scene, and replaces the output if the index has proved sound.
func (f *drawFlags) write(s *survey, out *output) error {
	f.picture.Threads = s.job.Threads
	f.picture.FlipY = s.job.Index.Info().YDown
	if f.flipY != nil {
		f.picture.FlipY = *f.flipY
	}
	var file bytes.Buffer
	err := draw.Render(&file, s.Scene, f.picture)
	switch {
	case s.Err() != nil:
		return s.indexError(s.Err())
	case errors.Is(err, draw.ErrView):
		return usagef("%w; widen --view", err)
	case errors.Is(err, l1sp.ErrMemory):
		return errors.New(err.Error() + "; lower --size")
	case err != nil:
		return err
	}
	if _, err := out.Write(file.Bytes()); err != nil {
		return err
	}
	return out.commit()
}
