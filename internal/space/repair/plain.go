package repair

import "math"

// maxPlainVertices is the length up to which testing all pairs of a ring's edges
// is quicker than sweeping it.
const maxPlainVertices = 64

// appendIfPlain appends the boundary of a short ring that needs no repair: it turns
// at every vertex, and its edges keep more than margin from each other but where
// they join. For any other ring it appends nothing and returns false.
func appendIfPlain(dst []piece, ring []vec, margin int64) ([]piece, bool) {
	n := len(ring)
	if n < 3 || n > maxPlainVertices {
		return dst, false
	}
	var closed [maxPlainVertices + 2]vec
	copy(closed[:], ring)
	closed[n], closed[n+1] = ring[0], ring[1]

	least, turn := ring[0], 0
	for i := range n {
		a, b, c := closed[i], closed[i+1], closed[i+2]
		side := clearSide(a, b, c, margin)
		if side == 0 || clearSide(b, c, a, margin) == 0 {
			return dst, false
		}
		if !least.before(b) {
			least, turn = b, side
		}
		last := n - 1
		if i == 0 {
			last-- // the last edge joins the first
		}
		for k := i + 2; k <= last; k++ {
			if !apart(a, b, closed[k], closed[k+1], margin) {
				return dst, false
			}
		}
	}
	// At its least vertex a ring turns left if it runs counter-clockwise.
	for i := range n {
		if turn > 0 {
			dst = append(dst, edge(closed[i], closed[i+1]))
		} else {
			dst = append(dst, edge(closed[i+1], closed[i]))
		}
	}
	return dst, true
}

// apart reports whether an axis, or the line of either, shows the segments ab and
// cd to be more than margin apart.
func apart(a, b, c, d vec, margin int64) bool {
	return min(a.x, b.x)-max(c.x, d.x) > margin || min(c.x, d.x)-max(a.x, b.x) > margin ||
		min(a.y, b.y)-max(c.y, d.y) > margin || min(c.y, d.y)-max(a.y, b.y) > margin ||
		clearSide(a, b, c, margin)*clearSide(a, b, d, margin) > 0 ||
		clearSide(c, d, a, margin)*clearSide(c, d, b, margin) > 0
}

// clearSide is 1 if p is more than margin to the left of the line from a to b, -1
// if it is that far to the right, and otherwise 0. Rounding errs by less than 8
// units of the lattice, and margins are more than twice that.
func clearSide(a, b, p vec, margin int64) int {
	dx, dy := float64(b.x-a.x), float64(b.y-a.y)
	offset := float64(dx*float64(p.y-a.y)) - float64(dy*float64(p.x-a.x))
	switch enough := float64(margin) * (math.Abs(dx) + math.Abs(dy)); {
	case offset > enough:
		return 1
	case offset < -enough:
		return -1
	}
	return 0
}
