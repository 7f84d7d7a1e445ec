package route

import (
	"l1sp/internal/engine"
	"l1sp/internal/graph"
	"l1sp/internal/space"
)

// An unfolder turns moves into legs, on one goroutine. Its methods report false for a move
// that leads nowhere, which means that the index is damaged.
type unfolder struct {
	*Atlas
	walker   engine.Walker
	cache    moveCache
	strander strander
	// legs is where they are put, one way after the other.
	legs []leg
	// work counts the splits and the legs of the move at hand.
	work int
	pen  pen
}

// usesToStrand is the number of taut paths along a move that make its strand worth while.
const usesToStrand = 4

// mostStrandBytes is the size of all strands at which the cache starts afresh.
const mostStrandBytes = 32 << 20

// take appends the legs of a move or, if backward is 1, those of the way back. If stranded,
// they serve a taut path alone.
func (u *unfolder) take(m move, backward uint8, stranded bool) bool {
	known := u.cache.slot(m)
	if known.move != m {
		u.work = 0
		if known = u.learn(m, 0); known == nil {
			return false
		}
	}
	several := known.end-known.first > 1
	if stranded && several && known.uses < usesToStrand {
		if known.uses++; known.uses == usesToStrand {
			known.whole = u.strander.strand(u.cache.legsOf(known), &u.short)
		}
	}
	if known.whole != nil && (stranded || !several) {
		u.legs = append(u.legs, leg{known.whole, known.backward ^ backward})
	} else {
		u.legs = appendLegs(u.legs, u.cache.legsOf(known), backward)
	}
	return true
}

// begin drops the legs so far, and the strands if they have become too many.
func (u *unfolder) begin() {
	u.legs = u.legs[:0]
	if u.strander.made > mostStrandBytes {
		u.cache.clear()
		u.strander = strander{}
	}
}

// learn adds a move to the cache and returns its slot, or nil. It lies within so many shortcuts.
func (u *unfolder) learn(m move, depth int) *knownMove {
	before := len(u.legs)
	var ok bool
	switch {
	case m.middle == hopMark:
		ok = int(m.from) < len(u.core.G.Y) && u.follow(u.owners.junctionOf(graph.NodeID(m.from)), space.JunctionID(m.to), u.core.G.Y[m.from])
	case m.middle < 0:
		ok = u.unfoldEdge(graph.NodeID(m.from), graph.NodeID(m.to))
	default:
		ok = u.unfoldShortcut(m, depth)
	}
	legs := u.legs[before:]
	if u.legs = u.legs[:before]; !ok {
		return nil
	}
	return u.cache.add(m, legs, &u.short)
}

// deepestShortcut is far more than any hierarchy nests its shortcuts, and fits the stack.
const deepestShortcut = 1 << 16

// unfoldShortcut appends the legs of the two halves of a shortcut.
func (u *unfolder) unfoldShortcut(m move, depth int) bool {
	// A shortest path comes back to no node and no trapezoid. A damaged index may go round for ever.
	if u.work++; depth > deepestShortcut || u.work > 4*(len(u.core.G.Y)+len(u.space.Parent)) {
		return false
	}
	from, middle, to := graph.NodeID(m.from), graph.NodeID(m.middle), graph.NodeID(m.to)
	first, second, ok := u.walker.Split(graph.Step{Node: from, Middle: middle}, to)
	if !ok {
		return false
	}
	var halves [2]move
	var backward [2]uint8
	halves[0], backward[0] = arcMove(first, middle)
	halves[1], backward[1] = arcMove(second, to)
	u.cache.expect(halves[1])
	for i, half := range halves {
		if u.owners.together(graph.NodeID(half.from), graph.NodeID(half.to)) {
			continue
		}
		known := u.cache.slot(half)
		if known.move == half {
			u.work += int(known.end - known.first)
		} else if known = u.learn(half, depth+1); known == nil {
			return false
		}
		u.legs = appendLegs(u.legs, u.cache.legsOf(known), backward[i])
	}
	return true
}

// unfoldEdge appends the legs from one node to another, along a horizontal line or through a canal.
func (u *unfolder) unfoldEdge(v, next graph.NodeID) bool {
	from, to := u.owners.junctionOf(v), u.owners.junctionOf(next)
	y, nextY := u.core.G.Y[v], u.core.G.Y[next]
	return y == nextY && u.follow(from, to, y) || u.throughCanal(from, y, to, nextY)
}

// follow appends the legs of the horizontal line at y from one junction to another. If the
// line does not lead there, it appends none and reports false.
func (u *unfolder) follow(from, to space.JunctionID, y int64) bool {
	legs, free := u.appendLine(u.legs, line{y: y, from: from, to: to, heading: towards(int64(from), int64(to))})
	if free {
		u.legs = legs
	}
	return free
}

// throughCanal appends the legs through a canal, from a height on one junction to one on another.
func (u *unfolder) throughCanal(from space.JunctionID, y int64, goal space.JunctionID, goalY int64) bool {
	var best *port
	for side := range space.Side(2) {
		// The canal's wall holds y, and so may one that meets it in a point.
		ports := u.junctions.get(int(from)).portsFrom(side, y)
		for i := range min(2, len(ports)) {
			if p := &ports[i]; p.far == goal && (best == nil || u.cost(y, p, goalY) < u.cost(y, best, goalY)) {
				best = p
			}
		}
	}
	if best == nil {
		return false
	}
	u.legs = append(u.legs, best.legs...)
	return true
}

// cost returns the length of the way from one height through a corridor to another.
func (u *unfolder) cost(y int64, p *port, goalY int64) int64 {
	pen := &u.pen
	pen.begin(&space.Place{Y: y}, p.legs[0].in().X, vertically)
	pen.passAll(p.legs)
	return pen.cost + space.Abs(goalY-pen.y)
}
