// Package build turns a map into an index: trapezoids, corridors, the core, its
// graphs, and an engine's table or labels.
package build

import (
	"sync"

	"l1sp/internal/geom"
	"l1sp/internal/index"
	"l1sp/internal/space/repair"
)

// An Engine is the user's choice of index.Engine.
type Engine uint8

// The choices.
const (
	// Auto takes Trees where its table fits AutoLimit, and Labels elsewhere.
	Auto Engine = iota
	Trees
	Labels
)

// Options are the choices of a build. The zero value is a good default.
type Options struct {
	repair.Options
	Engine Engine
	// MaxMemory refuses a build that would need more bytes; 0 is no limit.
	MaxMemory int64
	// Threads is the number of goroutines to use; 0 is one for each core.
	Threads int
	// Progress, unless nil, is told how far each phase is. Calls never overlap.
	Progress func(phase string, done, total int)
}

// Build returns the index of a domain. The same domain and options give the same
// index on any number of threads.
func Build(d geom.Domain, opt Options) (*index.Index, repair.Report, error) {
	if err := opt.fits("cutting the map into trapezoids", geometryBytes(d, opt.Within), ""); err != nil {
		return nil, repair.Report{}, err
	}
	const phase, steps = "reading the geometry", 3
	meter := &meter{report: opt.Progress}
	meter.add(phase, 0, steps)
	space, report, err := repair.Decompose(d, opt.Options)
	if err != nil {
		return nil, report, err
	}
	meter.add(phase, 1, steps)

	ix := &index.Index{Info: index.Info{
		Vertices: report.Vertices, Tolerance: space.Tolerance, Frame: space.Frame, Open: space.Open, Bounds: space.Bounds,
		Within: len(opt.Within) > 0, LonLat: opt.LonLat, Clearance: opt.Clearance, Rotate: opt.Rotate,
		ProjectionError: report.ProjectionError,
	}}
	layout := round(space)
	var junctionX []int64
	ix.Plane, junctionX, ix.Info.Holes = divide(layout)
	sketch := sketchCore(&ix.Plane, junctionX)
	meter.add(phase, 1, steps)
	runEngine, err := chooseEngine(ix, sketch, opt, meter)
	if err != nil {
		return nil, report, err
	}
	ix.Slabs = buildSlabs(&ix.Plane, layout.chordX)
	meter.add(phase, 1, steps)
	if err := runEngine(); err != nil {
		return nil, report, err
	}
	return ix, report, nil
}

// A meter sums the progress of many threads.
type meter struct {
	report func(phase string, done, total int)
	mu     sync.Mutex
	phase  string
	done   int
}

func (m *meter) add(phase string, more, total int) {
	if m.report == nil {
		return
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if phase != m.phase {
		m.phase, m.done = phase, 0
	}
	m.done += more
	m.report(phase, m.done, total)
}
