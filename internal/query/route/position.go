package route

import (
	"l1sp/internal/prefetch"
	"l1sp/internal/space"
)

// A position is a point in its trapezoid, or anywhere on the chord of one of its walls.
type position struct {
	x, y int64
	trap space.TrapID
}

func (p Point) position() position { return position{int64(p.X), int64(p.Y), p.trap} }

func (p position) place() space.Place { return space.Place{X: p.x, Y: p.y, Trap: p.trap} }

// wallAt returns the wall of its trapezoid on whose chord a position lies, if there is one.
func (a *Atlas) wallAt(p position) (w space.WallID, onChord bool) {
	if a.space.Walls[p.trap.Inner()].X == p.x {
		return p.trap.Inner(), true
	}
	return p.trap.Outer(), a.space.Walls[p.trap.Outer()].X == p.x
}

// wallAhead returns the wall by which a line of the given heading leaves a trapezoid.
func (a *Atlas) wallAhead(trap space.TrapID, heading space.Side) space.Wall {
	left, right := a.space.Sides(trap)
	if heading == space.Right {
		return right
	}
	return left
}

// expectWalls starts fetching those of a trapezoid.
func (a *Atlas) expectWalls(t space.TrapID) { prefetch.Slice(a.space.Walls[t.Inner():][:2]) }

// isBefore reports whether x lies before goal for one who has the given heading.
func isBefore(x, goal int64, heading space.Side) bool {
	if heading == space.Right {
		return x < goal
	}
	return x > goal
}

// farthest returns an x that no ray of the given heading reaches.
func farthest(heading space.Side) int64 { return sign(heading) * (space.MaxSteps + 1) }
