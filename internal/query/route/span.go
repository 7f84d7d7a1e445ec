package route

import (
	"l1sp/internal/space"
)

// A span sums up a chain of trapezoids that follow each other in one heading, each
// facing the next, so that a path can pass all of them in one step.
//
//	         ceiling post
//	   +--.     __*__      .--+
//	   |   \___/     \____/   |
//	hi |- - - - - - - - - - - | walls[1]
//	lo |- - - * - - - * - - - |
//	   +--.__/ \__.__/ \______+
//	walls[0]    floor posts
type span struct {
	// walls are the chain's first and last. With lo and hi they fill one cache line,
	// which is all that a path reads if it passes level.
	walls [2]space.Wall
	// Horizontal lines from lo to hi pass the whole chain. If lo > hi, none does.
	lo, hi int64

	// posts are the corners between the two walls at which a taut path can turn, in the
	// order of the chain: those of its hourglass (Guibas and Hershberger, 1989).
	posts []post
	// arcs has convexPosts once more, by rim.
	arcs *[2][]xy
	// parts are the two spans that this one joins, and partsBackward their leg.backward.
	// One trapezoid has none, nor has a strand.
	parts [2]*span
	// traps are the trapezoids of the walls.
	traps         [2]space.TrapID
	partsBackward [2]uint8
	// headings are those at the two walls. They differ only in a strand.
	headings [2]space.Side
	// loose counts the pinnedPosts before the first pin, and those after the last.
	loose  [2]uint8
	detail detail
}

// A detail tells how a taut path is to treat the posts of a span.
type detail uint8

const (
	// fewPosts are cheap enough to be looked at one by one.
	fewPosts detail = iota
	// convexPosts are many, but the floor's and the ceiling's each form a convex arc, so
	// a binary search tells whether a segment clears them.
	convexPosts
	// unlistedPosts are many, and make every path turn. The halves of the span list them.
	unlistedPosts
	// pinnedPosts are a few, then pins, and then a few more. Only a strand has pins.
	pinnedPosts
)

// maxFewPosts balances the time of that look against that of a second pull.
const maxFewPosts = 48

// trapezoidSpan returns the span of one trapezoid, or of its part between two walls.
func trapezoidSpan(trap space.TrapID, in, out space.Wall) span {
	heading := towards(in.X, out.X)
	return span{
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
