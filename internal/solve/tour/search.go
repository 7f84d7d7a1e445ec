package tour

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

const (
	// kicksPerStop sets how long the search goes on.
	kicksPerStop = 8
	// walkSteps is how far from each other, in neighbours, the edges of a kick lie.
	walkSteps = 10
	// leastGain is what a move must save, in the table's unit, so that rounding
	// cannot lead the search in circles.
	leastGain = 1e-12
)

// A search is chained Lin-Kernighan: it improves a cycle until no move helps,
// spoils it in one small area with a kick, improves it again, and keeps the
// result unless that is longer.
//
// A tour that does not return becomes a cycle by one fixed edge, from its last
// stop to the first. If it may end anywhere, that last stop is an added one, at
// distance 0 from all others.
type search struct {
	cycle
	chain      chain
	table      *table
	neighbours [][]neighbour // of each place
	stopOf     []int32
	firstPlace []int32
	placeOf    []int32 // the place at which each stop is visited
	// last is the stop whose edge to the first is fixed, or -1.
	last int32

	// waiting holds the stops at which a move may help, and isWaiting marks them.
	waiting   []int32
	isWaiting []bool
	// left holds the places that stops have been moved from since the last kick.
	left []int32
	move move
}

// solveBySearch returns the places of a short tour in order, and its length.
func solveBySearch(ctx context.Context, stops *stopSet, j job) (order []int32, length float64, err error) {
	find := searchSymmetric
	if j.directed {
		find = searchDirected
	}
	if order, err = find(ctx, stops, j); order == nil {
		return nil, math.Inf(1), err
	}

	// The table is rounded, so the legs are measured again.
	legs := len(order) - 1
	if j.end == AtFirst {
		legs++
	}
	var leg [1]float64
	for i := range legs {
		from, to := order[i], order[(i+1)%len(order)]
		if err := j.measure(span{int(from), 1}, span{int(to), 1}, leg[:]); err != nil {
			return nil, 0, err
		}
		length += leg[0]
	}
	return order, length, nil
}

// searchSymmetric returns the places of a short tour in order, or none if some are cut off.
func searchSymmetric(ctx context.Context, stops *stopSet, j job) ([]int32, error) {
	t, err := measureTable(ctx, len(stops.places), j)
	if t == nil {
		return nil, err
	}
	s := newSearch(stops, t, j.end)
	if err := s.run(ctx); err != nil {
		return nil, err
	}
	return s.places()[:stops.count()], nil
}

func newSearch(stops *stopSet, t *table, end End) *search {
	s := &search{table: t, neighbours: findNeighbours(stops, t), stopOf: stops.stopOf, firstPlace: stops.firstPlace, last: -1}
	if end == Anywhere {
		added := int32(len(s.stopOf))
		for p, list := range s.neighbours {
			s.neighbours[p] = slices.Insert(list, 0, neighbour{place: added})
		}
		s.neighbours = append(s.neighbours, nil)
		s.stopOf = append(slices.Clip(s.stopOf), int32(stops.count()))
		s.firstPlace = append(slices.Clip(s.firstPlace), added+1)
	}
	s.placeOf = slices.Clone(s.firstPlace[:len(s.firstPlace)-1])
	if end != AtFirst {
		s.last = int32(len(s.placeOf) - 1)
	}
	s.cycle = newCycle(s.greedyOrder())
	s.chain.cycle = &s.cycle
	s.isWaiting = make([]bool, s.size())
	return s
}

// greedyOrder goes on from each stop to the nearest place of a stop that is not
// yet visited, and notes that place.
func (s *search) greedyOrder() []int32 {
	order := []int32{0}
	var open []int32 // the places of the stops that are not yet visited
	for place, stop := range s.stopOf {
		if stop != 0 && stop != s.last {
			open = append(open, int32(place))
		}
	}
	for here := int32(0); len(open) > 0; {
		nearest, least := open[0], math.Inf(1)
		for _, place := range open {
			if d := s.table.between(here, place); d < least {
				nearest, least = place, d
			}
		}
		here = nearest
		stop := s.stopOf[here]
		s.placeOf[stop] = here
		order = append(order, stop)
		first, _ := slices.BinarySearch(open, s.firstPlace[stop])
		open = slices.Delete(open, first, first+int(s.firstPlace[stop+1]-s.firstPlace[stop]))
	}
	if s.last >= 0 {
		order = append(order, s.last)
	}
	return order
}

