// Package labels is the engine for maps whose table of trees would not fit.
//
// It contracts the graph G into a hierarchy (package hierarchy) and gives hub labels to
// as many of the most important nodes as a budget allows (package hubs). A query searches
// upward from the gateways of both points to labelled nodes, and compares their labels.
// On all but the largest maps every node is labelled, and there is nothing to search.
//
// The way of a pair is search.go, solve.go, upward.go and compare.go. A path goes on in walk.go,
// and a matrix starts in matrix.go. The files accel_*.go hold what changes only the speed.
package labels

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/dustin/go-humanize"

	"l1sp/internal/accel"
	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/index"
)

// Kind is the engine's line in the list of engines.
var Kind = engine.Kind{Name: name, Plan: plan}

const name = "labels"

// The sections. An index of format version 1 labels every node, and has only the first two.
const (
	sizesSection     = name + "/sizes"     // a labelHeader
	hubsSection      = name + "/hubs"      // the labels, in the blocks of packLabels
	partitionSection = name + "/wards"     // a partition
	hierarchySection = name + "/hierarchy" // a hierarchyHeader
	arcsSection      = name + "/arcs"      // the hierarchy, in the blocks of packHierarchy
	middlesSection   = name + "/middles"   // the middles of its shortcuts, for paths
	firstArcsSection = name + "/exits"     // the first arc of each label entry, for paths
	numbersSection   = name + "/numbers"   // the numbers of G's nodes in an arranged hierarchy
)

// An Engine is the labels of one index, ready for any number of goroutines.
type Engine struct {
	core   *core.Core
	nodes  int // of G
	labels *labelSet

	// These are nil in an index of version 1.
	partition *partition
	hierarchy *arcSet
	firstArcs *firstArcSet

	largePages    *accel.Action
	prefixes      *accel.Accelerator[prefixTable]
	trimmedLabels *accel.Accelerator[trimmedLabels]
}

// Open reads the sections. Large ones stay packed until a search needs them.
func Open(f *index.File, c *core.Core) (*Engine, error) {
	e, err := openForPaths(f, c)
	if err == nil {
		e.trimmedLabels = e.addTrimmed()
	}
	return e, err
}

// openForPaths is Open without the accelerator that only distances use.
func openForPaths(f *index.File, c *core.Core) (*Engine, error) {
	e := &Engine{core: c, nodes: countNodes(c)}
	if err := e.openSections(f); err != nil {
		return nil, err
	}
	e.largePages = e.addLargePages()
	e.addUnpacking()
	e.prefixes = e.addPrefixes()
	return e, nil
}

func (e *Engine) openSections(f *index.File) (err error) {
	if e.labels, err = openLabels(f, e.core); err != nil {
		return err
	}
	if isVersion1(f) {
		if e.partial() {
			return index.Invalid("the number of labels")
		}
		return nil
	}
	if e.partition, err = openPartition(f, e.labels.count()); err != nil {
		return err
	}
	if e.hierarchy, err = openArcs(f, e.core, e.labels.count()); err != nil {
		return err
	}
	e.firstArcs, err = openFirstArcs(f, e.labels)
	return err
}

func countNodes(c *core.Core) int { return int(c.G.FirstNode[len(c.G.FirstNode)-1]) }

// partial reports whether some nodes have no label. Otherwise each label has the
// number of its node.
func (e *Engine) partial() bool { return e.labels.count() < e.nodes }

// Searcher returns a searcher for one goroutine.
func (e *Engine) Searcher(stats *engine.Stats) (engine.Searcher, error) {
	stats.Name(name)
	return &searcher{solver: e.newSolver(), stats: stats, sights: core.NewSights(e.core.Slots())}, nil
}

// Walker returns a walker for one goroutine.
func (e *Engine) Walker() (engine.Walker, error) { return e.newWalker(), nil }

// Facts tells how many labels there are, and their budget.
func (e *Engine) Facts() []engine.Fact {
	share := 1.0
	if e.partial() {
		share = float64(e.labels.count()) / float64(e.nodes)
	}
	facts := []engine.Fact{
		engine.Counted("label_entries", "label entries", e.labels.entries()),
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

// Err reports the first fault met in unpacking.
func (e *Engine) Err() error {
	if e.hierarchy == nil {
		return e.labels.loader.Err()
	}
	h := e.hierarchy
	return cmp.Or(e.labels.loader.Err(), e.firstArcs.loader.Err(), h.arcLoader.Err(), h.middleLoader.Err(), h.numberLoader.Err())
}
