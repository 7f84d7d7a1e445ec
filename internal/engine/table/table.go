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

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/engine/tiles"
	"l1sp/internal/graph"
	"l1sp/internal/index"
	"l1sp/internal/parallel"
	"l1sp/internal/vector"
)

// Kind is the engine's line in the list of engines.
var Kind = engine.Kind{Name: name, AddsTo: "trees", Plan: plan, Open: open}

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
		return nil, engine.ErrUnsuited
	}
	mesh := in.Mesh()
	edges := mesh.Edges()
	unit := tiles.UnitOf(edges)
	if !fits(unit, len(mesh.Y)) {
		return nil, engine.ErrUnsuited
	}
	build := func(ctx context.Context, w engine.Work) ([]index.Section, error) {
		const phase = "packing the table"
		w.Progress(phase, 0, 1)
		seats := tiles.SeatsIn(tiles.NearbyOrder(in.Core.X, &mesh.NodeSet))
		hierarchy, err := tiles.NewHierarchy(ctx, edges, tiles.PointsOf(in.Core.X, &mesh.NodeSet), seats, unit, w.Threads)
		if err != nil {
			return nil, err
		}
		w.Progress(phase, 1, 1)
		return []index.Section{index.Encode(meshSection, mesh.Code), hierarchy.Section(name)}, nil
	}
	return &engine.Plan{What: "the table", Memory: int64(len(mesh.Y))*tiles.ContractBytes + index.PackBytes, Build: build}, nil
}

func open(s *engine.Stored) (engine.Engine, error) {
	nodeSet, err := s.Core.OpenNodeSet(s.File, meshSection)
	if err != nil {
		return nil, err
	}
	distances, err := tiles.OpenDistances(s.File, name, nodeSet, nodeSet)
	switch {
	case err != nil:
		return nil, err
	case !fits(distances.Unit, len(nodeSet.Y)):
		return nil, tiles.ErrMisfit
	case distances.Width == 2:
		return newTable[uint16](s, distances), nil
	case distances.Width == 4:
		return newTable[uint32](s, distances), nil
	}
	return newTable[uint64](s, distances), nil
}

// A table is the engine, on distances of type T. Its parts are made on first use.
type table[T vector.Unsigned] struct {
	engine.Defaults
	info      *index.Info
	core      *core.Core
	distances *tiles.Distances
	half      tiles.Lazy[*tiles.Table[T]]
	rows      *tiles.Rows[T]
	mesh      func() *mesh
	faces     func() *faces // gives nil for a map that has none
}

func newTable[T vector.Unsigned](s *engine.Stored, distances *tiles.Distances) *table[T] {
	source := tiles.NewSource[T](distances)
	t := &table[T]{info: &s.File.Info, core: s.Core, distances: distances, rows: tiles.NewRows(s.Core, source)}
	t.half.Init(func() (*tiles.Table[T], error) {
		half, err := source.Table(true)
		if err == nil {
			// A gateway that a pair has no use for reads this number, which exceeds every distance.
			half.Numbers[len(half.Numbers)-1] = T(min(uint64(vector.Infinite[T]()), uint64(graph.Far/2)>>distances.Shift))
		}
		return half, err
	})
	t.mesh = sync.OnceValue(func() *mesh { return newMesh(s.Core, distances) })
	t.faces = sync.OnceValue(func() *faces {
		var f *faces
		parallel.For(0, 2, func(_, task int) {
			if task == 0 {
				f = newFaces(s.Core, t.info, t.mesh())
			} else if half, err := t.half.Get(); err == nil {
				// Only a batch asks for faces, and it reads most blocks.
				half.NeedAll()
			}
		})
		if f != nil && distances.Hierarchy != nil && distances.Form().WholeBytes() > cachedBytes {
			prune[T](f, s.Core, distances, leastCells)
		}
		return f
	})
	return t
}

func (t *table[T]) Searcher(method engine.Method, stats *engine.Stats) (engine.Searcher, error) {
	// A table without nodes has no number for a search to read.
	if method != engine.Auto || t.distances.Rows.Len() == 0 {
		return nil, engine.ErrNeedsTrees
	}
	half, err := t.half.Get()
	if err != nil {
		return nil, err
	}
	stats.Name(name)
	return &searcher[T]{owner: t, core: t.core, half: half, shift: t.distances.Shift, mesh: t.mesh(), stats: stats}, nil
}

func (t *table[T]) Walker() (engine.Walker, error) { return t.rows, nil }

func (t *table[T]) Targets(gateways [][]core.Gateway) (engine.Targets, error) {
	return t.rows.Targets(gateways)
}

func (t *table[T]) Lend() *tiles.Distances { return t.distances }

func (t *table[T]) Facts() []engine.Fact {
	return []engine.Fact{engine.Counted("nodes_grid", "nodes of the grid", t.distances.Rows.Len())}
}

func (t *table[T]) Err() error { return cmp.Or(t.half.Err(), t.rows.Err()) }
