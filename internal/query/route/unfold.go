package route

import (
	"l1sp/internal/engine"
	"l1sp/internal/graph"
	"l1sp/internal/space"
)

// An unfolder turns moves into hourglasses, on one goroutine. Its methods report false for a move
// that leads nowhere, which means that the index is damaged.
type unfolder struct {
	*Atlas
	walker engine.Walker
	// hourglasses is where they are put, one way after the other.
	hourglasses []directedHourglass
	// splits counts the shortcuts within the move at hand, whose hourglasses begin at moveStart.
	splits, moveStart int
	beamPath          beamPath

	// These accelerators may be nil.
	moveCache *moveCache
	tautCache *tautCache
}

// take appends the hourglasses of a move. If onlyTaut, they need serve no other style.
func (u *unfolder) take(m directedMove, onlyTaut bool) bool {
	if onlyTaut {
		if whole := u.tautCache.find(m); whole.hourglass != nil {
			u.hourglasses = append(u.hourglasses, whole)
			return true
		}
	}
	u.splits, u.moveStart = 0, len(u.hourglasses)
	return u.unfoldMove(m, 0)
}

// unfoldMove appends the hourglasses of a move that lies within so many shortcuts.
func (u *unfolder) unfoldMove(m directedMove, depth int) (ok bool) {
	if u.hourglasses, ok = u.moveCache.appendKnown(u.hourglasses, m); ok {
		return true
	}
	first := len(u.hourglasses)
	switch from := graph.NodeID(m.from); {
	case m.middle == hopMark:
		ok = int(from) < len(u.core.G.Y) && u.unfoldHop(from, space.CutLineID(m.to))
	case m.middle < 0:
		ok = u.unfoldEdge(from, graph.NodeID(m.to))
	default:
		ok = u.unfoldShortcut(m.move, depth)
	}
	if !ok {
		return false
	}
	u.moveCache.add(m.move, u.hourglasses[first:])
	if m.backward == 1 {
		reverse(u.hourglasses[first:])
	}
	return true
}

// deepestShortcut is far more than any hierarchy nests its shortcuts, and fits the stack.
const deepestShortcut = 1 << 16

// unfoldShortcut appends the hourglasses of the two halves of a shortcut.
func (u *unfolder) unfoldShortcut(m move, depth int) bool {
	// A shortest path comes back to no node and no trapezoid. A damaged index may go round for ever.
	u.splits++
	work := u.splits + len(u.hourglasses) - u.moveStart
	if depth > deepestShortcut || work > 4*(len(u.core.G.Y)+len(u.space.Parent)) {
		return false
	}
	from, middle, to := graph.NodeID(m.from), graph.NodeID(m.middle), graph.NodeID(m.to)
	first, second, ok := u.walker.Split(graph.Step{Node: from, Middle: middle}, to)
	if !ok {
		return false
	}
	halves := [2]directedMove{arcMove(first, middle), arcMove(second, to)}
	u.moveCache.expect(halves[1].move)
	for _, half := range halves {
		if !u.staysOnCutLine(half.move) && !u.unfoldMove(half, depth+1) {
			return false
		}
	}
	return true
}

// unfoldEdge appends the hourglasses from one node to another, along a horizontal line or through a canal.
func (u *unfolder) unfoldEdge(v, next graph.NodeID) bool {
	from, y := u.placeOf(v)
	to, nextY := u.placeOf(next)
	return y == nextY && u.follow(from, to, y) || u.throughCanal(from, y, to, nextY)
}

// unfoldHop appends the hourglasses of the horizontal line from a node to a cut-line.
func (u *unfolder) unfoldHop(v graph.NodeID, to space.CutLineID) bool {
	from, y := u.placeOf(v)
	return u.follow(from, to, y)
}

// placeOf returns the cut-line and the height of a node.
func (a *Atlas) placeOf(v graph.NodeID) (space.CutLineID, int64) {
	j := a.nodeCutLines.cutLineOf(v)
	a.core.NeedNodes(j)
	return j, a.core.G.Y[v]
}

// follow appends the hourglasses of the horizontal line at y from one cut-line to another. If the
// line does not lead there, it appends none and reports false.
func (u *unfolder) follow(from, to space.CutLineID, y int64) bool {
	hourglasses, free := u.appendLine(u.hourglasses, line{y: y, from: from, to: to, heading: towards(int64(from), int64(to))})
	if free {
		u.hourglasses = hourglasses
	}
	return free
}

// throughCanal appends the hourglasses through a canal, from a height on one cut-line to one on another.
func (u *unfolder) throughCanal(from space.CutLineID, y int64, goal space.CutLineID, goalY int64) bool {
	var best *adjacentRegion
	for side := range space.Side(2) {
		// The canal's wall holds y, and so may one that meets it in a point.
		adjacent := u.cutLines.get(int(from)).adjacentFrom(side, y)
		for i := range min(2, len(adjacent)) {
			if r := &adjacent[i]; r.far == goal && (best == nil || u.cost(y, r, goalY) < u.cost(y, best, goalY)) {
				best = r
			}
		}
	}
	if best == nil {
		return false
	}
	u.hourglasses = append(u.hourglasses, best.hourglasses...)
	return true
}

// cost returns the length of the way from one height through a corridor to another.
func (u *unfolder) cost(y int64, corridor *adjacentRegion, goalY int64) int64 {
	beamPath := &u.beamPath
	beamPath.begin(&space.Place{Y: y}, corridor.hourglasses[0].in().X, vertically)
	beamPath.passAll(corridor.hourglasses)
	return beamPath.cost + space.Abs(goalY-beamPath.y)
}
