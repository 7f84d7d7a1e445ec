// Package table is the engine that holds the distances between all nodes of the mesh. An
// entry's only gateways are then the two ends of its slot, and no search beats the sixteen
// reads of a pair. It is an addition to an index of the trees engine, to which it lends
// its distances.
//
// Its sections are the mesh, each node's place in the table, and the table.
package table

import (
	"context"
	"sync"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/engine/tiles"
	"l1sp/internal/graph"
	"l1sp/internal/index"
	"l1sp/internal/parallel"
)

// Kind is the engine's line in the list of engines.
var Kind = engine.Kind{Name: name, AddsTo: "trees", Plan: plan, Open: open}

const (
	name          = "table"
	meshSection   = name + "/mesh"
	placesSection = name + "/places"
)

// maxBytes is the size up to which a table is made.
const maxBytes = 96 << 20

func plan(in *engine.Input) (*engine.Plan, error) {
	// The mesh has all nodes of G, and may be far larger.
	if nodes := len(in.Core.G.Y); (tiles.Unit{Width: 2}).Form(nodes, nodes).Bytes() > maxBytes {
		return nil, engine.ErrUnsuited
	}
	unit := tiles.UnitFor(in.Core, in.Core.Graph())
	nodes := len(in.Mesh().Y)
	if unit.Form(nodes, nodes).Bytes() > maxBytes {
		return nil, engine.ErrUnsuited
	}
	unit = tiles.UnitFor(in.Core, in.Mesh().Edges())
	bytes := unit.Form(nodes, nodes).Bytes()
	if bytes > maxBytes {
		return nil, engine.ErrUnsuited
	}
	return &engine.Plan{What: "the table", Memory: bytes, Build: func(ctx context.Context, w engine.Work) ([]index.Section, error) {
		return build(ctx, in.Core, in.Mesh(), unit, w)
	}}, nil
}

func build(ctx context.Context, c *core.Core, mesh *core.Graph, unit tiles.Unit, w engine.Work) ([]index.Section, error) {
	order, edges := nearbyOrder(c.X, &mesh.Layer), mesh.Edges()
	draft, err := tiles.NewDraft(unit, len(order), len(order))
	if err != nil {
		return nil, err
	}
	places := make([]graph.NodeID, len(order))
	searches := parallel.NewScratch(w.Threads, func() *graph.Search { return graph.NewSearch(edges) })
	err = parallel.ForContext(ctx, w.Threads, len(order), func(worker, place int) error {
		places[order[place]] = graph.NodeID(place)
		search := searches.Of(worker)
		search.Run(order[place], nil)
		draft.SetRow(place, order, search.Dist)
		w.Progress("filling the table", 1, len(order))
		return nil
	})
	if err != nil {
		return nil, err
	}
	sections, err := draft.Sections(ctx, name, w.Threads)
	return append(sections,
		index.Encode(meshSection, mesh.Code), index.Encode(placesSection, func(c *index.Codec) { index.Array(c, &places) })), err
}

func open(s *engine.Stored) (engine.Engine, error) {
	layer, err := s.Core.OpenLayer(s.File, meshSection)
	if err != nil {
		return nil, err
	}
	axis := tiles.Axis{Layer: layer}
	if err := s.File.Decode(placesSection, func(c *index.Codec) { index.Array(c, &axis.Places) }); err != nil {
		return nil, err
	}
	if len(axis.Places) != len(layer.Y) || !index.AllWithin(axis.Places, 0, index.Count(axis.Places)) {
		return nil, tiles.ErrMisfit
	}
	distances, err := tiles.OpenDistances(s.File, name, axis, axis)
	switch {
	case err != nil:
		return nil, err
	case distances.Bytes() > maxBytes:
		return nil, tiles.ErrMisfit
	case distances.Width == 2:
		return newTable[uint16](s, distances), nil
	case distances.Width == 4:
		return newTable[uint32](s, distances), nil
	}
	return newTable[uint64](s, distances), nil
}

// A table is the engine, on numbers of type T.
type table[T tiles.Number] struct {
	engine.Defaults
	info      *index.Info
	core      *core.Core
	distances *tiles.Distances
	lookup    *tiles.Lookup[T]
	mesh      func() *mesh
	faces     func() *faces // gives nil for a map that has none
}

func newTable[T tiles.Number](s *engine.Stored, distances *tiles.Distances) *table[T] {
	t := &table[T]{info: &s.File.Info, core: s.Core, distances: distances, lookup: tiles.NewLookup[T](s.Core, distances)}
	t.mesh = sync.OnceValue(func() *mesh { return newMesh[T](s.Core, distances) })
	t.faces = sync.OnceValue(func() *faces { return newFaces(s.Core, t.mesh()) })
	return t
}

func (t *table[T]) Searcher(method engine.Method, stats *engine.Stats) (engine.Searcher, error) {
	// A table without nodes has no number for a search to read.
	if method != engine.Auto || t.distances.Rows == 0 {
		return nil, engine.ErrNeedsTrees
	}
	stats.Name(name)
	return &searcher[T]{Core: t.core, owner: t, table: t.lookup, mesh: t.mesh(), stats: stats}, nil
}

func (t *table[T]) Targets(gateways [][]core.Gateway) (engine.Targets, error) {
	return t.lookup.Targets(gateways), nil
}

func (t *table[T]) Lend() *tiles.Distances { return t.distances }

func (t *table[T]) Facts() []engine.Fact {
	return []engine.Fact{engine.Counted("nodes_grid", "nodes of the grid", t.distances.Rows)}
}

func (t *table[T]) Err() error { return t.distances.Err() }
