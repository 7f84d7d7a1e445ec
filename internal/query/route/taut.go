package route

import (
	"cmp"
	"slices"
	"sort"

	"l1sp/internal/prefetch"
	"l1sp/internal/space"
)

// A puller draws the path that a string pulled tight through a sleeve would take. That
// path turns only at corners, and is shortest in L1 as in any norm.
//
// Few posts need go into the funnel. Let two travellers change height only when forced,
// one from each end. Every shortest path runs between them, so the string can turn only
// at a post that pushes one of them up or down. A leg that both pass level costs one step.
//
//	. - - - - - - - - - - - - - - - - -t     the traveller from t
//	:                    ___...---~~~  :
//	:             _.*---+ - - - - - - -'     the traveller from s,
//	:      __..--~  |###|                    whom the post * has pushed up
//	s .--~ - - - - -|###|
//
// A long curved wall has many posts that push, and the string may still touch none. So it
// is first pulled without the posts of such legs. Where it then runs through some, the leg
// gives way to its halves, and the string is pulled again.
type puller struct {
	funnel funnel
	// pushers are the posts that push the traveller from each end, in that one's order.
	pushers  [2][]post
	unproved []unprovedLeg
	spare    []leg
}

// An unprovedLeg is a leg whose posts the funnel has not seen.
type unprovedLeg struct {
	leg int // in the sleeve
	// after is the point of the funnel's path at which the leg's section starts.
	after int
}

// A section is a part of a sleeve whose legs all have one heading and face each other.
type section struct {
	// The sleeve's legs from first up to, but without, end are the section's.
	first, end int
	// By end of the section: its point, and the nearest height within the trapezoids.
	points  [2]xy
	heights [2]int64
}

// taut returns the taut path through a sleeve between two places, with the given ends. On
// the open plane, those may lie beyond the trapezoids.
func (p *puller) taut(s *sleeve, from, to *space.Place, ends [2]xy) []corner {
	whole := section{points: ends, heights: [2]int64{from.Y, to.Y}}
	if len(s.legs) == 0 {
		return append(p.funnel.path[:0], corner{xy: ends[start]}, corner{xy: ends[target]})
	}
	expectPosts(s.legs, whole.heights)
	p.pull(s, whole)
	for p.splitTouched(s) {
		p.pull(s, whole)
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
	openBelow := min(l.in().Lo, l.out().Lo) <= bottom && l.span().lo > bottom
	openAbove := max(l.in().Hi, l.out().Hi) >= top && l.span().hi < top
	if !l.splits() || !openBelow && !openAbove {
		return append(legs, l)
	}
	first, second := l.halves()
	return appendOpened(appendOpened(legs, first, bottom, top), second, bottom, top)
}

// pull pulls the string through each section. Between two, it follows a chord from the
// end of one wall to the end of another.
//
//	-------->*            *-------->
//	  #######|            |
//	<--------*    ------->*
func (p *puller) pull(s *sleeve, rest section) {
	p.funnel.path, p.unproved = p.funnel.path[:0], p.unproved[:0]
	for i := 1; i < len(s.legs); i++ {
		out, in := s.legs[i-1].out(), s.legs[i].in()
		if s.legs[i-1].heading() == s.legs[i].heading() && facing(out, in) {
			continue
		}
		leave, enter := out.Hi, in.Lo
		if in.Lo+in.Hi < out.Lo+out.Hi {
			leave, enter = out.Lo, in.Hi
		}
		part := rest
		part.end, part.points[target], part.heights[target] = i, xyAt(out.X, leave), leave
		p.pullSection(s, &part)
		rest.first, rest.points[start], rest.heights[start] = i, xyAt(in.X, enter), enter
	}
	rest.end = len(s.legs)
	p.pullSection(s, &rest)
}

func (p *puller) pullSection(s *sleeve, part *section) {
	f := &p.funnel
	heading := s.legs[part.first].heading()
	f.start(part.points[start], heading)
	p.travel(s, part, start)
	p.travel(s, part, target)

	forward := sign(heading)
	ahead, back := p.pushers[start], p.pushers[target]
	for len(ahead)+len(back) > 0 {
		var next post
		if last := len(back) - 1; last < 0 || len(ahead) > 0 && forward*ahead[0].x <= forward*back[last].x {
			next, ahead = ahead[0], ahead[1:]
		} else {
			next, back = back[last], back[:last]
		}
		f.add(next.rim(), next.xy())
	}
	f.finish(part.points[target])
}

// travel takes the traveller from one end through a section, and lists the posts that push.
func (p *puller) travel(s *sleeve, part *section, from int) {
	y, pushers := part.heights[from], p.pushers[from][:0]
	first, last, step := part.first, part.end-1, 1
	if from == target {
		first, last, step = last, first, -1
	}
	// A stub's wall through an end of the path has no corners.
	endsInStub := s.hasStub[1-from] && (from == start && part.end == len(s.legs) || from == target && part.first == 0)
	for i := first; i != last+step; i += step {
		l := s.legs[i]
		l.backward ^= uint8(from)
		if l.span().lo <= y && y <= l.span().hi {
			continue
		}
		pushers, y = passWall(pushers, y, l.in())
		if l.span().detail == fewPosts {
			pushers, y = passPosts(pushers, y, l)
		} else {
			p.unproved = append(p.unproved, unprovedLeg{leg: i, after: len(p.funnel.path) - 1})
		}
		if i != last || !endsInStub {
			pushers, y = passWall(pushers, y, l.out())
		}
	}
	p.pushers[from] = pushers
}

// passWall takes a traveller through a wall, and appends the end of it that pushes, if any.
func passWall(pushers []post, y int64, w *space.Wall) ([]post, int64) {
	switch {
	case y < w.Lo:
		return append(pushers, floorPost(w.X, w.Lo)), w.Lo
	case y > w.Hi:
		return append(pushers, ceilingPost(w.X, w.Hi)), w.Hi
	}
	return pushers, y
}

// passPosts takes a traveller past the posts of a leg, and appends those that push.
func passPosts(pushers []post, y int64, l leg) ([]post, int64) {
	posts := l.span().posts
	n := len(pushers)
	pushers = slices.Grow(pushers, len(posts))[:n+len(posts)]
	i, step := 0, 1
	if l.backward == 1 {
		i, step = len(posts)-1, -1
	}
	for ; uint(i) < uint(len(posts)); i += step {
		// Each is written, and kept or not by counting: a branch would be a coin toss.
		pushers[n] = posts[i]
		pushed := posts[i].push(y)
		if pushed != y {
			n++
		}
		y = pushed
	}
	return pushers[:n], y
}

// expectPosts starts fetching the posts of the legs that may push a traveller.
func expectPosts(legs []leg, heights [2]int64) {
	lo, hi := min(heights[start], heights[target]), max(heights[start], heights[target])
	for _, l := range legs {
		if s := l.span(); (lo < s.lo || s.hi < hi) && s.detail == fewPosts {
			prefetch.Slice(s.posts)
		}
	}
}

// splitTouched splits the unproved legs whose posts the path does not clear, and reports
// whether there were any.
func (p *puller) splitTouched(s *sleeve) bool {
	if len(p.unproved) == 0 {
		return false
	}
	slices.SortFunc(p.unproved, func(a, b unprovedLeg) int { return cmp.Compare(a.leg, b.leg) })
	path, legs := p.funnel.path, p.spare[:0]
	copied, at := 0, 0
	for _, u := range slices.Compact(p.unproved) {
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
	s, forward := l.span(), float64(sign(l.heading()))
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
