package overlay

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"l1sp/internal/build"
	"l1sp/internal/geom"
	"l1sp/internal/index"
	"l1sp/internal/overlay/areas"
	"l1sp/internal/overlay/floor"
	"l1sp/internal/space/repair"
)

// An Input is a building to be built, whose plan is sound but for costs that are NaN.
type Input struct {
	Plan
	// Domains and Options have an element for each storey.
	Domains []geom.Domain
	Options []build.Options
	// StoreyCost goes into the cost of each link for which that is NaN.
	StoreyCost float64
}

// A Report holds the sums of the floors' reports, and warnings for the user.
type Report struct {
	build.Report
	Warnings []string
}

// Build returns the file of a building. It sets the costs that the plan leaves open.
func Build(ctx context.Context, in *Input) (*index.File, Report, error) {
	var report Report
	files, err := in.buildFloors(ctx, &report)
	if err != nil {
		return nil, report, err
	}
	info := infoOfAll(files)
	report.Warnings = slices.Concat(report.Warnings, in.warnOfLoneStoreys(), in.warnOfFreeClimbs())
	in.setCosts(info.Frame)
	sections := []index.Section{index.Encode(planSection, in.code)}
	for storey, file := range files {
		sections = append(sections, index.Nest(prefixOf(storey), file)...)
	}
	file := index.New(info, sections)
	if err := checkEnds(file, &in.Plan); err != nil {
		return nil, report, err
	}
	return file, report, nil
}

func (in *Input) buildFloors(ctx context.Context, report *Report) ([]*index.File, error) {
	projected := in.projectedBox()
	files := make([]*index.File, len(in.Storeys))
	for i, storey := range in.Storeys {
		opt := in.Options[i]
		opt.Projected = projected
		progress := opt.Progress
		if len(files) > 1 && progress != nil {
			opt.Progress = nil
			progress(storeysPhase, i, len(files))
		}
		file, found, err := buildFloor(ctx, in.Domains[i], storey.Areas, opt)
		report.add(found)
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case err != nil && storey.Name != "":
			return nil, fmt.Errorf("storey %q: %w", storey.Name, err)
		case err != nil:
			return nil, err
		}
		files[i] = file
	}
	if progress := in.Options[0].Progress; len(files) > 1 && progress != nil {
		progress(storeysPhase, len(files), len(files))
	}
	return files, nil
}

const storeysPhase = "building the storeys"

func buildFloor(ctx context.Context, d geom.Domain, all []Area, opt build.Options) (file *index.File, report Report, err error) {
	if len(all) == 0 {
		file, report.Report, err = build.Build(ctx, d, opt)
		return file, report, err
	}
	rules := make([]floor.Area, len(all))
	for i, area := range all {
		rules[i] = area.Area
	}
	file, report.Report, report.Warnings, err = areas.Build(ctx, d, rules, opt)
	return file, report, err
}

// projectedBox returns the box of degrees round all storeys, or nil if coordinates are no degrees.
func (in *Input) projectedBox() *geom.Box {
	if !in.Options[0].LonLat {
		return nil
	}
	all := geom.NoBox()
	for i, d := range in.Domains {
		all = repair.WithDegrees(all, d, in.Options[i].Options)
	}
	return &all
}

func (r *Report) add(other Report) {
	r.Vertices += other.Vertices
	r.SkippedRings += other.SkippedRings
	r.Vanished += other.Vanished
	r.Crossings += other.Crossings
	r.Welded += other.Welded
	r.ExactGaps = append(r.ExactGaps, other.ExactGaps...)
	r.Memory = max(r.Memory, other.Memory)
	r.Warnings = append(r.Warnings, other.Warnings...)
	for _, note := range other.Notes {
		if !slices.Contains(r.Notes, note) {
			r.Notes = append(r.Notes, note)
		}
	}
}

// infoOfAll returns a description that covers all floors. Its engine is that of the largest.
func infoOfAll(files []*index.File) index.Info {
	all, most := files[0].Info, files[0].Info.Vertices
	for _, file := range files[1:] {
		in := file.Info
		if in.Vertices > most {
			all.Engine, most = in.Engine, in.Vertices
		}
		all.Vertices += in.Vertices
		all.Holes += in.Holes
		all.Tolerance = max(all.Tolerance, in.Tolerance)
		all.Bounds = all.Bounds.Union(in.Bounds)
		all.Open = all.Open || in.Open
		all.Within = all.Within || in.Within
		all.Frame.CutAt180 = all.Frame.CutAt180 || in.Frame.CutAt180
		all.CRS = cmp.Or(all.CRS, in.CRS)
		all.Columns, all.Rows = max(all.Columns, in.Columns), max(all.Rows, in.Rows)
		all.CellSize = cmp.Or(all.CellSize, in.CellSize)
	}
	return all
}

func (in *Input) setCosts(frame geom.Frame) {
	for i := range in.Links {
		l := &in.Links[i]
		if !math.IsNaN(l.Cost) {
			continue
		}
		apart := frame.ToMetric(l.From.Position()).L1(frame.ToMetric(l.To.Position()))
		climbed := math.Abs(float64(l.To.Storey - l.From.Storey))
		l.Cost = apart + float64(climbed*in.StoreyCost)
	}
}

// checkEnds returns an error for the first link with an end that is not free.
func checkEnds(file *index.File, plan *Plan) error {
	g, err := Open(file, plan, 0)
	if err != nil {
		return err
	}
	s := g.Solver(Options{})
	for _, l := range g.Links {
		for _, end := range []Spot{l.From, l.To} {
			cause := s.Check(end)
			if err := s.Err(); err != nil {
				return err
			}
			if cause != nil {
				return fmt.Errorf("%s: the link's end %s is %w; move it to a free point", l.Source, g.Describe(end), cause)
			}
		}
	}
	return nil
}

// Describe returns a spot as a message shows it.
func (p *Plan) Describe(s Spot) string {
	text := fmt.Sprintf("(%v, %v)", s.X, s.Y)
	if p.has(s.Storey) && p.Storeys[s.Storey].Name != "" {
		text += fmt.Sprintf(" on storey %q", p.Storeys[s.Storey].Name)
	}
	return text
}
