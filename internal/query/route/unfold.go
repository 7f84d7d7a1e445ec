package route

import (
	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/graph"
	"l1sp/internal/prefetch"
	"l1sp/internal/space"
)

// An unfolder finds a shortest way between two places: it asks the engine for a path on
// the core, and turns that into the corridors that it crosses.
type unfolder struct {
	*Atlas
	searcher engine.Searcher
	way      way

	// ahead surveys the pairs that are expected, and alone one that was not.
	ahead, alone survey
	doors        doors
	// By end of the path: the entries of its doors, their sight lines and all their gateways.
	ends     [2]core.End
	sights   [2][]core.Sight
	gateways [2][]core.Gateway

	steps []graph.Step
	moves []move
	cache moveCache
	// fresh lists the moves that the cache is yet to learn, with their places in way.legs.
	fresh []knownMove
	// splits counts the shortcuts split for the path at hand.
	splits int

	sleeve sleeve
	pen    pen
}

// measure returns the distance between two places, which is graph.Far/2 or more if no
// path joins them.
func (u *unfolder) measure(from, to *space.Place) int64 {
	u.way.direct = true
	direct := graph.Far
	if u.space.RegionOf(from.Trap) == u.space.RegionOf(to.Trap) {
		direct = u.directLength(from, to)
		if direct == from.Cost+space.Abs(to.X-from.X)+space.Abs(to.Y-from.Y)+to.Cost {
			return direct
		}
	} else if u.core.Room(from.Trap).Part != u.core.Room(to.Trap).Part {
		return graph.Far
	}
	u.core.Room(from.Trap).SetEnd(&u.ends[start], from)
	u.core.Room(to.Trap).SetEnd(&u.ends[target], to)
	var through int64
	var expected bool
	if u.doors, through, expected = u.ahead.find(&u.ends); !expected {
		through = u.searcher.Distance(u.ends[start].Entries(), u.ends[target].Entries())
		u.alone.take(u.core, u.ends[:], []int64{through})
		u.doors, _, _ = u.alone.find(&u.ends)
	}
	u.way.direct = direct <= through
	return min(direct, through)
}

// directLength returns the length of the way between two places within their region. It
// reads only the spans that the path will, which Core.Direct would not spare it.
func (u *unfolder) directLength(from, to *space.Place) int64 {
	u.sleeve.lay(from, to, &u.way)
	u.pen.begin(from, u.sleeve.startX, vertically)
	u.pen.passAll(u.sleeve.legs)
	u.pen.finish(to)
	return u.pen.cost
}

// unfold completes u.way for the places last measured, given their distance. It reports
// false if there is no such way, which means that the index is damaged. The way does not
// depend on the method.
func (u *unfolder) unfold(length int64) bool {
	u.way.legs = u.way.legs[:0]
	if u.way.direct {
		return true
	}
	if u.doors.trivial(length) {
		return u.unfoldTrivial(length)
	}
	for end := range u.gateways {
		u.gateways[end] = u.doors.appendGateways(u.gateways[end][:0], end)
	}
	var found bool
	u.steps, found = u.searcher.Walk(u.steps[:0], u.gateways[start], u.gateways[target], length)
	return found && u.unfoldSteps(u.steps)
}

// unfoldTrivial finds two doors whose sight lines meet, and make a way of the given length.
func (u *unfolder) unfoldTrivial(length int64) bool {
	for end := range u.sights {
		u.sights[end] = u.core.LookAll(u.sights[end], u.ends[end].Entries())
	}
	for doorS := range u.sights[start] {
		for doorT := range u.sights[target] {
			from, to := &u.sights[start][doorS], &u.sights[target][doorT]
			if from.Straight(to) != length {
				continue
			}
			if meeting := from.Meets(to); meeting >= 0 {
				u.way.doors = [2]int{doorS, doorT}
				return u.followSights(&from.Entry, meeting, &to.Entry)
			}
		}
	}
	return false
}

// followSights follows the sight lines of two entries to a junction on which they meet.
func (u *unfolder) followSights(from *core.Entry, meeting space.JunctionID, to *core.Entry) bool {
	// Lines that meet beyond one of the entries also meet on that entry's junction.
	meeting = min(max(meeting, min(from.Junction, to.Junction)), max(from.Junction, to.Junction))
	return u.follow(from.Junction, meeting, from.Y) && u.follow(meeting, to.Junction, to.Y)
}

