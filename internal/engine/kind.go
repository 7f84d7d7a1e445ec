package engine

import (
	"context"

	"l1sp/internal/core"
	"l1sp/internal/index"
)

// A Kind is an engine's line in the list of engines: its name, and how to build
// its part of an index. The names of its sections start with its own and a slash.
type Kind struct {
	Name string
	// AddsTo is empty for an engine that makes an index on its own. Otherwise it names
	// such an engine, to whose index this one is added where its plan allows.
	AddsTo string
	// Plan sizes a build, before any costly work. It returns no plan for a map that is better
	// left to another engine, unless the user has chosen this one.
	Plan func(in *Input) (*Plan, error)
}

// An Input is what an engine is built from.
type Input struct {
	Sketch *core.Sketch
	// Core has the graph G of the sketch, and Mesh returns its planar graph.
	Core  *core.Core
	Mesh  func() *core.Graph
	Holes int
	// Chosen says that the user named the engine, which then takes maps that suit it badly.
	Chosen bool
	// MaxMemory is the most bytes that the engine's build may take on one thread.
	MaxMemory int64
	// Budget is the user's bound, in bytes, on a part of the index that buys speed with
	// memory. 0 leaves it to the engine.
	Budget int64
}

// A Plan is a build that has been sized.
type Plan struct {
	// What names the costly part, for a refusal: "the labels engine".
	What string
	// Memory is the peak of the build in bytes, beyond its input and without its threads.
	// Each of those takes ThreadMemory more.
	Memory, ThreadMemory int64
	// Notes tell the user where Input.MaxMemory made the plan depart from the default.
	// Build may add to them.
	Notes []string
	// Build returns the engine's sections, which do not depend on the number of threads.
	// It stops soon after ctx ends, with ctx's error.
	Build func(ctx context.Context, w Work) ([]index.Section, error)
}

// Work is the means of a build.
type Work struct {
	Threads int
	// Progress is told, from any thread, of more work done in a phase, and its total.
	Progress func(phase string, more, total int)
}
