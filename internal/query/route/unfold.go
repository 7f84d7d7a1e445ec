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
	stops    []stop
	pen      pen

	// at is the junction that the way has come to.
	at space.JunctionID
}

// A stop is a part of a path in G that lies on one junction.
type stop struct {
	junction space.JunctionID
	// The path comes to the junction at one height and leaves at the other.
	arrives, leaves int64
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
	u.findStops(from, nodes, to)
	u.expectWindows(u.stops)
	u.at = from.Junction
	for i, next := range u.stops[1:] {
		y := u.stops[i].leaves
		if level := next.arrives == y && u.toJunction(next.junction, y); !level && !u.throughCanal(y, next.junction, next.arrives) {
			return false
		}
	}
	return true
}

// findStops sets u.stops for the path from one entry through nodes to another.
func (u *unfolder) findStops(from *core.Entry, nodes []graph.NodeID, to *core.Entry) {
	g := &u.core.G
	stops := append(u.stops[:0], stop{junction: from.Junction, leaves: from.Y})
	// The first and the last node are reached along the entries' sight lines.
	arrives := from.Y
	for i := 0; i < len(nodes); {
		j := u.junctionOf(nodes[i])
		if i > 0 {
			arrives = g.Y[nodes[i]]
		}
		for i++; i < len(nodes) && g.FirstNode[j] <= nodes[i] && nodes[i] < g.FirstNode[j+1]; {
			i++
		}
		stops = append(stops, stop{junction: j, arrives: arrives, leaves: g.Y[nodes[i-1]]})
	}
	stops[len(stops)-1].leaves = to.Y
	u.stops = append(stops, stop{junction: to.Junction, arrives: to.Y})
}

// expectWindows starts fetching the windows between stops. Each loop makes one of the loads
// that depend on each other for all stops, so that their cache misses overlap.
func (a *Atlas) expectWindows(stops []stop) {
	for _, s := range stops {
		prefetch.Value(a.junctions.get(int(s.junction)))
	}
	for _, s := range stops {
		for _, windows := range a.junctions.get(int(s.junction)).windows {
			prefetch.Slice(windows[:min(len(windows), 8)])
		}
	}
	for i, next := range stops[1:] {
		from := stops[i]
		heading := towards(int64(from.junction), int64(next.junction))
		w := a.junctions.get(int(from.junction)).windowAt(heading, from.leaves)
		if w == nil || w.far != next.junction {
			w = a.junctions.get(int(next.junction)).windowAt(1-heading, next.arrives)
		}
		if w != nil {
			prefetch.Value(w.passage.Load())
		}
	}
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

const nodesPerOwner = 16

// findFirstOwners returns the junction of every nodesPerOwner-th node of G.
func findFirstOwners(firstNode []graph.NodeID) []space.JunctionID {
	owners := make([]space.JunctionID, 0, firstNode[len(firstNode)-1]/nodesPerOwner+1)
	for j, end := range firstNode[1:] {
		for len(owners)*nodesPerOwner < int(end) {
			owners = append(owners, space.JunctionID(j))
		}
	}
	return owners
}

// junctionOf returns the junction of a node of G.
func (a *Atlas) junctionOf(v graph.NodeID) space.JunctionID {
	j := a.firstOwner[v/nodesPerOwner]
	for a.core.G.FirstNode[j+1] <= v {
		j++
	}
	return j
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
