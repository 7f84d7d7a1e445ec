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
	"l1sp/internal/index"
)

// Kind is the engine's line in the list of engines.
var Kind = engine.Kind{Name: name, Plan: plan}

const (
	name           = "trees"
	graphSection   = name + "/graph"
	recordsSection = name + "/records"
)

// maxNodes bounds the nodes of G, whose ranks and post-order numbers take 16 bits.
// Trees of that size need over 50 GB.
const maxNodes = 1<<16 - 1

// Open reads the sections. Large ones stay packed until a search needs them. lent is nil, or
// the distances of the table engine.
func Open(f *index.File, c *core.Core, lent *tiles.Distances) (*Engine, error) {
	g1, err := c.OpenNodeSet(f, graphSection)
	if err != nil {
		return nil, err
	}
	nodes := len(c.G.Y)
	if nodes > maxNodes || !recordForm(nodes, len(g1.Y)).Holds(f.Blocks(recordsSection)) {
		return nil, tiles.ErrMisfit
	}
	t := &Engine{g1: g1}
	t.tables.Init(func() (searchable, error) { return openTables(f, c, g1, lent) })
	tiles.OpenOnPrepare(c.Accelerators, func() { _, _ = t.tables.Get() }) // Err tells of a failure
	return t, nil
}

// An Engine is the trees of one index. It opens its tables for its first search, which an index that has
// the table engine may never ask for.
type Engine struct {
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

// Searcher returns a searcher for one goroutine that uses the rulers, and divides only long staircases.
func (t *Engine) Searcher(stats *engine.Stats) (engine.Searcher, error) {
	return t.searcher(engine.Auto, stats)
}

// Divider returns a searcher for one goroutine that is the paper's, with no accelerator.
func (t *Engine) Divider(stats *engine.Stats) (engine.Searcher, error) {
	return t.searcher(engine.DC, stats)
}

// Scanner returns a searcher for one goroutine that tries every pair of gateways.
func (t *Engine) Scanner(stats *engine.Stats) (engine.Searcher, error) {
	return t.searcher(engine.Scan, stats)
}

func (t *Engine) searcher(method engine.Method, stats *engine.Stats) (engine.Searcher, error) {
	tables, err := t.tables.Get()
	if err != nil {
		return nil, err
	}
	return tables.searcher(method, stats)
}

func (t *Engine) Walker() (engine.Walker, error) {
	tables, err := t.tables.Get()
	if err != nil {
		return nil, err
	}
	return tables.walker(), nil
}

func (t *Engine) Targets(gateways [][]core.Gateway) (engine.Targets, error) {
	tables, err := t.tables.Get()
	if err != nil {
		return nil, err
	}
	return tables.targets(gateways)
}

// G1 returns the nodes at which the trees have their roots.
func (t *Engine) G1() *core.NodeSet { return t.g1 }

func (t *Engine) Facts() []engine.Fact {
	return []engine.Fact{engine.Counted("nodes_g1", "nodes of G1", len(t.g1.Y))}
}

func (t *Engine) Err() error { return t.tables.Err() }
