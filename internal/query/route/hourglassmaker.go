package route

import (
	"slices"

	"l1sp/internal/space"
)

// An hourglassMaker makes hourglasses, on one goroutine.
type hourglassMaker struct {
	*Atlas
	funnel funnel
	// candidates are the vertices of the hourglass at hand that may be its own, and touched
	// has, by boundary, those that are.
	candidates []reflexVertex
	touched    [2][]xy
}

// treeSize returns the number of hourglasses in the tree of a chain.
func treeSize(trapezoids int) int { return 2*trapezoids - 1 }

// fill makes the balanced tree of a chain of trapezoids, each the parent of the next. Its
// root comes first, then the tree of the first half, and then that of the second.
func (m *hourglassMaker) fill(tree []hourglass, chain []space.TrapID) {
	if len(chain) == 1 {
		trap := chain[0]
		tree[0] = trapezoidHourglass(trap, m.space.Walls[trap.Inner()], m.space.Walls[trap.Outer()])
		return
	}
	half := len(chain) / 2
	first, second := tree[1:], tree[1+treeSize(half):]
	m.fill(first, chain[:half])
	m.fill(second, chain[half:])
	tree[0] = m.join(directedHourglass{hourglass: &first[0]}, directedHourglass{hourglass: &second[0]})
}

// join returns the hourglass of two that face each other.
func (m *hourglassMaker) join(first, second directedHourglass) hourglass {
	a, b := first.hourglass, second.hourglass
	s := hourglass{
		walls:   [2]space.Wall{*first.in(), *second.out()},
		traps:   [2]space.TrapID{first.firstTrap(), second.lastTrap()},
		lo:      max(a.lo, b.lo),
		hi:      min(a.hi, b.hi),
		listing: unlistedVertices,

		children:         [2]*hourglass{a, b},
		childrenBackward: [2]uint8{first.backward, second.backward},
		headings:         [2]space.Side{first.heading(), first.heading()},
	}
	if a.listing == unlistedVertices || b.listing == unlistedVertices {
		return s
	}
	out, in := first.out(), second.in()
	m.candidates = appendVertices(m.candidates[:0], a.vertices, first.backward)
	m.candidates = appendOpening(m.candidates, out, in)
	m.candidates = appendVertices(m.candidates, b.vertices, second.backward)
	m.listVertices(&s, first.heading())
	return s
}

// listVertices finds the vertices of an hourglass among the candidates. Every taut path through the
// hourglass runs between the one that joins the bottoms of its two walls and the one that joins
// their tops. So it can turn at the floor only where the first does, and at the ceiling
// only where the second does.
func (m *hourglassMaker) listVertices(s *hourglass, heading space.Side) {
	in, out := &s.walls[0], &s.walls[1]
	floor := m.pull(xyAt(in.X, in.Lo), xyAt(out.X, out.Lo), heading, lower)
	ceiling := m.pull(xyAt(in.X, in.Hi), xyAt(out.X, out.Hi), heading, upper)

	forward := float64(sign(heading))
	switch {
	case len(floor)+len(ceiling) <= maxFewVertices:
		s.listing = fewVertices
	case turnsOnly(floor, -forward) && turnsOnly(ceiling, forward):
		s.listing = convexVertices
		s.arcs = &[2][]xy{upper: slices.Clone(ceiling), lower: slices.Clone(floor)}
	default:
		return
	}
	s.vertices = m.vertexArena.take(len(floor)+len(ceiling), &m.short)
	for i := range s.vertices {
		if len(ceiling) == 0 || len(floor) > 0 && forward*floor[0].X < forward*ceiling[0].X {
			s.vertices[i], floor = floorVertex(int64(floor[0].X), int64(floor[0].Y)), floor[1:]
		} else {
			s.vertices[i], ceiling = ceilingVertex(int64(ceiling[0].X), int64(ceiling[0].Y)), ceiling[1:]
		}
	}
}

// pull returns the candidates of one boundary at which the taut path between two points turns.
func (m *hourglassMaker) pull(from, to xy, heading space.Side, boundary int) []xy {
	f := &m.funnel
	f.path = f.path[:0]
	f.pull(from, m.candidates, to, heading)
	m.touched[boundary] = m.touched[boundary][:0]
	for _, c := range f.path[1 : len(f.path)-1] {
		if c.boundary == boundary {
			m.touched[boundary] = append(m.touched[boundary], c.xy)
		}
	}
	return m.touched[boundary]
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
