package l1sp

import (
	"cmp"
	"context"
	"slices"

	"l1sp/internal/build"
	"l1sp/internal/geom"
	"l1sp/internal/memory"
	"l1sp/internal/recast"
	"l1sp/internal/space/repair"
)

// BuildOptions are the choices of a build. The zero value is the default.
type BuildOptions struct {
	// ClearanceX and ClearanceY are how far the traveller, an axis-parallel rectangle,
	// reaches from its centre along each axis.
	ClearanceX, ClearanceY float64
	// Rotate turns the metric's axes counter-clockwise, in degrees. Coordinates stay
	// as they are.
	Rotate float64
	// LonLat reads coordinates as longitude and latitude in degrees. All lengths are
	// then metres.
	LonLat bool
	// Cells, for a map that is a grid, makes points column and row numbers, and a path
	// a walk from cell to cell over four neighbours.
	Cells bool

	// Engine is one of Engines, or empty to let the map decide.
	Engine string
	// LabelMemory is the budget of the labels engine, in bytes. Any budget gives the
	// same distances, and a larger one gives them faster. 0 lets the map decide.
	LabelMemory int64
	// MaxMemory refuses a build that would need more bytes, with ErrMemory. 0 stands
	// for the memory that is available, and a negative number lifts the limit.
	MaxMemory int64
	// Threads is the most goroutines that work at once; 0 is one for each processor.
	// The index does not depend on it.
	Threads int

	// Progress, unless nil, is told how far each phase is. Calls never overlap.
	Progress func(phase string, done, total int)
	// Report, unless nil, is filled in as far as the build gets.
	Report *Report
}

// A Report says what a build found in its map, and what it did about it.
type Report struct {
	// SkippedRings counts rings with fewer than three distinct points or no area.
	SkippedRings int
	// Crossings counts the points where edges cross away from every vertex.
	Crossings int
	// Welded counts the gaps, no wider than rounding noise, that were closed.
	Welded int
	// Vanished counts the polygons that vanish inside others.
	Vanished int
	// ExactGaps has a point in some of the gaps that the clearance closes though they are
	// exactly as wide as the traveller.
	ExactGaps []Point
	// Memory is the estimate of the build's peak, in bytes, that MaxMemory was held against.
	Memory int64
	// Notes tell where the limit on memory made the build depart from its defaults.
	Notes []string
	// Warnings tell what is suspect in a building, such as a storey that no link reaches.
	Warnings []string
}

// Engines returns the names that BuildOptions.Engine takes: "trees" keeps a table of
// distances, which suits maps with few obstacles, and "labels" fits any map.
func Engines() []string { return build.Engines() }

// Build preprocesses a map. It stops soon after ctx ends, with ctx's error. The same
// map and options always give the same index.
func Build(ctx context.Context, m Map, opt BuildOptions) (*Index, error) {
	if err := opt.check(ctx); err != nil {
		return nil, err
	}
	if opt.Cells && !m.isGridAlone() {
		return nil, misuse("steps from cell to cell need a map that is a grid and nothing else")
	}
	domain, err := m.domain()
	if err != nil {
		return nil, err
	}
	file, found, err := build.Build(ctx, domain, opt.forMap(m))
	if opt.Report != nil {
		*opt.Report = reportOf(found)
	}
	if err != nil {
		return nil, err
	}
	return newIndex(file)
}

func reportOf(found build.Report) Report {
	return Report{
		SkippedRings: found.SkippedRings, Crossings: found.Crossings, Welded: found.Welded,
		Vanished: found.Vanished, Memory: found.Memory, Notes: found.Notes,
		ExactGaps: recast.Points[Point](found.ExactGaps),
	}
}

func (opt BuildOptions) check(ctx context.Context) error {
	switch {
	case ctx == nil:
		return misuse("the context is nil")
	case opt.Engine != "" && opt.Engine != "auto" && !slices.Contains(Engines(), opt.Engine):
		return misuse("there is no engine %q, only %q", opt.Engine, Engines())
	case opt.Threads < 0:
		return misuse("the number of threads is %d", opt.Threads)
	case opt.LabelMemory < 0:
		return misuse("the budget for labels is %d bytes", opt.LabelMemory)
	case !isLength(opt.ClearanceX) || !isLength(opt.ClearanceY):
		return misuse("the clearance is %v by %v, and each must be from 0 to %g", opt.ClearanceX, opt.ClearanceY, geom.MaxCoordinate)
	case opt.Cells && (opt.ClearanceX != 0 || opt.ClearanceY != 0 || opt.Rotate != 0 || opt.LonLat):
		return misuse("steps from cell to cell take no clearance, rotation or degrees")
	case !geom.Finite(opt.Rotate):
		return misuse("the rotation is %v degrees", opt.Rotate)
	}
	return ctx.Err()
}

func isLength(v float64) bool { return v >= 0 && v <= geom.MaxCoordinate }

// forMap returns the options in the form that a build takes.
func (opt BuildOptions) forMap(m Map) build.Options {
	out := build.Options{
		Options: repair.Options{
			Within: internalPolygons(m.Within), Reach: geom.Point{X: opt.ClearanceX, Y: opt.ClearanceY},
			Rotate: opt.Rotate, LonLat: opt.LonLat, Threads: opt.Threads, Progress: opt.Progress,
		},
		CRS: m.CRS, Budget: opt.LabelMemory, MaxMemory: max(opt.MaxMemory, 0),
	}
	if m.Grid != nil {
		out.Columns, out.Rows, out.YDown = m.Grid.Width, m.Grid.Height, !m.Grid.YUp
		out.CellSize = cmp.Or(m.Grid.CellSize, 1)
	}
	if opt.Cells {
		out.Cells, out.CellSize, out.YDown = m.Grid.internal(), 1, true
	}
	if opt.Engine != "auto" {
		out.Engine = opt.Engine
	}
	if available := memory.Available(); opt.MaxMemory == 0 && available > 0 {
		out.MaxMemory = memory.InUse() + available
	}
	return out
}
