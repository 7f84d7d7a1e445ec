package space

import "slices"

// Within appends the trapezoids that come within an L1 distance of (x, y), in order.
func (l *Locator) Within(dst []TrapID, x, y, radius float64) []TrapID {
	l.x, l.y, l.radius, l.shrink, l.found = x, y, radius, false, l.found[:0]
	if !l.tryTiles() {
		l.descend(l.wholeSlab())
	}
	first := len(dst)
	for _, c := range l.found {
		dst = append(dst, c.trap)
	}
	slices.Sort(dst[first:])
	return dst[:first+len(slices.Compact(dst[first:]))]
}
