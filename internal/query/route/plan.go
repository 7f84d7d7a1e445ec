package route

import (
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/graph"
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// A trip is a place of a path's start and one of its target, with a shortest way between them.
type trip struct {
	places [2]*space.Place
	// length is graph.Far/2 or more if no path joins the two.
	length int64
	way    way
	// stranded lets the way have strands.
	stranded bool
	// lost says that no way has the length, as only a damaged index allows.
	lost bool
}

// A crossing is a trip for which the way over the core may be the shortest.
type crossing struct {
	*trip
	// over says that it is. trivial is then the junction on which the sight lines of the two
	// doors meet, or -1 if the way takes the engine's walk.
	over    bool
	trivial space.JunctionID
	doors   [2]int
	// exits has way.exits for each door of each end.
	exits [2][2]int64
	// The way's moves end before this position in planner.moves, and its legs before this
	// one in unfolder.legs.
	endMove, endLeg int
}

// A directedMove is a move as a way takes it.
type directedMove struct {
	move
	backward uint8
}

// A planner finds the ways of many trips, on one goroutine. All pass each stage together, so
// that their cache misses overlap. No way depends on the other trips.
type planner struct {
	unfolder
	sights *core.Sights
	// Each crossing has two ends and a walk.
	crossings []crossing
	ends      []core.End
	walks     []core.Walk
	hops      []core.Hop
	moves     []directedMove

	sleeve sleeve
}

// plan sets the lengths and the ways of trips. The ways are valid until the next call.
func (p *planner) plan(trips []trip) {
	p.crossings, p.ends = p.crossings[:0], p.ends[:0]
	for i := range trips {
		p.open(&trips[i])
	}
	if len(p.crossings) == 0 {
		return
	}
	p.sights.Follow(p.ends)
	p.walks = slices.Grow(p.walks[:0], len(p.crossings))[:len(p.crossings)]
	for i := range p.crossings {
		c, w := &p.crossings[i], &p.walks[i]
		if trivial := p.sights.Trivial(2*i, 2*i+1); trivial.Length < c.length {
			c.length, c.over = trivial.Length, true
			c.trivial, c.doors = trivial.Junction, [2]int{int(trivial.Doors[start]), int(trivial.Doors[target])}
		}
		w.From, w.To, w.Length = p.sights.AppendGateways(w.From[:0], 2*i), p.sights.AppendGateways(w.To[:0], 2*i+1), c.length
	}
	p.walker.Walk(p.walks)
	p.listMoves()
	p.unfoldAll()
}

// open gives a trip its way within one region, if it has any, and makes it a crossing unless
// that settles it.
func (p *planner) open(t *trip) {
	from, to := t.places[start], t.places[target]
	fromRoom, toRoom := p.core.Room(from.Trap), p.core.Room(to.Trap)
	t.length, t.way, t.lost = graph.Far/2, way{direct: true}, false
	if fromRoom.Part != toRoom.Part {
		return
	}
	if fromRoom.Region == toRoom.Region {
		t.length = p.directLength(t)
		if t.length == from.Cost+space.Abs(to.X-from.X)+space.Abs(to.Y-from.Y)+to.Cost {
			return
		}
	}
	exits := [2][2]int64{{fromRoom.Doors[0].X, fromRoom.Doors[1].X}, {toRoom.Doors[0].X, toRoom.Doors[1].X}}
	p.crossings = append(p.crossings, crossing{trip: t, trivial: -1, exits: exits})
	p.ends = append(p.ends, core.End{}, core.End{})
	fromRoom.SetEnd(&p.ends[len(p.ends)-2], from)
	toRoom.SetEnd(&p.ends[len(p.ends)-1], to)
}

// directLength returns the length of a trip's direct way. It reads only the spans that the
// path will, which Core.Direct would not spare it.
func (p *planner) directLength(t *trip) int64 {
	p.sleeve.lay(t.places[start], t.places[target], &t.way)
	p.pen.begin(t.places[start], p.sleeve.startX, vertically)
	p.pen.passAll(p.sleeve.legs)
	p.pen.finish(t.places[target])
	return p.pen.cost
}

// listMoves gives each crossing its walk where that is the shortest, and lists the moves between its two doors.
func (p *planner) listMoves() {
	p.moves = p.moves[:0]
	for i := range p.crossings {
		c, w := &p.crossings[i], &p.walks[i]
		if w.Length < c.length {
			c.length, c.over, c.trivial = w.Length, true, -1
			c.lost = len(w.Steps) == 0 || !p.listWalk(c, i, w.Steps)
		}
		c.endMove = len(p.moves)
	}
}

// listWalk lists the moves of a crossing's walk, with the sight lines to its two gateways. It
// reports false if no sight line leads to one of those.
func (p *planner) listWalk(c *crossing, position int, steps []graph.Step) bool {
	follow := func(end int, gateway graph.NodeID) []core.Hop {
		p.hops, c.doors[end] = p.sights.AppendHops(p.hops[:0], 2*position+end, p.owners.junctionOf(gateway), p.core.G.Y[gateway])
		return p.hops
	}
	for _, hop := range follow(start, steps[0].Node) {
		p.moves = append(p.moves, directedMove{hopMove(hop), 0})
	}
	p.moves = p.appendArcs(p.moves, steps)
	for _, hop := range slices.Backward(follow(target, steps[len(steps)-1].Node)) {
		p.moves = append(p.moves, directedMove{hopMove(hop), 1})
	}
	return c.doors[start] >= 0 && c.doors[target] >= 0
}

// appendArcs appends the moves of the steps that lead to another junction.
func (p *planner) appendArcs(moves []directedMove, steps []graph.Step) []directedMove {
	n := len(moves)
	moves = slices.Grow(moves, len(steps))[:n+len(steps)]
	for i, step := range steps[:len(steps)-1] {
		// Each is written, and kept or not by counting: a branch would be a coin toss.
		m, backward := arcMove(step, steps[i+1].Node)
		moves[n] = directedMove{m, backward}
		n += int(vector.Bit(!p.owners.together(graph.NodeID(m.from), graph.NodeID(m.to))))
	}
	return moves[:n]
}

// unfoldAll gives each crossing that goes over the core its legs.
func (p *planner) unfoldAll() {
	p.begin()
	firstMove := 0
	for i := range p.crossings {
		c := &p.crossings[i]
		p.expectAfter(i)
		if c.over && !c.lost {
			c.lost = !p.unfold(c, (*[2]core.End)(p.ends[2*i:]), p.moves[firstMove:c.endMove])
		}
		firstMove, c.endLeg = c.endMove, len(p.legs)
	}
	// The legs may have moved while they grew.
	firstLeg := 0
	for i := range p.crossings {
		c := &p.crossings[i]
		c.way.legs, firstLeg = p.legs[firstLeg:c.endLeg], c.endLeg
	}
}

// expectAfter starts fetching what the two crossings after one will read of the cache: the
// slots of the second, and the legs of the first, whose slots should have come.
func (p *planner) expectAfter(i int) {
	if i+2 < len(p.crossings) {
		c := &p.crossings[i+2]
		for _, m := range p.moves[p.crossings[i+1].endMove:c.endMove] {
			p.cache.expect(m.move)
		}
	}
	if i+1 < len(p.crossings) {
		c := &p.crossings[i+1]
		for _, m := range p.moves[p.crossings[i].endMove:c.endMove] {
			p.cache.expectLegs(m.move, c.stranded)
		}
	}
}

// unfold appends the legs of a crossing.
func (p *planner) unfold(c *crossing, ends *[2]core.End, moves []directedMove) bool {
	c.way.direct = false
	c.way.exits = [2]int64{c.exits[start][c.doors[start]], c.exits[target][c.doors[target]]}
	p.legs = p.appendExit(p.legs, c.places[start].Trap, c.doors[start])
	ok := true
	if c.trivial >= 0 {
		from, to := &ends[start][c.doors[start]], &ends[target][c.doors[target]]
		ok = p.follow(from.Junction, c.trivial, from.Y) && p.follow(c.trivial, to.Junction, to.Y)
	}
	for _, m := range moves {
		ok = ok && p.take(m.move, m.backward, c.stranded)
	}
	p.legs = p.appendArrival(p.legs, c.places[target].Trap, c.doors[target])
	return ok
}
