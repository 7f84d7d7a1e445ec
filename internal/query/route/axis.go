package route

import (
	"slices"
	"sort"

	"l1sp/internal/space"
)

// Axis returns a shortest path whose segments are axis-parallel except along slanted
// walls, and in which no stretch could give way to a single bend. The places are the
// ends of the sleeve; on the open plane the points may lie beyond them.
func (t *Tracer) Axis(from, to Point, start, end space.Place) []Point {
	if shared := t.beyond(from) & t.beyond(to); shared != 0 {
		// Both lie past one side of the box, and so does the corner.
		t.points = t.tidy(append(t.points[:0], from, Point{X: to.X, Y: from.Y}, to))
		return t.points
	}
	t.points = t.tidy(t.lazy(pointAt(start), pointAt(end)))
	// A bend is tried horizontally first, from each end in turn, until neither gains.
	for passes, idle := 0, 0; idle < 2 && passes < maxPasses || passes%2 == 1; passes++ {
		if idle++; t.cutCorners() {
			idle = 0
		}
		slices.Reverse(t.points)
	}
	stretch(t.points, from)
	slices.Reverse(t.points)
	stretch(t.points, to)
	slices.Reverse(t.points)
	return t.points
}

// maxPasses is far more than any path needs; it bounds the work on a damaged index.
const maxPasses = 64

func pointAt(p space.Place) Point { return Point{float64(p.X), float64(p.Y), p.Trap} }

// stretch moves a path's start from the open plane's box out to p, and with it the
// stretch that runs along the box. Nothing stands in between.
func stretch(points []Point, p Point) {
	start := points[0]
	for i := 0; i < len(points) && points[i].X == start.X && start.X != p.X; i++ {
		points[i].X = p.X
	}
	for i := 0; i < len(points) && points[i].Y == start.Y && start.Y != p.Y; i++ {
		points[i].Y = p.Y
	}
}

// lazy returns the path through the sleeve that changes height only when forced.
func (t *Tracer) lazy(at, to Point) []Point {
	points := append(t.points[:0], at)
	for i := 0; i+1 < len(t.sleeve); i += 2 {
		out, in := t.Walls[t.sleeve[i]], t.Walls[t.sleeve[i+1]]
		points = t.slide(points, at, float64(out.X), float64(out.Lo), float64(out.Hi))
		at = points[len(points)-1]
		at.Y, at.trap = min(max(at.Y, float64(in.Lo)), float64(in.Hi)), t.sleeve[i+1].Trap()
		points = append(points, at)
	}
	left, right := t.Sides(to.trap)
	floor, ceiling := space.Heights(left, right, to.X)
	return append(t.slide(points, at, to.X, min(floor, to.Y), max(ceiling, to.Y)), to)
}

// slide appends the way from a point to x within its trapezoid, where the heights
// from lo to hi are free: level until it meets the floor or the ceiling, then along that.
func (t *Tracer) slide(points []Point, at Point, x, lo, hi float64) []Point {
	end := Point{x, min(max(at.Y, lo), hi), at.trap}
	left, right := t.Sides(at.trap)
	y0, y1 := float64(left.Lo), float64(right.Lo)
	if at.Y > hi {
		y0, y1 = float64(left.Hi), float64(right.Hi)
	}
	if end.Y != at.Y && y0 != y1 {
		meets := float64(left.X) + (at.Y-y0)/(y1-y0)*float64(right.X-left.X)
		at.X = float64(space.Round(min(max(meets, min(at.X, x)), max(at.X, x))))
		points = append(points, at)
	}
	return append(points, end)
}

// cutCorners replaces stretches of t.points by a horizontal and a vertical segment
// where that is free and saves a bend or a slant. It reports whether it found any.
func (t *Tracer) cutCorners() (changed bool) {
	points := t.points
	out := append(t.spare[:0], points[0])
	for i := 0; i < len(points)-1; {
		next, corner := t.farthestCorner(points[i:])
		if next > 0 {
			out, changed = append(out, corner), true
		}
		i += max(next, 1)
		out = append(out, points[i])
	}
	t.points, t.spare = t.tidy(out), points
	return changed
}

// farthestCorner returns the last point worth reaching from the first by such a
// pair of segments, or 0, and the corner between them.
func (t *Tracer) farthestCorner(points []Point) (next int, corner Point) {
	start, ray, slanted := points[0], points[0], false
	for j := 1; j < len(points); j++ {
		before, p := points[j-1], points[j]
		// Once a shortest path turns back, no single bend is free.
		if (p.X-before.X)*(before.X-start.X) < 0 || (p.Y-before.Y)*(before.Y-start.Y) < 0 || !t.shoot(&ray, p.X) {
			break
		}
		slanted = slanted || min(max(p.X-before.X, before.X-p.X), max(p.Y-before.Y, before.Y-p.Y)) > 2*t.slack
		if (j >= 3 || slanted) && t.upright(ray) == t.upright(p) {
			next, corner = j, ray
		}
	}
	return next, corner
}

func (t *Tracer) upright(p Point) int {
	return t.Upright(space.Place{X: int64(p.X), Y: int64(p.Y), Trap: p.trap})
}

// shoot moves a point horizontally to x, and reports false if a wall is in the way.
func (t *Tracer) shoot(p *Point, x float64) bool {
	side := space.Left
	if x > p.X {
		side = space.Right
	}
	for {
		left, right := t.Sides(p.trap)
		if x >= float64(left.X) && x <= float64(right.X) {
			floor, ceiling := space.Heights(left, right, x)
			moved := x != p.X
			p.X = x
			return !moved || p.Y >= floor-1 && p.Y <= ceiling+1
		}
		exit := p.trap.Inner()
		if t.Side(exit) == side {
			exit = exit.Opposite()
		}
		y, wall := int64(p.Y), t.Walls[exit]
		onward := t.walls().Of(2*t.Chord(exit) + int(side))
		i := sort.Search(len(onward), func(i int) bool { return t.Walls[onward[i]].Hi >= y })
		if y < wall.Lo || y > wall.Hi || i == len(onward) || t.Walls[onward[i]].Lo > y || t.Walls[onward[i]].X != wall.X {
			return false
		}
		p.X, p.trap = float64(wall.X), onward[i].Trap()
	}
}
