package route

import (
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/locate"
	"l1sp/internal/space"
)

// A bendSearch finds, among all shortest ways between two places, one along which a beam
// makes the fewest bends.
//
// A beam gives the fewest bends along one way, so the search sends beams into every
// corridor, those with the fewest bends first. It drops a beam at a cut-line if the
// engine's distance from there to the target shows that it is on no shortest path, or if
// another beam there can do all that it can.
type bendSearch struct {
	*Tracer
	from, to *space.Place
	// ends are the engine's question, a point on a cut-line and the target, and distance is its answer.
	ends     [2]core.End
	distance [1]int64
	// longest is the greatest length that still counts as shortest.
	longest int64

	arrivals []arrival
	// queue lists the arrivals that have yet to go on, by their bends.
	queue [][]arrivalID
	// visits holds what is known of each cut-line that a beam has come to.
	visits         map[space.CutLineID]visit
	knownDistances []knownDistance

	best foundPath
	way  way // of the best
}

// An arrivalID is a position in bendSearch.arrivals; -1 is none.
type arrivalID int32

// An arrival is a beam that has come to a cut-line.
type arrival struct {
	beam
	cutLine space.CutLineID
	// The beam comes from the arrival before through a corridor. If there is none, it
	// comes from the start by door.
	before   arrivalID
	corridor *adjacentRegion
	door     uint8
	first    firstSegment
	// beaten says that another arrival has since made this one needless.
	beaten bool
	// rival is the next older arrival at the cut-line that is not beaten.
	rival arrivalID
}

// A visit holds the newest arrival at a cut-line and its newest known distance, or -1.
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
	s.core.Room(to.Trap).SetEnd(&s.ends[target], to)
	s.longest = length + s.tie
	s.best = foundPath{bends: bends}
	s.arrivals, s.knownDistances = s.arrivals[:0], s.knownDistances[:0]
	s.queue = slices.Grow(s.queue[:0], int(bends))[:bends]
	for i := range s.queue {
		s.queue[i] = s.queue[i][:0]
	}
	// Clearing takes time in the size that a map has once had.
	const worthKeeping = 1 << 10
	if s.visits == nil || len(s.visits) > worthKeeping {
		s.visits = map[space.CutLineID]visit{}
	}
	clear(s.visits)

	s.setOut(horizontally)
	s.setOut(vertically)
	var level int32
	for level < s.best.bends {
		last := len(s.queue[level]) - 1
		if last < 0 {
			level++
			continue
		}
		id := s.queue[level][last]
		s.queue[level] = s.queue[level][:last]
		if a := &s.arrivals[id]; !a.beaten && s.promising(&a.beam) && s.onShortestPath(a) {
			s.goOn(id)
		}
	}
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
		s.end(foundPath{first: first, last: -1})
	}
	cutLines, doors := s.doors(s.from)
	for door := range doors {
		sleeve.hourglasses = sleeve.hourglasses[:0]
		sleeve.addExit(s.from, door)
		beamPath.begin(s.from, sleeve.startX, first)
		beamPath.passAll(sleeve.hourglasses)
		s.arrive(arrival{cutLine: cutLines[door], before: -1, door: uint8(door), first: first})
	}
}

// goOn sends the beam of an arrival through each corridor, and to the target if a door
// of it is here.
func (s *bendSearch) goOn(id arrivalID) {
	a := s.arrivals[id]
	cutLines, doors := s.doors(s.to)
	for door := range doors {
		if cutLines[door] == a.cutLine {
			s.sleeve.hourglasses = s.sleeve.hourglasses[:0]
			s.sleeve.addArrival(s.to, door)
			s.beamPath.resume(&a.beam)
			s.end(foundPath{first: a.first, last: id, door: door})
		}
	}
	for _, adjacent := range s.cutLines.get(int(a.cutLine)).adjacent {
		for i := range adjacent {
			p := &adjacent[i]
			if p.far < 0 || a.corridor != nil && p.wall == a.corridor.farWall {
				continue
			}
			s.beamPath.resume(&a.beam)
			s.beamPath.passAll(p.hourglasses)
			s.arrive(arrival{cutLine: p.far, before: id, corridor: p, first: a.first})
		}
	}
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

// promising reports whether a beam could still better the best path, were nothing in its way.
func (s *bendSearch) promising(b *beam) bool {
	bends := b.bends
	if !b.meets(s.to.Y-s.near, s.to.Y+s.near) {
		bends++
	}
	rest := space.Abs(s.to.X-b.x) + space.Abs(s.to.Y-b.y)
	return bends < s.best.bends && uint64(b.cost+rest) <= uint64(s.longest)
}

// arrive queues an arrival with the beam at hand, unless it is needless.
func (s *bendSearch) arrive(a arrival) {
	a.beam = s.beamPath.beam
	if !s.promising(&a.beam) {
		return
	}
	v, known := s.visits[a.cutLine]
	if !known {
		v = visit{arrival: -1, knownDistance: -1}
	}
	for id := v.arrival; id >= 0; id = s.arrivals[id].rival {
		if s.beats(&s.arrivals[id].beam, &a.beam) {
			return
		}
	}
	for link := &v.arrival; *link >= 0; {
		if rival := &s.arrivals[*link]; s.beats(&a.beam, &rival.beam) {
			rival.beaten = true
			*link = rival.rival
		} else {
			link = &rival.rival
		}
	}
	a.rival = v.arrival
	v.arrival = arrivalID(len(s.arrivals))
	s.visits[a.cutLine] = v
	s.arrivals = append(s.arrivals, a)
	s.queue[a.bends] = append(s.queue[a.bends], v.arrival)
}

// beats reports whether beam a can go wherever beam b can, on the same cut-line, with no
// more length and no more bends. With two bends, a beam gets to any height and heading.
func (s *bendSearch) beats(a, b *beam) bool {
	if a.bends > b.bends || a.cost+space.Abs(a.y-b.y) > b.cost+s.near {
		return false
	}
	sameHeading := !a.moving || b.moving && a.heading == b.heading
	return a.bends+2 <= b.bends || sameHeading && a.lo <= b.lo && b.hi <= a.hi
}

// onShortestPath reports whether the target is near enough to an arrival. Along a
// cut-line, the distance changes by no more than the height, so those known already
// often decide that without the engine.
func (s *bendSearch) onShortestPath(a *arrival) bool {
	spare := s.longest - a.cost
	v := s.visits[a.cutLine]
	for i := v.knownDistance; i >= 0; i = s.knownDistances[i].older {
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
	s.visits[a.cutLine] = v
	return distance <= spare
}

// retrace sets s.way to that of the best path.
func (s *bendSearch) retrace() {
	w := &s.way
	if w.direct = s.best.last < 0; w.direct {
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
