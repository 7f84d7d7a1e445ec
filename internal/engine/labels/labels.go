// Package labels is the engine of hub labels on the graph G, for maps whose table of trees
// would not fit.
//
// A hub is in a node's label exactly when no more important node lies on any
// shortest path between them. Every node on such a path then has the hub too, which
// lets a query walk the path.
package labels

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/graph"
	"l1sp/internal/index"
	"l1sp/internal/memory"
)

// Kind is the engine's line in the list of engines.
var Kind = engine.Kind{Name: name, Plan: plan, Open: open}

const (
	name         = "labels"
	sizesSection = name + "/sizes"
	hubsSection  = name + "/hubs"
)

// Peak memory, as measured with the garbage collector's slack.
const (
	bytesPerNode  = 600 // of G
	bytesPerEntry = 18  // of a label
)

func plan(in *engine.Input) (*engine.Plan, error) {
	nodes := len(in.Core.G.Y)
	held := bytesPerNode * int64(nodes)
	build := func(_ context.Context, w engine.Work) ([]index.Section, error) {
		h, err := Build(in.Core, Options{MaxEntries: (in.MaxMemory - held) / bytesPerEntry, Threads: w.Threads, Progress: w.Progress})
		if err != nil {
			return nil, fmt.Errorf("%w: %w", memory.ErrShort, err)
		}
		return []index.Section{index.Encode(sizesSection, h.code), {Name: hubsSection, Blocks: h.Blocks}}, nil
	}
	return &engine.Plan{What: "the labels engine", Memory: held + bytesPerEntry*Estimate(nodes), Build: build}, nil
}

func (h *HubLabels) code(c *index.Codec) {
	index.Number(c, &h.Shift)
	index.Array(c, &h.Sizes)
	index.Array(c, &h.Scopes)
}

// fits reports whether the labels can be those of a graph with n nodes.
func (h *HubLabels) fits(n int) bool {
	if len(h.Scopes) != NumScopes || !index.AllWithin(h.Scopes, 0, int64(n)+1) ||
		len(h.Sizes) != n || !index.AllWithin(h.Sizes, 1, int64(n)+1) || len(h.Blocks) != (n+BlockLabels-1)/BlockLabels {
		return false
	}
	for i, b := range h.Blocks {
		// An entry takes an edit, at most two varints, and may be dropped by one more edit.
		entries := (&HubLabels{Sizes: h.Sizes[i*BlockLabels : min((i+1)*BlockLabels, n)]}).Entries()
		if b.Size < entries || b.Size > 32*entries+16 {
			return false
		}
	}
	return true
}

// opened is the engine.
type opened struct {
	engine.Defaults
	core   *core.Core
	stored HubLabels
	labels *LabelSet
}

func open(s *engine.Stored) (engine.Engine, error) {
	e := &opened{core: s.Core, stored: HubLabels{Blocks: s.File.Blocks(hubsSection)}}
	err := s.File.Decode(sizesSection, e.stored.code)
	if err != nil {
		return nil, err
	}
	if !e.stored.fits(len(s.Core.G.Y)) {
		return nil, index.Damaged(errors.New("the labels do not fit the graph"))
	}
	e.labels, err = e.stored.Open()
	return e, err
}

func (e *opened) Searcher(method engine.Method, stats *engine.Stats) (engine.Searcher, error) {
	if method == engine.DC {
		return nil, engine.ErrNeedsTrees
	}
	stats.Name(name)
	return e.newSearcher(stats), nil
}

func (e *opened) newSearcher(stats *engine.Stats) *searcher {
	return &searcher{
		Core: e.core, stats: stats, labels: e.labels, scopes: e.stored.Scopes,
		reach: slices.Repeat([]int64{graph.Far}, len(e.stored.Sizes)),
	}
}

func (e *opened) Targets(gateways [][]core.Gateway) (engine.Targets, error) {
	t := e.newSearcher(nil).prepare(gateways)
	return func() func([]core.Gateway, []int64) {
		s := e.newSearcher(nil)
		return func(from []core.Gateway, out []int64) { t.spread(s, from, out) }
	}, nil
}

func (e *opened) Facts() []engine.Fact {
	return []engine.Fact{engine.Counted("label_entries", "label entries", e.stored.Entries())}
}

func (e *opened) Err() error { return e.labels.Err() }
