package route

import (
	"slices"
	"unsafe"

	"l1sp/internal/memory"
	"l1sp/internal/space"
)

// A strander makes strands, on one goroutine. A strand is one span for all legs of a move,
// with just what a taut path needs of them.
//
// Every taut path through the legs runs between the string that joins the bottoms of the
// outer two walls and the one that joins their tops. If those two meet, every path turns at
// the corners that they share, the pins. Only the loose posts before and after need a funnel.
//
//	|`-.._                       _.-'|
//	|     `*..__     *----*__..*'    |      *  loose posts
//	|           `o--'      `o        |      o  the first pin and the last
//	|______..*--'            `*------|
type strander struct {
	puller puller
	sleeve sleeve
	// strings are the two, by the rim along which each runs.
	strings [2][]corner
	loose   [2][]post // from each end
	spans   store[span]
	posts   store[post]
	// made counts the bytes of all strands.
	made int
}

// strand returns the strand of two or more legs, or nil if it would have too many loose posts.
func (s *strander) strand(legs []leg, short *shortage) *span {
	first, last := legs[0], legs[len(legs)-1]
	in, out := first.in(), last.out()
	s.pull(legs, lower, knotAt(in.X, in.Lo), knotAt(out.X, out.Lo))
	s.pull(legs, upper, knotAt(in.X, in.Hi), knotAt(out.X, out.Hi))

	s.loose[target] = s.loose[target][:0]
	pins := s.dropLoose(start, first.heading())
	if len(pins) > 0 {
		slices.Reverse(s.strings[lower])
		slices.Reverse(s.strings[upper])
		pins = s.dropLoose(target, 1-last.lastHeading())
	}
	if max(len(s.loose[start]), len(s.loose[target])) > maxFewPosts {
		return nil
	}

	posts := s.posts.take(len(s.loose[start])+len(pins)+len(s.loose[target]), short)[:0]
	posts = append(posts, s.loose[start]...)
	for _, pin := range slices.Backward(pins) {
		posts = append(posts, pin.post())
	}
	strand := &s.spans.take(1, short)[0]
	*strand = span{
		walls: [2]space.Wall{*in, *out},
		posts: appendPosts(posts, s.loose[target], 1),

		headings: [2]space.Side{first.heading(), last.lastHeading()},
		loose:    [2]uint8{uint8(len(s.loose[start])), uint8(len(s.loose[target]))},
	}
	if len(pins) > 0 {
		strand.detail = pinnedPosts
	}
	s.made += int(unsafe.Sizeof(*strand)) + len(memory.BytesOf(strand.posts))
	return strand
}

// pull sets one of the strings to its corners, without its two ends.
func (s *strander) pull(legs []leg, rim int, from, to knot) {
	s.sleeve.legs, s.sleeve.hasStub = append(s.sleeve.legs[:0], legs...), [2]bool{true, true}
	path := s.puller.taut(&s.sleeve, from, to)
	s.strings[rim] = append(s.strings[rim][:0], path[1:len(path)-1]...)
}

// dropLoose lists the loose posts at the front of the strings, which have a heading there,
// and drops all up to the first pin. It returns what is left of one string: nothing if there
// is no pin.
func (s *strander) dropLoose(end int, heading space.Side) []corner {
	forward, loose := float64(sign(heading)), s.loose[end][:0]
	rest := s.strings
	for len(rest[lower])+len(rest[upper]) > 0 {
		floor, ceiling := rest[lower], rest[upper]
		if len(floor) > 0 && len(ceiling) > 0 && floor[0].xy == ceiling[0].xy {
			break
		}
		rim := upper
		if len(ceiling) == 0 || len(floor) > 0 && forward*floor[0].X < forward*ceiling[0].X {
			rim = lower
		}
		if rest[rim][0].rim == rim {
			loose = append(loose, rest[rim][0].post())
		}
		rest[rim] = rest[rim][1:]
	}
	s.loose[end] = loose
	for rim, corners := range rest {
		s.strings[rim] = append(s.strings[rim][:0], corners...)
	}
	return s.strings[lower]
}