// unfoldSteps follows a path in G from a gateway of the start to one of the target.
func (u *unfolder) unfoldSteps(steps []graph.Step) bool {
	if u.cache.slots == nil {
		u.cache.reserve(len(u.core.G.Y), &u.short)
	}
	u.findMoves(steps)
	from, first := u.entryOf(start, steps[0].Node)
	to, last := u.entryOf(target, steps[len(steps)-1].Node)
	if from == nil || to == nil {
		return false
	}
	prefetch.Value(u.junctions.get(int(first)))
	prefetch.Value(u.junctions.get(int(last)))
	for _, m := range u.moves {
		legs, _ := u.cache.find(m)
		prefetch.Slice(legs)
	}
	if !u.follow(from.Junction, first, from.Y) {
		return false
	}
	u.splits = 0
	for _, m := range u.moves {
		before := len(u.way.legs)
		u.fresh = u.fresh[:0]
		if !u.unfoldMove(m, 0) {
			return false
		}
		if len(u.fresh) > 0 {
			u.cache.add(u.fresh, u.way.legs, before)
		}
		for _, l := range u.way.legs[before:] {
			prefetch.Value(l.span())
		}
	}
	return u.follow(last, to.Junction, to.Y)
}

// findMoves sets u.moves, and starts fetching their slots so that the cache misses overlap.
func (u *unfolder) findMoves(steps []graph.Step) {
	u.moves = u.moves[:0]
	for i := 0; i < len(steps)-1; {
		first, end := u.owners.nodesOf(u.owners.junctionOf(steps[i].Node))
		i++
		for i < len(steps) && first <= steps[i].Node && steps[i].Node < end {
			i++
		}
		if i < len(steps) {
			m := move{steps[i-1], steps[i].Node}
			u.moves = append(u.moves, m)
			prefetch.Value(u.cache.slot(m))
		}
	}
}

// deepestShortcut is far more than any hierarchy nests its shortcuts, and fits the stack.
const deepestShortcut = 1 << 16

// unfoldMove takes the way along a move, which lies within so many shortcuts.
func (u *unfolder) unfoldMove(m move, depth int) bool {
	if legs, found := u.cache.find(m); found {
		u.way.legs = append(u.way.legs, legs...)
		return true
	}
	before := len(u.way.legs)
	if m.Middle < 0 && !u.unfoldEdge(m.Node, m.to) || m.Middle >= 0 && !u.unfoldShortcut(m, depth) {
		return false
	}
	u.fresh = append(u.fresh, knownMove{m, int32(before), int32(len(u.way.legs))})
	return true
}

// unfoldShortcut takes the way along the two halves of a shortcut.
func (u *unfolder) unfoldShortcut(m move, depth int) bool {
	// Only edges of no length can bring a shortest path back to a node or a trapezoid. A
	// damaged index may go round for ever.
	u.splits++
	if depth > deepestShortcut || u.splits+len(u.way.legs) > 4*(len(u.core.G.Y)+len(u.space.Parent)) {
		return false
	}
	halves := [2]move{{graph.Step{Node: m.Node}, m.Middle}, {graph.Step{Node: m.Middle}, m.to}}
	prefetch.Value(u.cache.slot(halves[0]))
	prefetch.Value(u.cache.slot(halves[1]))
	var ok bool
	if halves[0].Step, halves[1].Step, ok = u.searcher.Split(m.Step, m.to); !ok {
		return false
	}
	first, end := u.owners.nodesOf(u.owners.junctionOf(m.Middle))
	for _, half := range halves {
		alongJunction := first <= min(half.Node, half.to) && max(half.Node, half.to) < end
		if !alongJunction && !u.unfoldMove(half, depth+1) {
			return false
		}
	}
	return true
}

// unfoldEdge takes the way from one node to another, along a horizontal line or through a canal.
func (u *unfolder) unfoldEdge(v, next graph.NodeID) bool {
	from, to := u.owners.junctionOf(v), u.owners.junctionOf(next)
	y, nextY := u.core.G.Y[v], u.core.G.Y[next]
	return y == nextY && u.follow(from, to, y) || u.throughCanal(from, y, to, nextY)
}

// entryOf sets the door by which one end reaches a gateway at the least cost. It returns
// that door's entry, or nil if the node is no gateway, and the gateway's junction.
func (u *unfolder) entryOf(end int, node graph.NodeID) (*core.Entry, space.JunctionID) {
	door, gateway := u.doors.nearestTo(end, node)
	if gateway == nil {
		return nil, -1
	}
	u.way.doors[end] = door
	return &u.ends[end][door], gateway.Junction
}

// follow takes the way along the horizontal line at y from one junction to another. If the
// line does not lead there, it leaves the way as it was and reports false.
func (u *unfolder) follow(from, to space.JunctionID, y int64) bool {
	legs, free := u.appendLine(u.way.legs, line{y: y, from: from, to: to, heading: towards(int64(from), int64(to))})
	if free {
		u.way.legs = legs
	}
	return free
}

// throughCanal takes the way through a canal, from a height on one junction to one on another.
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
	u.way.legs = append(u.way.legs, best.legs...)
	return true
}

// cost returns the length of the way from one height through a corridor to another.
func (u *unfolder) cost(y int64, p *port, goalY int64) int64 {
	pen := &u.pen
	pen.begin(&space.Place{Y: y}, p.legs[0].in().X, vertically)
	pen.passAll(p.legs)
	return pen.cost + space.Abs(goalY-pen.y)
}
