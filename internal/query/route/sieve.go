package route

import (
	"slices"

	"l1sp/internal/vector"
)

// A sieve drops most of the posts at which a string cannot turn. Each post in the funnel costs a
// branch that cannot be predicted, so the sieve takes none: it writes each post, and keeps it or
// not by counting.
//
// Let two travellers change height only when forced, one from each end. Every shortest path runs
// between them, so the string can turn only at a post that pushes one of them up or down.
//
//	. - - - - - - - - - - - - - - - - -t     the traveller from t
//	:                    ___...---~~~  :
//	:             _.*---+ - - - - - - -'     the traveller from s,
//	:      __..--~  |###|                    whom the post * has pushed up
//	s .--~ - - - - -|###|
//
// And the string sinks no farther below the line from s to t than the lowest post of the ceiling
// does, so it cannot touch the floor below that. The same holds upwards.
type sieve struct {
	overlaps []float64
	pushes   []uint8
}

// keep returns, in place, the posts at which the string between two knots may turn.
func (s *sieve) keep(posts []post, from, to knot) []post {
	// The line to an end far above or below the trapezoids is too steep for its rounding.
	if len(posts) > 0 && from.X != to.X && from.Y == float64(from.height) && to.Y == float64(to.height) {
		// The vector loop takes posts in fours. One that is repeated does no harm.
		last := posts[len(posts)-1]
		posts = append(posts, last, last, last)[:(len(posts)+3)&^3]
		s.overlaps = slices.Grow(s.overlaps[:0], len(posts))[:len(posts)]
		line := slopedLine{from.xy, (to.Y - from.Y) / (to.X - from.X)}
		if vector.HasAVX2 {
			posts = posts[:keepNearLineAVX2(posts, s.overlaps, &line)]
		} else {
			posts = posts[:keepNearLine(posts, s.overlaps, &line)]
		}
	}
	s.pushes = slices.Grow(s.pushes[:0], len(posts))[:len(posts)]
	return keepPushers(posts, s.pushes, from.height, to.height)
}

// A slopedLine is the line through a point with a slope.
type slopedLine struct {
	through xy
	slope   float64
}

// lineRounding is over twice the error in a height of a slopedLine, in steps.
const lineRounding = 16

// keepNearLine moves to the front the posts that the string can reach from the line between its
// ends, and returns their number. It overwrites overlaps, which is as long, with the height by
// which each post reaches across the line. It is the portable twin of keepNearLineAVX2.
func keepNearLine(posts []post, overlaps []float64, l *slopedLine) (n int) {
	var greatest [2]float64 // by rim
	for i, p := range posts {
		at := p.xy()
		above := (at.Y - l.through.Y) - float64(l.slope*(at.X-l.through.X))
		overlaps[i] = above * float64(1+2*p.flip())
		greatest[p.rim()&1] = max(greatest[p.rim()&1], overlaps[i])
	}
	for i, p := range posts {
		posts[n] = p
		n += int(vector.Bit(overlaps[i] >= -lineRounding-greatest[^p.rim()&1]))
	}
	return n
}

// keepPushers keeps, in place, the posts that push a traveller who comes from either end
// at a height. It overwrites pushes, which is as long.
func keepPushers(posts []post, pushes []uint8, from, to int64) []post {
	pushes = pushes[:len(posts)]
	for i := len(posts) - 1; i >= 0; i-- {
		pushed := posts[i].push(to)
		pushes[i], to = vector.Bit(pushed != to), pushed
	}
	n := 0
	for i, p := range posts {
		pushed := p.push(from)
		posts[n] = p
		n += int(pushes[i] | vector.Bit(pushed != from))
		from = pushed
	}
	return posts[:n]
}
