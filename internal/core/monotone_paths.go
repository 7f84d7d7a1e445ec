package core

import (
	"cmp"

	"l1sp/internal/graph"
	"l1sp/internal/groups"
	"l1sp/internal/memory"
	"l1sp/internal/parallel"
	"l1sp/internal/space"
)

// parallels is the core seen as parallel lines, and passages that lead from line to line.
// The lines are either the cut-lines or the horizontals. "Ahead" is the direction from one
// line to the next, and "aside" is that within a line. Each is 1 towards larger
// coordinates and 0 towards smaller ones.
type parallels struct {
	// position places the lines, and never falls.
	position []int64
	// paths holds the extreme paths by line, direction ahead and direction aside.
	paths [][2][2]extremePath
}

// A lineID is a position in parallels.position.
type lineID = space.CutLineID

const noLine lineID = -1

// sign turns a direction into -1 or 1.
func sign(direction uint8) int64 { return 2*int64(direction) - 1 }

// A passage is a free rectangle between two lines, or a monotone canal.
type passage struct {
	ends [2]lineID // in the order of their positions
	// aside holds a rectangle's extent, or where a canal meets each of the two lines.
	aside [2]int64
	kind  passageKind
}

type passageKind uint8

const (
	rectangle passageKind = iota
	// A squareCanal meets its lines at a right angle, as it does cut-lines.
	squareCanal
	// A grazingCanal runs into its lines from the side, as it does into horizontals.
	grazingCanal
)

// An extremePath is the monotone path from a line that goes aside as early as it can.
// Monotone paths end in concave corners, so it heads for the farthest end that it can
// reach, its root. Extreme paths merge but never cross, so those of one root form a tree:
//
//	   4 ------- 3 ---+                aside
//	                  |                  ^
//	                  0  the root        |
//	                  |                  +--> ahead
//	2 ------ 1 -------+
//
// The tree's lines are numbered depth first, the branches least aside first. A path
// therefore passes aside of a later line, or through it, exactly if that line's number
// is no greater than that of its start.
type extremePath struct {
	// limit is how far aside the path may start, times the sign of that direction.
	limit int64
	root  lineID
	order int32
}

// passes reports whether the extreme path from a point of one line meets another line,
// which is not behind it, or passes aside of all that line.
func (l *parallels) passes(from lineID, at int64, other lineID, ahead, aside uint8) bool {
	a, b := &l.paths[from][ahead&1][aside&1], &l.paths[other][ahead&1][aside&1]
	return bit(sign(aside)*at <= a.limit)&bit(a.root == b.root)&bit(b.order <= a.order) != 0
}

// getsPast reports whether the extreme path from a point of a line ends beyond a position.
func (l *parallels) getsPast(from lineID, at, position int64, ahead, aside uint8) bool {
	path := &l.paths[from][ahead][aside]
	return sign(aside)*at <= path.limit && sign(ahead)*(l.position[path.root]-position) > 0
}

func newParallels(position []int64, passages []passage) *parallels {
	l := &parallels{position: position, paths: memory.Scattered[[2][2]extremePath](len(position))}
	parallel.For(0, 2, func(_, ahead int) {
		f := &forest{
			parallels: l, ahead: uint8(ahead), arrivals: arrivalsOf(len(position), passages, uint8(ahead)),
			branches: make([][2]branch, len(position)),
		}
		f.grow()
		f.number()
	})
	return l
}

// An arrival is a passage as seen from the line to which it leads.
type arrival struct {
	// lo and hi bound a rectangle. A canal leaves its tail at lo, and arrives at hi.
	lo, hi int64
	tail   lineID // or noLine for a canal that is left out
	kind   passageKind
}

// span returns twice the coordinates between which the passage meets the line.
func (a *arrival) span() (lo, hi int64) {
	if a.kind == rectangle {
		return 2 * a.lo, 2 * a.hi
	}
	at := 2 * a.hi
	if a.kind == grazingCanal {
		at += int64(cmp.Compare(a.lo, a.hi))
	}
	return at, at
}

// arrivalsOf lists the passages that lead to each line, in their order along it.
func arrivalsOf(lines int, passages []passage, ahead uint8) groups.Set[arrival] {
	arrivals := groups.New(lines, func(add func(int, arrival)) {
		for i := range passages {
			p := &passages[i]
			a := arrival{lo: p.aside[0], hi: p.aside[1], tail: p.ends[1-ahead], kind: p.kind}
			if p.kind != rectangle && ahead == 0 {
				a.lo, a.hi = a.hi, a.lo
			}
			add(int(p.ends[ahead]), a)
		}
	})
	arrivals.Sort(func(a, b arrival) int {
		aLo, aHi := a.span()
		bLo, bHi := b.span()
		return cmp.Compare(aLo+aHi, bLo+bHi)
	})
	for line := range lines {
		dropAmbiguousCanals(arrivals.Of(line))
	}
	return arrivals
}

