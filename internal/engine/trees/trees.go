// Package trees is the paper's engine: a shortest-path tree from each node of G1 to the
// nodes of G (Wang, sections 3.1 and 4), and the divide and conquer that searches them.
//
// Its sections are the graph G1, its distances and the records of the trees. In an index
// of version 1, the table engine may lend it the distances.
package trees

import (
	"cmp"
	"sync"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/engine/tiles"
	"l1sp/internal/vector"
)

// Kind is the engine's line in the list of engines.
var Kind = engine.Kind{Name: name, Plan: plan, Open: open}

const (
	name           = "trees"
	graphSection   = name + "/graph"
	recordsSection = name + "/records"
)

// maxNodes bounds the nodes of G, whose ranks and post-order numbers take 16 bits.
// Trees of that size need over 50 GB.
const maxNodes = 1<<16 - 1

func open(s *engine.Stored) (engine.Engine, error) {
	g1, err := s.Core.OpenLayer(s.File, graphSection)
	if err != nil {
		return nil, err
	}
	nodes := len(s.Core.G.Y)
	if nodes > maxNodes || !recordForm(nodes, len(g1.Y)).Holds(s.File.Blocks(recordsSection)) {
		return nil, tiles.ErrMisfit
	}
	// The records have the order of the engine's own distances, or else that of the nodes.
	distances, rows, columns := s.Lent, tiles.Axis{Layer: g1}, tiles.Axis{Layer: &s.Core.G}
	if distances == nil || tiles.HasDistances(s.File, name) {
		if distances, err = tiles.OpenDistances(s.File, name, g1, &s.Core.G); err != nil {
			return nil, err
		}
		rows, columns = distances.Rows, distances.Columns
	} else if _, ok := distances.Rows.Of(g1); !ok {
		return nil, tiles.ErrMisfit
	}
	openRecords := func() (*records, error) { return openRecords(s.Core, g1, rows, columns, s.File.Blocks(recordsSection)) }
	switch distances.Width {
	case 2:
		return newTrees[uint16](s.Core, g1, distances, openRecords), nil
	case 4:
		return newTrees[uint32](s.Core, g1, distances, openRecords), nil
	}
	return newTrees[uint64](s.Core, g1, distances, openRecords), nil
}

// trees is the engine, on distances of type T. Its parts are made on first use.
type trees[T vector.Unsigned] struct {
	engine.Defaults
	core      *core.Core
	g1        *core.Layer
	slots1    func() *core.Slots
	distances tiles.Lazy[*distances[T]]
	records   tiles.Lazy[*records]
	rows      *tiles.Rows[T]
}

func newTrees[T vector.Unsigned](c *core.Core, g1 *core.Layer, d *tiles.Distances, openRecords func() (*records, error)) *trees[T] {
	source := tiles.NewSource[T](d)
	t := &trees[T]{core: c, g1: g1, rows: tiles.NewRows(c, source)}
	t.slots1 = sync.OnceValue(func() *core.Slots { return core.NewSlots(c, g1, core.SparseRuler) })
	t.distances.Init(func() (*distances[T], error) { return openDistances(c, g1, source) })
	t.records.Init(openRecords)
	return t
}

func (t *trees[T]) Searcher(method engine.Method, stats *engine.Stats) (engine.Searcher, error) {
	table, err := t.distances.Get()
	if err != nil {
		return nil, err
	}
	s := &searcher[T]{Rows: t.rows, core: t.core, slots1: t.slots1(), table: table, stats: stats}
	if method == engine.Scan {
		stats.Name("scan")
		return s, nil
	}
	stats.Name("dc")
	records, err := t.records.Get()
	s.divider = &divider[T]{table: table, records: records, few: fewGateways}
	return s, err
}

func (t *trees[T]) Targets(gateways [][]core.Gateway) (engine.Targets, error) {
	return t.rows.Targets(gateways)
}

func (t *trees[T]) TargetLayer() *core.Layer { return t.g1 }

func (t *trees[T]) Facts() []engine.Fact {
	return []engine.Fact{engine.Counted("nodes_g1", "nodes of G1", len(t.g1.Y))}
}

func (t *trees[T]) Err() error { return cmp.Or(t.distances.Err(), t.records.Err(), t.rows.Err()) }
