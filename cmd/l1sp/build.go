package main

import (
	"context"
	"fmt"
	"runtime/debug"
	"time"

	"l1sp"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"l1sp/internal/format/maps"
	"l1sp/internal/geom"
	"l1sp/internal/recast"
	"l1sp/internal/space/repair"
)

type buildFlags struct {
	options        l1sp.BuildOptions
	output, within string
	clearance      float64
	engine         uint8
	obstacles      bool
	threads        threadCount
}

func buildCommand() *cobra.Command {
	var f buildFlags
	engines := append([]string{"auto"}, l1sp.Engines()...)
	cmd := &cobra.Command{
		Use:   "build DOMAIN -o INDEX",
		Short: "Preprocess a map once",
		Long: `Build reads a map and writes the index that the other commands answer from.

DOMAIN is JSON with "boundary" and "holes", GeoJSON, WKT, a CSV table with a WKT
column, or a Moving AI .map; gzip and zstd are unpacked. Rings may overlap,
touch or cross. The index is replaced atomically, and the same input and flags
always give the same bytes.`,
		Example: `  l1sp build floor.json -o floor.idx
  l1sp build floor.json --clearance 0.6 -o forklift.idx
  l1sp build buildings.geojson --obstacles --lonlat -o town.idx`,
		Args: arguments(0, "DOMAIN"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if f.output == "" {
				return usagef("-o INDEX is missing")
			}
			if f.within == "" && cmd.Flags().Changed("within") {
				return usagef("--within names no file")
			}
			if cmd.Flags().Changed("max-memory") && f.options.MaxMemory == 0 {
				f.options.MaxMemory = -1
			}
			f.options.Engine = engines[f.engine]
			f.options.ClearanceX, f.options.ClearanceY = f.clearance, f.clearance
			return f.run(args[0])
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVarP(&f.output, "output", "o", "", "write the index to `INDEX`")
	flags.BoolVar(&f.obstacles, "obstacles", false, "the polygons are obstacles in the open plane")
	flags.StringVar(&f.within, "within", "", "cut free space to the polygons in `FILE`")
	flags.Var(lengthValue(&f.clearance, "R"), "clearance", "the traveller is a square reaching R from its centre")
	flags.Var(&checked[float64]{target: &f.options.Rotate, placeholder: "DEG", parse: parseFinite},
		"rotate", "turn the metric's axes counter-clockwise")
	flags.BoolVar(&f.options.LonLat, "lonlat", false, "coordinates are degrees, and distances metres")
	choiceFlag(cmd, &f.engine, "engine", engines,
		"a table, or labels for large maps")
	flags.Var(&checked[int64]{target: &f.options.MaxMemory, placeholder: "SIZE", parse: parseSize},
		"max-memory", "refuse a build that needs more, as in 2G; 0 for no limit (default the memory available)")
	f.threads.addFlag(cmd)
	return cmd
}

func (f *buildFlags) run(name string) error {
	start := time.Now()
	f.options.Threads = f.threads.apply()
	if f.options.MaxMemory > 0 {
		// Garbage must not push a build that fits over the limit.
		debug.SetMemoryLimit(min(f.options.MaxMemory, debug.SetMemoryLimit(-1)))
	}
	inputs := []string{name}
	if f.within != "" {
		inputs = append(inputs, f.within)
	}
	if err := checkInputs(inputs...); err != nil {
		return err
	}
	out, err := createOutput(f.output, inputs...)
	if err != nil {
		return err
	}
	defer out.discard()
	if out.isTerminal() {
		return usagef("an index is binary and would garble the terminal; give -o a file, or redirect the output")
	}
	d, err := f.readMap(name)
	if err != nil {
		return err
	}

	report, stop := showProgress()
	f.options.Progress = report
	f.options.Report = new(l1sp.Report)
	ix, err := l1sp.Build(context.Background(), d, f.options)
	stop()
	f.printReport(inputName(name), *f.options.Report, ix)
	if err != nil {
		return fmt.Errorf("%s: %w", inputName(name), err)
	}
	size, err := ix.WriteTo(out)
	if err != nil {
		return err
	}
	if err := out.commit(); err != nil {
		return err
	}
	warn("%s, %s, engine %s, index %s, %.2f s", counted(ix.Info().Vertices, "vertex", "vertices"),
		counted(ix.Info().Holes, "hole", "holes"), ix.Info().Engine, humanize.Bytes(uint64(size)), time.Since(start).Seconds())
	return nil
}

// readMap reads the domain and the file of --within, and warns of flags that
// do not suit them.
func (f *buildFlags) readMap(name string) (l1sp.Map, error) {
	file, err := readDomain(name)
	if err != nil {
		return l1sp.Map{}, err
	}
	name = inputName(name)
	switch lonLat := f.options.LonLat; {
	case lonLat && file.Projected:
		warn("%s: the file names the coordinate system %q, which may not be in degrees; if it is not, drop --lonlat", name, file.CRS)
	case !lonLat && !file.Projected && (file.Format == maps.GeoJSON || file.CRS != "") && repair.LooksLikeDegrees(file.Domain):
		warn("%s: the coordinates look like degrees; if they are, add --lonlat to get distances in metres", name)
	}
	if f.obstacles && file.Format == maps.Grid {
		warn("%s: --obstacles blocks the free cells of a grid and frees all others; drop it unless that is meant", name)
	}
	m := l1sp.Map{Polygons: publicPolygons(file.Polygons), Obstacles: file.Obstacles || f.obstacles, EvenOdd: file.Format == maps.Grid}
	if f.within != "" {
		within, err := readDomain(f.within)
		if err != nil {
			return l1sp.Map{}, err
		}
		if within.Obstacles {
			return l1sp.Map{}, fmt.Errorf(`%s: the file has no boundary to stay within; give it a "boundary"`, inputName(f.within))
		}
		m.Within, m.WithinEvenOdd = publicPolygons(within.Polygons), within.Format == maps.Grid
	}
	return m, nil
}

func publicPolygons(polygons []geom.Polygon) []l1sp.Polygon {
	converted := make([]l1sp.Polygon, len(polygons))
	for i, p := range polygons {
		converted[i] = recast.Rings[l1sp.Ring](p.Rings)
	}
	return converted
}

func readDomain(name string) (maps.File, error) {
	r, err := openInput(name)
	if err != nil {
		return maps.File{}, err
	}
	defer r.Close()
	file, err := maps.Read(inputName(name), r)
	for _, w := range file.Warnings {
		warn("%s", w)
	}
	return file, err
}

// printReport says what was skipped, which may explain a failure too, and what
// was repaired.
func (f *buildFlags) printReport(name string, r l1sp.Report, ix *l1sp.Index) {
	if r.SkippedRings > 0 {
		warn("%s: skipped %s with fewer than three distinct points or no area", name, counted(r.SkippedRings, "ring", "rings"))
	}
	if ix == nil {
		return
	}
	if r.Crossings > 0 {
		warn("%s: repaired %s of edges", name, counted(r.Crossings, "crossing", "crossings"))
	}
	if r.Welded > 0 {
		warn("%s: closed %s no wider than rounding noise", name, counted(r.Welded, "gap", "gaps"))
	}
	if f.options.LonLat {
		warn("%s: distances are in metres; the projection's worst error is %s", name, percent(ix.Info().ProjectionError))
	}
}

func counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprint(n, " ", many)
}