// dropAmbiguousCanals leaves out each canal whose place among its neighbours their
// coordinates do not tell. That can only make the test miss a pair.
func dropAmbiguousCanals(arrivals []arrival) {
	for i := 1; i < len(arrivals); i++ {
		a, b := &arrivals[i-1], &arrivals[i]
		aLo, aHi := a.span()
		bLo, bHi := b.span()
		if aHi <= bLo && aLo < bHi {
			continue
		}
		if a.kind != rectangle {
			a.tail = noLine
		}
		if b.kind != rectangle {
			b.tail = noLine
		}
	}
}

// way returns how far aside a monotone path through the passage may start, if it must arrive
// within limit, and whether it can. Both numbers are times the sign of the direction aside.
func (a *arrival) way(aside uint8, limit int64) (start int64, ok bool) {
	lo, hi := sign(aside)*a.lo, sign(aside)*a.hi
	if a.kind == rectangle {
		return min(max(lo, hi), limit), min(lo, hi) <= limit
	}
	return lo, lo <= hi && hi <= limit
}

// A forest is the extreme paths of one direction ahead, while they are being found.
type forest struct {
	*parallels
	ahead    uint8
	arrivals groups.Set[arrival]
	branches [][2]branch // by line and direction aside
}

// A branch is the first step of a line's extreme path.
type branch struct {
	// reach is how far the root lies, ahead and aside together.
	reach int64
	// The step is the passage at this place among the arrivals of the line head.
	head  lineID
	place int32
	// size counts the lines whose paths come through this one, itself included.
	size int32
}

// fromFront returns the line that is i-th from the one farthest ahead.
func (f *forest) fromFront(i int) lineID {
	if f.ahead == 1 {
		return lineID(len(f.position) - 1 - i)
	}
	return lineID(i)
}

// grow finds each line's first step. It goes from the front, so that a line's path is
// settled before it is offered to the lines behind.
func (f *forest) grow() {
	for line := range f.branches {
		for aside := range 2 {
			f.branches[line][aside] = branch{reach: -graph.Far, head: noLine, size: 1}
			f.paths[line][f.ahead][aside] = extremePath{limit: graph.Far, root: lineID(line)}
		}
	}
	for i := range f.position {
		line := f.fromFront(i)
		f.offer(line, 0)
		f.offer(line, 1)
	}
}

// offer lets the tails of a line's arrivals step to it, unless they know a better way.
func (f *forest) offer(line lineID, aside uint8) {
	arrivals := f.arrivals.Of(int(line))
	path, reach := f.paths[line][f.ahead][aside], f.branches[line][aside].reach
	if path.root == line && len(arrivals) > 0 {
		farthest := max(sign(aside)*arrivals[0].lo, sign(aside)*arrivals[len(arrivals)-1].hi)
		reach = sign(f.ahead)*f.position[line] + farthest
	}
	for place := range arrivals {
		a := &arrivals[place]
		start, ok := a.way(aside, path.limit)
		if !ok || a.tail == noLine {
			continue
		}
		known, step := &f.paths[a.tail][f.ahead][aside], &f.branches[a.tail][aside]
		if reach > step.reach || reach == step.reach && (path.root > known.root || path.root == known.root && start > known.limit) {
			known.limit, known.root = start, path.root
			step.reach, step.head, step.place = reach, line, int32(place)
		}
	}
}

// number gives each line its order in its tree.
func (f *forest) number() {
	for i := len(f.position) - 1; i >= 0; i-- {
		for aside, step := range &f.branches[f.fromFront(i)] {
			if step.head != noLine {
				f.branches[step.head][aside].size += step.size
			}
		}
	}
	for i := range f.position {
		line := f.fromFront(i)
		arrivals := f.arrivals.Of(int(line))
		for aside := range 2 {
			next := f.paths[line][f.ahead][aside].order + 1
			for place := range arrivals {
				if aside == 0 {
					place = len(arrivals) - 1 - place
				}
				tail := arrivals[place].tail
				if tail == noLine {
					continue
				}
				if step := &f.branches[tail][aside]; step.head == line && int(step.place) == place {
					f.paths[tail][f.ahead][aside].order = next
					next += step.size
				}
			}
		}
	}
}
