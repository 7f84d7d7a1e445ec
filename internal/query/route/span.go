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
	// walls are the chain's first and last, and traps are their trapezoids.
	walls [2]space.Wall
	traps [2]space.TrapID
	// Horizontal lines from lo to hi pass the whole chain. If lo > hi, none does.
	lo, hi int64
	// posts are the corners between the two walls that a taut path can touch: those of
	// the floor, then those of the ceiling, each in the order of the chain. They are
	// the corners of its hourglass (Guibas and Hershberger, 1989).
	posts      []post
	floorPosts int32
	heading    space.Side
	detail     detail
	// parts are the two legs of a span that joins corridors, and nil for any other.
	parts *[2]leg
}

// A detail tells how a taut path is to treat the posts of a span.
type detail uint8

const (
	// fewPosts are cheap enough to go into the funnel as they are.
	fewPosts detail = iota
	// convexPosts are many, but the floor's and the ceiling's each form a convex arc, so
	// a binary search tells whether a segment clears them.
	convexPosts
	// unlistedPosts are many, and make every path turn. The halves of the span list them.
	unlistedPosts
)

// maxFewPosts balances the time of the funnel against that of a second pull.
const maxFewPosts = 48

func (s *span) floor() []post   { return s.posts[:s.floorPosts] }
func (s *span) ceiling() []post { return s.posts[s.floorPosts:] }

// trapezoidSpan returns the span of one trapezoid, or of its part between two walls.
func trapezoidSpan(trap space.TrapID, in, out space.Wall) span {
	return span{
		walls:   [2]space.Wall{in, out},
		traps:   [2]space.TrapID{trap, trap},
		lo:      max(in.Lo, out.Lo),
		hi:      min(in.Hi, out.Hi),
		heading: towards(in.X, out.X),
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
func (l leg) heading() space.Side     { return l.tree[0].heading ^ space.Side(l.backward) }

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
	switch {
	case max(from, 0) >= min(to, l.trapezoids()):
		return legs
	case from <= 0 && to >= l.trapezoids():
		return append(legs, l)
	}
	first, second := l.halves()
	legs = first.appendPart(legs, from, to)
	return second.appendPart(legs, from-first.trapezoids(), to-first.trapezoids())
}

// reverse turns legs into those of the way back.
func reverse(legs []leg) {
	slices.Reverse(legs)
	for i := range legs {
		legs[i].backward ^= 1
	}
}

// A spanMaker makes trees of spans.
type spanMaker struct {
	space  *space.Space
	funnel funnel
	found  []post
	// store has room for the posts of the next spans, which saves an allocation for each.
	store []post
}

// fill makes the tree of a chain of trapezoids, each the parent of the next.
func (m *spanMaker) fill(tree []span, chain []space.TrapID) {
	if len(chain) == 1 {
		trap := chain[0]
		tree[0] = trapezoidSpan(trap, m.space.Walls[trap.Inner()], m.space.Walls[trap.Outer()])
		return
	}
	first, second := leg{tree: tree}.halves()
	m.fill(first.tree, chain[:first.trapezoids()])
	m.fill(second.tree, chain[first.trapezoids():])
	tree[0] = m.join(first, second)
}

// join returns the span of two legs that face each other.
func (m *spanMaker) join(first, second leg) span {
	a, b := first.span(), second.span()
	s := span{
		walls:   [2]space.Wall{*first.in(), *second.out()},
		traps:   [2]space.TrapID{first.firstTrap(), second.lastTrap()},
		lo:      max(a.lo, b.lo),
		hi:      min(a.hi, b.hi),
		heading: first.heading(),
		detail:  unlistedPosts,
	}
	if a.detail != unlistedPosts && b.detail != unlistedPosts {
		m.listPosts(&s, first, second)
	}
	return s
}

// listPosts finds the posts of a span among those of its halves and the two between them.
// Every taut path through the span runs between the one that joins the bottoms of its two
// walls and the one that joins their tops. So it can touch the floor only where the first
// does, and the ceiling only where the second does.
func (m *spanMaker) listPosts(s *span, first, second leg) {
	in, out := &s.walls[0], &s.walls[1]
	m.found = m.found[:0]
	m.pull(postAt(in.X, in.Lo), first, second, postAt(out.X, out.Lo), lower)
	floorPosts := len(m.found)
	m.pull(postAt(in.X, in.Hi), first, second, postAt(out.X, out.Hi), upper)

	forward := sign(s.heading)
	switch {
	case len(m.found) <= maxFewPosts:
		s.detail = fewPosts
	case turnsOnly(m.found[:floorPosts], -forward) && turnsOnly(m.found[floorPosts:], forward):
		s.detail = convexPosts
	default:
		return
	}
	s.posts = m.keep(m.found)
	s.floorPosts = int32(floorPosts)
}

// pull appends to m.found the posts of one rim at which the taut path through two legs turns.
func (m *spanMaker) pull(from post, first, second leg, to post, rim int) {
	f := &m.funnel
	f.start(from, first.heading())
	f.addPosts(first)
	f.addGate(first.out(), second.in())
	f.addPosts(second)
	f.finish(to)
	for _, c := range f.path[1 : len(f.path)-1] {
		if c.rim == rim {
			m.found = append(m.found, c.post)
		}
	}
}

// keep returns a lasting copy of posts.
func (m *spanMaker) keep(posts []post) []post {
	const maxStore = 4096
	if cap(m.store)-len(m.store) < len(posts) {
		m.store = make([]post, 0, max(len(posts), min(2*cap(m.store), maxStore)))
	}
	start := len(m.store)
	m.store = append(m.store, posts...)
	return m.store[start:]
}

// turnsOnly reports whether a line of posts only turns left, for a direction of 1, or
// only right, for -1.
func turnsOnly(posts []post, direction float64) bool {
	for i := 2; i < len(posts); i++ {
		if direction*turn(posts[i-2], posts[i-1], posts[i]) < 0 {
			return false
		}
	}
	return true
}