// places returns the places of the cycle, from the first stop to the last.
func (s *search) places() []int32 {
	direction := int32(1)
	if after := s.beside(0, 1); after == s.last || s.last < 0 && after > s.beside(0, -1) {
		direction = -1
	}
	places := make([]int32, s.size())
	stop := int32(0)
	for i := range places {
		places[i] = s.placeOf[stop]
		stop = s.beside(stop, direction)
	}
	return places
}

func (s *search) distance(a, b int32) float64 { return s.table.between(s.placeOf[a], s.placeOf[b]) }

// isFixed reports whether the edge between two stops must stay.
func (s *search) isFixed(a, b int32) bool { return a == 0 && b == s.last || b == 0 && a == s.last }

func (s *search) run(ctx context.Context) error {
	for _, stop := range s.order {
		s.wake(stop)
	}
	s.improve()
	rng := rand.New(rand.NewPCG(1, 2))
	for range kicksPerStop * int(s.size()) {
		if err := ctx.Err(); err != nil {
			return err
		}
		s.keep()
		s.left = s.left[:0]
		loss := s.kick(rng)
		// An equally long cycle is kept. On a grid of streets, most are.
		if s.improve() < loss-leastGain {
			s.undo()
			for _, place := range slices.Backward(s.left) {
				s.placeOf[s.stopOf[place]] = place
			}
		}
	}
	return nil
}

// wake has improve look at a stop.
func (s *search) wake(stop int32) {
	if !s.isWaiting[stop] {
		s.isWaiting[stop] = true
		s.waiting = append(s.waiting, stop)
	}
}

// improve makes moves until none is found, and returns the length that they save.
func (s *search) improve() (saved float64) {
	for i := 0; i < len(s.waiting); i++ { //nolint:intrange // moves add to the list
		stop := s.waiting[i]
		s.isWaiting[stop] = false
		saved += s.moveFrom(stop) + s.changePlace(stop)
	}
	s.waiting = s.waiting[:0]
	return saved
}

// kick makes a double bridge, which no chain of flips takes back easily, and
// returns the length that it adds. It cuts four edges near each other, and
// turns each of the four pieces round where it lies.
func (s *search) kick(rng *rand.Rand) (loss float64) {
	var cuts [4]int32 // the positions after which the cycle is cut
	place := s.placeOf[rng.Int32N(s.size())]
	for i := range cuts {
		place = s.walk(place, rng)
		cut := s.position[s.stopOf[place]]
		for slices.Contains(cuts[:i], cut) || s.isFixed(s.order[cut], s.order[s.wrap(cut+1)]) {
			cut = s.wrap(cut + 1)
		}
		cuts[i] = cut
	}
	slices.Sort(cuts[:])
	var heads, tails [4]int32 // the first and last stop of each piece
	for i, cut := range cuts {
		heads[i] = s.order[s.wrap(cut+1)]
		tails[i] = s.order[cuts[(i+1)%4]]
	}
	before := tails[3]
	for i := range cuts {
		next := (i + 1) % 4
		loss += s.distance(heads[i], tails[next]) - s.distance(tails[i], heads[next])
		after := heads[next]
		if next == 0 {
			after = tails[0] // that piece is turned already
		}
		s.exchange(before, heads[i], tails[i], after)
		before = heads[i]
		s.wake(heads[i])
		s.wake(tails[i])
	}
	return loss
}

// walk goes from neighbour to neighbour at random.
func (s *search) walk(place int32, rng *rand.Rand) int32 {
	for range walkSteps {
		list := s.neighbours[place]
		if len(list) == 0 {
			break
		}
		if next := list[rng.IntN(len(list))].place; len(s.neighbours[next]) > 0 {
			place = next
		}
	}
	return place
}
