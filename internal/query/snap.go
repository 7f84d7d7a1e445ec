package query

import (
	"math"
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/graph"
	"l1sp/internal/space"
)

// A blocked point may move to the nearest points of each part of free space within the
// solver's reach: its candidates. Among those of a pair's two points that a path joins,
// the least total move counts, and of equals the shortest answer.
//
//	+-------------------+
//	|     +-------+     |      p is nearer to the closed courtyard, at a, than to the
//	b   p a       |     |      street, at b. It takes b for a pair with a point in the
//	|     +-------+     |      street, and a for one with a point in the courtyard.
//	+-------------------+
//
// The reach may span the whole map, so candidates are gathered only as far as a pair needs.

// A candidate is a place to which a point may move.
type candidate struct {
	space.Place
	move float64 // in steps
	part space.JunctionID
	// slides says that every point from this place to end is equally near, as on a wall
	// at 45 degrees. Another candidate has that end as its place.
	slides bool
	end    space.Point
}

// snapping is what a locatedPoint knows of its candidates.
type snapping struct {
	// moved says that the point is blocked, and its places are candidates.
	moved bool
	// candidates holds all those within radius, by rising part.
	candidates []candidate
	radius     float64
	// scanned counts the trapezoids that the last search for them looked at.
	scanned int
	// sliding holds the chosen candidates that slide.
	sliding []candidate
	// confined says that only the clearance blocks the point, so that it moves along paths.
	confined bool
}

func (at *snapping) forget() {
	*at = snapping{candidates: at.candidates[:0], sliding: at.sliding[:0]}
}

// tie returns the difference up to which two moves count as equal, in steps. It is far
// above the noise of decimal coordinates, and leaves room within the tolerance.
func (m *Index) tie() float64 { return m.space.Tolerance() / 8 }

// reach returns the longest move, in steps. A point exactly that far is within it, whatever the rounding.
func (s *Solver) reach() float64 { return s.snap + s.space.Tolerance() }

// snapToNearest gives a blocked point its nearest candidates, and reports whether it has any.
func (s *Solver) snapToNearest(at *locatedPoint) bool {
	// No path is shorter than the straight way.
	nearest := s.locator.Near(at.places[:0], at.given.X, at.given.Y, s.snap)
	if len(nearest) == 0 {
		return false
	}
	at.moved = true
	at.confined = s.isFreeWithoutClearance(at.given)
	s.gather(at, at.given.L1(positionOf(nearest[0]))+s.space.Tolerance())
	least := s.gatherUntil(at, func(candidate) bool { return true })
	s.choose(at, func(c candidate) bool { return c.move <= least+s.tie() })
	return len(at.places) > 0
}

// gatherUntil widens a point's search until it has the nearest wanted candidates with
// all their ties, and returns their move, or +Inf if there are none within reach.
func (s *Solver) gatherUntil(at *locatedPoint, wanted func(candidate) bool) float64 {
	for {
		least := math.Inf(1)
		for _, c := range at.candidates {
			if wanted(c) {
				least = min(least, c.move)
			}
		}
		if !s.widen(at, least) {
			return least
		}
	}
}

// widen takes one step towards knowing a point's candidates with moves up to the given
// one. It reports false if they are known.
func (s *Solver) widen(at *locatedPoint, move float64) bool {
	needed := min(move+s.tie(), s.reach())
	if !at.moved || at.radius >= needed {
		return false
	}
	// The work grows with the area, so the last of these steps costs more than all before it.
	smallest := float64(max(s.space.Max.X, s.space.Max.Y)) / 4096
	s.gather(at, min(needed, max(2*at.radius, smallest)))
	return true
}

// choose makes the wanted candidates the places of a blocked point.
func (s *Solver) choose(at *locatedPoint, wanted func(candidate) bool) {
	at.places, at.sliding = at.places[:0], at.sliding[:0]
	for _, c := range at.candidates {
		if !wanted(c) {
			continue
		}
		// Trapezoids that share a chord each have the nearest point of that.
		same := func(p space.Place) bool {
			return p.X == c.X && p.Y == c.Y && s.space.Upright(p) == s.space.Upright(c.Place)
		}
		if !slices.ContainsFunc(at.places, same) {
			at.places = append(at.places, c.Place)
		}
		if c.slides {
			at.sliding = append(at.sliding, c)
		}
	}
	at.entries = s.core.AppendEntries(at.entries[:0], at.places)
}

// locatePair fills s.s and s.t with the places between which a pair is measured, and
// reports whether both points are free or snap.
func (s *Solver) locatePair(pair geom.Pair) bool {
	if !s.locate(&s.s, pair.S) || !s.locate(&s.t, pair.T) {
		return false
	}
	if s.s.moved || s.t.moved {
		s.join(&s.s, &s.t)
		s.slideTowards(&s.s, &s.t)
		s.slideTowards(&s.t, &s.s)
	}
	return true
}

