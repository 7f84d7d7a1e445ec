package labels

import (
	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/engine/tiles"
	"l1sp/internal/index"
)

// GuideKind adds labels to an index of the trees engine, for its paths alone. A walk by the
// trees reads a row of a large table and takes every edge of G. One by labels stays in the
// processor's cache, and takes a few shortcuts that other paths share.
var GuideKind = engine.Kind{Name: name, AddsTo: "trees", Plan: planGuide}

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

// A Guide opens its labels for the first path.
type Guide struct{ labels tiles.Lazy[*Engine] }

// OpenGuide returns the labels that an index of the trees engine holds.
func OpenGuide(f *index.File, c *core.Core) *Guide {
	g := new(Guide)
	g.labels.Init(func() (*Engine, error) { return Open(f, c) })
	return g
}

// Walker returns a walker for one goroutine.
func (g *Guide) Walker() (engine.Walker, error) {
	labels, err := g.labels.Get()
	if err != nil {
		return nil, err
	}
	return labels.Walker()
}

// Facts has none, since the figures of an index are those of its engine.
func (g *Guide) Facts() []engine.Fact { return nil }

// Err reports the first fault met in opening or unpacking the labels.
func (g *Guide) Err() error { return g.labels.Err() }
