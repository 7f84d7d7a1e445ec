package core

import (
	"l1sp/internal/graph"
)

// A Walk asks an engine for a shortest path in G between two points in one part of free space.
type Walk struct {
	// From and To are the gateways of the points. The engine may overwrite them.
	From, To []Gateway
	// Length is the length to beat, with the gateways' costs. The engine lowers it to the least.
	Length int64
	// Steps lead from a gateway in From to one in To if the engine has lowered Length. It
	// reuses their memory, and leaves none otherwise, or if the index is damaged.
	Steps []graph.Step
}
