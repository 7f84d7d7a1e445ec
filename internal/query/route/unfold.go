package route

import (
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/graph"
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
	pen      pen

	// at is the junction that the way has come to.
	at space.JunctionID
}

// measure returns the distance between two places, which is graph.Far/2 or more if no
// path joins them.
func (u *unfolder) measure(from, to *space.Place) int64 {
	u.way.direct = true
	if u.core.Room(from.Trap).Part != u.core.Room(to.Trap).Part {
		return graph.Far
	}
	direct := u.core.Direct(*from, *to)
	if direct == from.Cost+space.Abs(to.X-from.X)+space.Abs(to.Y-from.Y)+to.Cost {
		return direct
	}
	u.entries[start] = u.core.AppendEntries(u.entries[start][:0], []space.Place{*from})
	u.entries[target] = u.core.AppendEntries(u.entries[target][:0], []space.Place{*to})
	through := u.searcher.Distance(u.entries[start], u.entries[target])
	u.way.direct = direct <= through
	return min(direct, through)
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
	u.at = from.Junction
	return u.toJunction(meeting, from.Y) && u.toJunction(to.Junction, to.Y)
}

// unfoldNodes follows a path in G from a gateway of the start to one of the target.
func (u *unfolder) unfoldNodes(nodes []graph.NodeID) bool {
	u.way.doors = [2]int{u.doorTo(start, nodes[0]), u.doorTo(target, nodes[len(nodes)-1])}
	from, to := &u.entries[start][u.way.doors[start]], &u.entries[target][u.way.doors[target]]
	u.at = from.Junction
	if !u.toJunction(u.junctionOf(nodes[0]), from.Y) {
		return false
	}
	heights := u.core.G.Y
	for i, next := range nodes[1:] {
		if u.owns(u.at, next) {
			continue
		}
		y, goal := heights[nodes[i]], u.junctionOf(next)
		if level := heights[next] == y && u.toJunction(goal, y); !level && !u.throughCanal(y, goal, heights[next]) {
			return false
		}
	}
	return u.toJunction(to.Junction, to.Y)
}

// doorTo returns the door by which one end reaches a gateway at the least cost.
func (u *unfolder) doorTo(end int, gateway graph.NodeID) int {
	if len(u.sights[end]) == 1 {
		return 0
	}
	u.spare = core.GatewaysOf(u.spare, u.sights[end][:1])
	isIt := func(g core.Gateway) bool { return g.Node == gateway }
	byFirst, byBest := slices.IndexFunc(u.spare, isIt), slices.IndexFunc(u.gateways[end], isIt)
	if byFirst >= 0 && byBest >= 0 && u.spare[byFirst].Cost == u.gateways[end][byBest].Cost {
		return 0
	}
	return 1
}

// owns reports whether a node of G lies on a junction.
func (u *unfolder) owns(j space.JunctionID, v graph.NodeID) bool {
	return u.core.G.FirstNode[j] <= v && v < u.core.G.FirstNode[j+1]
}

// junctionOf returns the junction of a node of G.
func (u *unfolder) junctionOf(v graph.NodeID) space.JunctionID {
	firstNode := u.core.G.FirstNode
	j := 0
	for n := len(firstNode) - 1; n > 1; n -= n / 2 {
		// This is "if firstNode[j+n/2] <= v, add n/2", without a branch to mispredict.
		j += n / 2 & int((firstNode[j+n/2]-v-1)>>31)
	}
	return space.JunctionID(j)
}

// toJunction follows the horizontal line at y to a junction. If the line does not lead
// there, it leaves the way as it was and reports false.
func (u *unfolder) toJunction(goal space.JunctionID, y int64) bool {
	l := line{y: y, from: u.at, to: goal, heading: towards(int64(u.at), int64(goal))}
	legs, free := u.appendLine(u.way.legs, l)
	if free {
		u.way.legs, u.at = legs, goal
	}
	return free
}

// throughCanal takes the way from the height y through a canal, to a height on a junction.
func (u *unfolder) throughCanal(y int64, goal space.JunctionID, goalY int64) bool {
	var best *port
	for side := range space.Side(2) {
		// The canal's wall holds y, and so may one that meets it in a point.
		ports := u.junctions.get(int(u.at)).portsFrom(side, y)
		for i := range min(2, len(ports)) {
			if p := &ports[i]; p.far == goal && (best == nil || u.cost(y, p, goalY) < u.cost(y, best, goalY)) {
				best = p
			}
		}
	}
	if best == nil {
		return false
	}
	u.way.legs, u.at = append(u.way.legs, best.legs...), goal
	return true
}

// cost returns the length of the way from one height through a corridor to another.
func (u *unfolder) cost(y int64, p *port, goalY int64) int64 {
	pen := &u.pen
	pen.begin(&space.Place{Y: y}, p.legs[0].in().X, vertically)
	pen.passAll(p.legs)
	return pen.cost + space.Abs(goalY-pen.y)
}
