package route

import (
	"slices"

	"l1sp/internal/space"
)

// A directedHourglass is an hourglass as a path passes it.
type directedHourglass struct {
	*hourglass
	// backward is 1 if the path passes the hourglass from its last wall to its first, else 0.
	backward uint8
}

func (h directedHourglass) in() *space.Wall         { return &h.walls[h.backward&1] }
func (h directedHourglass) out() *space.Wall        { return &h.walls[^h.backward&1] }
func (h directedHourglass) firstTrap() space.TrapID { return h.traps[h.backward&1] }
func (h directedHourglass) lastTrap() space.TrapID  { return h.traps[^h.backward&1] }

// heading is that in which a path enters the hourglass, and lastHeading that in which it leaves.
func (h directedHourglass) heading() space.Side {
	return h.headings[h.backward&1] ^ space.Side(h.backward)
}
func (h directedHourglass) lastHeading() space.Side {
	return h.headings[^h.backward&1] ^ space.Side(h.backward)
}

func (h directedHourglass) reversed() directedHourglass {
	return directedHourglass{h.hourglass, h.backward ^ 1}
}

// leadsInto reports whether a path can go straight on from an hourglass into the next.
func (h directedHourglass) leadsInto(next directedHourglass) bool {
	return h.lastHeading() == next.heading() && facing(h.out(), next.in())
}

// splits reports whether an hourglass has halves.
func (h directedHourglass) splits() bool { return h.children[0] != nil }

// halves returns the two parts of an hourglass that splits, in the order of the path.
func (h directedHourglass) halves() (first, second directedHourglass) {
	i := h.backward & 1
	return directedHourglass{h.children[i], h.childrenBackward[i] ^ i}, directedHourglass{h.children[1-i], h.childrenBackward[1-i] ^ i}
}

// reverse turns hourglasses into those of the way back.
func reverse(hourglasses []directedHourglass) {
	slices.Reverse(hourglasses)
	for i := range hourglasses {
		hourglasses[i].backward ^= 1
	}
}

// appendHourglasses appends hourglasses or, if backward is 1, those of the way back.
func appendHourglasses(dst, hourglasses []directedHourglass, backward uint8) []directedHourglass {
	n := len(dst)
	dst = slices.Grow(dst, len(hourglasses))[:n+len(hourglasses)]
	at, step := n+int(backward)*(len(hourglasses)-1), 1-2*int(backward)
	for _, h := range hourglasses {
		dst[at] = directedHourglass{h.hourglass, h.backward ^ backward}
		at += step
	}
	return dst
}
