// Package table is the engine that holds the distances between all nodes of the mesh. An
// entry's only gateways are then the two ends of its slot, and no search beats the sixteen
// reads of a pair. It is an addition to an index of the trees engine.
//
// Its sections are the mesh and its distances.
package table

import (
	"cmp"
	"context"
	"sync"

	"l1sp/internal/accel"
	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/engine/tiles"
	"l1sp/internal/index"
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// Kind is the engine's line in the list of engines.
var Kind = engine.Kind{Name: name, AddsTo: "trees", Plan: plan}

const (
	name        = "table"
	meshSection = name + "/mesh"
)

// maxBytes is the size of the whole table up to which it is made. A query holds half of it.
const maxBytes = 96 << 20

func fits(unit tiles.Unit, nodes int) bool { return unit.Form(nodes, nodes).WholeBytes() <= maxBytes }

func plan(in *engine.Input) (*engine.Plan, error) {
	// The mesh has all nodes of G, and may be far larger. Each test spares the work of the next.
	narrowest := tiles.Unit{Width: 2}
	if !fits(narrowest, len(in.Core.G.Y)) || !fits(narrowest, len(in.Mesh().Y)) {
		return nil, nil
	}
	mesh := in.Mesh()
	edges := mesh.Edges()
	unit := tiles.UnitOf(edges)
	if !fits(unit, len(mesh.Y)) {
		return nil, nil
	}
	build := func(ctx context.Context, w engine.Work) ([]index.Section, error) {
		const phase = "packing the table"
		w.Progress(phase, 0, 1)
		positions := tiles.PositionsIn(tiles.NearbyOrder(in.Core.X, &mesh.NodeSet))
		hierarchy, err := tiles.NewHierarchy(ctx, edges, tiles.PointsOf(in.Core.X, &mesh.NodeSet), positions, unit, w.Threads)
		if err != nil {
			return nil, err
		}
		w.Progress(phase, 1, 1)
		return []index.Section{index.Encode(meshSection, mesh.Code), hierarchy.Section(name)}, nil
	}
	return &engine.Plan{What: "the table", Memory: int64(len(mesh.Y))*tiles.ContractBytes + index.PackBytes, Build: build}, nil
}

// An Engine is the table of one index, ready for any number of goroutines.
type Engine interface {
	engine.Part
	Searcher(*engine.Stats) (engine.Searcher, error)
	FaceSearcher(*engine.Stats) (engine.FaceSearcher, error)
	Targets(gateways [][]core.Gateway) (engine.Targets, error)
	// Distances are those between the nodes of the mesh, which the trees of version 1 borrow.
	Distances() *tiles.Distances
}

// Open reads the sections. raster gives that of the core's space, if it has one.
func Open(f *index.File, c *core.Core, raster func() (space.Raster, bool)) (Engine, error) {
	nodeSet, err := c.OpenNodeSet(f, meshSection)
	if err != nil {
		return nil, err
	}
	distances, err := tiles.OpenDistances(f, name, nodeSet, nodeSet)
	switch {
	case err != nil:
		return nil, err
	case !fits(distances.Unit, len(nodeSet.Y)):
		return nil, tiles.ErrMisfit
	case distances.Width == 2:
		return newTable[uint16](c, distances, raster), nil
	case distances.Width == 4:
		return newTable[uint32](c, distances, raster), nil
	}
	return newTable[uint64](c, distances, raster), nil
}

// A table is the engine, on distances of type T. Its parts are made on first use.
type table[T vector.Unsigned] struct {
	core      *core.Core
	distances *tiles.Distances
	half      tiles.Lazy[*tiles.Table[T]]
	rows      *tiles.Rows[T]
	mesh      func() *mesh
	faces     *accel.Accelerator[faces]
}

func newTable[T vector.Unsigned](c *core.Core, distances *tiles.Distances, raster func() (space.Raster, bool)) *table[T] {
	source := tiles.NewSource[T](distances, c.Accelerators)
	t := &table[T]{core: c, distances: distances, rows: tiles.NewRows(c, source)}
	t.half.Init(func() (*tiles.Table[T], error) { return source.Table(true) })
	t.mesh = sync.OnceValue(func() *mesh { return newMesh(c, distances) })
	if distances.Rows.Len() > 0 { // a table without nodes plays no role
		tiles.OpenOnPrepare(c.Accelerators, func() { _, _ = t.Searcher(nil) }) // Err tells of a failure
	}
	t.addFaces(raster)
	return t
}

func (t *table[T]) Searcher(stats *engine.Stats) (engine.Searcher, error) {
	half, err := t.half.Get()
	if err != nil {
		return nil, err
	}
	stats.Name(name)
	return &searcher[T]{core: t.core, half: half, shift: t.distances.Shift, mesh: t.mesh(), stats: stats}, nil
}

func (t *table[T]) Targets(gateways [][]core.Gateway) (engine.Targets, error) {
	return t.rows.Targets(gateways)
}

func (t *table[T]) Distances() *tiles.Distances { return t.distances }

func (t *table[T]) Facts() []engine.Fact {
	return []engine.Fact{engine.Counted("nodes_grid", "nodes of the grid", t.distances.Rows.Len())}
}

func (t *table[T]) Err() error { return cmp.Or(t.half.Err(), t.rows.Err()) }
