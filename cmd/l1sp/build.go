package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"runtime/debug"
	"time"

	"l1sp"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"
)

func buildCommand() *cobra.Command {
	var f buildFlags
	cmd := &cobra.Command{
		Use:   "build DOMAIN -o INDEX",
		Short: "Preprocess a map once",
		Long: `Build reads a map and writes the index that the other commands answer from.

DOMAIN holds polygons: JSON with "boundary" and "holes", GeoJSON, WKT, a table
with a column of WKT or WKB, a GeoPackage, or a shapefile, plain or zipped. Rings
may overlap, touch or cross. Or it is a grid: a picture, a ROS map's YAML file, a
matrix as text or .npy, a typed maze, or a Moving AI .map. Gzip and zstd are
unpacked. The index is replaced atomically, and the same input and flags always
give the same bytes.`,
		Example: `  l1sp build floor.json -o floor.idx
  l1sp build floor.json --clearance 0.6 -o forklift.idx
  l1sp build buildings.geojson --obstacles --lonlat -o town.idx
  l1sp build plan.gpkg --where level=0 --block kind=wall --open kind=door -o plan.idx
  l1sp build depot.yaml --clearance 0.3 -o robot.idx
  l1sp build maze.txt --cells -o maze.idx`,
		Args: arguments(0, "DOMAIN"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := f.finish(cmd.Flags().Changed); err != nil {
				return err
			}
			return f.run(args[0])
		},
	}
	f.addTo(cmd)
	return cmd
}

func (f *buildFlags) run(name string) error {
	start := time.Now()
	f.build.Threads = f.threads.apply()
	if f.build.MaxMemory > 0 {
		// Garbage must not push a build that fits over the limit.
		debug.SetMemoryLimit(min(f.build.MaxMemory, debug.SetMemoryLimit(-1)))
	}
	inputs := f.inputs(name)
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
	m, err := f.readMap(name)
	if err != nil {
		return err
	}
	readTime := time.Since(start)

	var report l1sp.Report
	progress, stop := showProgress()
	f.build.Progress, f.build.Report = progress, &report
	ix, err := l1sp.Build(context.Background(), m, f.build)
	stop()
	f.printReport(inputName(name), report, ix)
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
	info, seconds := ix.Info(), time.Since(start).Seconds()
	warn("%s, %s, engine %s, index %s, %.2f s", counted(info.Vertices, "vertex", "vertices"),
		counted(info.Holes, "hole", "holes"), info.Engine, humanize.Bytes(uint64(size)), seconds)
	if !f.stats {
		return nil
	}
	return json.NewEncoder(os.Stderr).Encode(buildStats{
		Vertices: info.Vertices, Holes: info.Holes, Engine: info.Engine, IndexBytes: size,
		EstimatedBytes: report.Memory, ReadSeconds: readTime.Seconds(), Seconds: seconds,
	})
}

// buildStats is what --stats prints.
type buildStats struct {
	Vertices       int     `json:"vertices"`
	Holes          int     `json:"holes"`
	Engine         string  `json:"engine"`
	IndexBytes     int64   `json:"index_bytes"`
	EstimatedBytes int64   `json:"estimated_bytes"`
	ReadSeconds    float64 `json:"read_seconds"`
	Seconds        float64 `json:"seconds"`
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
	if r.Vanished > 0 && len(f.read.Block)+len(f.read.Open) == 0 {
		warn("%s: %s inside others, since all are free space; to make obstacles of some, such as racks on a floor, "+
			"pick them with --block KEY=A,B, or give them in a file of their own with --minus",
			name, counted(r.Vanished, "polygon vanishes", "polygons vanish"))
	}
	// Walls cross floors and doors cross walls by design.
	isPlan := f.read.LineWidth > 0 || len(f.read.Block)+len(f.read.Open)+len(f.read.Minus) > 0
	if r.Crossings > 0 && !isPlan {
		warn("%s: repaired %s of edges", name, counted(r.Crossings, "crossing", "crossings"))
	}
	if r.Welded > 0 {
		warn("%s: closed %s no wider than rounding noise", name, counted(r.Welded, "gap", "gaps"))
	}
	for _, note := range r.Notes {
		warn("%s: %s", name, note)
	}
	if f.build.LonLat {
		warn("%s: distances are in metres; the projection's worst error is %s", name, percent(ix.Info().ProjectionError))
	}
}

func counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprint(n, " ", many)
}
