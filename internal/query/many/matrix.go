package many

import (
	"math"
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/geom"
	"l1sp/internal/graph"
	"l1sp/internal/locate"
	"l1sp/internal/memory"
)

// Targets are the columns of a matrix. Goroutines with the same options may share them.
//
// In the point set, target i has the number i. Under snapping it may stand a second time, in
// the main part of free space, under a number beyond those of the targets.
type Targets struct {
	*pointSet
	count, numbers int
	// prepared is the engine's form of the point set, or nil if rows are made by a field.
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
	locate.Summary
	point geom.Point // the user's
	// inMain is its number in the point set for the main part.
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
	return s.newTargets(points, few && memory.Check(bytesPerPrepared*int64(len(points))) == nil)
}

func (s *Solver) newTargets(points []geom.Point, byEngine bool) (*Targets, error) {
	c, err := s.newPointSet(len(points))
	if err != nil {
		return nil, err
	}
	t := &Targets{pointSet: c, count: len(points), numbers: len(points)}
	if s.locator.Snaps() {
		t.snapped = make([]snappedTarget, len(points))
	}
	for i, p := range points {
		s.addTarget(t, i, p)
	}
	if !byEngine {
		s.finish(c)
		return t, s.core.Unpack() // a field spans all of G
	}
	// Both steps follow the same sight lines, which the engine would push out of the processor's cache.
	gateways := s.gatewaysByNumber(t)
	s.finish(c)
	if t.prepared, err = s.roles.Matrices(gateways); err != nil {
		return nil, err
	}
	return t, nil
}

func (s *Solver) addTarget(t *Targets, i int, p geom.Point) {
	at := &s.point
	if !s.locator.LocateSite(at, p) {
		t.blocked = append(t.blocked, int32(i))
		return
	}
	s.add(t.pointSet, at, i)
	if at.Overhang != (geom.Point{}) {
		t.outer = append(t.outer, outerTarget{at.Overhang, int32(i)})
	}
	if t.snapped == nil {
		return
	}
	t.snapped[i] = snappedTarget{s.locator.Summarize(at), p, int32(i)}
	if s.locator.MoveToMain(at, t.snapped[i].Summary) {
		t.snapped[i].inMain = int32(t.numbers)
		s.add(t.pointSet, at, t.numbers)
		t.numbers++
	}
}

// gatewaysByNumber takes a point set whose entries still stand point by point.
func (s *Solver) gatewaysByNumber(t *Targets) [][]core.Gateway {
	gateways := make([][]core.Gateway, t.numbers)
	s.gateways = s.gateways[:0]
	s.followEach(t.entries, func(i int, sight *core.Sight) {
		s.gateways = sight.AppendUnordered(s.gateways)
		if point := t.entries[i].point; i+1 == len(t.entries) || t.entries[i+1].point != point {
			gateways[point] = slices.Clone(core.Distinct(s.gateways))
			s.gateways = s.gateways[:0]
		}
	})
	return gateways
}

// Row sets out[i] to what Distance gives from the source to target i.
func (s *Solver) Row(source geom.Point, t *Targets, out []float64) {
	out, s.passOvers = out[:t.count], s.passOvers[:0]
	if !s.locator.Locate(&s.point, source) {
		for i := range out {
			out[i] = math.NaN()
		}
		return
	}
	s.fillRow(source, t, out)
}

// fillRow is Row for the source that is located in s.point.
func (s *Solver) fillRow(source geom.Point, t *Targets, out []float64) {
	at := &s.point
	s.doubtful = s.doubtful[:0]
	s.lengths = s.lengthsFrom(at, t, s.lengths)
	lengths := s.lengths[:t.count]
	if t.snapped != nil {
		s.rejoin(at, t)
	}
	s.locator.Lengths(out, lengths, s.locator.Outside(at.Overhang, geom.Point{}))
	for _, o := range t.outer {
		out[o.target] = s.locator.Length(lengths[o.target]) + s.locator.Outside(at.Overhang, o.overhang)
	}
	for _, i := range s.doubtful {
		out[i] = s.pairs.Distance(geom.Pair{S: source, T: t.snapped[i].point})
		s.notePassOver(int(i))
	}
	for _, i := range t.blocked {
		out[i] = math.NaN()
	}
}

// rejoin mends a row of lengths between nearest candidates. Where no path joins those, the
// two points meet in the main part, or nowhere, or else the target is noted as doubtful.
func (s *Solver) rejoin(at *locate.Movable, t *Targets) {
	source := s.locator.Summarize(at)
	inMain := s.lengths
	if s.locator.MoveToMain(at, source) {
		s.inMain = s.lengthsFrom(at, t, s.inMain)
		inMain = s.inMain
	}
	for i := range t.snapped {
		target := &t.snapped[i]
		joined := s.lengths[i] < graph.Far/2
		if !joined && (source.Moved || target.Moved) {
			s.lengths[i] = inMain[target.inMain]
		}
		if !s.locator.MeetsAsPrepared(&source, &target.Summary, joined) {
			s.doubtful = append(s.doubtful, int32(i))
		} else if ends := locate.EndsThat(source.PassesToMain, target.PassesToMain); !joined && ends != 0 && s.lengths[i] < graph.Far/2 {
			s.passOvers = append(s.passOvers, locate.PassOver{Position: i, Ends: ends})
		}
	}
}

// floodGain is how many trapezoids a flood fills in the time of one direct search.
const floodGain = 12

// lengthsFrom returns the distance from a point's places to those of each number of the
// point set, in the memory of lengths.
func (s *Solver) lengthsFrom(at *locate.Movable, t *Targets, lengths []int64) []int64 {
	lengths = slices.Grow(lengths[:0], t.numbers)[:t.numbers]
	s.lengthsOnCore(s.endsOf(at), t, lengths)
	for _, from := range at.Places {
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
		s.space.Flood(&s.flood, from)
		for i := range members {
			to, place := &members[i], members[i].place()
			lengths[to.point] = min(lengths[to.point], s.flood.To(&place))
		}
	}
	return lengths
}

// lengthsOnCore sets out to the distances over the core: through gateways, or by trivial paths.
func (s *Solver) lengthsOnCore(from []core.End, t *Targets, out []int64) {
	if t.prepared == nil {
		s.spreadByField(s.look(from), t.pointSet, out)
	} else {
		if s.targets != t {
			s.targets, s.spread = t, t.prepared()
		}
		s.spread(s.look(from), out)
	}
	for sight := range s.sights.Each {
		for _, stop := range sight.Stops {
			for _, k := range t.passers.Of(int(stop.Slot)) {
				a := &t.entries[k]
				out[a.point] = min(out[a.point], a.straight(sight))
			}
		}
	}
}
