package route

import "math"

// tidy drops repeated points and those on the line between their neighbours, in place.
// The first and the last point stay.
func (a *Atlas) tidy(points []Point) []Point {
	kept := points[:1]
	for _, p := range points[1:] {
		for n := len(kept); n > 1 && a.between(kept[n-2], kept[n-1], p); n-- {
			kept = kept[:n-1]
		}
		kept = append(kept, p)
	}
	return kept
}

// between reports whether q lies on the segment from p to r, but for the slack.
func (a *Atlas) between(p, q, r Point) bool {
	direct := l1(p, r)
	return math.Abs(turn(p.xy(), q.xy(), r.xy())) <= a.slack*direct && l1(p, q)+l1(q, r) <= direct+a.slack
}

func l1(p, q Point) float64 { return math.Abs(p.X-q.X) + math.Abs(p.Y-q.Y) }
