// Package query opens an index for questions, and hands each to the package under it that
// answers it: pairs, many, route or reach. All its points and lengths are in the user's
// coordinates and units.
package query

import (
	"cmp"
	"context"
	"io"
	"sync"

	"l1sp/internal/accel"
	"l1sp/internal/build"
	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/engine/labels"
	"l1sp/internal/index"
	v1 "l1sp/internal/index/v1"
	"l1sp/internal/locate"
	"l1sp/internal/query/route"
	"l1sp/internal/space"
	"l1sp/internal/space/wavefront"
)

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
	located *locate.Map
	info    *index.Info
	space   *space.Space
	core    *core.Core
	roles   *engine.Roles
	atlas   *route.Atlas
	file    *index.File
	// These are made on first use.
	links func() (*wavefront.Graph, error)
	areas func() (*space.Areas, error)
}

// New prepares a file for queries, with some accelerators off. The engine's large sections are
// unpacked as queries need them.
func New(f *index.File, off accel.IDs) (*Index, error) {
	m, err := NewLazily(f, off)
	if err != nil {
		return nil, err
	}
	return m, m.Unpack()
}

// Unpack unpacks the space and the core. After an error the index must not be used.
func (m *Index) Unpack() error { return m.core.Unpack() }

// UnpackSmall is Unpack, unless the index is laid out for a large map. Paths, matrices, reach and
// samples then unpack what they meet.
func (m *Index) UnpackSmall() error {
	if m.core.Large && m.info.Engine == labels.Kind.Name {
		return nil
	}
	return m.Unpack()
}

// NewLazily is New, but leaves the space and the core packed too. It serves Facts and a solver's
// Distance, Distances, Check and Snap, which unpack what they need. What inspect.go shows of the
// whole map needs Unpack, and all else UnpackSmall.
func NewLazily(f *index.File, off accel.IDs) (*Index, error) {
	c, err := core.OpenLazily(f, accel.NewSet(off))
	if err != nil {
		return nil, err
	}
	m := &Index{file: f, located: locate.NewMap(f, c), info: &f.Info, space: c.Space, core: c, atlas: route.NewAtlas(c.Space, f.Info.Open)}
	m.links = sync.OnceValues(func() (*wavefront.Graph, error) {
		walls, err := c.CutLineWalls()
		if err != nil {
			return nil, err
		}
		return wavefront.NewGraphOf(m.space, walls.On), nil
	})
	m.areas = sync.OnceValues(func() (*space.Areas, error) { return m.space.Areas(f) })
	if m.roles, err = build.OpenRoles(f, c, m.located.Raster); err != nil {
		return nil, err
	}
	return m, nil
}

// Prepare unpacks the whole index and makes every accelerator that is on.
func (m *Index) Prepare(ctx context.Context) error {
	if err := cmp.Or(ctx.Err(), m.file.Verify(), m.Unpack()); err != nil {
		return err
	}
	// Some parts open, and add their accelerators, only when first asked to play their role.
	s, err := m.Solver(Options{})
	if err != nil {
		return err
	}
	s.openTracer()
	_, err = m.links()
	return cmp.Or(err, m.core.Accelerators.Prepare(ctx), m.Err())
}

// Accelerators returns those that have been made or used so far.
func (m *Index) Accelerators() accel.IDs { return m.core.Accelerators.Ran() }

// Info tells what the index was built from, and how.
func (m *Index) Info() *index.Info { return m.info }

// Err reports a fault that a query has met in the index. Answers are meaningless from then on.
func (m *Index) Err() error {
	if err := m.core.Err(); err != nil {
		return err
	}
	for _, part := range m.roles.Parts {
		if err := part.Err(); err != nil {
			return err
		}
	}
	return cmp.Or(m.atlas.Err(), m.located.Err())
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
	for _, part := range m.roles.Parts {
		for _, fact := range part.Facts() {
			if fact.Value == 0 {
				fact.Text = "" // an engine with nothing to hold is not worth a line
			}
			facts = append(facts, fact)
		}
	}
	return facts
}
