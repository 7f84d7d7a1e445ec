package route

import (
	"slices"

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
	// parts are the two legs of a span that joins corridors, and nil for any other.
	parts *[2]leg
	// traps are the trapezoids of the walls.
	traps  [2]space.TrapID
	detail detail
	_      [15]byte // up to a second cache line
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
)

// maxFewPosts balances the time of that look against that of a second pull.
const maxFewPosts = 48

// trapezoidSpan returns the span of one trapezoid, or of its part between two walls.
func trapezoidSpan(trap space.TrapID, in, out space.Wall) span {
	return span{
		walls: [2]space.Wall{in, out},
		traps: [2]space.TrapID{trap, trap},
		lo:    max(in.Lo, out.Lo),
		hi:    min(in.Hi, out.Hi),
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

// A leg is a span as a path passes it.
type leg struct {
	// tree is a balanced tree in preorder: the span, the tree of its first half, and
	// that of its second. The tree of n trapezoids has 2n-1 spans. A span that has parts
	// stands alone.
	tree []span
	// backward is 1 if the path passes the span from its last wall to its first, else 0.
	backward uint8
}

func treeSize(trapezoids int) int { return 2*trapezoids - 1 }

func (l leg) span() *span             { return &l.tree[0] }
func (l leg) trapezoids() int         { return (len(l.tree) + 1) / 2 }
func (l leg) in() *space.Wall         { return &l.tree[0].walls[l.backward&1] }
func (l leg) out() *space.Wall        { return &l.tree[0].walls[^l.backward&1] }
func (l leg) firstTrap() space.TrapID { return l.tree[0].traps[l.backward&1] }
func (l leg) lastTrap() space.TrapID  { return l.tree[0].traps[^l.backward&1] }
func (l leg) heading() space.Side     { return towards(l.in().X, l.out().X) }

func (l leg) reversed() leg { return leg{l.tree, l.backward ^ 1} }

// splits reports whether a leg has several trapezoids.
func (l leg) splits() bool { return len(l.tree) > 1 || l.tree[0].parts != nil }

// halves returns the two parts of a leg that splits, in the order of the path.
func (l leg) halves() (first, second leg) {
	if len(l.tree) > 1 {
		middle := 1 + treeSize(l.trapezoids()/2)
		first, second = leg{tree: l.tree[1:middle]}, leg{tree: l.tree[middle:]}
	} else {
		first, second = l.tree[0].parts[0], l.tree[0].parts[1]
	}
	if l.backward == 1 {
		return second.reversed(), first.reversed()
	}
	return first, second
}

// appendPart appends the O(log n) legs that pass a chain's trapezoids from the from-th
// up to, but without, the to-th.
func (l leg) appendPart(legs []leg, from, to int) []leg {
	for from < to {
		if to-from == l.trapezoids() {
			return append(legs, l)
		}
		first, second := l.halves()
		middle := first.trapezoids()
		if to <= middle {
			l = first
			continue
		}
		if from < middle {
			legs = first.appendPart(legs, from, middle)
		}
		l, from, to = second, max(from-middle, 0), to-middle
	}
	return legs
}

// reverse turns legs into those of the way back.
func reverse(legs []leg) {
	slices.Reverse(legs)
	for i := range legs {
		legs[i].backward ^= 1
	}
}
