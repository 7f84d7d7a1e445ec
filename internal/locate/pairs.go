package locate

import (
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// A Pair is two located points, which have moved to meet if they snap. Neither has a place
// unless both have.
type Pair struct{ From, To Point }

// Ends is a set of the two points of a pair.
type Ends uint8

// The points of a pair.
const (
	Start Ends = 1 << iota
	Target
)

// EndsThat returns those of which something is true.
func EndsThat(start, target bool) Ends { return Ends(vector.Bit(start) | vector.Bit(target)<<1) }

// A PassOver names the points of a pair that passed over a nearer part of free space for a
// farther one. A user may not have meant that, as when it takes a point across a river.
type PassOver struct {
	// Position is that of the pair among those of a call.
	Position int
	Ends     Ends
}

// batch is a locator's memory for pairs.
type batch struct {
	pairs []Pair
	// found has a place for each point, and others has those of the points for which that will not do.
	found, others []space.Place
	from, to      Movable
	passOvers     []PassOver
}

// Pairs locates the listed ones of some pairs, given the positions of all as AppendPositions
// has them. The result is valid until the next call. Nearly all points have one place, and are
// found together, so that their cache misses overlap.
func (l *Locator) Pairs(pairs []geom.Pair, positions []space.Point, listed []int) []Pair {
	b := &l.batch
	b.pairs = slices.Grow(b.pairs[:0], len(listed))[:len(listed)]
	b.found = slices.Grow(b.found[:0], 2*len(listed))[:2*len(listed)]
	b.others, b.passOvers = b.others[:0], b.passOvers[:0]
	for k := range b.found {
		p := positions[2*listed[k>>1]+k&1]
		b.found[k] = space.Place{X: max(p.X, 0), Y: max(p.Y, 0)}
	}
	l.findQuickly(b.found)
	for k := range b.found {
		l.Core.Expect(b.found[k].Trap)
	}
	for k, i := range listed {
		from, to := b.found[2*k:][:1:1], b.found[2*k+1:][:1:1]
		if positions[2*i].X|positions[2*i+1].X >= 0 && from[0].Trap|to[0].Trap >= 0 {
			b.pairs[k] = Pair{Point{Places: from}, Point{Places: to}}
		} else {
			b.pairs[k] = l.pair(pairs[i], i)
		}
	}
	return b.pairs
}

// AppendPassOvers appends those of the last call of Pairs, whose first pair has the given position.
func (l *Locator) AppendPassOvers(dst []PassOver, first int) []PassOver {
	for _, p := range l.batch.passOvers {
		dst = append(dst, PassOver{first + p.Position, p.Ends})
	}
	return dst
}

// pair locates one pair. Its places stay until the next call of Pairs.
func (l *Locator) pair(given geom.Pair, position int) Pair {
	b := &l.batch
	if !l.LocatePair(&b.from, &b.to, given) {
		return Pair{}
	}
	if ends := EndsThat(b.from.PassedOver, b.to.PassedOver); ends != 0 {
		b.passOvers = append(b.passOvers, PassOver{position, ends})
	}
	keep := func(at *Movable) Point {
		b.others = append(b.others, at.Places...)
		return Point{b.others[len(b.others)-len(at.Places):], at.Overhang}
	}
	return Pair{keep(&b.from), keep(&b.to)}
}

// LocatePair fills from and to with the places between which a pair is measured, and
// reports whether both points are free or snap.
func (l *Locator) LocatePair(from, to *Movable, given geom.Pair) bool {
	if !l.Locate(from, given.S) || !l.LocateSite(to, given.T) {
		return false
	}
	if from.Moved || to.Moved {
		l.Meet(from, to)
		from.slideTowards(to)
		to.slideTowards(from)
	}
	return true
}
