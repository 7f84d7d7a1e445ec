package space

import (
	"math"

	"l1sp/internal/prefetch"
)

// ExpectPoints announces so many points that will come a few at a time.
func (s *Space) ExpectPoints(n int) { s.bucketsWhenRepaid.For(n) }

// Find sets the trapezoid of each place, all within the bounding box, or -1 where
// Near must decide: for a point that is blocked, near a wall, or in a crowded bucket.
// It leaves all points to Near until the buckets are made.
func (l *Locator) Find(places []Place) {
	if l.made == nil && !l.Plain {
		l.made = l.bucketsWhenRepaid.For(len(places))
	}
	b := l.made
	if b == nil {
		for i := range places {
			places[i].Trap = -1
		}
		return
	}
	// The loads come first and alone, so that their cache misses overlap.
	words, xShift, yShift, rows := b.words, b.xShift&63, b.yShift&63, b.rows
	for i := range places {
		at := &places[i]
		at.Trap = TrapID(words[at.X>>xShift*rows+at.Y>>yShift])
	}
	l.Steps += len(places)
	if !b.lattice {
		for i := range places {
			prefetch.Value(&b.lists[max(-places[i].Trap, 0)])
		}
	}
	margin, xMask, yMask := int64(l.tolerance)+1, int64(1)<<xShift-1, int64(1)<<yShift-1
	xPart, yPart := b.partShifts()
	for i := range places {
		at := &places[i]
		word := int32(at.Trap)
		if word > 0 {
			offBorder := (at.X+margin)&xMask > 2*margin && (at.Y+margin)&yMask > 2*margin
			if at.Trap--; !offBorder && !l.surrounds(at.Trap, at) {
				at.Trap = -1
			}
			continue
		}
		x, y := at.X&xMask>>(xPart&63), at.Y&yMask>>(yPart&63)
		list := b.list(word)
		l.Steps += len(list)
		if at.Trap = surelyHolding(list, newSmallBox(x, x, y, y)); at.Trap < 0 {
			at.Trap = l.firstSurrounding(list, at)
		}
	}
}

// surelyHolding returns the trapezoid whose inside holds a part of its bucket, or -1.
// It reads the whole list, since to stop early would be a branch that cannot be predicted.
func surelyHolding(list []listed, part smallBox) TrapID {
	found := TrapID(-1)
	for _, item := range list {
		if item.inside.holds(part) {
			found = item.trap
		}
	}
	return found
}

func (l *Locator) firstSurrounding(list []listed, at *Place) TrapID {
	for _, item := range list {
		prefetch.Value(&l.Walls[item.trap.Inner()].Hi)
	}
	for _, item := range list {
		if l.surrounds(item.trap, at) {
			return item.trap
		}
	}
	return -1
}

// surrounds reports whether a trapezoid holds all within the tolerance of a place.
func (l *Locator) surrounds(t TrapID, at *Place) bool {
	l.Steps++
	s := l.Space
	a, b := &s.Walls[t.Inner()], &s.Walls[t.Outer()]
	if margin := int64(s.tolerance); at.X-margin <= min(a.X, b.X) || at.X+margin >= max(a.X, b.X) {
		return false
	}
	width, along := float64(Abs(b.X-a.X)), float64(Abs(at.X-a.X))
	floorRise, ceilingRise := float64(b.Lo-a.Lo), float64(b.Hi-a.Hi)
	// These two heights are multiplied by the width.
	overFloor := float64(at.Y-a.Lo)*width - along*floorRise
	underCeiling := float64(a.Hi-at.Y)*width + along*ceilingRise
	return overFloor > s.tolerance*(width+math.Abs(floorRise)) && underCeiling > s.tolerance*(width+math.Abs(ceilingRise))
}
