package route

import (
	"sort"

	"l1sp/internal/space"
)

// A stringPuller draws the path that a string pulled tight through a sleeve would take. That
// path turns only at corners, and is shortest in L1 as in any norm.
//
// The string is pulled one section at a time. A section keeps its heading, and ends at a
// point that the string must pass: an end of the path, or the end of a wall where the sleeve
// turns back.
//
// A long curved wall has many reflex vertices, and the string may still touch none. So it is
// first pulled without the vertices of such hourglasses. Where it then runs through some, the
// hourglass gives way to its halves, and the string is pulled again.
type stringPuller struct {
	funnel funnel
	// The section at hand starts at from, with a heading, and has these vertices so far.
	from     sectionEnd
	heading  space.Side
	vertices []reflexVertex
	unproved []unprovedHourglass
	spare    []directedHourglass

	filter *vertexFilter // may be nil
}

// A sectionEnd is an end of a section.
type sectionEnd struct {
	xy
	// height is the nearest to Y within the trapezoids.
	height int64
}

func sectionEndAt(x, y int64) sectionEnd { return sectionEnd{xyAt(x, y), y} }

// An unprovedHourglass is an hourglass whose vertices the funnel has not seen.
type unprovedHourglass struct {
	position int // in the sleeve
	// after is the point of the funnel's path at which the hourglass's section starts.
	after int
}

// taut returns the taut path through a sleeve between two ends. On the open plane, those
// may lie beyond the trapezoids.
func (p *stringPuller) taut(s *sleeve, from, to sectionEnd) []corner {
	if len(s.hourglasses) == 0 {
		return append(p.funnel.path[:0], corner{xy: from.xy}, corner{xy: to.xy})
	}
	p.pull(s, from, to)
	for p.splitTouched(s) {
		p.pull(s, from, to)
	}
	return p.funnel.path
}

// pull pulls the string through each section.
func (p *stringPuller) pull(s *sleeve, from, to sectionEnd) {
	p.funnel.path, p.unproved = p.funnel.path[:0], p.unproved[:0]
	first, last := s.hourglasses[0], s.hourglasses[len(s.hourglasses)-1]
	p.begin(from, first.heading())
	// The wall through an end of the path has no corners.
	if !s.hasPartial[start] {
		p.vertices = appendOpening(p.vertices, first.in(), first.in())
	}
	for i, h := range s.hourglasses {
		switch {
		case i == 0:
		case s.hourglasses[i-1].leadsInto(h):
			p.vertices = appendOpening(p.vertices, s.hourglasses[i-1].out(), h.in())
		default:
			p.followChord(s.hourglasses[i-1].out(), h.in(), h.heading())
		}
		switch h.listing {
		case fewVertices:
			p.vertices = appendVertices(p.vertices, h.vertices, h.backward)
		case closedVertices:
			p.passClosed(h)
		default:
			p.unproved = append(p.unproved, unprovedHourglass{position: i, after: len(p.funnel.path)})
		}
	}
	if !s.hasPartial[target] {
		p.vertices = appendOpening(p.vertices, last.out(), last.out())
	}
	p.finish(to)
}

// followChord ends a section at the end of one wall, and begins the next at that of another.
//
//	-------->*            *-------->
//	  #######|            |
//	<--------*    ------->*
func (p *stringPuller) followChord(out, in *space.Wall, heading space.Side) {
	leave, enter := out.Hi, in.Lo
	if in.Lo+in.Hi < out.Lo+out.Hi {
		leave, enter = out.Lo, in.Hi
	}
	p.finish(sectionEndAt(out.X, leave))
	p.begin(sectionEndAt(in.X, enter), heading)
}

func (p *stringPuller) begin(from sectionEnd, heading space.Side) {
	p.from, p.heading, p.vertices = from, heading, p.vertices[:0]
}

// finish pulls the string through the section at hand, up to its end.
func (p *stringPuller) finish(to sectionEnd) {
	p.vertices = dropBoxCorners(p.vertices, p.from)
	p.vertices = dropBoxCorners(p.vertices, to)
	p.vertices = p.filter.keep(p.vertices, p.from.height, to.height)
	p.funnel.pull(p.from.xy, p.vertices, to.xy, p.heading)
}

// splitTouched splits the unproved hourglasses whose vertices the path does not clear, and reports
// whether there were any.
func (p *stringPuller) splitTouched(s *sleeve) bool {
	if len(p.unproved) == 0 {
		return false
	}
	path, hourglasses := p.funnel.path, p.spare[:0]
	copied, at := 0, 0
	for _, u := range p.unproved {
		h := s.hourglasses[u.position]
		// The path has no corner within the hourglass, so one segment passes all of it.
		forward, exit := float64(sign(h.heading())), float64(h.out().X)
		at = min(max(at, u.after), len(path)-2)
		for at+2 < len(path) && forward*path[at+1].X < forward*exit {
			at++
		}
		hourglasses = append(hourglasses, s.hourglasses[copied:u.position]...)
		hourglasses = appendSplit(hourglasses, h, path[at].xy, path[at+1].xy)
		copied = u.position + 1
	}
	hourglasses = append(hourglasses, s.hourglasses[copied:]...)
	split := len(hourglasses) > len(s.hourglasses)
	s.hourglasses, p.spare = hourglasses, s.hourglasses
	return split
}

// appendSplit appends an hourglass as parts that each have few vertices or are cleared by the
// segment from a to b.
func appendSplit(hourglasses []directedHourglass, h directedHourglass, a, b xy) []directedHourglass {
	forward := float64(sign(h.heading()))
	cleared := h.listing == convexVertices && clears(a, b, h.arcs[lower], forward) && clears(a, b, h.arcs[upper], -forward)
	if cleared || h.listing == fewVertices {
		return append(hourglasses, h)
	}
	first, second := h.halves()
	return appendSplit(appendSplit(hourglasses, first, a, b), second, a, b)
}

// clears reports whether no point of a convex arc lies left of the line from a to b, for
// a side of 1, or right of it, for -1. The arc must bulge to that side.
func clears(a, b xy, arc []xy, side float64) bool {
	if len(arc) == 0 {
		return true
	}
	// The edges of the arc first lead to that side, and then away from it.
	peak := sort.Search(len(arc)-1, func(i int) bool {
		edge := xy{arc[i+1].X - arc[i].X, arc[i+1].Y - arc[i].Y}
		return side*turn(xy{}, xy{b.X - a.X, b.Y - a.Y}, edge) <= 0
	})
	return side*turn(a, b, arc[peak]) <= 0
}
