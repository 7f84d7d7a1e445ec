// Package trees is the paper's engine: a shortest-path tree from each node of G1 to the
// nodes of G (Wang, sections 3.1 and 4), and the divide and conquer that searches them.
//
// Its sections are the graph G1, its distances and the records of the trees. In an index
// of version 1, the table engine may lend it the distances.
package trees

import (
	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/engine/tiles"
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
	g1, err := s.Core.OpenNodeSet(s.File, graphSection)
	if err != nil {
		return nil, err
	}
	nodes := len(s.Core.G.Y)
	if nodes > maxNodes || !recordForm(nodes, len(g1.Y)).Holds(s.File.Blocks(recordsSection)) {
		return nil, tiles.ErrMisfit
	}
	t := &trees{g1: g1}
	t.tables.Init(func() (searchable, error) { return openTables(s, g1) })
	return t, nil
}

// trees is the engine. It opens its tables for its first search, which an index that has
// the table engine may never ask for.
type trees struct {
	engine.Defaults
	g1     *core.NodeSet
	tables tiles.Lazy[searchable]
}

// searchable is tables of any width.
type searchable interface {
	searcher(method engine.Method, stats *engine.Stats) (engine.Searcher, error)
	walker() engine.Walker
	targets(gateways [][]core.Gateway) (engine.Targets, error)
	Err() error
}

func (t *trees) Searcher(method engine.Method, stats *engine.Stats) (engine.Searcher, error) {
	tables, err := t.tables.Get()
	if err != nil {
		return nil, err
	}
	return tables.searcher(method, stats)
}

func (t *trees) Walker() (engine.Walker, error) {
	tables, err := t.tables.Get()
	if err != nil {
		return nil, err
	}
	return tables.walker(), nil
}

func (t *trees) Targets(gateways [][]core.Gateway) (engine.Targets, error) {
	tables, err := t.tables.Get()
	if err != nil {
		return nil, err
	}
	return tables.targets(gateways)
}

func (t *trees) TargetNodeSet() *core.NodeSet { return t.g1 }

func (t *trees) Facts() []engine.Fact {
	return []engine.Fact{engine.Counted("nodes_g1", "nodes of G1", len(t.g1.Y))}
}

func (t *trees) Err() error { return t.tables.Err() }
