// Package build holds the steps from a map to an index: trapezoids, regions, the core,
// and the choice of an engine from the list of engines.
package build

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/geom"
	"l1sp/internal/index"
	"l1sp/internal/space"
	"l1sp/internal/space/repair"
)

// Options are the choices of a build. The zero value is a good default.
type Options struct {
	repair.Options
	// Engine is one of Engines, or empty to let the map decide.
	Engine string
	// Budget is engine.Input's.
	Budget int64
	// MaxMemory refuses a build that would need more bytes; 0 is no limit.
	MaxMemory int64
	// CRS, Columns, Rows and YDown go into the index's Info as they are.
	CRS           string
	Columns, Rows int
	YDown         bool
}

// A Report says what a build found and did, as far as it got.
type Report struct {
	repair.Report
	// Memory is the estimate of the peak, in bytes.
	Memory int64
	// Notes are those of the engine's plan.
	Notes []string
}

// Build returns the index of a domain. The same domain and options give the same
// index on any number of threads. It stops soon after ctx ends, with ctx's error.
func Build(ctx context.Context, d geom.Domain, opt Options) (*index.File, Report, error) {
	b := &builder{Options: opt, meter: meter{report: opt.Progress}}
	file, err := b.build(ctx, d)
	if ctx.Err() != nil {
		return nil, b.report, ctx.Err()
	}
	return file, b.report, err
}

type builder struct {
	Options
	meter    meter
	report   Report
	info     index.Info
	sections []index.Section
}

// BarePrefix starts the names of the sections of free space without its clearance.
const BarePrefix = "bare/"

const graphPhase, graphSteps = "making the graph", 2

func (b *builder) build(ctx context.Context, d geom.Domain) (*index.File, error) {
	free, junctionX, err := b.cut(ctx, d)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	b.meter.add(graphPhase, 0, graphSteps)
	sketch := core.SketchOf(free, junctionX)
	sketch.Threads = b.Threads
	in := engine.Input{
		Sketch: sketch, Core: sketch.Graph(1).Core(), Holes: b.info.Holes, Budget: b.Budget,
		Mesh: sync.OnceValue(func() *core.Graph { return sketch.Graph(core.OneLevel) }),
	}
	b.meter.add(graphPhase, 1, graphSteps)

	held := bytesPerVertex * int64(len(free.Parent)) / 2
	chosen, err := choose(in, held, b.Options)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	b.info.Engine = chosen.engine
	threads := b.threadsThatFit(func(threads int) int64 { return held + chosen.memory(threads) })
	b.report.Memory = max(b.report.Memory, held+chosen.memory(threads))

	sections, err := free.Sections(ctx, threads, "")
	if err != nil {
		return nil, err
	}
	ofCore, err := in.Core.Sections(ctx, threads)
	if err != nil {
		return nil, err
	}
	sections = slices.Concat(sections, ofCore, b.sections)
	b.meter.add(graphPhase, 1, graphSteps)
	for _, plan := range chosen.plans {
		b.report.Notes = append(b.report.Notes, plan.Notes...)
		more, err := plan.Build(ctx, engine.Work{Threads: threads, Progress: b.meter.add})
		if err != nil {
			return nil, err
		}
		sections = append(sections, more...)
	}
	return index.New(b.info, sections), nil
}

// cut returns the domain's free space and the x of its junctions, and describes it in b.info.
func (b *builder) cut(ctx context.Context, d geom.Domain) (free *space.Space, junctionX []int64, err error) {
	b.report.Memory = geometryBytes(d, b.Within)
	if err := b.fits("cutting the map into trapezoids", b.report.Memory); err != nil {
		return nil, nil, err
	}
	cut, report, err := repair.Cut(ctx, d, b.Options.Options)
	if b.report.Report = report; err != nil {
		return nil, nil, err
	}
	b.info = index.Info{
		Vertices: report.Vertices, ProjectionError: report.ProjectionError,
		Tolerance: cut.Tolerance, Frame: cut.Frame, Open: cut.Open, Bounds: cut.Bounds,
		CRS: b.CRS, Columns: b.Columns, Rows: b.Rows, YDown: b.YDown,
		Within: len(b.Within) > 0, LonLat: b.LonLat, Clearance: b.Reach, Rotate: b.Rotate,
	}
	if cut.WithoutClearance != nil {
		bare, _, _ := space.Divide(cut.WithoutClearance)
		if b.sections, err = bare.Sections(ctx, b.Threads, BarePrefix); err != nil {
			return nil, nil, err
		}
	}
	free, junctionX, b.info.Holes = space.Divide(cut)
	return free, junctionX, nil
}
