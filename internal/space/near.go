package space

import (
	"math"
	"slices"
)

// A Locator holds one goroutine's memory for Find and Near.
type Locator struct {
	*Space
	// Plain keeps the locator from the buckets.
	Plain bool
	// Steps counts the comparisons made and the pointers followed.
	Steps int
	// made is nil until enough points have been asked for; see Find.
	made *buckets

	// The search under way is for the trapezoids within an L1 radius of (x, y).
	x, y, radius float64
	// shrink makes the search one for the nearest trapezoid only.
	shrink bool
	found  []candidate
	// positions are those that a search of the cascade has found.
	positions []listPosition
	boxed     []TrapID // see tryTiles
}

// A candidate is the point of a trapezoid nearest to the query point.
type candidate struct {
	x, y, dist float64
	trap       TrapID
}

// Near appends the places of the free point nearest to (x, y), if there is one
// within the tolerance or within snap. A point on a contact has a place on each side.
func (l *Locator) Near(dst []Place, x, y, snap float64) []Place {
	l.collect(x, y)
	if len(l.found) == 0 && snap > l.tolerance {
		// Snap reaches what is exactly that far, whatever the rounding.
		l.radius, l.shrink = snap+l.tolerance, true
		if !l.tryTiles() {
			l.descend(l.wholeSlab())
		}
	}
	if len(l.found) == 0 {
		return dst
	}
	nearest := l.found[0]
	for _, c := range l.found[1:] {
		if c.dist < nearest.dist {
			nearest = c
		}
	}
	if nearest.dist > 0 {
		l.collect(nearest.x, nearest.y)
	}
	first := len(dst)
	dst = append(dst, Place{X: Round(nearest.x), Y: Round(nearest.y), Trap: nearest.trap})
	for _, c := range l.found {
		place := Place{X: Round(c.x), Y: Round(c.y), Trap: c.trap}
		place.Cost = Abs(place.X-dst[first].X) + Abs(place.Y-dst[first].Y)
		if !slices.ContainsFunc(dst[first:], func(known Place) bool { return l.serves(known, place) }) {
			dst = append(dst, place)
		}
	}
	return dst
}

// serves reports whether place b adds nothing to a: it is in the same trapezoid,
// or on the chord that a is on.
func (s *Space) serves(a, b Place) bool { return a.Trap == b.Trap || s.Upright(a) == s.Upright(b) }

// collect finds the trapezoids within the tolerance of a point, perhaps with repeats.
// They come in order, so that no answer depends on whether the buckets were used.
func (l *Locator) collect(x, y float64) {
	l.x, l.y, l.radius, l.shrink, l.found = x, y, l.tolerance, false, l.found[:0]
	if l.made != nil {
		l.tryBuckets()
	} else if !l.tryTiles() {
		l.searchTree()
	}
	slices.SortFunc(l.found, func(a, b candidate) int { return int(a.trap - b.trap) })
}

func (l *Locator) tryBuckets() {
	x, y, reach := l.x, l.y, l.tolerance+2
	if !(x >= -reach && x <= float64(l.Max.X)+reach && y >= -reach && y <= float64(l.Max.Y)+reach) {
		return
	}
	b := l.made
	for column := max(int64(x-reach), 0) >> b.xShift; column <= min(int64(x+reach)>>b.xShift, b.columns-1); column++ {
		for row := max(int64(y-reach), 0) >> b.yShift; row <= min(int64(y+reach)>>b.yShift, b.rows-1); row++ {
			l.Steps++
			switch word := b.words[column*b.rows+row]; {
			case word > 0:
				l.try(TrapID(word - 1))
			case word == crowded:
				l.searchTree()
				return
			default:
				for _, item := range b.list(word) {
					l.try(item.trap)
				}
			}
		}
	}
}

// try notes a trapezoid if it is within the radius, and reports whether it is.
func (l *Locator) try(t TrapID) bool {
	l.Steps++
	l.Need(t)
	left, right := l.Sides(t)
	x0, x1 := float64(left.X), float64(right.X)
	if l.x < x0-l.radius || l.x > x1+l.radius {
		return false
	}
	best := candidate{dist: math.Inf(1), trap: t}
	consider := func(x, y float64) {
		if dist := math.Abs(x-l.x) + math.Abs(y-l.y); dist < best.dist {
			best.x, best.y, best.dist = x, y, dist
		}
	}
	// In L1 the nearest point is straight above or below, level, or a corner.
	x := min(max(l.x, x0), x1)
	floor, ceiling := Heights(left, right, x)
	consider(x, min(max(l.y, floor), ceiling))
	if l.y < floor || l.y > ceiling {
		y0, y1 := float64(left.Lo), float64(right.Lo)
		if l.y > ceiling {
			y0, y1 = float64(left.Hi), float64(right.Hi)
		}
		if y0 != y1 {
			y := min(max(l.y, min(y0, y1)), max(y0, y1))
			along := (y - y0) / (y1 - y0)
			consider(x0+float64(along*(x1-x0)), y) // the conversion forbids a fused multiply-add
		}
	}
	if best.dist > l.radius {
		return false
	}
	if l.shrink {
		l.radius, l.found = best.dist, l.found[:0]
	}
	l.found = append(l.found, best)
	return true
}

// descend tries the trapezoids of a node of the segment tree and those below it, as far as
// they may be within the radius. It halves each node's list.
func (l *Locator) descend(at slab) {
	if !l.reaches(at) {
		return
	}
	l.Steps++
	traps := l.segmentTree.list(at.lo, at.hi)
	below, _ := slices.BinarySearchFunc(traps, l.nearestX(at), l.compare)
	l.tryAround(traps, below)
	l.descendHalves(at)
}

// descendHalves descends into a node's children, the nearer first.
func (l *Locator) descendHalves(at slab) {
	if at.hi > at.lo+1 {
		halves, near := at.halves(), l.nearerHalf(at)
		l.descend(halves[near])
		l.descend(halves[1-near])
	}
}

// nearerHalf returns the side of a node's child that is nearer to the point.
func (l *Locator) nearerHalf(at slab) Side {
	l.Steps++
	if l.x < float64(l.segmentTree.x[(at.lo+at.hi)/2]) {
		return Left
	}
	return Right
}

// nearestX returns the x in a slab that is nearest to the point.
func (l *Locator) nearestX(at slab) float64 {
	switch left, right := float64(l.segmentTree.x[at.lo]), float64(l.segmentTree.x[at.hi]); {
	case l.x < left:
		return left
	case l.x > right:
		return right
	}
	return l.x
}

// reaches reports whether a slab is within the radius.
func (l *Locator) reaches(at slab) bool {
	l.Steps++
	return math.Abs(l.nearestX(at)-l.x) <= l.radius
}

// compare returns -1 if a trapezoid is below the point's height at x, and else 1.
func (l *Locator) compare(t TrapID, x float64) int {
	l.Steps++
	if _, ceiling := l.heightsOf(t, x); ceiling < l.y {
		return -1
	}
	return 1
}

// tryAround tries a node's trapezoids outward from the point, which has so many below it.
// Each spans the slab, so it hides those behind it.
func (l *Locator) tryAround(traps []TrapID, below int) {
	for i := below; i < len(traps) && l.try(traps[i]); {
		i++
	}
	for i := below - 1; i >= 0 && l.try(traps[i]); {
		i--
	}
}
