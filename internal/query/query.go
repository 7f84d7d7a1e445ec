// Package query answers questions from an index: it locates two points, asks the engine,
// and answers. All its points and lengths are in the user's coordinates and units.
package query

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"
	"sync/atomic"

	"l1sp/internal/build"
	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/geom"
	"l1sp/internal/index"
	v1 "l1sp/internal/index/v1"
	"l1sp/internal/query/route"
	"l1sp/internal/space"
	"l1sp/internal/space/cells"
	"l1sp/internal/space/wavefront"
)

// Options are the choices of a query. The zero value is a good default.
type Options struct {
	Method engine.Method
	// Snap lets a blocked point move to a free one within this distance.
	Snap float64
	// Stats turns counting on.
	Stats bool
}

// Read returns the file of an index in any version, as index.NewSource reads it.
func Read(r io.Reader) (*index.File, error) {
	source, err := index.NewSource(r)
	if err != nil {
		return nil, err
	}
	if source.Version == 1 {
		return v1.Read(source)
	}
	return index.Read(source)
}

// An Index is a file made ready for queries. Any number of goroutines may share it,
// each with a Solver of its own.
type Index struct {
	info   *index.Info
	turned bool    // the frame is not the identity
	unit   float64 // the length of one step
	space  *space.Space
	core   *core.Core
	// engines has the index's own engine last, after its additions.
	engines []engine.Engine
	atlas   *route.Atlas
	// box is that of the trapezoids, in steps.
	box geom.Box
	// coverage is nil unless coordinates are degrees.
	coverage *geom.Coverage

	// These are made on first use.
	parts  func() *parts
	bare   func() *bareSpace
	bitmap func() *cells.Bitmap
	links  func() *wavefront.Graph

	// fault is the first error met in making those, or in tracing a path.
	fault atomic.Pointer[error]
}

// New prepares a file for queries. The engine's large sections are unpacked as queries need them.
func New(f *index.File) (*Index, error) {
	m, err := NewLazily(f)
	if err != nil {
		return nil, err
	}
	return m, m.Unpack()
}

// Unpack unpacks the space and the core. After an error the index must not be used.
func (m *Index) Unpack() error { return m.core.Unpack() }

// NewLazily is New, but leaves the space and the core packed too. Until Unpack, it serves
// only Facts and a solver's Distance, Distances, Check and Snap, which unpack what they need.
func NewLazily(f *index.File) (*Index, error) {
	c, err := core.OpenLazily(f)
	if err != nil {
		return nil, err
	}
	engines, err := build.OpenEngines(f, c)
	if err != nil {
		return nil, err
	}
	m := &Index{
		info: &f.Info, turned: f.Info.Frame != geom.Identity(), unit: 1 / c.Space.Scale,
		space: c.Space, core: c, engines: engines, atlas: route.NewAtlas(c.Space, f.Info.Open),
	}
	m.box = geom.Box{
		Min: geom.Point{X: float64(m.space.Min.X), Y: float64(m.space.Min.Y)},
		Max: geom.Point{X: float64(m.space.Max.X), Y: float64(m.space.Max.Y)},
	}
	if f.Info.LonLat {
		m.coverage = geom.NewCoverage(f.Info.Frame, f.Info.Bounds)
	}
	m.parts = sync.OnceValue(m.describeParts)
	m.bare = sync.OnceValue(func() *bareSpace { return m.openBare(f) })
	m.bitmap = sync.OnceValue(m.newBitmap)
	m.links = sync.OnceValue(func() *wavefront.Graph { return wavefront.NewGraph(m.space) })
	return m, nil
}

// Info tells what the index was built from, and how.
func (m *Index) Info() *index.Info { return m.info }

// Err reports a fault that a query has met in the index. Answers are meaningless from then on.
func (m *Index) Err() error {
	if err := m.core.Err(); err != nil {
		return err
	}
	for _, e := range m.engines {
		if err := e.Err(); err != nil {
			return err
		}
	}
	if err := m.atlas.Err(); err != nil {
		return err
	}
	if err := m.fault.Load(); err != nil {
		return *err
	}
	return nil
}

// fail notes an error for Err, unless it is nil.
func (m *Index) fail(err error) {
	if err != nil {
		m.fault.CompareAndSwap(nil, &err)
	}
}

// Facts returns the figures of the index's parts.
func (m *Index) Facts() []engine.Fact {
	facts := []engine.Fact{
		engine.Counted("trapezoids", "trapezoids", len(m.space.Parent)),
		engine.Counted("junctions", "junctions", len(m.core.X)),
		engine.Counted("bands", "bands", len(m.core.Bands)),
		engine.Counted("canals", "canals", len(m.core.Canals)),
		engine.Counted("nodes_g", "nodes of G", len(m.core.G.Y)),
	}
	for _, e := range slices.Backward(m.engines) {
		for _, fact := range e.Facts() {
			if fact.Value == 0 {
				fact.Text = "" // an engine with nothing to hold is not worth a line
			}
			facts = append(facts, fact)
		}
	}
	return facts
}

// A Solver answers queries on one goroutine. It allocates only to grow its buffers.
type Solver struct {
	*Index
	options  Options
	snap     float64 // in steps
	engine   engine.Engine
	searcher engine.Searcher
	stats    engine.Stats
	locator  space.Locator
	s, t     locatedPoint

	// The memory of each kind of question.
	batch batch
	paths paths
	many  many
	// The next three serve snapping. scanned counts the trapezoids that it has looked at.
	scanned     int
	nearby      []space.TrapID
	confinement confinement
	// cellsAsked counts the cells that have been located.
	cellsAsked int
}

// Solver returns a new solver, which searches with the first engine that has the method.
func (m *Index) Solver(opt Options) (*Solver, error) {
	s := &Solver{Index: m, options: opt, snap: opt.Snap * m.space.Scale, locator: space.Locator{Space: m.space}}
	s.batch.searchAll = opt.Method != engine.Auto
	var stats *engine.Stats
	if opt.Stats {
		stats = &s.stats
	}
	var err error
	for _, s.engine = range m.engines {
		if s.searcher, err = s.engine.Searcher(opt.Method, stats); !errors.Is(err, engine.ErrNeedsTrees) {
			break
		}
	}
	if errors.Is(err, engine.ErrNeedsTrees) {
		return nil, fmt.Errorf("%w, and this one holds %s", err, m.info.Engine)
	}
	if err != nil {
		return nil, err
	}
	return s, nil
}

// TakeStats returns the totals since its last call, which are zero unless Options.Stats is set.
func (s *Solver) TakeStats() engine.Stats {
	stats := s.stats
	s.stats = engine.Stats{Method: stats.Method}
	return stats
}
