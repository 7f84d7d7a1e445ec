// Package engine states the roles that the parts of an index play: they answer pairs, find
// paths, and fill matrices. Each engine is a package under this one, with its build, its
// sections and its search. All compute the same integers.
//
// This file has the side that queries see, and kind.go the side that builds do.
package engine

import (
	"errors"
	"strconv"

	"l1sp/internal/core"
	"l1sp/internal/graph"
	"l1sp/internal/space"
)

// Roles are the parts of one index that answer each kind of question. Each function makes
// what one goroutine needs. A searcher adds to its stats, unless those are nil.
type Roles struct {
	// Pairs lacks the methods that the index does not have.
	Pairs map[Method]func(*Stats) (Searcher, error)
	// Faces is nil in an index without a table.
	Faces    func(*Stats) (FaceSearcher, error)
	Paths    func() (Walker, error)
	Matrices func(gateways [][]core.Gateway) (Targets, error)
	// TargetNodes is the node set in which the second point of a pair takes its gateways.
	TargetNodes *core.NodeSet
	// Parts are all that play a role.
	Parts []Part
}

// A Part is an engine's part of an index.
type Part interface {
	Facts() []Fact
	// Err reports the first fault met in unpacking. Answers since then are meaningless.
	Err() error
}

// A Searcher finds distances on the core, for one goroutine.
type Searcher interface {
	// Distances sets out[i] to the length of the shortest path from an entry of ends[2i] to one
	// of ends[2i+1], their costs included. The two must lie in one part of free space. It may
	// leave out the paths that turn back to an entry's Behind side, which no point's shortest
	// path needs.
	Distances(ends []core.End, out []int64)
}

// A FaceSearcher answers pairs from the cells of a raster in which they lie, for one goroutine.
type FaceSearcher interface {
	// Distances sets out[i] to the distance between points[2i] and points[2i+1], or to
	// graph.Far/2 or more if no path joins them. It appends the positions of the pairs that it
	// leaves open to rest. There are at most BatchPairs pairs. A point may be space.Nowhere.
	Distances(points []space.Point, out []int64, rest []int) []int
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

// Targets are many points, prepared from their gateways in G, which that may reorder. They
// return, for one goroutine, the function that sets out[i] to the distance
// from a point with the given gateways, which it may reorder, to prepared point i.
type Targets func() func(from []core.Gateway, out []int64)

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
	// Divisions counts the times that the divide and conquer split a staircase.
	Divisions int64
	// MaxSteps is the most steps that one pair took. A step is a probe, or a comparison made or a
	// pointer followed in locating, in the direct way or along a sight line.
	MaxSteps int64

	// steps are those of the pair under way.
	steps int64
}

// Add adds the totals of another searcher of the same method.
func (s *Stats) Add(other Stats) {
	s.Method = other.Method
	s.GatewaysS += other.GatewaysS
	s.GatewaysT += other.GatewaysT
	s.Probes += other.Probes
	s.Divisions += other.Divisions
	s.MaxSteps = max(s.MaxSteps, other.MaxSteps)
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
		s.steps += int64(probes)
	}
}

// Divide adds to the divisions, unless s is nil.
func (s *Stats) Divide(times int) {
	if s != nil {
		s.Divisions += int64(times)
	}
}

// Step adds steps other than probes to the pair under way, unless s is nil.
func (s *Stats) Step(steps int) {
	if s != nil {
		s.steps += int64(steps)
	}
}

// BeginPair starts to count the steps of one pair.
func (s *Stats) BeginPair() { s.steps = 0 }

// EndPair takes the steps since BeginPair into MaxSteps.
func (s *Stats) EndPair() { s.MaxSteps = max(s.MaxSteps, s.steps) }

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
