package route

import (
	"slices"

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

	// By end of the path: the entries of its doors, their sight lines and all their gateways.
	entries  [2][]core.Entry
	sights   [2][]core.Sight
	gateways [2][]core.Gateway
	spare    []core.Gateway
	nodes    []graph.NodeID
	// moves are the pairs of nodes by which the path goes from junction to junction.
	moves  [][2]graph.NodeID
	edges  edgeCache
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
	u.entries[start] = u.core.AppendEntries(u.entries[start][:0], []space.Place{*from})
	u.entries[target] = u.core.AppendEntries(u.entries[target][:0], []space.Place{*to})
	through := u.searcher.Distance(u.entries[start], u.entries[target])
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
	for end := range u.sights {
		u.sights[end] = u.core.LookAll(u.sights[end], u.entries[end])
	}
	for doorS := range u.sights[start] {
		for doorT := range u.sights[target] {
			from, to := &u.sights[start][doorS], &u.sights[target][doorT]
			if from.Straight(to) != length {
				continue
			}
			if meeting := from.Meets(to); meeting >= 0 {
				u.way.doors = [2]int{doorS, doorT}
				return u.unfoldTrivial(&from.Entry, meeting, &to.Entry)
			}
		}
	}
	for end := range u.gateways {
		u.gateways[end] = core.GatewaysOf(u.gateways[end], u.sights[end])
	}
	var found bool
	u.nodes, found = u.searcher.Walk(u.nodes[:0], u.gateways[start], u.gateways[target], length)
	return found && u.unfoldNodes(u.nodes)
}

// unfoldTrivial follows the sight lines of two entries to a junction on which they meet.
func (u *unfolder) unfoldTrivial(from *core.Entry, meeting space.JunctionID, to *core.Entry) bool {
	// Lines that meet beyond one of the entries also meet on that entry's junction.
	meeting = min(max(meeting, min(from.Junction, to.Junction)), max(from.Junction, to.Junction))
	return u.follow(from.Junction, meeting, from.Y) && u.follow(meeting, to.Junction, to.Y)
}

// unfoldNodes follows a path in G from a gateway of the start to one of the target.
func (u *unfolder) unfoldNodes(nodes []graph.NodeID) bool {
	if u.edges == nil {
		u.edges = newEdgeCache(len(u.core.G.Y))
	}
	u.findMoves(nodes)
	from, first := u.entryOf(start, nodes[0])
	to, last := u.entryOf(target, nodes[len(nodes)-1])
	if from == nil || to == nil || !u.follow(from.Junction, first, from.Y) {
		return false
	}
	for _, m := range u.moves {
		v, next := m[0], m[1]
		e := u.edges.slot(v, next)
		if e.from == v && e.to == next {
			u.way.legs = e.appendTo(u.way.legs)
			continue
		}
		before := len(u.way.legs)
		if !u.unfoldEdge(v, next) {
			return false
		}
		e.set(v, next, u.way.legs[before:])
	}
	for _, l := range u.way.legs {
		prefetch.Value(l.span())
	}
	return u.follow(last, to.Junction, to.Y)
}

// findMoves sets u.moves, and starts fetching their edges so that the cache misses overlap.
func (u *unfolder) findMoves(nodes []graph.NodeID) {
	u.moves = u.moves[:0]
	for i := 0; i < len(nodes)-1; {
		first, end := u.owners.nodesOf(u.owners.junctionOf(nodes[i]))
		i++
		for i < len(nodes) && first <= nodes[i] && nodes[i] < end {
			i++
		}
		if i < len(nodes) {
			u.moves = append(u.moves, [2]graph.NodeID{nodes[i-1], nodes[i]})
			prefetch.Value(u.edges.slot(nodes[i-1], nodes[i]))
		}
	}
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
	isNode := func(g core.Gateway) bool { return g.Node == node }
	i := slices.IndexFunc(u.gateways[end], isNode)
	if i < 0 {
		return nil, -1
	}
	gateway, door := &u.gateways[end][i], 0
	if len(u.sights[end]) > 1 {
		u.spare = core.GatewaysOf(u.spare, u.sights[end][:1])
		if byFirst := slices.IndexFunc(u.spare, isNode); byFirst < 0 || u.spare[byFirst].Cost != gateway.Cost {
			door = 1
		}
	}
	u.way.doors[end] = door
	return &u.entries[end][door], gateway.Junction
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
