package route

import (
	"math"
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/locate"
	"l1sp/internal/space"
)

// A bendSearch finds, among all shortest ways between two places, one along which a beam
// makes the fewest bends.
//
// A beam gives the fewest bends along one way, so the search sends beams into every
// corridor, those with the fewest bends first. It drops a beam at a cut-line if another
// beam there can do all that it can, or if it is on no shortest path. That shows from the
// L1 distance to the target, or else from the engine's.
type bendSearch struct {
	*Tracer
	from, to *space.Place
	// targetDoors starts with the cut-lines of the target's doors.
	targetDoors     [2]space.CutLineID
	targetDoorCount int
	// targetChord holds all heights from which a vertical segment may end a path.
	targetChord chord
	// ends are the engine's question, a point on a cut-line and the target, and distance is its answer.
	ends     [2]core.End
	distance [1]int64
	// longest is the greatest length that still counts as shortest.
	longest int64

	arrivals []arrival
	// queue holds the arrivals that have yet to go on, in a stack for each level: the least bends of their paths.
	queue [][]task
	level int32 // whose turn it is
	// visits holds what is known of each cut-line.
	visits         []visit
	knownDistances []knownDistance

	best foundPath
	way  way // of the best
}

// An arrivalID is a position in bendSearch.arrivals, whose first is none.
type arrivalID int32

const noArrival arrivalID = 0

// An arrival is a beam that has come to a cut-line.
type arrival struct {
	beam
	// useful is the beam's heights at which a shortest path could pass.
	useful  chord
	cutLine space.CutLineID
	// The beam comes from the arrival before through a corridor, which ends at wall. If there is none, it
	// comes from the start by door.
	before   arrivalID
	corridor *adjacentRegion
	wall     space.WallID
	door     uint8
	first    firstSegment
	// beaten says that another arrival has since made this one needless.
	beaten bool
	// rival is the next older arrival at the cut-line that is not beaten.
	rival arrivalID
	lastCheck
}

// A task is an arrival that has yet to enter corridors in some manner.
type task struct {
	arrival arrivalID
	entry   manner
}

// A manner is how a beam enters a corridor.
type manner uint8

const (
	straightOn manner = iota
	turning
)

// A lastCheck tells when a beam was last known to be on a shortest path.
type lastCheck struct {
	// least was its leastLength then, and it has since passed so many corridors.
	least     int64
	corridors int32
}

// mostUnchecked is the number of corridors after which a beam is checked, though it has only come
// nearer to the target. It keeps beams from running far into dead ends.
const mostUnchecked = 1024

// A visit holds the newest arrival at a cut-line and its newest known distance. The zero value has neither.
type visit struct {
	arrival       arrivalID
	knownDistance int32
}

// A knownDistance is the distance to the target from one height of a cut-line.
type knownDistance struct {
	y, distance int64
	older       int32
}

// A foundPath is the best path so far.
type foundPath struct {
	bends int32
	found bool
	first firstSegment
	// The path comes from the arrival last by this door of the target. If there is no
	// such arrival, the path is direct.
	last arrivalID
	door int
}

// fewestBends returns a path with the fewest bends between two places of a pair.
func (t *Tracer) fewestBends(pair *locate.Pair, placePair *placePair) []Point {
	from, to := placePair.places[start], placePair.places[target]
	points := t.cutAtContacts(pair, t.axis(from, to, &placePair.way, vertically))
	if len(points) <= 3 {
		// One bend can be bettered only by none, which axis would have found.
		return points
	}
	s := &t.bends
	s.run(from, to, placePair.length, int32(len(points)-2))
	if !s.best.found {
		return points
	}
	t.rival = append(t.rival[:0], points...)
	s.retrace()
	// Along slanted walls, the search's count of bends is an estimate.
	if points = t.axis(from, to, &s.way, s.best.first); len(points) < len(t.rival) {
		return points
	}
	return t.rival
}

