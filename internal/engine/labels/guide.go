package labels

import (
	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/engine/tiles"
)

// GuideKind adds labels to an index of the trees engine, for its paths alone. A walk by the
// trees reads a row of a large table and takes every edge of G. One by labels stays in the
// processor's cache, and takes a few shortcuts that other paths share.
var GuideKind = engine.Kind{Name: name, AddsTo: "trees", Plan: planGuide, Open: openGuide}

// leastGuided is the size of G below which walks are short enough without a guide.
const leastGuided = 512

func planGuide(in *engine.Input) (*engine.Plan, error) {
	nodes := countNodes(in.Core)
	if nodes < leastGuided {
		return nil, engine.ErrUnsuited
	}
	whole := *in
	whole.Budget = defaultBudget(nodes)
	p, err := plan(&whole)
	if err == nil && p.Memory+p.ThreadMemory > in.MaxMemory {
		return nil, engine.ErrUnsuited
	}
	return p, err
}

// A guide opens its labels for the first path.
type guide struct {
	engine.Defaults
	labels tiles.Lazy[engine.Engine]
}

func openGuide(s *engine.Stored) (engine.Engine, error) {
	g := new(guide)
	g.labels.Init(func() (engine.Engine, error) { return open(s) })
	return g, nil
}

// Searcher leaves distances to the engines that the user chose.
func (g *guide) Searcher(engine.Method, *engine.Stats) (engine.Searcher, error) {
	return nil, engine.ErrNeedsTrees
}

func (g *guide) Walker() (engine.Walker, error) {
	labels, err := g.labels.Get()
	if err != nil {
		return nil, err
	}
	return labels.Walker()
}

func (g *guide) Targets([][]core.Gateway) (engine.Targets, error) { return nil, engine.ErrNeedsTrees }

func (g *guide) Facts() []engine.Fact { return nil }

func (g *guide) Err() error { return g.labels.Err() }
