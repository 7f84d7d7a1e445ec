package route

import (
	"sort"

	"l1sp/internal/space"
)

// A puller draws the path that a string pulled tight through a sleeve would take. That
// path turns only at corners, and is shortest in L1 as in any norm.
//
// A long curved wall has many posts, which a path may pass without touching one. So the
// string is first pulled without the posts of such legs. Where it then runs through some,
// the leg gives way to its halves, and the string is pulled again.
type puller struct {
	funnel   funnel
	unproved []unprovedLeg
	spare    []leg
}

// An unprovedLeg is a leg whose posts the funnel has not seen.
type unprovedLeg struct {
	leg int // in the sleeve
	// after is a point of the funnel's path from which the path keeps the leg's heading
	// until it has passed the leg.
	after int
}

// taut returns the taut path through a sleeve. On the open plane, its ends may lie beyond
// the trapezoids.
func (p *puller) taut(s *sleeve, from, to post) []corner {
	p.pull(s, from, to)
	for p.splitTouched(s) {
		p.pull(s, from, to)
	}
	return p.funnel.path
}

func (p *puller) pull(s *sleeve, from, to post) {
	f := &p.funnel
	p.unproved = p.unproved[:0]
	if len(s.legs) == 0 {
		f.path = append(f.path[:0], corner{post: from}, corner{post: to})
		return
	}
	heading, out := s.legs[0].heading(), s.legs[0].in()
	f.start(from, heading)
	for i, l := range s.legs {
		switch in := l.in(); {
		case i == 0 && s.hasStub[start]:
			// The stub's first wall passes through the start, and its ends are no corners.
		case l.heading() == heading && facing(out, in):
			f.addGate(out, in)
		default:
			heading = l.heading()
			p.followChord(out, in, heading)
		}
		if l.span().detail != fewPosts {
			p.unproved = append(p.unproved, unprovedLeg{leg: i, after: len(f.path) - 1})
		} else if len(l.span().posts) > 0 {
			f.addPosts(l)
		}
		out = l.out()
	}
	if !s.hasStub[target] {
		f.addGate(out, out)
	}
	f.finish(to)
}

// followChord takes the path along a chord, from the end of one wall to the end of
// another that does not face it.
//
//	-------->*            *-------->
//	  #######|            |
//	<--------*    ------->*
func (p *puller) followChord(out, in *space.Wall, heading space.Side) {
	leave, enter := out.Hi, in.Lo
	if in.Lo+in.Hi < out.Lo+out.Hi {
		leave, enter = out.Lo, in.Hi
	}
	p.funnel.finish(postAt(out.X, leave))
	p.funnel.resume(postAt(in.X, enter), heading)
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
		forward, exit := sign(l.heading()), float64(l.out().X)
		at = min(max(at, u.after), len(path)-2)
		for at+2 < len(path) && forward*path[at+1].X < forward*exit {
			at++
		}
		legs = append(legs, s.legs[copied:u.leg]...)
		legs = appendSplit(legs, l, path[at].post, path[at+1].post)
		copied = u.leg + 1
	}
	legs = append(legs, s.legs[copied:]...)
	split := len(legs) > len(s.legs)
	s.legs, p.spare = legs, s.legs
	return split
}

// appendSplit appends a leg as parts that each have few posts or are cleared by the
// segment from a to b.
func appendSplit(legs []leg, l leg, a, b post) []leg {
	s, forward := l.span(), sign(l.heading())
	if s.detail == fewPosts || s.detail == convexPosts && clears(a, b, s.floor(), forward) && clears(a, b, s.ceiling(), -forward) {
		return append(legs, l)
	}
	first, second := l.halves()
	return appendSplit(appendSplit(legs, first, a, b), second, a, b)
}

// clears reports whether no post of a convex arc lies left of the line from a to b, for
// a side of 1, or right of it, for -1. The arc must bulge to that side.
func clears(a, b post, arc []post, side float64) bool {
	if len(arc) == 0 {
		return true
	}
	// The edges of the arc first lead to that side, and then away from it.
	peak := sort.Search(len(arc)-1, func(i int) bool {
		edge := post{arc[i+1].X - arc[i].X, arc[i+1].Y - arc[i].Y}
		return side*turn(post{}, post{b.X - a.X, b.Y - a.Y}, edge) <= 0
	})
	return side*turn(a, b, arc[peak]) <= 0
}