// run looks for a path of the given length with fewer than so many bends.
func (s *bendSearch) run(from, to *space.Place, length int64, bends int32) {
	s.from, s.to = from, to
	s.targetDoors, s.targetDoorCount = s.doors(to)
	s.core.Room(to.Trap).SetEnd(&s.ends[target], to)
	s.targetChord = s.chordNear(to)
	s.longest = length + s.tie
	s.best = foundPath{bends: bends}
	s.arrivals = append(s.arrivals[:0], arrival{})
	s.knownDistances = append(s.knownDistances[:0], knownDistance{})
	s.queue = slices.Grow(s.queue[:0], int(bends))[:bends]
	for i := range s.queue {
		s.queue[i] = s.queue[i][:0]
	}
	if s.visits == nil {
		s.visits = make([]visit, len(s.core.X))
	}

	s.level = 0
	s.setOut(horizontally)
	s.setOut(vertically)
	for s.level < s.best.bends {
		last := len(s.queue[s.level]) - 1
		if last < 0 {
			s.level++
			continue
		}
		next := s.queue[s.level][last]
		s.queue[s.level] = s.queue[s.level][:last]
		switch id := next.arrival; {
		case s.arrivals[id].beaten:
		case next.entry == turning:
			s.enterCorridors(id, turning)
		case s.mayBeShortest(&s.arrivals[id]):
			s.goOn(id)
		}
	}
	for i := range s.arrivals[1:] {
		s.visits[s.arrivals[1+i].cutLine] = visit{}
	}
}

// chordNear returns the chord through a place, joined with that of each wall of its trapezoid on which
// the place counts as lying.
func (s *bendSearch) chordNear(at *space.Place) chord {
	c := s.chordAt(position{x: at.X, y: at.Y, trap: at.Trap})
	for _, w := range [...]space.WallID{at.Trap.Inner(), at.Trap.Outer()} {
		if space.Abs(s.space.Walls[w].X-at.X) <= s.near {
			ofWall := s.chordOfWall(w)
			c = chord{min(c.lo, ofWall.lo), max(c.hi, ofWall.hi)}
		}
	}
	return chord{c.lo - s.near, c.hi + s.near}
}

// doors returns the cut-lines of a place's doors.
func (s *bendSearch) doors(at *space.Place) (cutLines [2]space.CutLineID, n int) {
	r := &s.space.Regions[s.space.RegionOf(at.Trap)]
	if r.Spine == 0 {
		return [2]space.CutLineID{r.From}, 1
	}
	return [2]space.CutLineID{r.From, r.To}, 2
}

// setOut sends a beam from the start to each of its doors, and directly to the target.
func (s *bendSearch) setOut(first firstSegment) {
	sleeve, beamPath := &s.sleeve, &s.beamPath
	if s.space.RegionOf(s.from.Trap) == s.space.RegionOf(s.to.Trap) {
		sleeve.lay(s.from, s.to, &way{direct: true})
		beamPath.begin(s.from, sleeve.startX, first)
		s.end(foundPath{first: first, last: noArrival})
	}
	atStart := lastCheck{least: s.leastLength(&beam{x: s.from.X, y: s.from.Y, cost: s.from.Cost})}
	cutLines, doors := s.doors(s.from)
	for door := range doors {
		sleeve.hourglasses = sleeve.hourglasses[:0]
		sleeve.addExit(s.from, door)
		beamPath.begin(s.from, sleeve.startX, first)
		beamPath.passAll(sleeve.hourglasses)
		if a := s.arrive(cutLines[door]); a != nil {
			a.door, a.wall, a.first, a.lastCheck = uint8(door), -1, first, atStart
		}
	}
}

