package route

import (
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/graph"
	"l1sp/internal/prefetch"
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
	scout *core.Scout
	// Each crossing has two ends and a walk.
	crossings []crossing
	ends      []core.End
	walks     []core.Walk
	moves     []directedMove

	sights [2][]core.Sight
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
	p.scout.Look(p.ends)
	if len(p.crossings) > len(p.walks) {
		p.walks = append(p.walks, make([]core.Walk, len(p.crossings)-len(p.walks))...)
	}
	for i := range p.crossings {
		c, w := &p.crossings[i], &p.walks[i]
		if trivial := p.scout.Trivial(2*i, 2*i+1); trivial < c.length {
			c.length, c.over = trivial, true
		}
		w.From, w.To, w.Length = p.scout.Gateways(2*i), p.scout.Gateways(2*i+1), c.length
	}
	p.walker.Walk(p.walks[:len(p.crossings)])

	p.moves = p.moves[:0]
	for i := range p.crossings {
		c := &p.crossings[i]
		c.lost = !p.listMoves(c, (*[2]core.End)(p.ends[2*i:]), &p.walks[i])
		c.endMove = len(p.moves)
	}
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
	p.crossings = append(p.crossings, crossing{trip: t, trivial: -1})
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

// listMoves settles which way a crossing takes, and lists its moves between the two doors.
func (p *planner) listMoves(c *crossing, ends *[2]core.End, w *core.Walk) bool {
	if w.Length >= c.length {
		return !c.over || p.findTrivial(c, ends)
	}
	if c.length, c.over = w.Length, true; len(w.Steps) == 0 {
		return false
	}
	if !p.listHops(c, start, &ends[start], w.Steps[0].Node) {
		return false
	}
	for i, step := range w.Steps[:len(w.Steps)-1] {
		m, backward := arcMove(step, w.Steps[i+1].Node)
		if !p.owners.together(graph.NodeID(m.from), graph.NodeID(m.to)) {
			p.moves = append(p.moves, directedMove{m, backward})
		}
	}
	tail := len(p.moves)
	found := p.listHops(c, target, &ends[target], w.Steps[len(w.Steps)-1].Node)
	slices.Reverse(p.moves[tail:])
	return found
}

// listHops sets the door by which one end reaches a gateway at the least cost, and lists the
// hops of its sight line up to there.
func (p *planner) listHops(c *crossing, end int, entries *core.End, gateway graph.NodeID) bool {
	goal, y := p.owners.junctionOf(gateway), p.core.G.Y[gateway]
	cost := func(e *core.Entry) int64 {
		return e.Cost + space.Abs(p.core.X[goal]-p.core.X[e.Junction]) + space.Abs(y-e.Y)
	}
	nearer := int(vector.Bit(cost(&entries[1]) < cost(&entries[0])))
	slots, before := p.core.Slots(), len(p.moves)
	for _, door := range [...]int{nearer, 1 - nearer} {
		at, height := entries[door].Junction, entries[door].Y
		side := towards(int64(at), int64(goal))
		p.moves = p.moves[:before]
		for at >= 0 && short(int64(at), int64(goal), side) {
			var above graph.NodeID
			at, above = slots.Onward(at, height, side)
			p.moves = append(p.moves, directedMove{hopMove(above, at), uint8(end)})
		}
		if at == goal {
			c.doors[end] = door
			return true
		}
	}
	return false
}

// findTrivial finds two doors whose sight lines meet, and make a way of the crossing's length.
func (p *planner) findTrivial(c *crossing, ends *[2]core.End) bool {
	for end := range p.sights {
		p.sights[end] = p.core.LookAll(p.sights[end], ends[end].Entries())
	}
	for doorS := range p.sights[start] {
		for doorT := range p.sights[target] {
			from, to := &p.sights[start][doorS], &p.sights[target][doorT]
			if meeting := from.Meets(to); meeting >= 0 && from.Straight(to) == c.length {
				// Lines that meet beyond one of the entries also meet on that entry's junction.
				c.trivial = min(max(meeting, min(from.Junction, to.Junction)), max(from.Junction, to.Junction))
				c.doors = [2]int{doorS, doorT}
				return true
			}
		}
	}
	return false
}

// unfoldAll gives each crossing that goes over the core its legs.
func (p *planner) unfoldAll() {
	p.begin()
	firstMove := 0
	for i := range p.crossings {
		c := &p.crossings[i]
		if next := i + 1; next < len(p.crossings) {
			p.expect(&p.crossings[next], p.moves[c.endMove:p.crossings[next].endMove])
		}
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

// expect starts fetching what the cache knows of a crossing's moves.
func (p *planner) expect(c *crossing, moves []directedMove) {
	for end, at := range c.places {
		prefetch.Value(&p.cache.slots[p.cache.home(exitMove(at.Trap, c.doors[end]))])
	}
	for _, m := range moves {
		prefetch.Value(&p.cache.slots[p.cache.home(m.move)])
	}
}

// unfold appends the legs of a crossing.
func (p *planner) unfold(c *crossing, ends *[2]core.End, moves []directedMove) bool {
	c.way.direct = false
	for end, at := range c.places {
		c.way.exits[end] = p.exitWall(at.Trap, c.doors[end])
	}
	ok := p.take(exitMove(c.places[start].Trap, c.doors[start]), 0, c.stranded)
	if c.trivial >= 0 {
		from, to := &ends[start][c.doors[start]], &ends[target][c.doors[target]]
		ok = ok && p.follow(from.Junction, c.trivial, from.Y) && p.follow(c.trivial, to.Junction, to.Y)
	}
	for _, m := range moves {
		ok = ok && p.take(m.move, m.backward, c.stranded)
	}
	return ok && p.take(exitMove(c.places[target].Trap, c.doors[target]), 1, c.stranded)
}
