// Package build holds the steps from a map to an index: trapezoids, regions, the core,
// and the choice of an engine from the list of engines.
package build

import (
	"context"
	"sync"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/geom"
	"l1sp/internal/index"
	"l1sp/internal/memory"
	"l1sp/internal/space"
	"l1sp/internal/space/cells"
	"l1sp/internal/space/grid"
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
	// Large gives a map of any size the layout of a large one; see space.Space.Large.
	Large bool
	// Cells, unless nil, is the grid that the domain outlines, and makes the index step
	// from cell to cell.
	Cells *grid.Grid
	// CRS, Columns, Rows, CellSize and YDown go into the index's Info as they are.
	CRS           string
	Columns, Rows int
	CellSize      float64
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

// A builder holds what the steps of one build have made so far.
type builder struct {
	Options
	meter    meter
	report   Report
	info     index.Info
	sections []index.Section
	// mapBytes is the memory of the map, which the caller holds to the end.
	mapBytes int64
}

// BarePrefix starts the names of the sections of free space without its clearance.
const BarePrefix = "bare/"

// The phases between those of repair and those of the engine.
const (
	graphPhase, graphSteps = "making the graph", 3
	packPhase              = "packing the map"
)

func (b *builder) build(ctx context.Context, d geom.Domain) (*index.File, error) {
	chosen, err := b.prepare(ctx, d)
	if err != nil {
		return nil, err
	}
	memory.Collect(chosen.garbage)
	work := engine.Work{Threads: chosen.threads, Progress: b.meter.add}
	for _, plan := range chosen.plans {
		more, err := plan.Build(ctx, work)
		b.report.Notes = append(b.report.Notes, plan.Notes...)
		if err != nil {
			return nil, err
		}
		b.sections = append(b.sections, more...)
	}
	return index.New(b.info, b.sections), nil
}

// A readyChoice is the engine's work, once all else is done.
type readyChoice struct {
	*choice
	threads int
	// garbage is about how many bytes the steps before it have dropped.
	garbage int64
}

// prepare does all that comes before the engine's work. That is a small part of a large
// build, so a build that cannot fit is refused early.
func (b *builder) prepare(ctx context.Context, d geom.Domain) (*readyChoice, error) {
	spaces, cutLineX, err := b.divide(ctx, d)
	if err != nil {
		return nil, err
	}
	in, err := b.makeGraph(ctx, spaces, cutLineX)
	if err != nil {
		return nil, err
	}
	held := b.mapBytes + in.Sketch.Bytes() + in.Core.Bytes() + in.Core.PackedBytes() + spaces.sum((*space.Space).PackedBytes)
	chosen, err := choose(*in, held, b.Options)
	if err != nil {
		return nil, err
	}
	b.info.Engine = chosen.engine
	ready := &readyChoice{choice: chosen, garbage: spaces.sum((*space.Space).Bytes) + spaces[0].SlabBytes()}
	ready.threads = b.threadsThatFit(func(threads int) int64 { return held + chosen.memory(threads) })
	b.expect(held + chosen.memory(ready.threads))
	return ready, b.pack(ctx, spaces, in.Core, held+ready.garbage)
}

// spaces holds free space, and after it the same without the clearance, if there is one.
type spaces []*space.Space

func (all spaces) sum(bytes func(*space.Space) int64) (total int64) {
	for _, s := range all {
		total += bytes(s)
	}
	return total
}

// divide returns the domain's spaces and the x of the first one's cut-lines, and describes them in b.info.
func (b *builder) divide(ctx context.Context, d geom.Domain) (all spaces, cutLineX []int64, err error) {
	b.mapBytes = domainBytes(d)
	cutting := withGarbage(repair.PeakBytes(d, b.Options.Options))
	if err := b.afford(ctx, "cutting the map into trapezoids", b.mapBytes+cutting); err != nil {
		return nil, nil, err
	}
	cut, report, err := b.decompose(ctx, d)
	b.report.Report = report
	if err != nil {
		return nil, nil, err
	}
	b.info = index.Info{
		Vertices: report.Vertices, ProjectionError: report.ProjectionError,
		Tolerance: cut.Tolerance, Frame: cut.Frame, Open: cut.Open, Bounds: cut.Bounds,
		CRS: b.CRS, Columns: b.Columns, Rows: b.Rows, CellSize: b.CellSize, YDown: b.YDown, Cells: b.Cells != nil,
		Within: len(b.Within) > 0, LonLat: b.LonLat, Clearance: b.Reach, Rotate: b.Rotate,
	}
	memory.Collect(cutting)

	b.meter.add(graphPhase, 0, graphSteps)
	bare, dividing := cut.WithoutClearance, space.DivideBytes(cut)
	if bare != nil {
		dividing += space.DivideBytes(bare)
	}
	if err := b.afford(ctx, "grouping the trapezoids", b.mapBytes+dividing); err != nil {
		return nil, nil, err
	}
	all = make(spaces, 1, 2)
	all[0], cutLineX, b.info.Holes = space.Divide(cut)
	all[0].Large = all[0].Large || b.Large
	if bare != nil {
		s, _, _ := space.Divide(bare)
		all = append(all, s)
	}
	memory.Collect(dividing)
	b.meter.add(graphPhase, 1, graphSteps)
	return all, cutLineX, nil
}

// decompose cuts the domain, or the grid that it outlines, into trapezoids.
func (b *builder) decompose(ctx context.Context, d geom.Domain) (*repair.Decomposition, repair.Report, error) {
	if b.Cells == nil {
		return repair.Cut(ctx, d, b.Options.Options)
	}
	var report repair.Report
	for _, polygon := range d.Polygons {
		for _, ring := range polygon.Rings {
			report.Vertices += len(ring.Open())
		}
	}
	cut, err := cells.Cut(b.Cells)
	return cut, report, err
}

// makeGraph returns the core of the first space with its graph G, as the input of an engine.
func (b *builder) makeGraph(ctx context.Context, all spaces, cutLineX []int64) (*engine.Input, error) {
	making := core.GraphBytes(len(cutLineX))
	if err := b.afford(ctx, graphPhase, b.mapBytes+all.sum((*space.Space).Bytes)+making); err != nil {
		return nil, err
	}
	sketch := core.SketchOf(all[0], cutLineX)
	sketch.Threads = b.Threads
	memory.Collect(making / 4)
	b.meter.add(graphPhase, 1, graphSteps)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	in := &engine.Input{
		Sketch: sketch, Core: sketch.Graph(1).Core(), Holes: b.info.Holes, Budget: b.Budget,
		Mesh: sync.OnceValue(func() *core.Graph { return sketch.Graph(core.OneLevel) }),
	}
	in.Core.Large = all[0].Large
	memory.Collect(making)
	b.meter.add(graphPhase, 1, graphSteps)
	return in, ctx.Err()
}

// pack makes the sections of the spaces and the core. That takes so many bytes, beside
// those of its threads.
func (b *builder) pack(ctx context.Context, all spaces, c *core.Core, bytes int64) error {
	need := func(threads int) int64 { return bytes + int64(threads)*min(index.PackBytes, bytes) }
	threads := b.threadsThatFit(need)
	if err := b.afford(ctx, packPhase, need(threads)); err != nil {
		return err
	}
	b.meter.add(packPhase, 0, len(all)+1)
	done := func(sections []index.Section, err error) error {
		b.sections = append(b.sections, sections...)
		b.meter.add(packPhase, 1, len(all)+1)
		return err
	}
	for i, prefix := range []string{"", BarePrefix}[:len(all)] {
		if err := done(all[i].Sections(ctx, threads, prefix)); err != nil {
			return err
		}
	}
	if c.Large {
		b.sections = append(b.sections, all[0].AreaSection(b.info.Open), c.WallSection(all[0]))
	}
	return done(c.Sections(ctx, threads))
}
