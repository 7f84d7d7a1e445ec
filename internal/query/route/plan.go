package route

import (
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/graph"
	"l1sp/internal/prefetch"
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// A placePair is a place of a path's start and one of its target, with a shortest way between them.
type placePair struct {
	places [2]*space.Place
	// length is graph.Far/2 or more if no path joins the two.
	length int64
	way    way
	// onlyTaut says that the way is for a taut path that passes all its walls.
	onlyTaut bool
	// lost says that no way has the length, as only a damaged index allows.
	lost bool
}

// A corePair is a place pair for which the way over the core may be the shortest.
type corePair struct {
	*placePair
	// over says that it is. trivial is then the cut-line on which the sight lines of the two
	// doors meet, or -1 if the way takes the engine's walk.
	over    bool
	trivial space.CutLineID
	doors   [2]int
	// exits has way.exits for each door of each end.
	exits [2][2]int64
	// moves are those between the two doors, if the way takes the walk.
	moves []directedMove
	// endHourglass is where the way ends in unfolder.hourglasses.
	endHourglass int
}

// A planner finds the ways of many place pairs, on one goroutine. All pass each stage together, so
// that their cache misses overlap. No way depends on the other place pairs.
type planner struct {
	unfolder
	sights *core.Sights
	// Each core pair has two ends and a walk.
	corePairs []corePair
	ends      []core.End
	walks     []core.Walk
	hops      []core.Hop
	moves     []directedMove

	sleeve sleeve
}

// plan sets the lengths and the ways of place pairs. The ways are valid until the next call.
func (p *planner) plan(placePairs []placePair) {
	p.corePairs, p.ends = p.corePairs[:0], p.ends[:0]
	for i := range placePairs {
		p.open(&placePairs[i])
	}
	if len(p.corePairs) == 0 {
		return
	}
	p.sights.Follow(p.ends)
	p.walks = slices.Grow(p.walks[:0], len(p.corePairs))[:len(p.corePairs)]
	for i := range p.corePairs {
		c, w := &p.corePairs[i], &p.walks[i]
		if trivial := p.sights.Trivial(2*i, 2*i+1); trivial.Length < c.length {
			c.length, c.over = trivial.Length, true
			c.trivial, c.doors = trivial.CutLine, [2]int{int(trivial.Doors[start]), int(trivial.Doors[target])}
		}
		w.From, w.To, w.Length = p.sights.AppendGateways(w.From[:0], 2*i), p.sights.AppendGateways(w.To[:0], 2*i+1), c.length
	}
	p.walker.Walk(p.walks)
	p.listMoves()
	p.unfoldAll()
}

// open gives a place pair its way within one region, if it has any, and makes it a core pair unless
// that settles it.
func (p *planner) open(t *placePair) {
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
	p.corePairs = append(p.corePairs, corePair{placePair: t, trivial: -1, exits: exits})
	p.ends = append(p.ends, core.End{}, core.End{})
	fromRoom.SetEnd(&p.ends[len(p.ends)-2], from)
	toRoom.SetEnd(&p.ends[len(p.ends)-1], to)
}

// directLength returns the length of a place pair's direct way. It reads only the hourglasses that the
// path will, which Core.Direct would not spare it.
func (p *planner) directLength(t *placePair) int64 {
	p.sleeve.lay(t.places[start], t.places[target], &t.way)
	p.beamPath.begin(t.places[start], p.sleeve.startX, vertically)
	p.beamPath.passAll(p.sleeve.hourglasses)
	p.beamPath.finish(t.places[target])
	return p.beamPath.cost
}

// listMoves gives each core pair its walk where that is the shortest, and lists the moves between its two doors.
func (p *planner) listMoves() {
	p.moves = p.moves[:0]
	for i := range p.corePairs {
		c, w := &p.corePairs[i], &p.walks[i]
		if w.Length < c.length {
			c.length, c.over, c.trivial = w.Length, true, -1
			first := len(p.moves)
			c.lost = len(w.Steps) == 0 || !p.listWalk(c, i, w.Steps)
			c.moves = p.moves[first:]
		}
	}
}

// listWalk lists the moves of a core pair's walk, with the sight lines to its two gateways. It
// reports false if no sight line leads to one of those.
func (p *planner) listWalk(c *corePair, position int, steps []graph.Step) bool {
	follow := func(end int, gateway graph.NodeID) []core.Hop {
		cutLine, y := p.placeOf(gateway)
		p.hops, c.doors[end] = p.sights.AppendHops(p.hops[:0], 2*position+end, cutLine, y)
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

// appendArcs appends the moves of the steps that lead to another cut-line.
func (p *planner) appendArcs(moves []directedMove, steps []graph.Step) []directedMove {
	n := len(moves)
	moves = slices.Grow(moves, len(steps))[:n+len(steps)]
	for i, step := range steps[:len(steps)-1] {
		// Each is written, and kept or not by counting: a branch would be a coin toss.
		m := arcMove(step, steps[i+1].Node)
		moves[n] = m
		n += int(vector.Bit(!p.staysOnCutLine(m.move)))
	}
	return moves[:n]
}

// unfoldAll gives each core pair that goes over the core its hourglasses.
func (p *planner) unfoldAll() {
	p.hourglasses = p.hourglasses[:0]
	p.expectExits()
	for i := range p.corePairs {
		c := &p.corePairs[i]
		p.moveCache.expectAfter(p.corePairs, i)
		if c.over && !c.lost {
			c.lost = !p.unfold(c, (*[2]core.End)(p.ends[2*i:]))
		}
		c.endHourglass = len(p.hourglasses)
	}
	// The hourglasses may have moved while they grew.
	firstHourglass := 0
	for i := range p.corePairs {
		c := &p.corePairs[i]
		c.way.hourglasses, firstHourglass = p.hourglasses[firstHourglass:c.endHourglass], c.endHourglass
	}
}

// expectExits starts fetching what the ways from the ends of all core pairs to their doors will read.
func (p *planner) expectExits() {
	for i := range p.corePairs {
		for _, at := range p.corePairs[i].places {
			r := p.regionOf(at.Trap)
			prefetch.Value(&r.members[at.Trap-r.first])
			prefetch.Value(&p.space.Parent[at.Trap])
		}
	}
	for i := range p.corePairs {
		for _, at := range p.corePairs[i].places {
			r := p.regionOf(at.Trap)
			prefetch.Whole(&r.chains[r.member(at.Trap).chain])
		}
	}
}

// unfold appends the hourglasses of a core pair.
func (p *planner) unfold(c *corePair, ends *[2]core.End) bool {
	c.way.direct = false
	c.way.exits = [2]int64{c.exits[start][c.doors[start]], c.exits[target][c.doors[target]]}
	p.hourglasses = p.appendExit(p.hourglasses, c.places[start].Trap, c.doors[start])
	ok := true
	if c.trivial >= 0 {
		from, to := &ends[start][c.doors[start]], &ends[target][c.doors[target]]
		ok = p.follow(from.CutLine, c.trivial, from.Y) && p.follow(c.trivial, to.CutLine, to.Y)
	}
	for _, m := range c.moves {
		ok = ok && p.take(m, c.onlyTaut)
	}
	p.hourglasses = p.appendArrival(p.hourglasses, c.places[target].Trap, c.doors[target])
	return ok
}
