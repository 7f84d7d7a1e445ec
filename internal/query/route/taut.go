package route

import (
	"sort"

	"l1sp/internal/space"
)

// A puller draws the path that a string pulled tight through a sleeve would take. That
// path turns only at corners, and is shortest in L1 as in any norm.
//
// The string is pulled one section at a time. A section keeps its heading, and ends at a
// point that the string must pass: an end of the path, a pin, or the end of a wall where
// the sleeve turns back.
//
// A long curved wall has many posts that push, and the string may still touch none. So it
// is first pulled without the posts of such legs. Where it then runs through some, the leg
// gives way to its halves, and the string is pulled again.
type puller struct {
	sieve  sieve
	funnel funnel
	// The section at hand starts at from, with a heading, and has these posts so far.
	from     knot
	heading  space.Side
	posts    []post
	unproved []unprovedLeg
	spare    []leg
}

// A knot is an end of a section.
type knot struct {
	xy
	// height is the nearest to Y within the trapezoids.
	height int64
}

func knotAt(x, y int64) knot { return knot{xyAt(x, y), y} }

// An unprovedLeg is a leg whose posts the funnel has not seen.
type unprovedLeg struct {
	leg int // in the sleeve
	// after is the point of the funnel's path at which the leg's section starts.
	after int
}

// taut returns the taut path through a sleeve between two ends. On the open plane, those
// may lie beyond the trapezoids.
func (p *puller) taut(s *sleeve, from, to knot) []corner {
	if len(s.legs) == 0 {
		return append(p.funnel.path[:0], corner{xy: from.xy}, corner{xy: to.xy})
	}
	p.pull(s, from, to)
	for p.splitTouched(s) {
		p.pull(s, from, to)
	}
	return p.funnel.path
}

// openUp readies a sleeve for a string with an end above or below the open plane's box. A
// span has only the posts for strings that pass through its two walls. This one may pass
// beyond the end of a wall that reaches the box, and touch others.
func (p *puller) openUp(s *sleeve) {
	legs := p.spare[:0]
	for _, l := range s.legs {
		legs = appendOpened(legs, l, s.atlas.space.Min.Y, s.atlas.space.Max.Y)
	}
	s.legs, p.spare = legs, s.legs
}

// appendOpened appends a leg as parts that have no corners on any side on which one of their
// two walls reaches the bottom or the top of the box.
func appendOpened(legs []leg, l leg, bottom, top int64) []leg {
	openBelow := min(l.in().Lo, l.out().Lo) <= bottom && l.lo > bottom
	openAbove := max(l.in().Hi, l.out().Hi) >= top && l.hi < top
	if !l.splits() || !openBelow && !openAbove {
		return append(legs, l)
	}
	first, second := l.halves()
	return appendOpened(appendOpened(legs, first, bottom, top), second, bottom, top)
}

// pull pulls the string through each section.
func (p *puller) pull(s *sleeve, from, to knot) {
	p.funnel.path, p.unproved = p.funnel.path[:0], p.unproved[:0]
	first, last := s.legs[0], s.legs[len(s.legs)-1]
	p.begin(from, first.heading())
	// A stub's wall through an end of the path has no corners.
	if !s.hasStub[start] {
		p.posts = appendOpening(p.posts, first.in(), first.in())
	}
	for i, l := range s.legs {
		switch {
		case i == 0:
		case s.legs[i-1].leadsInto(l):
			p.posts = appendOpening(p.posts, s.legs[i-1].out(), l.in())
		default:
			p.followChord(s.legs[i-1].out(), l.in(), l.heading())
		}
		switch l.detail {
		case fewPosts:
			p.posts = appendPosts(p.posts, l.posts, l.backward)
		case pinnedPosts:
			p.passPins(l)
		default:
			p.unproved = append(p.unproved, unprovedLeg{leg: i, after: len(p.funnel.path)})
		}
	}
	if !s.hasStub[target] {
		p.posts = appendOpening(p.posts, last.out(), last.out())
	}
	p.finish(to)
}

// followChord ends a section at the end of one wall, and begins the next at that of another.
//
//	-------->*            *-------->
//	  #######|            |
//	<--------*    ------->*
func (p *puller) followChord(out, in *space.Wall, heading space.Side) {
	leave, enter := out.Hi, in.Lo
	if in.Lo+in.Hi < out.Lo+out.Hi {
		leave, enter = out.Lo, in.Hi
	}
	p.finish(knotAt(out.X, leave))
	p.begin(knotAt(in.X, enter), heading)
}

// passPins ends a section at the first pin of a strand, and begins the next at its last.
func (p *puller) passPins(l leg) {
	afterPins := len(l.posts) - int(l.loose[1])
	loose, pins := [2][]post{l.posts[:l.loose[0]], l.posts[afterPins:]}, l.posts[l.loose[0]:afterPins]
	backward := int(l.backward & 1)
	at, step := backward*(len(pins)-1), 1-2*backward

	p.posts = appendPosts(p.posts, loose[backward], l.backward)
	p.finish(pins[at].knot())
	// The next section starts with the last pin.
	path := p.funnel.path[:len(p.funnel.path)-1]
	for range len(pins) - 1 {
		path = append(path, corner{xy: pins[at].xy()})
		at += step
	}
	p.funnel.path = path
	p.begin(pins[at].knot(), l.lastHeading())
	p.posts = appendPosts(p.posts, loose[1-backward], l.backward)
}

func (p *puller) begin(from knot, heading space.Side) {
	p.from, p.heading, p.posts = from, heading, p.posts[:0]
}

// finish pulls the string through the section at hand, up to its end.
func (p *puller) finish(to knot) {
	p.posts = p.sieve.keep(p.posts, p.from, to)
	p.funnel.pull(p.from.xy, p.posts, to.xy, p.heading)
}

// splitTouched splits the unproved legs whose posts the path does not clear, and reports
// whether there were any.
func (p *puller) splitTouched(s *sleeve) bool {
	if len(p.unproved) == 0 {
		return false
	}
	path, legs := p.funnel.path, p.spare[:0]
	copied, at := 0, 0
	for _, u := range p.unproved {
		l := s.legs[u.leg]
		// The path has no corner within the leg, so one segment passes all of it.
		forward, exit := float64(sign(l.heading())), float64(l.out().X)
		at = min(max(at, u.after), len(path)-2)
		for at+2 < len(path) && forward*path[at+1].X < forward*exit {
			at++
		}
		legs = append(legs, s.legs[copied:u.leg]...)
		legs = appendSplit(legs, l, path[at].xy, path[at+1].xy)
		copied = u.leg + 1
	}
	legs = append(legs, s.legs[copied:]...)
	split := len(legs) > len(s.legs)
	s.legs, p.spare = legs, s.legs
	return split
}

// appendSplit appends a leg as parts that each have few posts or are cleared by the
// segment from a to b.
func appendSplit(legs []leg, l leg, a, b xy) []leg {
	s, forward := l.span, float64(sign(l.heading()))
	cleared := s.detail == convexPosts && clears(a, b, s.arcs[lower], forward) && clears(a, b, s.arcs[upper], -forward)
	if cleared || s.detail == fewPosts {
		return append(legs, l)
	}
	first, second := l.halves()
	return appendSplit(appendSplit(legs, first, a, b), second, a, b)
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