// goOn sends the beam of an arrival to the target if a door of it is here, and through the corridors that it
// enters without a turn. The others wait for a later level, which most searches do not reach.
func (s *bendSearch) goOn(id arrivalID) {
	a := &s.arrivals[id]
	for door, cutLine := range s.targetDoors[:s.targetDoorCount] {
		if cutLine == a.cutLine {
			s.sleeve.hourglasses = s.sleeve.hourglasses[:0]
			s.sleeve.addArrival(s.to, door)
			s.beamPath.resume(&a.beam)
			s.end(foundPath{first: a.first, last: id, door: door})
		}
	}
	if level := max(s.enterCorridors(id, straightOn), s.level); level < s.best.bends {
		s.queue[level] = append(s.queue[level], task{id, turning})
	}
}

// enterCorridors sends the beam of an arrival through the corridors that it enters in one manner. It returns
// the least bends of a path through any other.
func (s *bendSearch) enterCorridors(id arrivalID, wanted manner) (leastOfOthers int32) {
	a := &s.arrivals[id] // stays readable when arrivals moves
	leastOfOthers = math.MaxInt32
	j := s.cutLines.get(int(a.cutLine))
	spare := s.longest - s.leastLength(&a.beam)
	for side, adjacent := range &j.adjacent {
		heading := space.Side(side)
		// Each step away from the target has to be taken back.
		if !isBefore(a.x, s.to.X, heading) && j.leastWidth[side]-s.near > spare/2 {
			continue
		}
		for i := range adjacent {
			p := &adjacent[i]
			if p.far < 0 || p.wall == a.wall || s.leastLengthThrough(&a.beam, p) > s.longest {
				continue
			}
			entry := straightOn
			if !a.meets(p.bottom, p.top) || a.moving && a.heading != heading {
				entry = turning
			}
			if entry != wanted {
				leastOfOthers = min(leastOfOthers, a.bends+2+s.bendsToCome(p.bottom, p.top))
				continue
			}
			s.beamPath.cross(&a.beam, p, heading)
			if next := s.arrive(p.far); next != nil {
				next.before, next.corridor, next.wall, next.first = id, p, p.farWall, a.first
				next.lastCheck = lastCheck{a.least, a.corridors + 1}
			}
		}
	}
	return leastOfOthers
}

// end takes the beam through the sleeve to the target, and keeps the path if it is the best.
func (s *bendSearch) end(e foundPath) {
	s.beamPath.passAll(s.sleeve.hourglasses)
	s.beamPath.finish(s.to)
	if s.beamPath.cost <= s.longest && s.beamPath.bends < s.best.bends {
		e.bends, e.found = s.beamPath.bends, true
		s.best = e
	}
}

// bendsToCome returns those that a beam with the heights from lo to hi has yet to make, at least. Without a
// further turn, which takes two, it ends level with the target or on its chord.
func (s *bendSearch) bendsToCome(lo, hi int64) int32 {
	switch {
	case lo <= s.to.Y+s.near && s.to.Y-s.near <= hi:
		return 0
	case lo <= s.targetChord.hi && s.targetChord.lo <= hi:
		return 1
	}
	return 2
}

// leastLengthThrough is leastLength for a beam that is to enter a corridor and reach its end.
func (s *bendSearch) leastLengthThrough(b *beam, corridor *adjacentRegion) int64 {
	y := min(max(b.y, corridor.bottom), corridor.top)
	return b.cost + space.Abs(corridor.farX-b.x) + space.Abs(s.to.X-corridor.farX) + space.Abs(y-b.y) + space.Abs(s.to.Y-y)
}

// leastLength returns the length of a beam's path to the target, were nothing in its way.
func (s *bendSearch) leastLength(b *beam) int64 {
	return b.cost + space.Abs(s.to.X-b.x) + space.Abs(s.to.Y-b.y)
}