// join moves two points to the parts of free space that they can share with the least
// total move. If they can share none, they stay at their nearest candidates.
func (s *Solver) join(a, b *locatedPoint) {
	for _, from := range a.places {
		if slices.ContainsFunc(b.places, func(to space.Place) bool { return s.partOf(from) == s.partOf(to) }) {
			return
		}
	}
	total := func(part space.JunctionID) float64 { return s.moveTo(a, part) + s.moveTo(b, part) }
	least := math.Inf(1)
	for widened := true; widened; {
		for _, c := range slices.Concat(a.candidates, b.candidates) {
			least = min(least, total(c.part))
		}
		cheap, costly := a, b
		if b.scanned < a.scanned {
			cheap, costly = b, a
		}
		widened = s.widen(cheap, least) || s.widenTowards(costly, cheap, least)
	}
	if math.IsInf(least, 1) {
		return
	}
	for _, at := range [...]*locatedPoint{a, b} {
		if at.moved {
			s.choose(at, func(c candidate) bool { return total(c.part) <= least+s.tie() })
		}
	}
}

// widenTowards is widen for a point whose partner has all the candidates that it needs. Only
// the partner's parts matter then, and a far courtyard has fewer trapezoids than lie between.
// Listing those takes a pass over the map, which pays once the solver has scanned as much.
func (s *Solver) widenTowards(at, partner *locatedPoint, move float64) bool {
	const few = 64
	if at.confined || at.scanned <= few || s.scanned <= len(s.space.Parent) || at.radius >= min(move+s.tie(), s.reach()) || s.Unpack() != nil {
		return s.widen(at, move)
	}
	var wanted []space.JunctionID
	for _, p := range partner.places {
		wanted = append(wanted, s.partOf(p))
	}
	for _, c := range partner.candidates {
		wanted = append(wanted, c.part)
	}
	slices.Sort(wanted)
	wanted = slices.Compact(wanted)
	if slices.Contains(wanted, s.parts().main) {
		return s.widen(at, move)
	}
	s.gatherIn(at, wanted)
	return true
}

func (m *Index) partOf(p space.Place) space.JunctionID { return m.core.Room(p.Trap).Part }

// moveTo returns how far a point moves to reach a part of free space, or +Inf if it has
// no candidate there so far.
func (m *Index) moveTo(at *locatedPoint, part space.JunctionID) float64 {
	if !at.moved && slices.ContainsFunc(at.places, func(p space.Place) bool { return m.partOf(p) == part }) {
		return 0
	}
	i, found := slices.BinarySearchFunc(at.candidates, part, func(c candidate, part space.JunctionID) int { return int(c.part - part) })
	if !found {
		return math.Inf(1)
	}
	return at.candidates[i].move
}

// slideTowards adds the places of a that lie straight above or below one of b, on a wall
// along which a slides. Towards any other trapezoid an end of that stretch is as good:
// sliding to it gains as much in x as it can lose in y.
//
//	\        b
//	 *       :
//	   \     :        The stretch between the two * is equally near to a,
//	 a   \   :        and its point o is nearer to b than they are.
//	       \ :
//	         o
//	           \
//	             *
func (s *Solver) slideTowards(a, b *locatedPoint) {
	for _, c := range a.sliding {
		for _, to := range b.places {
			if to.Trap != c.Trap || to.X <= c.X || to.X >= c.end.X {
				continue
			}
			along := float64(to.X-c.X) / float64(c.end.X-c.X)
			y := c.Y + space.Round(along*float64(c.end.Y-c.Y))
			a.places = append(a.places, space.Place{X: to.X, Y: y, Trap: c.Trap})
			a.entries = s.core.AppendEntries(a.entries, a.places[len(a.places)-1:])
		}
	}
}

// Snap returns the points between which a pair is measured, and its distance. A free
// point comes back as it was given.
func (s *Solver) Snap(pair geom.Pair) (geom.Pair, float64) {
	if !s.locatePair(pair) {
		return pair, math.NaN()
	}
	best, chosen := graph.Far/2, [2]space.Place{s.s.places[0], s.t.places[0]}
	var a, b locatedPoint
	for _, from := range s.s.places {
		for _, to := range s.t.places {
			a.places, b.places = append(a.places[:0], from), append(b.places[:0], to)
			a.entries = s.core.AppendEntries(a.entries[:0], a.places)
			b.entries = s.core.AppendEntries(b.entries[:0], b.places)
			if length := s.between(&a, &b); length < best {
				best, chosen = length, [2]space.Place{from, to}
			}
		}
	}
	if s.s.moved {
		pair.S = s.user(float64(chosen[0].X), float64(chosen[0].Y))
	}
	if s.t.moved {
		pair.T = s.user(float64(chosen[1].X), float64(chosen[1].Y))
	}
	return pair, s.length(best) + s.outside(s.s.overhang, s.t.overhang)
}
