package query

import (
	"math"
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/geom"
	"l1sp/internal/graph"
	"l1sp/internal/memory"
	"l1sp/internal/vector"
)

// Targets are the columns of a matrix. Goroutines with the same options may share them.
//
// In the crowd, target i has the number i. Under snapping it may stand a second time, in
// the main part of free space, under a number beyond those of the targets.
type Targets struct {
	*crowd
	count, numbers int
	// prepared is the engine's form of the crowd, or nil if rows are made by a field.
	prepared engine.Targets
	// blocked lists the targets that have no place, and outer those beyond the open plane's box.
	blocked []int32
	outer   []outerTarget
	// snapped has an element for each target under snapping, and is otherwise nil.
	snapped []snappedTarget
}

type outerTarget struct {
	overhang geom.Point
	target   int32
}

type snappedTarget struct {
	standing
	point geom.Point // the user's
	// inMain is its number in the crowd for the main part.
	inMain int32
}

// An engine prepares a target in several thousand bytes, which pays up to a number of
// targets that grows with G. Beyond it, a field gives a row about as fast.
const (
	bytesPerPrepared = 8 << 10
	alwaysPrepared   = 1 << 16
	nodesPerPrepared = 8
)

// Targets locates the points and finds their gateways, once for all rows.
func (s *Solver) Targets(points []geom.Point) (*Targets, error) {
	few := len(points) <= max(alwaysPrepared, len(s.core.G.Y)/nodesPerPrepared)
	return s.targets(points, few && memory.Check(bytesPerPrepared*int64(len(points))) == nil)
}

func (s *Solver) targets(points []geom.Point, byEngine bool) (*Targets, error) {
	c, err := s.newCrowd(len(points))
	if err != nil {
		return nil, err
	}
	t := &Targets{crowd: c, count: len(points), numbers: len(points)}
	if s.snap > 0 {
		t.snapped = make([]snappedTarget, len(points))
	}
	for i, p := range points {
		s.addTarget(t, i, p)
	}
	if !byEngine {
		s.finish(c)
		return t, nil
	}
	// Both steps follow the same sight lines, which the engine would push out of the processor's cache.
	gateways := s.gatewaysByNumber(t)
	s.finish(c)
	if t.prepared, err = s.engine.Targets(gateways); err != nil {
		return nil, err
	}
	return t, nil
}

func (s *Solver) addTarget(t *Targets, i int, p geom.Point) {
	at := &s.many.point
	if !s.locate(at, p) {
		t.blocked = append(t.blocked, int32(i))
		return
	}
	s.add(t.crowd, at, i)
	if at.overhang != (geom.Point{}) {
		t.outer = append(t.outer, outerTarget{at.overhang, int32(i)})
	}
	if t.snapped == nil {
		return
	}
	t.snapped[i] = snappedTarget{s.standingOf(at), p, int32(i)}
	if s.moveToMain(at, t.snapped[i].standing) {
		t.snapped[i].inMain = int32(t.numbers)
		s.add(t.crowd, at, t.numbers)
		t.numbers++
	}
}

// gatewaysByNumber takes a crowd whose arrivals still stand point by point.
func (s *Solver) gatewaysByNumber(t *Targets) [][]core.Gateway {
	gateways := make([][]core.Gateway, t.numbers)
	var entries []core.Entry
	for i, a := range t.arrivals {
		entries = append(entries, a.entry())
		if i+1 == len(t.arrivals) || t.arrivals[i+1].point != a.point {
			gateways[a.point] = slices.Clone(s.look(entries))
			entries = entries[:0]
		}
	}
	return gateways
}

// Row sets out[i] to what Distance gives from the source to target i.
func (s *Solver) Row(source geom.Point, t *Targets, out []float64) {
	out = out[:t.count]
	at := &s.many.point
	if !s.locate(at, source) {
		for i := range out {
			out[i] = math.NaN()
		}
		return
	}
	s.many.doubtful = s.many.doubtful[:0]
	s.many.lengths = s.lengthsFrom(at, t, s.many.lengths)
	lengths := s.many.lengths[:t.count]
	if t.snapped != nil {
		s.rejoin(at, t)
	}
	vector.Lengths(out, lengths, s.unit, s.outside(at.overhang, geom.Point{}))
	for _, o := range t.outer {
		out[o.target] = s.length(lengths[o.target]) + s.outside(at.overhang, o.overhang)
	}
	for _, i := range s.many.doubtful {
		out[i] = s.Distance(geom.Pair{S: source, T: t.snapped[i].point})
	}
	for _, i := range t.blocked {
		out[i] = math.NaN()
	}
}

// rejoin mends a row of lengths between nearest candidates. Where no path joins those, the
// two points meet in the main part, or nowhere, or else the target is noted as doubtful.
func (s *Solver) rejoin(at *locatedPoint, t *Targets) {
	m := &s.many
	source := s.standingOf(at)
	inMain := m.lengths
	if s.moveToMain(at, source) {
		m.inMain = s.lengthsFrom(at, t, m.inMain)
		inMain = m.inMain
	}
	for i := range t.snapped {
		target := &t.snapped[i]
		if !source.moved && !target.moved {
			continue
		}
		joined := m.lengths[i] < graph.Far/2
		if !joined {
			m.lengths[i] = inMain[target.inMain]
		}
		if !joined && s.mayMeetElsewhere(&source, &target.standing) || s.maySlide(&source, &target.standing) {
			m.doubtful = append(m.doubtful, int32(i))
		}
	}
}

// floodGain is how many trapezoids a flood fills in the time of one direct search.
const floodGain = 12

// lengthsFrom returns the distance from a point's places to those of each number of the
// crowd, in the memory of lengths.
func (s *Solver) lengthsFrom(at *locatedPoint, t *Targets, lengths []int64) []int64 {
	lengths = slices.Grow(lengths[:0], t.numbers)[:t.numbers]
	s.lengthsOnCore(at.entries, t, lengths)
	for _, from := range at.places {
		region := s.core.Room(from.Trap).Region
		first, after := t.span(s.space, region)
		members := t.members[first:after]
		if floodGain*len(members) < int(s.space.End(region)-s.space.Regions[region].First) {
			for i := range members {
				to := &members[i]
				lengths[to.point] = min(lengths[to.point], s.space.Direct(from, to.place()))
			}
			continue
		}
		s.space.Flood(&s.many.flood, from)
		for i := range members {
			to, place := &members[i], members[i].place()
			lengths[to.point] = min(lengths[to.point], s.many.flood.To(&place))
		}
	}
	return lengths
}

// lengthsOnCore sets out to the distances over the core: through gateways, or by trivial paths.
func (s *Solver) lengthsOnCore(from []core.Entry, t *Targets, out []int64) {
	m := &s.many
	if t.prepared == nil {
		s.spreadByField(s.look(from), t.crowd, out)
	} else {
		if m.targets != t {
			m.targets, m.spread = t, t.prepared()
		}
		m.spread(s.look(from), out)
	}
	for i := range m.sights {
		sight := &m.sights[i]
		for _, stop := range sight.Stops {
			for _, k := range t.sightings.Of(int(stop.Slot)) {
				a := &t.arrivals[k]
				out[a.point] = min(out[a.point], a.straight(sight))
			}
		}
	}
}