// arrive queues the beam at hand at a cut-line, and returns its arrival for the caller to say whence it
// came. It returns nil if the beam cannot better the best path, or if another beats it.
func (s *bendSearch) arrive(cutLine space.CutLineID) *arrival {
	b := &s.beamPath.beam
	bends, length := max(b.bends+s.bendsToCome(b.lo, b.hi), s.level), s.leastLength(b)
	if bends >= s.best.bends || uint64(length) > uint64(s.longest) {
		return nil
	}
	// Heights beyond those of the traveller and of the target cost twice their distance from them.
	beyond := (s.longest-length)/2 + s.near + 1
	useful := chord{max(b.lo, min(b.y, s.to.Y)-beyond), min(b.hi, max(b.y, s.to.Y)+beyond)}
	v := &s.visits[cutLine]
	for link := &v.arrival; *link != noArrival; {
		switch rival := &s.arrivals[*link]; {
		case s.beats(&rival.beam, b, useful):
			return nil
		case s.beats(b, &rival.beam, rival.useful):
			rival.beaten = true
			*link = rival.rival
		default:
			link = &rival.rival
		}
	}
	id := arrivalID(len(s.arrivals))
	s.arrivals = append(s.arrivals, arrival{})
	a := &s.arrivals[id]
	a.beam, a.useful, a.cutLine = *b, useful, cutLine
	a.rival, v.arrival = v.arrival, id
	s.queue[bends] = append(s.queue[bends], task{id, straightOn})
	return a
}

// beats reports whether beam a can go wherever beam b can from its useful heights, on the same cut-line,
// with no more length and no more bends. With two bends, a beam gets to any height and heading.
func (s *bendSearch) beats(a, b *beam, useful chord) bool {
	if a.bends > b.bends || a.cost+space.Abs(a.y-b.y) > b.cost+s.near {
		return false
	}
	return a.bends+2 <= b.bends || a.lo <= useful.lo && useful.hi <= a.hi && (!a.moving || b.moving && a.heading == b.heading)
}

// mayBeShortest reports whether an arrival may be on a shortest path. A beam that only comes nearer
// to the target nearly always is, so the engine is seldom asked about that one.
func (s *bendSearch) mayBeShortest(a *arrival) bool {
	least := s.leastLength(&a.beam)
	if least <= a.least+s.tie && a.corridors < mostUnchecked {
		return true
	}
	a.lastCheck = lastCheck{least: least}
	return s.onShortestPath(a)
}

// onShortestPath reports whether the target is near enough to an arrival. Along a
// cut-line, the distance changes by no more than the height, so those known already
// often decide that without the engine.
func (s *bendSearch) onShortestPath(a *arrival) bool {
	spare := s.longest - a.cost
	v := &s.visits[a.cutLine]
	for i := v.knownDistance; i > 0; i = s.knownDistances[i].older {
		known := &s.knownDistances[i]
		switch apart := space.Abs(known.y - a.y); {
		case known.distance+apart <= spare:
			return true
		case known.distance-apart > spare:
			return false
		}
	}
	entry := core.Entry{CutLine: a.cutLine, Y: a.y}
	s.ends[start] = core.End{entry, entry}
	s.searcher.Distances(s.ends[:], s.distance[:])
	distance := s.distance[0]
	s.knownDistances = append(s.knownDistances, knownDistance{y: a.y, distance: distance, older: v.knownDistance})
	v.knownDistance = int32(len(s.knownDistances) - 1)
	return distance <= spare
}

// retrace sets s.way to that of the best path.
func (s *bendSearch) retrace() {
	w := &s.way
	if w.direct = s.best.last == noArrival; w.direct {
		return
	}
	// The hourglasses are listed from the target back.
	w.exits[target] = s.exitWall(s.to.Trap, s.best.door)
	w.hourglasses = s.appendExit(w.hourglasses[:0], s.to.Trap, s.best.door)
	a := &s.arrivals[s.best.last]
	for ; a.corridor != nil; a = &s.arrivals[a.before] {
		w.hourglasses = appendHourglasses(w.hourglasses, a.corridor.hourglasses, 1)
	}
	tail := len(w.hourglasses)
	w.exits[start] = s.exitWall(s.from.Trap, int(a.door))
	w.hourglasses = s.appendExit(w.hourglasses, s.from.Trap, int(a.door))
	reverse(w.hourglasses[tail:])
	reverse(w.hourglasses)
}
