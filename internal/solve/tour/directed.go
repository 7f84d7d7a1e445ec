package tour

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"
)

const (
	// A directed search has shallower moves than Lin-Kernighan's, and makes up for it by more kicks.
	// Each takes time that grows with the tour, so long tours get fewer for each stop.
	directedKicksPerStop = 60
	mostDirectedKicks    = 150_000
	// successors is how many places the search tries to go on to from each.
	successors = 10
	// longestTurned is the most stops that one move visits in the opposite order.
	longestTurned = 48
)

// A directedSearch is search for costs that differ by direction. Its main move exchanges two
// neighbouring pieces of the cycle, and so turns none round (Kanellakis and Papadimitriou, 1980).
// The cycle runs by rising position.
type directedSearch struct {
	cycle
	*stopSet
	table      *directedTable
	neighbours [][]neighbour // the nearest successors of each place
	placeOf    []int32

	waiting   []int32
	isWaiting []bool
	// left holds the places that stops have been moved from since the last kick.
	left []int32
}

// searchDirected returns the places of a short tour in order, or none if it finds no way through them.
func searchDirected(ctx context.Context, stops *stopSet, j job) ([]int32, error) {
	t, err := measureDirected(ctx, len(stops.places), j)
	if err != nil {
		return nil, err
	}
	starts, err := startingOrders(ctx, stops, t, j.end)
	if err != nil {
		return nil, err
	}
	t.closeCycle(stops, j.end)
	neighbours := t.nearestSuccessors(stops)
	var best *directedSearch
	for _, places := range starts {
		s := &directedSearch{stopSet: stops, table: t, neighbours: neighbours}
		if s.startAt(places); best == nil || s.length() < best.length() {
			best = s
		}
	}
	if best.length() >= t.forbidden {
		return nil, nil
	}
	return best.run(ctx)
}

// startingOrders returns orders of places from which to search: that of the nearest successors,
// and the tour for the mean of both directions, either way round.
func startingOrders(ctx context.Context, stops *stopSet, t *directedTable, end End) ([][]int32, error) {
	mean, err := t.mean()
	if err != nil {
		return nil, err
	}
	s := newSearch(stops, mean, end)
	if err := s.run(ctx); err != nil {
		return nil, err
	}
	// free returns the part of an order that may change.
	free := func(order []int32) []int32 {
		if end == AtLast {
			return order[1 : len(order)-1]
		}
		return order[1:]
	}
	forward := s.places()[:stops.count()]
	backward, greedy := slices.Clone(forward), slices.Clone(forward)
	slices.Reverse(free(backward))
	t.orderGreedily(greedy[0], free(greedy))
	orders := [][]int32{forward, backward, greedy}
	// Where there is no way back, a place must come before those that reach fewer.
	reaches := t.countReached()
	for _, order := range orders {
		slices.SortStableFunc(free(order), func(a, b int32) int { return cmp.Compare(reaches[b], reaches[a]) })
	}
	return orders, nil
}

// startAt takes an order of places, and improves it until no move helps.
func (s *directedSearch) startAt(places []int32) {
	order := make([]int32, len(places))
	s.placeOf, s.isWaiting = make([]int32, len(places)), make([]bool, len(places))
	for i, place := range places {
		order[i] = s.stopOf[place]
		s.placeOf[order[i]] = place
	}
	s.cycle = newCycle(order)
	s.wake(order...)
	s.improve()
}

func (s *directedSearch) cost(a, b int32) float64 { return s.table.from(s.placeOf[a], s.placeOf[b]) }

func (s *directedSearch) next(stop int32) int32     { return s.beside(stop, 1) }
func (s *directedSearch) previous(stop int32) int32 { return s.beside(stop, -1) }

// stepsTo returns how many steps along the cycle lead from one stop to another.
func (s *directedSearch) stepsTo(from, to int32) int32 {
	return s.wrap(s.position[to] - s.position[from])
}

func (s *directedSearch) length() (total float64) {
	for _, stop := range s.order {
		total += s.cost(stop, s.next(stop))
	}
	return total
}

// run returns the places of the best cycle that it finds, from the first stop on.
func (s *directedSearch) run(ctx context.Context) ([]int32, error) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range min(directedKicksPerStop*int(s.size()), mostDirectedKicks) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s.keep()
		s.left = s.left[:0]
		if loss := s.kick(rng); s.improve() < loss-s.table.leastGain {
			s.undo()
			for _, place := range slices.Backward(s.left) {
				s.placeOf[s.stopOf[place]] = place
			}
		}
	}
	places := make([]int32, s.size())
	for i := range s.size() {
		places[i] = s.placeOf[s.order[s.wrap(s.position[0]+i)]]
	}
	return places, nil
}

func (s *directedSearch) wake(stops ...int32) {
	for _, stop := range stops {
		if !s.isWaiting[stop] {
			s.isWaiting[stop] = true
			s.waiting = append(s.waiting, stop)
		}
	}
}

// improve makes moves until none is found, and returns the length that they save.
func (s *directedSearch) improve() (saved float64) {
	for i := 0; i < len(s.waiting); i++ { //nolint:intrange // moves add to the list
		stop := s.waiting[i]
		s.isWaiting[stop] = false
		saved += s.exchangeFrom(stop) + s.turnFrom(stop) + s.changePlace(stop)
	}
	s.waiting = s.waiting[:0]
	return saved
}

// kick cuts the cycle after four stops near each other, and joins the pieces in the opposite
// order: a double bridge that turns none round. It returns the length that this adds.
func (s *directedSearch) kick(rng *rand.Rand) (loss float64) {
	var cuts [4]int32
	place := s.placeOf[rng.Int32N(s.size())]
	for i := range cuts {
		for range 1 + rng.IntN(walkSteps) {
			list := s.neighbours[place]
			place = list[rng.IntN(len(list))].place
		}
		cut := s.position[s.stopOf[place]]
		for slices.Contains(cuts[:i], cut) {
			cut = s.wrap(cut + 1)
		}
		cuts[i] = cut
	}
	slices.Sort(cuts[:])
	a, b, c, d := s.order[cuts[0]], s.order[cuts[1]], s.order[cuts[2]], s.order[cuts[3]]
	return s.exchangePieces(a, b, c) + s.exchangePieces(a, b, d)
}
