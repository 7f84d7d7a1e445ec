package route

import (
	"l1sp/internal/core"
	"l1sp/internal/graph"
	"l1sp/internal/vector"
)

// A move is a piece of a way that many paths share: an edge of G, a shortcut, or a sight line
// from one stop to the next.
type move struct {
	from, to int32
	// middle is hopMark, or that of an arc's graph.Step.
	middle int32
}

const hopMark = -2

// A directedMove is a move as a way takes it.
type directedMove struct {
	move
	// backward is 1 if the way takes the move from its end to its start, else 0.
	backward uint8
}

// arcMove returns the move along an edge of G or a shortcut. A move leads from its lower node to
// its higher one, so that a step and the step back unfold alike.
func arcMove(step graph.Step, next graph.NodeID) directedMove {
	m := move{from: int32(min(step.Node, next)), to: int32(max(step.Node, next)), middle: int32(max(step.Middle, -1))}
	return directedMove{m, vector.Bit(next < step.Node)}
}

// hopMove returns the move along a hop of a sight line.
func hopMove(hop core.Hop) move { return move{int32(hop.Above), int32(hop.To), hopMark} }

// staysOnCutLine reports whether the move along an arc passes no corridor.
func (a *Atlas) staysOnCutLine(arc move) bool {
	return a.nodeCutLines.together(graph.NodeID(arc.from), graph.NodeID(arc.to))
}
