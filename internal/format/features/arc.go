package features

import (
	"math"
	"slices"

	"l1sp/internal/geom"
)

const (
	// arcStep is the most degrees that one segment of an arc spans. Such a segment strays
	// from the arc by 1 - cos(arcStep/2) of the radius, which is below 0.00004.
	arcStep = 1.0
	// leastArcSegments keeps the shape of an arc that is flat, and so has a large radius.
	leastArcSegments = 16
	// leastBulge is the height of an arc over its chord, as a share of the chord, below
	// which its centre is too far off to be computed well.
	leastBulge = 1e-7
	// maxArcPoints bounds the points that the arcs of one geometry in WKB turn into.
	maxArcPoints = 28_000_000
)

// AppendArc appends the corners of the segments that stand for the circular arc from
// start through middle to end, without start. If those two are the same, the arc is the
// circle that has middle opposite to them (ISO 13249-3).
//
// The corners lie at round angles from the x axis. So the outermost points of a circle
// are among them, and two polygons that share an arc get the same segments.
func AppendArc(line geom.Ring, start, middle, end geom.Point) geom.Ring {
	first, last := start, end
	backwards := last.X < first.X || last.X == first.X && last.Y < first.Y
	if backwards { // both directions must round alike
		first, last = last, first
	}
	known := len(line)
	line = appendInnerCorners(line, first, middle, last)
	if backwards {
		slices.Reverse(line[known:])
	}
	return append(line, end)
}

func appendInnerCorners(line geom.Ring, start, middle, end geom.Point) geom.Ring {
	toMiddle, chord := middle.Sub(start), end.Sub(start)
	turn := cross(toMiddle, chord) // positive if the arc runs counter-clockwise
	toCentre := geom.Point{X: toMiddle.X / 2, Y: toMiddle.Y / 2}
	if start != end {
		m, c := squaredLength(toMiddle), squaredLength(chord)
		if math.Abs(turn) <= leastBulge*c {
			return append(line, middle)
		}
		toCentre.X = (float64(chord.Y*m) - float64(toMiddle.Y*c)) / (2 * turn)
		toCentre.Y = (float64(toMiddle.X*c) - float64(chord.X*m)) / (2 * turn)
	}
	radius := math.Sqrt(squaredLength(toCentre))
	if radius == 0 || !geom.Finite(radius) {
		return append(line, middle) // the caller's check of coordinates must see it
	}
	direction := 1.0
	if turn < 0 {
		direction = -1
	}
	// Angles are in degrees, and grow in the direction of the arc.
	angleOf := func(p geom.Point) float64 {
		return direction * math.Atan2(p.Y-toCentre.Y, p.X-toCentre.X) * 180 / math.Pi
	}
	from, to := angleOf(geom.Point{}), angleOf(chord)
	if to <= from {
		to += 360
	}
	step := arcStep
	for step*leastArcSegments > to-from && step > leastBulge {
		step /= 2
	}
	const nearEnd = 0.001 // of a step; a corner so near would only make a sliver
	for i := math.Ceil(from/step + nearEnd); i < to/step-nearEnd; i++ {
		sin, cos := geom.Sincos(direction * i * step)
		line = append(line, start.Add(toCentre.Add(geom.Point{X: float64(radius * cos), Y: float64(radius * sin)})))
	}
	return line
}

// The conversions forbid fused multiply-adds, so every platform rounds alike.
func cross(a, b geom.Point) float64      { return float64(a.X*b.Y) - float64(a.Y*b.X) }
func squaredLength(p geom.Point) float64 { return float64(p.X*p.X) + float64(p.Y*p.Y) }
