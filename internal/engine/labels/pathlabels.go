package labels

import (
	"l1sp/internal/accel"
	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/engine/tiles"
	"l1sp/internal/index"
)

// PathsKind adds labels to an index of the trees engine, for its paths alone. A walk by the
// trees reads a row of a large table and takes every edge of G. One by labels stays in the
// processor's cache, and takes a few shortcuts that other paths share.
var PathsKind = engine.Kind{Name: name, AddsTo: "trees", Plan: planForPaths}

func planForPaths(in *engine.Input) (*engine.Plan, error) {
	// In a smaller G, walks are short enough without labels.
	const fewestNodes = 512
	nodes := countNodes(in.Core)
	if nodes < fewestNodes {
		return nil, nil
	}
	whole := *in
	whole.Budget = defaultBudget(nodes)
	p, err := plan(&whole)
	if err == nil && p.Memory+p.ThreadMemory > in.MaxMemory {
		return nil, nil
	}
	return p, err
}

// PathLabels are the labels that an index of the trees engine holds.
type PathLabels struct{ labels tiles.Lazy[*Engine] }

// OpenPathLabels returns labels that read nothing until the first path.
func OpenPathLabels(f *index.File, c *core.Core) *PathLabels {
	p := new(PathLabels)
	p.labels.Init(func() (*Engine, error) { return openForPaths(f, c) })
	accel.AddAction(c.Accelerators, accel.Unpacking, onlyPrepared, func() {
		_, _ = p.labels.Get() // Err reports a failure
	})
	return p
}

// Walker returns a walker for one goroutine.
func (p *PathLabels) Walker() (engine.Walker, error) {
	labels, err := p.labels.Get()
	if err != nil {
		return nil, err
	}
	return labels.Walker()
}

// Facts has none, since the figures of an index are those of its engine.
func (p *PathLabels) Facts() []engine.Fact { return nil }

// Err reports the first fault met in opening or unpacking the labels.
func (p *PathLabels) Err() error { return p.labels.Err() }
