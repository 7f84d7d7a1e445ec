package route

import (
	"l1sp/internal/space"
)

// An hourglass sums up a chain of trapezoids that follow each other in one heading, each
// facing the next, so that a path can pass all of them in one step (Guibas and Hershberger, 1989).
//
//	         ceiling vertex
//	   +--.     __*__      .--+
//	   |   \___/     \____/   |
//	hi |- - - - - - - - - - - | walls[1]
//	lo |- - - * - - - * - - - |
//	   +--.__/ \__.__/ \______+
//	walls[0]    floor vertices
type hourglass struct {
	// walls are the chain's first and last. With lo and hi they fill one cache line,
	// which is all that a path reads if it passes level.
	walls [2]space.Wall
	// Horizontal lines from lo to hi pass the whole chain. If lo > hi, none does.
	lo, hi int64

	// vertices are the corners between the two walls at which a taut path can turn, in the
	// order of the chain.
	vertices []reflexVertex
	// arcs has convexVertices once more, by boundary.
	arcs *[2][]xy
	// children are the two hourglasses that this one joins, and childrenBackward their
	// directedHourglass.backward. One trapezoid has none, nor has an hourglass of the tautCache.
	children [2]*hourglass
	// traps are the trapezoids of the walls.
	traps            [2]space.TrapID
	childrenBackward [2]uint8
	// headings are those at the two walls. They differ only in the tautCache.
	headings [2]space.Side
	// funnelSizes count the closedVertices of the first funnel and of the last.
	funnelSizes [2]uint8
	listing     listing
}

// A listing tells how a taut path is to treat the vertices of an hourglass.
type listing uint8

const (
	// fewVertices are cheap enough to be looked at one by one.
	fewVertices listing = iota
	// convexVertices are many, but the floor's and the ceiling's each form a convex arc, so
	// a binary search tells whether a segment clears them.
	convexVertices
	// unlistedVertices are many, and make every path turn. The halves of the hourglass list them.
	unlistedVertices
	// closedVertices are those of a funnel, then those at which every path turns, and then those
	// of another funnel. Only the tautCache makes such hourglasses.
	closedVertices
)

// maxFewVertices balances the time of that look against that of a second pull.
const maxFewVertices = 48

// trapezoidHourglass returns the hourglass of one trapezoid, or of its part between two walls.
func trapezoidHourglass(trap space.TrapID, in, out space.Wall) hourglass {
	heading := towards(in.X, out.X)
	return hourglass{
		walls:    [2]space.Wall{in, out},
		headings: [2]space.Side{heading, heading},
		traps:    [2]space.TrapID{trap, trap},
		lo:       max(in.Lo, out.Lo),
		hi:       min(in.Hi, out.Hi),
	}
}

// towards returns the heading from one x to another.
func towards(from, to int64) space.Side {
	if to > from {
		return space.Right
	}
	return space.Left
}

// facing reports whether a path that leaves by one wall can go straight on through another.
func facing(out, in *space.Wall) bool {
	return out.X == in.X && max(out.Lo, in.Lo) <= min(out.Hi, in.Hi)
}
