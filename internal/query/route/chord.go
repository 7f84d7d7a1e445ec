package route

import "l1sp/internal/space"

// A chord is the longest vertical segment through a point that a path can follow.
type chord struct{ lo, hi int64 }

// holds reports whether the chord, longer by a margin at each end, has a height.
func (c chord) holds(y, margin int64) bool { return max(c.lo-y, y-c.hi) <= margin }

// onOneChord reports whether two positions at one x have the same chord.
func (a *Atlas) onOneChord(p, q position) bool {
	return a.space.Upright(p.place()) == a.space.Upright(q.place())
}

// chordAt returns the chord through a position.
func (a *Atlas) chordAt(p position) chord {
	if w, onWall := a.wallAt(p); onWall {
		return a.chordOfWall(w)
	}
	left, right := a.space.Sides(p.trap)
	floor, ceiling := space.Heights(left, right, float64(p.x))
	return chord{space.Round(floor), space.Round(ceiling)}
}

func (a *Atlas) chordOfWall(w space.WallID) chord {
	number, trapezoids := a.space.Chord(w), len(a.space.Parent)
	if number >= trapezoids {
		return a.cutLines.get(number - trapezoids).chord
	}
	region := a.regionOf(w.Trap())
	c := chord{a.space.Walls[w].Lo, a.space.Walls[w].Hi}
	for side := range space.Side(2) {
		if walls := region.walls.Of(region.wallsKey(space.TrapID(number), side)); len(walls) > 0 {
			c.lo = min(c.lo, a.space.Walls[walls[0]].Lo)
			c.hi = max(c.hi, a.space.Walls[walls[len(walls)-1]].Hi)
		}
	}
	return c
}
