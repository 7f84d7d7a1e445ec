// Package engine states what a way to know distances on the core must offer. Each
// engine is a package under this one, with its build, its sections and its search.
// All compute the same integers.
//
// This file has the side that queries see, and kind.go the side that builds do.
package engine

import (
	"errors"
	"strconv"

	"l1sp/internal/core"
	"l1sp/internal/engine/tiles"
	"l1sp/internal/geom"
	"l1sp/internal/graph"
)

// An Engine is an engine's part of an index, ready for any number of goroutines.
type Engine interface {
	// Searcher returns a searcher for one goroutine, or ErrNeedsTrees for a method that
	// the engine lacks. It adds to stats, unless that is nil.
	Searcher(method Method, stats *Stats) (Searcher, error)
	// Walker returns a walker for one goroutine.
	Walker() (Walker, error)
	// Targets prepares the gateways in G of each of many points, and may reorder them.
	Targets(gateways [][]core.Gateway) (Targets, error)
	// Lend returns distances that the engine which this one adds to may read, or nil.
	Lend() *tiles.Distances
	// TargetNodeSet returns the node set in which the second point of a pair takes its
	// gateways, for pictures, or nil if that is G.
	TargetNodeSet() *core.NodeSet
	// Facts describes the engine's part of the index.
	Facts() []Fact
	// Err reports the first fault met in unpacking. Answers since then are meaningless.
	Err() error
}

// A Searcher finds distances on the core, for one goroutine. Lengths of
// graph.Far/2 or more mean that there is no path.
type Searcher interface {
	// Distance returns the length of the shortest path from any entry of one point to
	// any of another, their costs included. It may leave out the paths that turn back
	// to an entry's Behind side, which no point's shortest path needs.
	Distance(from, to []core.Entry) int64
	// Distances sets out[i] to the distance between ends[2i] and ends[2i+1], which
	// must lie in one part of free space.
	Distances(ends []core.End, out []int64)
	// Shortcut sets out[i] to the distance of each pair, in the user's coordinates and
	// units, that the engine can answer without the usual location of its points. It
	// appends the positions of the others to rest. There are at most BatchPairs pairs.
	Shortcut(pairs []geom.Pair, out []float64, rest []int) []int
}

// A Walker finds shortest paths in G, for one goroutine.
type Walker interface {
	// Walk completes each walk, all together. No result depends on the others.
	Walk(walks []core.Walk)
	// Split returns the two steps that a step of a walk, or of an earlier Split, stands
	// for if it has a middle. It reports false if the index is damaged.
	Split(step graph.Step, next graph.NodeID) (first, second graph.Step, ok bool)
}

// BatchPairs is how many pairs pass each stage of a query together: enough for their
// cache misses to overlap, and few enough to stay in the first-level cache.
const BatchPairs = 64

// Targets returns, for one goroutine, the function that sets out[i] to the distance
// from a point with the given gateways, which it may reorder, to prepared point i.
type Targets func() func(from []core.Gateway, out []int64)

// Defaults gives an engine and its searcher the plain form of the abilities that few have.
type Defaults struct{}

// Lend has nothing to lend.
func (Defaults) Lend() *tiles.Distances { return nil }

// TargetNodeSet stands for G.
func (Defaults) TargetNodeSet() *core.NodeSet { return nil }

// Shortcut leaves all pairs to the usual way.
func (Defaults) Shortcut(pairs []geom.Pair, _ []float64, rest []int) []int {
	for i := range pairs {
		rest = append(rest, i)
	}
	return rest
}

// A Method is a way to find the best pair of gateways.
type Method uint8

// The methods.
const (
	// Auto takes the fastest that the index has.
	Auto Method = iota
	// DC is the paper's divide and conquer, in O(n_s + n_t log n_s).
	DC
	// Scan tries every pair, in O(n_s n_t).
	Scan
)

// ErrNeedsTrees refuses a method on an engine that lacks it.
var ErrNeedsTrees = errors.New("the divide and conquer needs an index of the trees engine")

// Stats are totals over a searcher's searches.
type Stats struct {
	// Method names the search that runs.
	Method               string
	GatewaysS, GatewaysT int64
	// Probes counts the numbers read from tables or labels.
	Probes int64
}

// Add adds the totals of another searcher of the same method.
func (s *Stats) Add(other Stats) {
	s.Method = other.Method
	s.GatewaysS += other.GatewaysS
	s.GatewaysT += other.GatewaysT
	s.Probes += other.Probes
}

// Name notes the method that runs, unless s is nil.
func (s *Stats) Name(method string) {
	if s != nil {
		s.Method = method
	}
}

// Count adds to the totals, unless s is nil.
func (s *Stats) Count(gatewaysS, gatewaysT, probes int) {
	if s != nil {
		s.GatewaysS += int64(gatewaysS)
		s.GatewaysT += int64(gatewaysT)
		s.Probes += int64(probes)
	}
}

// A Fact is a figure about a part of an index.
type Fact struct {
	// Key is for programs, as in "nodes_g", and Name for people, as in "nodes of G".
	Key, Name string
	Value     float64
	// Text is the value for people, with its unit.
	Text string
}

// Counted returns the fact of a count.
func Counted(key, name string, count int) Fact {
	return Fact{Key: key, Name: name, Value: float64(count), Text: strconv.Itoa(count)}
}
