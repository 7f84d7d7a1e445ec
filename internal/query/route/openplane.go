package route

import "slices"

// beyond returns a bit for each side of the open plane's box that p is on or past.
func (a *Atlas) beyond(p Point) (sides uint) {
	if !a.open {
		return 0
	}
	low, high := xyAt(a.space.Min.X, a.space.Min.Y), xyAt(a.space.Max.X, a.space.Max.Y)
	for i, past := range [...]bool{p.X <= low.X, p.X >= high.X, p.Y <= low.Y, p.Y >= high.Y} {
		if past {
			sides |= 1 << i
		}
	}
	return sides
}

// openUp readies a sleeve for a string with an end above or below the open plane's box. An
// hourglass has only the vertices for strings that pass through its two walls. This one may pass
// beyond the end of a wall that reaches the box, and touch others.
func (p *stringPuller) openUp(s *sleeve) {
	hourglasses := p.spare[:0]
	for _, h := range s.hourglasses {
		hourglasses = appendOpened(hourglasses, h, s.atlas.space.Min.Y, s.atlas.space.Max.Y)
	}
	s.hourglasses, p.spare = hourglasses, s.hourglasses
}

// appendOpened appends an hourglass as parts that have no corners on any side on which one of their
// two walls reaches the bottom or the top of the box.
func appendOpened(hourglasses []directedHourglass, h directedHourglass, bottom, top int64) []directedHourglass {
	openBelow := min(h.in().Lo, h.out().Lo) <= bottom && h.lo > bottom
	openAbove := max(h.in().Hi, h.out().Hi) >= top && h.hi < top
	if !h.splits() || !openBelow && !openAbove {
		return append(hourglasses, h)
	}
	first, second := h.halves()
	return appendOpened(appendOpened(hourglasses, first, bottom, top), second, bottom, top)
}

// dropBoxCorners drops the vertices on the bottom or the top of the open plane's box, for a
// section with an end beyond that side. No obstacle stands there.
func dropBoxCorners(vertices []reflexVertex, end sectionEnd) []reflexVertex {
	side := float64(end.height)
	if end.Y == side {
		return vertices
	}
	return slices.DeleteFunc(vertices, func(v reflexVertex) bool { return v.xy().Y == side })
}
