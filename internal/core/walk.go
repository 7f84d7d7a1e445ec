package core

import (
	"l1sp/internal/graph"
	"l1sp/internal/space"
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

// Onward returns where the sight line at a height on a junction stops next on one side, or
// -1. It also returns the node above the slot, whose sight lines all take the same way there.
func (s *Slots) Onward(j space.JunctionID, y int64, side space.Side) (next space.JunctionID, above graph.NodeID) {
	at := &s.All[s.stopAt(j, y).Slot]
	return at.onward[side&1], at.Above
}
