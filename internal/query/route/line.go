package route

import (
	"sync/atomic"

	"l1sp/internal/core"
	"l1sp/internal/space"
)

// A window is a range of heights at which the horizontal lines from a junction, to one
// side, all pass the same corridors up to the first junction of a higher level. Every
// horizontal edge of G lies in one. By windows, a line passes any number of corridors in
// O(log h) steps.
//
//	hi +- - - -+-------+- - - - - -+
//	   |   ####:       :           |
//	   |       :       :####       |
//	lo +- - - -+- - - -+-------+- -+
//	   from      lower levels      far
type window struct {
	lo, hi int64
	// far is the junction of the higher level, end is its stand-in, and endX places that.
	far, end space.JunctionID
	endX     int64
	endTrap  space.TrapID // has a wall on end
	// passage is the corridors as one leg, made when a path first needs it. If it has no
	// span, the window's two junctions have one stand-in, or else the index is damaged.
	passage atomic.Pointer[leg]
}

// findStandIns gives each junction one on which corridors end: itself, unless it only
// splits a band. For such a junction, the right end of its band stands in. A way has
// crossed the band when it has come there from the left, and has yet to from the right.
func (a *Atlas) findStandIns(bands []core.Band) []space.JunctionID {
	standIn := make([]space.JunctionID, a.junctionWalls.Len())
	for j := range standIn {
		standIn[j] = space.JunctionID(j)
	}
	for i := range bands {
		if left := bands[i].Ends[space.Left]; len(a.junctionWalls.Of(int(left))) == 0 {
			standIn[left] = bands[i].Ends[space.Right]
		}
	}
	return standIn
}

// findWindows returns the windows on one side of a junction, from the bottom. It leaves
// out those of a single height.
func (a *Atlas) findWindows(j space.JunctionID, side space.Side) []window {
	g := &a.core.G
	heights := g.Nodes(j)
	// onward[i] is the junction seen from between heights[i-1] and heights[i].
	onward := g.Onward[side][int(g.FirstNode[j])+int(j):]
	windows := make([]window, 0, 32)
	for i := 1; i < len(heights); i++ {
		switch far := onward[i]; {
		case far < 0:
		case len(a.junctionWalls.Of(int(a.standIn[far]))) == 0: // the index is damaged
		case i > 1 && far == onward[i-1]:
			windows[len(windows)-1].hi = heights[i]
		default:
			end := a.standIn[far]
			wall := a.junctionWalls.Of(int(end))[0]
			windows = append(windows, window{
				lo: heights[i-1], hi: heights[i], far: far,
				end: end, endX: a.space.Walls[wall].X, endTrap: wall.Trap(),
			})
		}
	}
	lasting := a.windows.take(len(windows), &a.short)
	copy(lasting, windows)
	return lasting
}

// windowAt returns the window on one side that holds y, or nil.
func (j *junction) windowAt(side space.Side, y int64) *window {
	windows := j.windows[side]
	lo, hi := 0, len(windows)
	for lo < hi {
		if middle := (lo + hi) / 2; windows[middle].hi < y {
			lo = middle + 1
		} else {
			hi = middle
		}
	}
	if lo == len(windows) || windows[lo].lo > y {
		return nil
	}
	return &windows[lo]
}

// A line is a horizontal line from one junction to another.
type line struct {
	y        int64
	from, to space.JunctionID
	heading  space.Side
}

func (l line) reversed() line { return line{l.y, l.to, l.from, 1 - l.heading} }

// passes reports whether the stand-in of a junction lies between those of a line's ends,
// or is one of them. Junctions are numbered from the left.
func (a *Atlas) passes(l line, standIn space.JunctionID) bool {
	first, last := a.standIn[l.from], a.standIn[l.to]
	if l.heading == space.Left {
		first, last = last, first
	}
	return first <= standIn && standIn <= last
}

// appendLine appends the legs of a line, and reports whether it is free.
func (a *Atlas) appendLine(legs []leg, l line) ([]leg, bool) {
	for a.standIn[l.from] != a.standIn[l.to] {
		if through, far := a.hop(l); far >= 0 {
			legs, l.from = through.appendTo(legs), far
			continue
		}
		// Windows lead to higher levels, so those of the line's second part start at its end.
		if back, far := a.hop(l.reversed()); far >= 0 {
			l.to = far
			legs, free := a.appendLine(legs, l)
			return back.reversed().appendTo(legs), free
		}
		through, far := a.step(l)
		if far < 0 {
			return legs, false
		}
		legs, l.from = append(legs, through), far
	}
	return legs, true
}

// appendTo appends a leg, unless it is empty.
func (l leg) appendTo(legs []leg) []leg {
	if l.span == nil {
		return legs
	}
	return append(legs, l)
}

// step returns the first corridor of a line, and the junction after it or -1.
func (a *Atlas) step(l line) (leg, space.JunctionID) {
	from := a.standIn[l.from]
	p := a.junctions.get(int(from)).corridorAt(l.heading, l.y)
	if p == nil || p.far == from || !a.passes(l, p.far) {
		return leg{}, -1
	}
	return p.legs[0], p.far
}

// hop returns the corridors of the window in which a line begins, and the junction after
// them. That is -1 if there is no such window, or if it is longer than the line.
func (a *Atlas) hop(l line) (leg, space.JunctionID) {
	w := a.junctions.get(int(l.from)).windowAt(l.heading, l.y)
	if w == nil || !a.passes(l, w.end) {
		return leg{}, -1
	}
	p := w.passage.Load()
	if p == nil {
		// Goroutines that get here together make equal passages.
		p = a.newPassage(line{y: w.hi, from: l.from, to: w.far, heading: l.heading})
		w.passage.Store(p)
	}
	if p.span == nil && w.end != a.standIn[l.from] {
		return leg{}, -1
	}
	return *p, w.far
}

// newPassage joins the first corridor of a window's line to the windows of lower levels
// that make up the rest.
func (a *Atlas) newPassage(l line) *leg {
	p := &a.passages.take(1, &a.short)[0]
	var whole leg
	maker := a.makers.Get().(*spanMaker)
	defer a.makers.Put(maker)
	for a.standIn[l.from] != a.standIn[l.to] {
		next, far := leg{}, space.JunctionID(-1)
		if whole.span != nil {
			next, far = a.hop(l)
		}
		if far < 0 {
			next, far = a.step(l)
		}
		if far < 0 {
			return p
		}
		switch l.from = far; {
		case whole.span == nil:
			whole = next
		case next.span != nil:
			joined := &a.spans.take(1, &a.short)[0]
			*joined = maker.join(whole, next)
			whole = leg{span: joined}
		}
	}
	*p = whole
	return p
}
