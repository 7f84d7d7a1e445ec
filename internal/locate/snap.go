package locate

import (
	"math"
	"slices"

	"l1sp/internal/graph"
	"l1sp/internal/space"
)

// A blocked point may move to the nearest points of each part of free space within the
// locator's reach: its candidates. The reach may span the whole map, so they are gathered only
// as far as a question needs. meet.go has the rule that chooses among them.

// A candidate is a place to which a point may move.
type candidate struct {
	space.Place
	move float64 // in steps
	part space.CutLineID
	// slides says that every point from this place to end is equally near, as on a wall
	// at 45 degrees. Another candidate has that end as its place.
	slides bool
	end    space.Point
}

// snapping is what a Movable knows of its candidates.
type snapping struct {
	// Moved says that the point is blocked, and its places are candidates.
	Moved bool
	// reach is its longest move, and nearest that to its nearest candidates, in steps.
	reach, nearest float64
	// PassedOver says that it has moved past those, to a farther part.
	PassedOver bool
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
func (m *Map) tie() float64 { return m.Space.Tolerance() / 8 }

// A counted move is at most this many steps, so that no sum overflows: over 30 times the map's extent.
const longestCounted = float64(graph.Far / 32)

// reach returns the longest move under a limit, in steps. A point exactly that far is within
// it, whatever the rounding.
func (l *Locator) reach(limit float64) float64 {
	steps := limit*l.Space.Scale + l.Space.Tolerance()
	if l.Counted {
		return min(steps, longestCounted)
	}
	return steps
}

// SiteReach returns the longest move of a site, in steps.
func (l *Locator) SiteReach() float64 { return l.reach(l.SiteLimit) }

// snapToNearest gives a blocked point its nearest candidates, and reports whether it has any.
func (l *Locator) snapToNearest(at *Movable, limit float64) bool {
	// No path is shorter than the straight way.
	nearest := l.search.Near(at.Places[:0], at.Given.X, at.Given.Y, limit*l.Space.Scale)
	if len(nearest) == 0 {
		return false
	}
	at.Moved, at.reach = true, l.reach(limit)
	at.confined = l.isFreeWithoutClearance(at.Given)
	l.gather(at, at.Given.L1(PositionOf(nearest[0]))+l.Space.Tolerance())
	at.nearest = l.gatherUntil(at, func(candidate) bool { return true })
	l.choose(at, func(c candidate) bool { return c.move <= at.nearest+l.tie() })
	return len(at.Places) > 0
}

// gatherUntil widens a point's search until it has the nearest wanted candidates with
// all their ties, and returns their move, or +Inf if there are none within reach.
func (l *Locator) gatherUntil(at *Movable, wanted func(candidate) bool) float64 {
	for {
		least := math.Inf(1)
		for _, c := range at.candidates {
			if wanted(c) {
				least = min(least, c.move)
			}
		}
		if !l.widen(at, least) {
			return least
		}
	}
}

// widen takes one step towards knowing a point's candidates with moves up to the given
// one. It reports false if they are known.
func (l *Locator) widen(at *Movable, move float64) bool {
	needed := min(move+l.tie(), at.reach)
	if !at.Moved || at.radius >= needed {
		return false
	}
	// The work grows with the area, so the last of these steps costs more than all before it.
	smallest := float64(max(l.Space.Max.X, l.Space.Max.Y)) / 4096
	l.gather(at, min(needed, max(2*at.radius, smallest)))
	return true
}

// choose makes the wanted candidates the places of a blocked point.
func (l *Locator) choose(at *Movable, wanted func(candidate) bool) {
	at.Places, at.sliding, at.PassedOver = at.Places[:0], at.sliding[:0], true
	for _, c := range at.candidates {
		if !wanted(c) {
			continue
		}
		at.PassedOver = at.PassedOver && c.move > at.nearest+l.tie()
		// Trapezoids that share a chord each have the nearest point of that.
		same := func(p space.Place) bool {
			return p.X == c.X && p.Y == c.Y && l.Space.Upright(p) == l.Space.Upright(c.Place)
		}
		if !slices.ContainsFunc(at.Places, same) {
			at.Places = append(at.Places, c.Place)
		}
		if c.slides {
			at.sliding = append(at.sliding, c)
		}
	}
}

// slideTowards adds the places of a point a that lie straight above or below one of another, b,
// on a wall along which a slides. Towards any other trapezoid an end of that stretch is as good:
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
func (at *Movable) slideTowards(other *Movable) {
	for _, c := range at.sliding {
		for _, to := range other.Places {
			if to.Trap != c.Trap || to.X <= c.X || to.X >= c.end.X {
				continue
			}
			along := float64(to.X-c.X) / float64(c.end.X-c.X)
			y := c.Y + space.Round(along*float64(c.end.Y-c.Y))
			at.Places = append(at.Places, space.Place{X: to.X, Y: y, Cost: c.Cost, Trap: c.Trap})
		}
	}
}
