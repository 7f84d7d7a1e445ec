package route

import (
	"slices"

	"l1sp/internal/space"
)

// A spanMaker makes spans, on one goroutine.
type spanMaker struct {
	*Atlas
	funnel funnel
	// candidates are the posts of the span at hand that may be its own, and touched
	// has, by rim, those that are.
	candidates []post
	touched    [2][]xy
}

// treeSize returns the number of spans in the tree of a chain.
func treeSize(trapezoids int) int { return 2*trapezoids - 1 }

// fill makes the balanced tree of a chain of trapezoids, each the parent of the next. Its
// root comes first, then the tree of the first half, and then that of the second.
func (m *spanMaker) fill(tree []span, chain []space.TrapID) {
	if len(chain) == 1 {
		trap := chain[0]
		tree[0] = trapezoidSpan(trap, m.space.Walls[trap.Inner()], m.space.Walls[trap.Outer()])
		return
	}
	half := len(chain) / 2
	first, second := tree[1:], tree[1+treeSize(half):]
	m.fill(first, chain[:half])
	m.fill(second, chain[half:])
	tree[0] = m.join(leg{span: &first[0]}, leg{span: &second[0]})
}

// join returns the span of two legs that face each other.
func (m *spanMaker) join(first, second leg) span {
	a, b := first.span, second.span
	s := span{
		walls:  [2]space.Wall{*first.in(), *second.out()},
		traps:  [2]space.TrapID{first.firstTrap(), second.lastTrap()},
		lo:     max(a.lo, b.lo),
		hi:     min(a.hi, b.hi),
		detail: unlistedPosts,

		parts:         [2]*span{a, b},
		partsBackward: [2]uint8{first.backward, second.backward},
		headings:      [2]space.Side{first.heading(), first.heading()},
	}
	if a.detail == unlistedPosts || b.detail == unlistedPosts {
		return s
	}
	out, in := first.out(), second.in()
	m.candidates = appendPosts(m.candidates[:0], a.posts, first.backward)
	m.candidates = appendOpening(m.candidates, out, in)
	m.candidates = appendPosts(m.candidates, b.posts, second.backward)
	m.listPosts(&s, first.heading())
	return s
}

// listPosts finds the posts of a span among the candidates. Every taut path through the
// span runs between the one that joins the bottoms of its two walls and the one that joins
// their tops. So it can turn at the floor only where the first does, and at the ceiling
// only where the second does.
func (m *spanMaker) listPosts(s *span, heading space.Side) {
	in, out := &s.walls[0], &s.walls[1]
	floor := m.pull(xyAt(in.X, in.Lo), xyAt(out.X, out.Lo), heading, lower)
	ceiling := m.pull(xyAt(in.X, in.Hi), xyAt(out.X, out.Hi), heading, upper)

	forward := float64(sign(heading))
	switch {
	case len(floor)+len(ceiling) <= maxFewPosts:
		s.detail = fewPosts
	case turnsOnly(floor, -forward) && turnsOnly(ceiling, forward):
		s.detail = convexPosts
		s.arcs = &[2][]xy{upper: slices.Clone(ceiling), lower: slices.Clone(floor)}
	default:
		return
	}
	s.posts = m.posts.take(len(floor)+len(ceiling), &m.short)
	for i := range s.posts {
		if len(ceiling) == 0 || len(floor) > 0 && forward*floor[0].X < forward*ceiling[0].X {
			s.posts[i], floor = floorPost(int64(floor[0].X), int64(floor[0].Y)), floor[1:]
		} else {
			s.posts[i], ceiling = ceilingPost(int64(ceiling[0].X), int64(ceiling[0].Y)), ceiling[1:]
		}
	}
}

// pull returns the candidates of one rim at which the taut path between two points turns.
func (m *spanMaker) pull(from, to xy, heading space.Side, rim int) []xy {
	f := &m.funnel
	f.path = f.path[:0]
	f.pull(from, m.candidates, to, heading)
	m.touched[rim] = m.touched[rim][:0]
	for _, c := range f.path[1 : len(f.path)-1] {
		if c.rim == rim {
			m.touched[rim] = append(m.touched[rim], c.xy)
		}
	}
	return m.touched[rim]
}

// turnsOnly reports whether a line only turns left, for a direction of 1, or only right, for -1.
func turnsOnly(line []xy, direction float64) bool {
	for i := 2; i < len(line); i++ {
		if direction*turn(line[i-2], line[i-1], line[i]) < 0 {
			return false
		}
	}
	return true
}
