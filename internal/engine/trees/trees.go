// Package trees is the paper's engine: a shortest-path tree from each node of G1 to the
// nodes of G (Wang, sections 3.1 and 4), and the divide and conquer that searches them.
//
// Its sections are the graph G1, the records of the trees and, unless the table engine
// lends them, the distances: a row for each node of G1, with a column for each of G.
package trees

import (
	"sync"
	"sync/atomic"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/engine/tiles"
	"l1sp/internal/graph"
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
	if len(s.Core.G.Y) > maxNodes {
		return nil, tiles.ErrMisfit
	}
	distances := s.Lent
	if distances == nil {
		if distances, err = tiles.OpenDistances(s.File, name, tiles.Axis{Layer: g1}, tiles.Axis{Layer: &s.Core.G}); err != nil {
			return nil, err
		}
	}
	switch distances.Width {
	case 2:
		return newTrees[uint16](s, g1, distances)
	case 4:
		return newTrees[uint32](s, g1, distances)
	}
	return newTrees[uint64](s, g1, distances)
}

// trees is the engine, on numbers of type T.
type trees[T tiles.Number] struct {
	engine.Defaults
	*tiles.Lookup[T]
	core *core.Core
	g1   *core.Layer
	// row1 holds the row of each node of G1 among the distances.
	row1 []graph.NodeID
	// The rest is made on first use.
	slots1  func() *core.Slots
	records func() (*records, error)
	// opened is set once records has been called with success.
	opened atomic.Pointer[records]
}

func newTrees[T tiles.Number](s *engine.Stored, g1 *core.Layer, distances *tiles.Distances) (engine.Engine, error) {
	t := &trees[T]{Lookup: tiles.NewLookup[T](s.Core, distances), core: s.Core, g1: g1}
	var ok bool
	if t.row1, ok = distances.RowAxis.Of(g1); !ok {
		return nil, tiles.ErrMisfit
	}
	t.slots1 = sync.OnceValue(func() *core.Slots { return core.NewSlots(s.Core, g1, core.SparseRuler) })
	t.records = sync.OnceValues(func() (*records, error) {
		rows, err := recordForm(s.Core, g1).Open(s.File.Blocks(recordsSection))
		if err != nil {
			return nil, err
		}
		t.opened.Store(newRecords(s.Core, rows))
		return t.opened.Load(), nil
	})
	return t, nil
}

func (t *trees[T]) Searcher(method engine.Method, stats *engine.Stats) (engine.Searcher, error) {
	s := &searcher[T]{Core: t.core, table: t, method: method, stats: stats}
	if method == engine.Scan {
		stats.Name("scan")
		return s, nil
	}
	stats.Name("dc")
	var err error
	s.dc.records, err = t.records()
	return s, err
}

func (t *trees[T]) Targets(gateways [][]core.Gateway) (engine.Targets, error) {
	return t.Lookup.Targets(gateways), nil
}

func (t *trees[T]) TargetLayer() *core.Layer { return t.g1 }

func (t *trees[T]) Facts() []engine.Fact {
	return []engine.Fact{engine.Counted("nodes_g1", "nodes of G1", len(t.g1.Y))}
}

func (t *trees[T]) Err() error {
	if records := t.opened.Load(); records != nil && records.Err() != nil {
		return records.Err()
	}
	return t.Lookup.Err()
}
