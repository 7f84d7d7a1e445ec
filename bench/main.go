// Bench times l1sp, as a whole process, against its last release, against the
// peers HC2L and Topping+ and against itself. It prints Markdown tables of ratios
// taken within one run, each beside its target. `make bench` builds and starts it.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"os/signal"
	"slices"
	"strings"
)

// settings are the flags of a run.
type settings struct {
	networkFolder                    string
	tool, release, hc2l              string
	source, releaseSource, mkpath    string
	mapFolder, cityFolder, only      string
	keep, sections, towns, warehouse string
	accelerators                     string
	runs                             int
	scale                            float64
}

// A bench is a run. Its steps return no errors: the first one is kept in err,
// later steps then do nothing, and the table reports it in place of the row.
type bench struct {
	settings
	interrupt    context.Context
	scratch      string
	maps, cities []*benchMap
	indexes      map[string]*index  // by their paths
	pairFiles    map[pairKey]string // what pairs has written
	measured     map[string]cost    // by command, so that sections share their runs
	digests      map[string]string  // of files, by their paths

	err            error
	failed, missed int // rows and targets
}

// check keeps the first error, and reports whether there is none so far.
func (b *bench) check(err error) bool {
	if b.err == nil {
		b.err = err
	}
	return b.err == nil
}

// sized returns a count of the benchmark, scaled by -scale.
func (b *bench) sized(n int) int { return max(int(float64(n)*b.scale), min(n, 8)) }

// side returns the side of a square whose area is scaled by -scale.
func (b *bench) side(n int) int { return max(int(float64(n)*math.Sqrt(b.scale)), min(n, 8)) }

type section struct {
	name, about string
	run         func(*bench)
}

// sections are in an order that lets later ones use the indexes of earlier ones.
var sections = []section{
	{"builds", "build times and index sizes", (*bench).builds},
	{"startup", "a single query", (*bench).startup},
	{"distances", "long runs of pairs, and the floor", (*bench).distances},
	{"threads", "two threads against one, and memory over a long run", (*bench).threads},
	{"paths", "taut and axis paths", (*bench).paths},
	{"saw", "a path of one segment beside a long wall", (*bench).saw},
	{"bends", "paths with fewest bends", (*bench).bends},
	{"matrix", "matrix and nearest", (*bench).matrix},
	{"targets", "memory for each target and site", (*bench).targets},
	{"networks", "networks against published optima; needs -networks", (*bench).networks},
	{"tours", "a long tour, and many short ones", (*bench).tours},
	{"storeys", "a building against one floor, closing a link, and the limits", (*bench).storeys},
	{"areas", "one-way aisles against none, closing some, and the limit on areas", (*bench).areas},
	{"diagonal", "the trees engine on boxes along a diagonal", (*bench).diagonal},
	{"methods", "the divide and conquer against the scan", (*bench).methods},
	{"theorem", "the most steps of a pair, on maps that are hard for each stage", (*bench).theorem},
	{"picture", "the build of a robot's large picture", (*bench).picture},
	{"accelerators", "what each accelerator gains", (*bench).acceleratorGains},
	{"release", "builds, pairs, paths and matrices against the last release; needs -release", (*bench).besideRelease},
	{"single", "calls of Index.Distance against the last release; needs -release-source", (*bench).singleCalls},
	{"hc2l", "the grids beside HC2L; needs -hc2l", (*bench).besideHC2L},
	{"topping", "paths on the grids beside Topping+; needs -mkpath", (*bench).besideTopping},
	{"readers", "GIS files against GeoJSON; needs -cities and ogr2ogr", (*bench).readers},
	{"cities", "builds and pairs on real cities; needs -cities", (*bench).wholeCities},
	{"city-jobs", "whole jobs on a city against the last release; needs -cities and -release", (*bench).cityJobs},
	{"reach", "a reach on a small city and a large one; needs -cities", (*bench).reach},
	{"growth", "generated towns of growing size", (*bench).growth},
}

// defaultSections leave out those that take many minutes or need other files.
const defaultSections = "builds,startup,distances,threads,paths,saw,bends,matrix,targets,tours,storeys,areas,diagonal,methods,picture"

// helpers are the jobs for which this program starts itself again.
var helpers = map[string]func(args []string) error{launchCommand: launch, floorCommand: runFloor, readCommand: readMap}

