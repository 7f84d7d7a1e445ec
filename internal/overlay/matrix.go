package overlay

import (
	"math"
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/overlay/floor"
)

// Targets are the columns of a matrix. Solvers of one graph with the same options may share them.
//
// Each stands at its nearest places. If a way joins those to a source's nearest places, no
// pair of places has a less total move. The few other pairs are answered one by one.
type Targets struct {
	way   floor.Way
	given []Spot
	// states has an element for each target, and floors one for each storey that has places.
	states []targetState
	floors []*floorTargets
}

type targetState uint8

const (
	isFree targetState = iota
	isMoved
	isSliding
	isBlocked
)

// floorTargets are the places on one storey, each with its target and its toll.
type floorTargets struct {
	*columns
	targets []int32
	tolls   []float64
}

func (s *Solver) stateOf(given Spot, places []place) targetState {
	switch {
	case len(places) == 0:
		return isBlocked
	case slices.ContainsFunc(places, place.slides):
		return isSliding
	case places[0].Spot != given:
		return isMoved
	}
	return isFree
}

// Targets prepares spots for rows. Outward is from a row's spot to them.
func (s *Solver) Targets(spots []Spot, way floor.Way) (*Targets, error) {
	t := &Targets{way: way, given: slices.Clone(spots), floors: make([]*floorTargets, len(s.levels))}
	points := make([][]geom.Point, len(s.levels))
	for i, given := range spots {
		places := s.nearestPlaces(given, s.options.SiteLimit)
		t.states = append(t.states, s.stateOf(given, places))
		for _, p := range places {
			if t.floors[p.Storey] == nil {
				t.floors[p.Storey] = new(floorTargets)
			}
			f := t.floors[p.Storey]
			points[p.Storey] = append(points[p.Storey], p.Position())
			f.targets, f.tolls = append(f.targets, int32(i)), append(f.tolls, s.toll(p))
		}
	}
	accelerators := s.accelerators.Local()
	for storey, f := range t.floors {
		if f != nil {
			f.columns = newColumns(s.levels[storey], points[storey], way, accelerators)
			s.fail(f.prepare())
		}
	}
	return t, s.Err()
}

// Row sets out[i] to the cost between p and target i. It reports whether p is free or snaps.
func (s *Solver) Row(p Spot, t *Targets, out []float64) bool {
	s.PassOvers = s.PassOvers[:0]
	out = out[:len(t.given)]
	places := s.nearestPlaces(p, s.options.Limit)
	own := s.stateOf(p, places)
	if own == isBlocked {
		fill(out, math.NaN())
		return false
	}
	fill(out, math.Inf(1))
	s.begin(t.way)
	for _, from := range places {
		s.walkFromSource(from.Spot, s.toll(from))
		if f := t.floors[p.Storey]; f != nil {
			s.placeCosts = s.row(f.columns, from.Position(), s.placeCosts)
			f.lower(out, s.placeCosts, s.toll(from))
		}
	}
	for end, cost := range s.arrivals(math.Inf(1)) {
		if f := t.floors[s.ends[end].Storey]; f != nil {
			f.lower(out, s.rowOfEnd(f.columns, end), cost)
		}
	}
	for i, state := range t.states {
		switch state = max(state, own); {
		case state == isBlocked:
			out[i] = math.NaN()
		case state == isSliding || state == isMoved && math.IsInf(out[i], 1):
			m := s.meet(p, t.given[i], t.way)
			out[i] = m.cost
			s.notePassOver(i, m)
		}
	}
	return true
}

// lower offers each target the walk to its place, which starts at a cost.
func (f *floorTargets) lower(out, walks []float64, cost float64) {
	tolls := f.tolls[:len(walks)]
	for i, target := range f.targets[:len(walks)] {
		// The bits of floats that are not negative sort as they do, with NaN last, and need no branch.
		least := min(math.Float64bits(out[target]), math.Float64bits(cost+walks[i]+tolls[i]))
		out[target] = math.Float64frombits(least)
	}
}

// Matrix sets out to the cost from each source to each target, source by source.
func (s *Solver) Matrix(sources, targets []Spot, out []float64) error {
	const fewCosts = 64 // are quicker asked as pairs
	if len(sources)*len(targets) <= fewCosts {
		pairs := make([]Pair, 0, fewCosts)
		for _, source := range sources {
			for _, target := range targets {
				pairs = append(pairs, Pair{source, target})
			}
		}
		s.Costs(pairs, out)
		return nil
	}
	t, err := s.Targets(targets, floor.Outward)
	for i := 0; i < len(sources) && err == nil; i++ {
		s.Row(sources[i], t, out[i*len(targets):])
	}
	return err
}
