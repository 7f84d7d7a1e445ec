package draw

import (
	"math"

	"l1sp/internal/geom"
)

// clip cuts a line to a box by the method of Sutherland and Hodgman. Where the line
// leaves and comes back, the result runs along the box, so a ring still encloses
// what it did within the box. A closed line stays closed.
func clip(line []geom.Point, box geom.Box) []geom.Point {
	if all := geom.BoxOf(line); box.Contains(all.Min) && box.Contains(all.Max) {
		return line
	}
	closed := len(line) > 0 && line[0] == line[len(line)-1]
	// Each pass cuts at the least x, and then turns the line by a quarter.
	for _, least := range [...]float64{box.Min.X, box.Min.Y, -box.Max.X, -box.Max.Y} {
		var kept []geom.Point
		for i, p := range line {
			if i > 0 && (line[i-1].X < least) != (p.X < least) {
				// Measuring from the nearer end keeps the digits when the other is far away.
				near, far := p, line[i-1]
				if math.Abs(far.X-least) < math.Abs(near.X-least) {
					near, far = far, near
				}
				kept = append(kept, xy(between(near, far, (least-near.X)/(far.X-near.X)).Y, -least))
			}
			if p.X >= least {
				kept = append(kept, xy(p.Y, -p.X))
			}
		}
		line = kept
		if closed && len(line) > 0 && line[0] != line[len(line)-1] {
			line = append(line, line[0])
		}
	}
	return line
}

// detail is how far, in pixels, a simplified line may stray.
const detail = 0.2

// simplify drops the points of a line that do not show, by the method of Douglas
// and Peucker. It keeps both ends. Taking a stretch at a time bounds the method's
// quadratic worst case.
func simplify(line []geom.Point) []geom.Point {
	const stretch = 512
	if len(line) < 3 {
		return line
	}
	kept := []geom.Point{line[0]}
	for i := 0; i < len(line)-1; i += stretch {
		kept = appendSimplified(kept, line[i:min(i+stretch+1, len(line))])
	}
	return kept
}

// appendSimplified appends what is kept of a line after its first point.
func appendSimplified(kept, line []geom.Point) []geom.Point {
	last := len(line) - 1
	farthest, gap := 0, detail*detail
	for i := 1; i < last; i++ {
		if d := squaredGap(line[i], line[0], line[last]); d > gap {
			farthest, gap = i, d
		}
	}
	if farthest == 0 {
		return append(kept, line[last])
	}
	return appendSimplified(appendSimplified(kept, line[:farthest+1]), line[farthest:])
}

// squaredGap returns the square of the distance from p to the segment ab.
func squaredGap(p, a, b geom.Point) float64 {
	if dx, dy := b.X-a.X, b.Y-a.Y; dx*dx+dy*dy > 0 {
		a = between(a, b, min(max(((p.X-a.X)*dx+(p.Y-a.Y)*dy)/(dx*dx+dy*dy), 0), 1))
	}
	return (p.X-a.X)*(p.X-a.X) + (p.Y-a.Y)*(p.Y-a.Y)
}

func lineLength(line []geom.Point) (length float64) {
	for i := 1; i < len(line); i++ {
		length += apart(line[i-1], line[i])
	}
	return length
}

// stations returns n+1 points evenly spaced along a line, from end to end.
func stations(line []geom.Point, n int) []geom.Point {
	total := lineLength(line)
	points := make([]geom.Point, 0, n+1)
	next := func() float64 { return total * float64(len(points)) / float64(n) } // along the line
	passed := 0.0
	for i := 1; i < len(line); i++ {
		length := apart(line[i-1], line[i])
		for len(points) < n && next() < passed+length {
			points = append(points, between(line[i-1], line[i], (next()-passed)/length))
		}
		passed += length
	}
	for len(points) <= n {
		points = append(points, line[len(line)-1])
	}
	return points
}
