package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"l1sp"
	"l1sp/internal/batch"
	"l1sp/internal/geom"
	"l1sp/mapfile"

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
give the same bytes.

A building has storeys, named by a property (--storeys) or in a file each
(--storey, and no DOMAIN), and links between them, such as stairs and lifts. An
IMDF venue, zipped or in a folder, needs no flags for them. Areas make parts of a
floor slow, fast or one-way. Links and areas can be closed for one run.`,
		Example: `  l1sp build floor.json -o floor.idx
  l1sp build floor.json --clearance 0.6 -o forklift.idx
  l1sp build buildings.geojson --obstacles --lonlat -o town.idx
  l1sp build plan.gpkg --where level=0 --block kind=wall --open kind=door -o plan.idx
  l1sp build site.csv --storeys level --link kind=stairs,lift --storey-cost 12 -o site.idx
  l1sp build floor.json --areas aisles.csv -o aisles.idx
  l1sp build depot.yaml --clearance 0.3 -o robot.idx
  l1sp build maze.txt --cells -o maze.idx`,
		Args: arguments(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := f.finish(args, cmd.Flags().Changed); err != nil {
				return err
			}
			return f.run(strings.Join(args, ""))
		},
	}
	f.addTo(cmd)
	return cmd
}

func (f *buildFlags) run(domain string) error {
	start := time.Now()
	f.build.Threads = f.threads.apply()
	if f.build.MaxMemory > 0 {
		// Garbage must not push a build that fits over the limit.
		debug.SetMemoryLimit(min(f.build.MaxMemory, debug.SetMemoryLimit(-1)))
	}
	if err := f.checkInputs(domain); err != nil {
		return err
	}
	out, err := createOutput(f.output, f.inputs(domain)...)
	if err != nil {
		return err
	}
	defer out.discard()
	if out.isTerminal() {
		return usagef("an index is binary and would garble the terminal; give -o a file, or redirect the output")
	}
	site, err := f.readSite(domain)
	if err != nil {
		return err
	}
	readTime := time.Since(start)
	name := inputName(f.inputs(domain)[0])
	f.build.LonLat, f.build.Rotate = site.LonLat, site.Rotate
	if f.read.AutoRotate {
		warn("%s: most of the walls are turned by %v degrees, and so are the metric's axes", name, site.Rotate)
	}

	var report l1sp.Report
	progress, stop := showProgress()
	f.build.Progress, f.build.Report = progress, &report
	ix, err := l1sp.BuildStoreys(context.Background(), site.Building, f.build)
	stop()
	f.printReport(name, site, report, ix)
	if err != nil {
		return withMapName(name, site, err)
	}
	size, err := ix.WriteTo(out)
	if err != nil {
		return err
	}
	if err := out.commit(); err != nil {
		return err
	}
	info, seconds := ix.Info(), time.Since(start).Seconds()
	warn("%s%s, %s, engine %s, index %s, %.2f s", partsOfBuilding(info), counted(info.Vertices, "vertex", "vertices"),
		counted(info.Holes, "hole", "holes"), info.Engine, humanize.Bytes(uint64(size)), seconds)
	if !f.stats {
		return nil
	}
	return json.NewEncoder(os.Stderr).Encode(buildStats{
		Vertices: info.Vertices, Holes: info.Holes, Engine: info.Engine, IndexBytes: size,
		EstimatedBytes: report.Memory, ReadSeconds: readTime.Seconds(), Seconds: seconds,
	})
}

// withMapName puts the map's name before an error, unless that starts with the row of a link or an area.
func withMapName(name string, site mapfile.Site, err error) error {
	names := func(source string) bool { return strings.HasPrefix(err.Error(), source+":") }
	hasArea := func(s l1sp.Storey) bool {
		return slices.ContainsFunc(s.Areas, func(a l1sp.Area) bool { return names(a.Source) })
	}
	if slices.ContainsFunc(site.Links, func(l l1sp.Link) bool { return names(l.Source) }) || slices.ContainsFunc(site.Storeys, hasArea) {
		return err
	}
	return fmt.Errorf("%s: %w", name, err)
}

// partsOfBuilding reads as "3 storeys, 4 links, ", and is empty for a plain map.
func partsOfBuilding(info l1sp.Info) (text string) {
	for _, part := range []struct {
		count int
		noun  string
	}{{len(info.Storeys), "storey"}, {info.Links, "link"}, {info.Areas, "area"}} {
		if part.count > 0 {
			text += counted(part.count, part.noun, part.noun+"s") + ", "
		}
	}
	return text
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
func (f *buildFlags) printReport(name string, site mapfile.Site, r l1sp.Report, ix *l1sp.Index) {
	if r.SkippedRings > 0 {
		warn("%s: skipped %s with fewer than three distinct points or no area", name, counted(r.SkippedRings, "ring", "rings"))
	}
	if ix == nil {
		return
	}
	hasDoors := slices.ContainsFunc(site.Storeys, func(s l1sp.Storey) bool { return len(s.Map.Opened) > 0 })
	if r.Vanished > 0 && !hasDoors && len(f.read.Block)+len(f.read.Open)+len(f.read.Rooms)+len(f.read.Link) == 0 {
		warn("%s: %s inside others, since all are free space; to make obstacles of some, such as racks on a floor, "+
			"pick them with --block KEY=A,B, or give them in a file of their own with --minus",
			name, counted(r.Vanished, "polygon vanishes", "polygons vanish"))
	}
	// Walls cross floors and doors cross walls by design.
	isPlan := hasDoors || f.read.LineWidth > 0 || len(f.read.Link)+len(f.read.Block)+len(f.read.Open)+len(f.read.Minus) > 0
	if r.Crossings > 0 && !isPlan {
		warn("%s: repaired %s of edges", name, counted(r.Crossings, "crossing", "crossings"))
	}
	if r.Welded > 0 && !hasDoors { // a door's cut has the very faces of its wall
		warn("%s: closed %s no wider than rounding noise", name, counted(r.Welded, "gap", "gaps"))
	}
	if len(r.ExactGaps) > 0 {
		at := batch.NumbersFor(ix.Info()).AppendPoint(nil, geom.Point(r.ExactGaps[0]), ' ')
		warn("%s: the clearance closes gaps that are exactly as wide as the traveller, as at (%s); "+
			"to let it through, make --clearance a little smaller", name, at)
	}
	for _, note := range slices.Concat(r.Notes, r.Warnings) {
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
