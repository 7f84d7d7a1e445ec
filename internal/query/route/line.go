package route

import (
	"sync/atomic"

	"l1sp/internal/space"
)

// A sightRange is a range of heights at which the horizontal lines from a cut-line, to one
// side, all pass the same corridors up to the first cut-line of a higher level. Every
// horizontal edge of G lies in one. By sight ranges, a line passes any number of corridors in
// O(log h) steps.
//
//	hi +- - - -+-------+- - - - - -+
//	   |   ####:       :           |
//	   |       :       :####       |
//	lo +- - - -+- - - -+-------+- -+
//	   from      lower levels      far
type sightRange struct {
	lo, hi int64
	// far is the cut-line of the higher level, end is Atlas.walled[far], and endX places that.
	far, end space.CutLineID
	endX     int64
	endTrap  space.TrapID // has a wall on end, and may not be unpacked
	// corridors is those as one hourglass, made when a path first needs it. It is the zero value
	// if both cut-lines split one band, or else the index is damaged.
	corridors atomic.Pointer[directedHourglass]
}

// findSightRanges returns the sight ranges on one side of a cut-line, from the bottom. It leaves
// out those of a single height.
func (a *Atlas) findSightRanges(j space.CutLineID, side space.Side) []sightRange {
	a.core.NeedNodes(j)
	g := &a.core.G
	heights := g.Nodes(j)
	// onward[i] is the cut-line seen from between heights[i-1] and heights[i].
	onward := g.Onward[side][int(g.FirstNode[j])+int(j):]
	sightRanges := make([]sightRange, 0, 32)
	for i := 1; i < len(heights); i++ {
		switch far := onward[i]; {
		case far < 0:
		case len(a.cutLineWalls.On(a.walled[far])) == 0: // the index is damaged
		case i > 1 && far == onward[i-1]:
			sightRanges[len(sightRanges)-1].hi = heights[i]
		default:
			end := a.walled[far]
			wall := a.cutLineWalls.On(end)[0]
			sightRanges = append(sightRanges, sightRange{
				lo: heights[i-1], hi: heights[i], far: far,
				end: end, endX: a.core.X[end], endTrap: wall.Trap(),
			})
		}
	}
	lasting := a.sightRangeArena.take(len(sightRanges), &a.short)
	copy(lasting, sightRanges)
	return lasting
}

// sightRangeAt returns the sight range on one side that holds y, or nil.
func (j *cutLine) sightRangeAt(side space.Side, y int64) *sightRange {
	sightRanges := j.sightRanges[side]
	lo, hi := 0, len(sightRanges)
	for lo < hi {
		if middle := (lo + hi) / 2; sightRanges[middle].hi < y {
			lo = middle + 1
		} else {
			hi = middle
		}
	}
	if lo == len(sightRanges) || sightRanges[lo].lo > y {
		return nil
	}
	return &sightRanges[lo]
}

// A line is a horizontal line from one cut-line to another.
type line struct {
	y        int64
	from, to space.CutLineID
	heading  space.Side
}

func (l line) reversed() line { return line{l.y, l.to, l.from, 1 - l.heading} }

// passes reports whether a cut-line with walls lies between those of a line's ends, or is one
// of them. CutLines are numbered from the left.
func (a *Atlas) passes(l line, walled space.CutLineID) bool {
	first, last := a.walled[l.from], a.walled[l.to]
	if l.heading == space.Left {
		first, last = last, first
	}
	return first <= walled && walled <= last
}

// appendLine appends the hourglasses of a line, and reports whether it is free.
func (a *Atlas) appendLine(hourglasses []directedHourglass, l line) ([]directedHourglass, bool) {
	for steps := 0; a.walled[l.from] != a.walled[l.to]; steps++ {
		if steps > len(a.walled) {
			return hourglasses, false // the index is damaged
		}
		if through, far := a.hop(l); far >= 0 {
			hourglasses, l.from = through.appendTo(hourglasses), far
			continue
		}
		// Sight ranges lead to higher levels, so those of the line's second part start at its end.
		if back, far := a.hop(l.reversed()); far >= 0 {
			l.to = far
			hourglasses, free := a.appendLine(hourglasses, l)
			return back.reversed().appendTo(hourglasses), free
		}
		through, far := a.step(l)
		if far < 0 {
			return hourglasses, false
		}
		hourglasses, l.from = append(hourglasses, through), far
	}
	return hourglasses, true
}

// appendTo appends an hourglass, unless it is empty.
func (h directedHourglass) appendTo(hourglasses []directedHourglass) []directedHourglass {
	if h.hourglass == nil {
		return hourglasses
	}
	return append(hourglasses, h)
}

// step returns the first corridor of a line, and the cut-line after it or -1.
func (a *Atlas) step(l line) (directedHourglass, space.CutLineID) {
	from := a.walled[l.from]
	c := a.cutLines.get(int(from)).corridorAt(l.heading, l.y)
	if c == nil || c.far == from || !a.passes(l, c.far) {
		return directedHourglass{}, -1
	}
	return c.hourglasses[0], c.far
}

// hop returns the corridors of the sight range in which a line begins, and the cut-line after
// them. That is -1 if there is no such sight range, or if it is longer than the line.
func (a *Atlas) hop(l line) (directedHourglass, space.CutLineID) {
	r := a.cutLines.get(int(l.from)).sightRangeAt(l.heading, l.y)
	if r == nil || !a.passes(l, r.end) {
		return directedHourglass{}, -1
	}
	corridors := r.corridors.Load()
	if corridors == nil {
		// Goroutines that get here together make equal hourglasses.
		corridors = a.joinCorridors(line{y: r.hi, from: l.from, to: r.far, heading: l.heading})
		r.corridors.Store(corridors)
	}
	if corridors.hourglass == nil && r.end != a.walled[l.from] {
		return directedHourglass{}, -1
	}
	return *corridors, r.far
}

// joinCorridors joins the first corridor of a sight range's line to the sight ranges of lower levels
// that make up the rest.
func (a *Atlas) joinCorridors(l line) *directedHourglass {
	corridors := &a.directedArena.take(1, &a.short)[0]
	var whole directedHourglass
	maker := a.makers.Get().(*hourglassMaker)
	defer a.makers.Put(maker)
	for steps := 0; a.walled[l.from] != a.walled[l.to]; steps++ {
		next, far := directedHourglass{}, space.CutLineID(-1)
		if whole.hourglass != nil {
			next, far = a.hop(l)
		}
		if far < 0 {
			next, far = a.step(l)
		}
		if far < 0 || steps > len(a.walled) {
			return corridors
		}
		switch l.from = far; {
		case whole.hourglass == nil:
			whole = next
		case next.hourglass != nil:
			joined := &a.hourglassArena.take(1, &a.short)[0]
			*joined = maker.join(whole, next)
			whole = directedHourglass{hourglass: joined}
		}
	}
	*corridors = whole
	return corridors
}
