package route

import (
	"math"
	"slices"
	"sort"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/graph"
	"l1sp/internal/space"
)

// An unfolder finds a shortest way between two places: it asks the engine for a path on
// the core, and turns that into the corridors that it crosses.
type unfolder struct {
	*Atlas
	core     *core.Core
	searcher engine.Searcher
	way      way

	// By end of the path: the entries of its doors, their sight lines and all their gateways.
	entries  [2][]core.Entry
	sights   [2][]core.Sight
	gateways [2][]core.Gateway
	spare    []core.Gateway
	nodes    []graph.NodeID
	pen      pen

	// at is the junction that the path on the core has come to, and the way has come to
	// crossed. They differ where at splits a band: the way has then crossed all of it.
	at, crossed space.JunctionID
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
	u.way.corridors = u.way.corridors[:0]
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
	u.at, u.crossed = from.Junction, from.Junction
	return u.toJunction(meeting, from.Y) && u.toJunction(to.Junction, to.Y) && u.crossed == to.Junction
}

// unfoldNodes follows a path in G from a gateway of the start to one of the target.
func (u *unfolder) unfoldNodes(nodes []graph.NodeID) bool {
	u.way.doors = [2]int{u.doorTo(start, nodes[0]), u.doorTo(target, nodes[len(nodes)-1])}
	from, to := &u.entries[start][u.way.doors[start]], &u.entries[target][u.way.doors[target]]
	u.at, u.crossed = from.Junction, from.Junction
	if !u.owns(u.at, nodes[0]) && !u.toNode(nodes[0], from.Y) {
		return false
	}
	heights := u.core.G.Y
	for i, next := range nodes[1:] {
		if u.owns(u.at, next) {
			continue
		}
		y := heights[nodes[i]]
		if level := heights[next] == y && u.toNode(next, y); !level && !u.throughCanal(y, next) {
			return false
		}
	}
	return u.toJunction(to.Junction, to.Y) && u.crossed == to.Junction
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

// cross takes the way through the corridor that the horizontal line at y passes next.
func (u *unfolder) cross(heading space.Side, y int64) bool {
	p := u.junctions.get(int(u.crossed)).passage(heading, y)
	if p == nil {
		return false
	}
	u.way.corridors = append(u.way.corridors, p)
	u.crossed = p.far
	return true
}

// toJunction follows the horizontal line at y to a junction. Junctions are numbered from
// the left, and so are their nodes.
func (u *unfolder) toJunction(goal space.JunctionID, y int64) bool {
	if goal == u.at {
		return true
	}
	heading := towards(int64(u.at), int64(goal))
	for short(int64(u.crossed), int64(goal), heading) {
		if !u.cross(heading, y) {
			return false
		}
	}
	u.at = goal
	return true
}

// toNode follows the horizontal line at y to the junction of a node. If the line does not
// lead there, it leaves the way as it was and reports false.
func (u *unfolder) toNode(v graph.NodeID, y int64) bool {
	firstNode := u.core.G.FirstNode
	corridors, crossed := len(u.way.corridors), u.crossed
	heading := towards(int64(firstNode[u.at]-1), int64(v))
	for !u.owns(u.crossed, v) && (v >= firstNode[u.crossed]) == (heading == space.Right) {
		if !u.cross(heading, y) {
			u.way.corridors, u.crossed = u.way.corridors[:corridors], crossed
			return false
		}
	}
	if u.owns(u.crossed, v) {
		u.at = u.crossed
		return true
	}
	// The line has passed the node. That is right if its junction only splits a band.
	left, right := int(min(u.at, u.crossed)), int(max(u.at, u.crossed))
	owner := left + sort.Search(right-left, func(i int) bool { return firstNode[left+i+1] > v })
	if len(u.junctionWalls.Of(owner)) > 0 {
		u.way.corridors, u.crossed = u.way.corridors[:corridors], crossed
		return false
	}
	u.at = space.JunctionID(owner)
	return true
}

// throughCanal takes the way from the height y through the canal that ends at a node.
func (u *unfolder) throughCanal(y int64, v graph.NodeID) bool {
	var best *port
	for side := range space.Side(2) {
		// The canal's wall holds y, and so may one that meets it in a point.
		ports := u.junctions.get(int(u.crossed)).portsFrom(side, y)
		for i := range min(2, len(ports)) {
			p := &ports[i]
			if p.far >= 0 && u.owns(p.far, v) && (best == nil || u.cost(p, y, v) < u.cost(best, y, v)) {
				best = p
			}
		}
	}
	if best == nil {
		return false
	}
	u.way.corridors = append(u.way.corridors, best)
	u.at, u.crossed = best.far, best.far
	return true
}

// cost returns the length of the way from the height y through a corridor to a node.
func (u *unfolder) cost(p *port, y int64, v graph.NodeID) int64 {
	pen := &u.pen
	pen.resume(&beam{x: u.core.X[u.crossed], y: y, lo: math.MinInt64, hi: math.MaxInt64})
	pen.passAll(p.legs)
	return pen.cost + space.Abs(u.core.G.Y[v]-pen.y)
}
