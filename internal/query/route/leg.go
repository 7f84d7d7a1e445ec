package route

import (
	"slices"

	"l1sp/internal/space"
)

// A leg is a span as a path passes it.
type leg struct {
	*span
	// backward is 1 if the path passes the span from its last wall to its first, else 0.
	backward uint8
}

func (l leg) in() *space.Wall         { return &l.walls[l.backward&1] }
func (l leg) out() *space.Wall        { return &l.walls[^l.backward&1] }
func (l leg) firstTrap() space.TrapID { return l.traps[l.backward&1] }
func (l leg) lastTrap() space.TrapID  { return l.traps[^l.backward&1] }

// heading is that in which a path enters the leg, and lastHeading that in which it leaves.
func (l leg) heading() space.Side     { return l.headings[l.backward&1] ^ space.Side(l.backward) }
func (l leg) lastHeading() space.Side { return l.headings[^l.backward&1] ^ space.Side(l.backward) }

func (l leg) reversed() leg { return leg{l.span, l.backward ^ 1} }

// leadsInto reports whether a path can go straight on from a leg into the next.
func (l leg) leadsInto(next leg) bool {
	return l.lastHeading() == next.heading() && facing(l.out(), next.in())
}

// splits reports whether a leg has halves.
func (l leg) splits() bool { return l.parts[0] != nil }

// halves returns the two parts of a leg that splits, in the order of the path.
func (l leg) halves() (first, second leg) {
	i := l.backward & 1
	return leg{l.parts[i], l.partsBackward[i] ^ i}, leg{l.parts[1-i], l.partsBackward[1-i] ^ i}
}

// appendPart takes the leg of a whole chain of n trapezoids. It appends the O(log n) legs that
// pass them from the from-th up to, but without, the to-th.
func (l leg) appendPart(legs []leg, n, from, to int) []leg {
	for from < to {
		if to-from == n {
			return append(legs, l)
		}
		first, second := l.halves()
		middle := (n + int(l.backward)) / 2
		if to <= middle {
			l, n = first, middle
			continue
		}
		if from < middle {
			legs = first.appendPart(legs, middle, from, middle)
		}
		l, n, from, to = second, n-middle, max(from-middle, 0), to-middle
	}
	return legs
}

// reverse turns legs into those of the way back.
func reverse(legs []leg) {
	slices.Reverse(legs)
	for i := range legs {
		legs[i].backward ^= 1
	}
}

// appendLegs appends legs or, if backward is 1, those of the way back.
func appendLegs(dst, legs []leg, backward uint8) []leg {
	n := len(dst)
	dst = slices.Grow(dst, len(legs))[:n+len(legs)]
	at, step := n+int(backward)*(len(legs)-1), 1-2*int(backward)
	for _, l := range legs {
		dst[at] = leg{l.span, l.backward ^ backward}
		at += step
	}
	return dst
}
