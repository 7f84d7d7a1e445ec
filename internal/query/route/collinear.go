package route

import "math"

// dropCollinear drops repeated points and those on the line between their neighbours, in place.
// The first and the last point stay.
func (a *Atlas) dropCollinear(points []Point) []Point {
	n := a.firstCollinear(points)
	if n >= len(points) {
		return points
	}
	kept := points[:n]
	for _, p := range points[n:] {
		for n := len(kept); n > 1 && a.between(kept[n-2], kept[n-1], p); n-- {
			kept = kept[:n-1]
		}
		kept = append(kept, p)
	}
	return kept
}

// firstCollinear returns the position of the first point that lies on one line with the two before it,
// or else the number of points. Most paths have none, and this loop is faster than that of dropCollinear.
func (a *Atlas) firstCollinear(points []Point) int {
	slack := a.slack
	for i := 2; i < len(points); i++ {
		p, q, r := &points[i-2], &points[i-1], &points[i]
		if math.Abs(turn(p.xy(), q.xy(), r.xy())) <= slack*l1(*p, *r) {
			return i
		}
	}
	return len(points)
}

// between reports whether q lies on the segment from p to r, but for the slack.
func (a *Atlas) between(p, q, r Point) bool {
	direct := l1(p, r)
	return math.Abs(turn(p.xy(), q.xy(), r.xy())) <= a.slack*direct && l1(p, q)+l1(q, r) <= direct+a.slack
}

func l1(p, q Point) float64 { return math.Abs(p.X-q.X) + math.Abs(p.Y-q.Y) }
