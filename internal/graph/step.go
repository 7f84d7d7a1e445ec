package graph

// A Step is a node of a path, with the way from there to the next.
type Step struct {
	Node NodeID
	// Middle is negative if an edge leads to the next node. If not, a shortcut does, which
	// stands for a path of several edges, and this is a node on it.
	Middle NodeID
}

// StepAlongEdge returns the step that leaves a node by an edge, or ends there.
func StepAlongEdge(v NodeID) Step { return Step{Node: v, Middle: -1} }
