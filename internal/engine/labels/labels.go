// Package labels is the engine for maps whose table of trees would not fit.
//
// It contracts the graph G into a hierarchy (package hierarchy) and gives hub labels to
// as many of the most important nodes as a budget allows (package hubs). A search
// climbs from the gateways of both points to labelled nodes, and compares their labels.
// On all but the largest maps every node is labelled, and there is nothing to climb.
package labels

import (
	"cmp"
	"fmt"
	"strconv"
	"sync"
	"sync/atomic"

	"github.com/dustin/go-humanize"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/index"
	"l1sp/internal/memory"
)

// Kind is the engine's line in the list of engines.
var Kind = engine.Kind{Name: name, Plan: plan}

const name = "labels"

// The sections. An index of format version 1 labels every node, and has only the first two.
const (
	sizesSection     = name + "/sizes"     // a labelHeader
	hubsSection      = name + "/hubs"      // the labels, in the blocks of packLabels
	wardsSection     = name + "/wards"     // a warding
	hierarchySection = name + "/hierarchy" // a hierarchyHeader
	arcsSection      = name + "/arcs"      // the hierarchy, in the blocks of packArcs
	middlesSection   = name + "/middles"   // the middles of its shortcuts, for paths
	exitsSection     = name + "/exits"     // the way to each hub of each label, for paths
	ownersSection    = name + "/owners"    // an array: for each hub, the number of its own label
)

// An Engine is the labels of one index, ready for any number of goroutines.
type Engine struct {
	core   *core.Core
	nodes  int // of G
	labels *labelSet
	// largePages is done once the index proves to serve more than a few pairs.
	largePages sync.Once
	// trimming is done once enough pairs have been searched in batches.
	searched atomic.Int64
	trimming sync.Once
	trimmed  *trimmed
	// The rest is nil in an index of version 1.
	hierarchy *arcSet
	exits     *exitSet
	owners    func() ([]int32, error)
}

// Open reads the sections. Large ones stay packed until a search needs them.
func Open(f *index.File, c *core.Core) (*Engine, error) {
	e := &Engine{core: c, nodes: countNodes(c)}
	var err error
	if e.labels, err = openLabels(f, e.nodes); err != nil {
		return nil, err
	}
	if !f.Has(hierarchySection) {
		if e.partial() {
			return nil, index.Invalid("the number of labels")
		}
		return e, nil
	}
	if e.hierarchy, err = openArcs(f, c, e.labels.count()); err != nil {
		return nil, err
	}
	if e.exits, err = openExits(f, e.labels); err != nil {
		return nil, err
	}
	e.owners = sync.OnceValues(func() ([]int32, error) { return readOwners(f, e.labels.count()) })
	return e, nil
}

func countNodes(c *core.Core) int { return int(c.G.FirstNode[len(c.G.FirstNode)-1]) }

func readOwners(f *index.File, labels int) (owners []int32, err error) {
	if err := f.Decode(ownersSection, func(c *index.Codec) { index.Array(c, &owners) }); err != nil {
		return nil, err
	}
	if len(owners) != labels || !index.AllWithin(owners, 0, int64(labels)) {
		return nil, index.Invalid("the list of hubs")
	}
	return owners, nil
}

// partial reports whether some nodes have no label. Otherwise each label has the
// number of its node.
func (e *Engine) partial() bool { return e.labels.count() < e.nodes }

// fewPairs is how many pairs are not worth large pages, which take long to clear.
const fewPairs = 8

// expectMany asks for large pages. It should come before much is unpacked, since a block
// that has small pages keeps large ones from the memory round it.
func (e *Engine) expectMany() {
	e.largePages.Do(func() {
		memory.MoveToLargePages(memory.BytesOf(e.labels.all))
		memory.UseLargePages(memory.BytesOf(e.labels.summaries))
		if h := e.hierarchy; h != nil {
			for _, array := range [][]byte{memory.BytesOf(h.nodes), memory.BytesOf(h.words), memory.BytesOf(h.middles), e.exits.all} {
				memory.UseLargePages(array)
			}
		}
	})
}

// Searcher returns a searcher for one goroutine.
func (e *Engine) Searcher(stats *engine.Stats) (engine.Searcher, error) {
	stats.Name(name)
	s := e.newSearcher(stats)
	s.sights = core.NewSights(e.core.Slots())
	return s, nil
}

func (e *Engine) Facts() []engine.Fact {
	share := 1.0
	if e.partial() {
		share = float64(e.labels.count()) / float64(e.nodes)
	}
	facts := []engine.Fact{
		engine.Counted("label_entries", "label entries", e.labels.spokes()),
		{
			Key: "labelled_share", Name: "labelled nodes", Value: share,
			Text: fmt.Sprintf("%d (%s%%)", e.labels.count(), strconv.FormatFloat(100*share, 'f', 1, 64)),
		},
	}
	if e.hierarchy != nil {
		budget := e.hierarchy.budget
		facts = append(facts, engine.Fact{Key: "label_memory", Name: "label memory", Value: float64(budget), Text: size(budget)})
	}
	return facts
}

func size(bytes int64) string { return humanize.IBytes(uint64(bytes)) }

func (e *Engine) Err() error {
	if e.hierarchy == nil {
		return e.labels.loader.Err()
	}
	return cmp.Or(e.labels.loader.Err(), e.exits.loader.Err(), e.hierarchy.arcLoader.Err(), e.hierarchy.middleLoader.Err())
}