func main() {
	var err error
	if len(os.Args) > 1 && helpers[os.Args[1]] != nil {
		err = helpers[os.Args[1]](os.Args[2:])
	} else {
		err = run(parseFlags())
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func parseFlags() settings {
	var s settings
	about := "`names` of the sections to run, separated by commas:\n"
	for _, section := range sections {
		about += fmt.Sprintf("  %-12s %s\n", section.name, section.about)
	}
	flag.StringVar(&s.sections, "sections", defaultSections, about)
	flag.StringVar(&s.tool, "l1sp", "bin/l1sp", "the `binary` to time")
	flag.StringVar(&s.release, "release", "", "a `binary` of the last release, to hold it against")
	flag.StringVar(&s.source, "source", ".", "the `folder` of the source of the binary to time")
	flag.StringVar(&s.releaseSource, "release-source", "", "a `checkout` of the last release")
	flag.StringVar(&s.accelerators, "accelerators", "all", "`names` of the accelerators to turn off in turn, separated by commas")
	flag.StringVar(&s.hc2l, "hc2l", "", "a `checkout` of henningkoehlernz/road-networks that holds its programs index and query")
	flag.StringVar(&s.mkpath, "mkpath", "", "a `checkout` of MinusKelvin/mkpath that holds target/release/examples/topping_plus")
	flag.StringVar(&s.mapFolder, "maps", "", "`folder` of maps, searched recursively (default: generated maps)")
	flag.StringVar(&s.cityFolder, "cities", "", "`folder` of cities, each a folder with domain.*, flags and pairs.txt")
	flag.StringVar(&s.networkFolder, "networks", "", "`folder` of instances of networks, with optima.tsv")
	flag.StringVar(&s.only, "only", "", "`names` of the maps and cities to use, separated by commas (default: all)")
	flag.StringVar(&s.warehouse, "warehouse", "testdata/warehouse.json", "the `map` for short tours and for storeys")
	flag.StringVar(&s.towns, "towns", "250,2500,25000,250000", "`counts` of buildings for growth")
	flag.StringVar(&s.keep, "keep", "", "a `folder` that keeps indexes for later runs, or has ready ones as NAME.idx and NAME.release.idx; a table of build times still builds anew")
	flag.IntVar(&s.runs, "runs", 3, "runs of each command, of which the fastest counts")
	flag.Float64Var(&s.scale, "scale", 1, "`factor` on the numbers of pairs and the sizes of generated maps; the targets are set for 1")
	flag.Parse()
	return s
}

func run(s settings) (err error) {
	if flag.NArg() > 0 || s.runs < 1 || s.scale <= 0 {
		return errors.New("-runs and -scale must be positive, and there are only flags; see -h")
	}
	chosen := strings.Split(s.sections, ",")
	for _, name := range chosen {
		switch {
		case !slices.ContainsFunc(sections, func(s section) bool { return s.name == name }):
			return fmt.Errorf("there is no section %q; see -h", name)
		case s.cityFolder == "" && slices.Contains([]string{"readers", "cities", "city-jobs", "reach"}, name):
			return fmt.Errorf("the section %s needs a folder of cities; name it with -cities", name)
		case s.release == "" && (name == "release" || name == "city-jobs"):
			return fmt.Errorf("the section %s needs a binary of the last release; name it with -release", name)
		case s.releaseSource == "" && name == "single":
			return errors.New("the section single needs a checkout of the last release; name it with -release-source")
		case s.mkpath == "" && name == "topping":
			return errors.New("the section topping needs a checkout; name it with -mkpath")
		case s.hc2l == "" && name == "hc2l":
			return errors.New("the section hc2l needs a checkout; name it with -hc2l")
		}
	}
	// An interrupt fails every further command, so that the large scratch files go.
	interrupt, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	scratch, err := os.MkdirTemp("", "l1sp-bench")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	b := newBench(interrupt, s, scratch)
	if b.loadMaps(); b.err != nil {
		return b.err
	}

	fmt.Printf("%s. Each time is the least of up to %d runs; output goes to the null device.\n", hardware(), b.runs)
	if b.scale != 1 {
		fmt.Printf("All counts are scaled by %v, so the targets do not apply as they stand.\n", b.scale)
	}
	for _, section := range sections {
		if slices.Contains(chosen, section.name) && interrupt.Err() == nil {
			section.run(b)
		}
	}
	fmt.Printf("\nTargets missed: %d.\n", b.missed)
	if b.failed > 0 {
		return fmt.Errorf("%d rows could not be measured", b.failed)
	}
	return interrupt.Err()
}

func newBench(interrupt context.Context, s settings, scratch string) *bench {
	if s.keep == "" {
		s.keep = scratch
	}
	return &bench{
		settings: s, interrupt: interrupt, scratch: scratch,
		indexes: map[string]*index{}, pairFiles: map[pairKey]string{}, measured: map[string]cost{}, digests: map[string]string{},
	}
}
