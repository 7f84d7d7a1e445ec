// Package tour puts stops in the order that makes the way through them short.
//
// It knows nothing of maps: a Measure gives it the distances. A few stops get
// the best order by dynamic programming (exact.go), and more get a very good one
// by chained Lin-Kernighan search (search.go). Both give the same order on every
// run and on any number of threads.
//
// A stop has one or more places, and the tour visits exactly one of them. A stop
// in the middle of a rack, for example, may be served from either face.
package tour

import (
	"context"
	"math"
	"slices"

	"l1sp/internal/geom"
)

const (
	// MaxStops is the most stops after the first. The search holds the distances
	// between all of them, in 2n² bytes.
	MaxStops = 20_000
	// exactStops is the most stops after the first for which all orders are weighed.
	exactStops = 15
)

// An End says where a tour ends. It always starts at the first stop.
type End uint8

// The ends.
const (
	AtFirst  End = iota // it returns to the first stop
	AtLast              // at the last stop
	Anywhere            // wherever is shortest
)

// A Measure fills out with the distance from each source to each target, source
// by source. Distances are symmetric, and +Inf where no path exists. It may be
// called from several goroutines at once.
type Measure func(sources, targets []geom.Point, out []float64) error

// A Problem is the stops of one tour.
type Problem struct {
	// Stops holds the places of each stop. Every stop has one at least.
	Stops   [][]geom.Point
	End     End
	Measure Measure
	// Threads is how many goroutines may measure; 0 stands for one.
	Threads int
}

// A Visit is a stop, by its position in Problem.Stops, and the place chosen for it.
type Visit struct {
	Stop  int
	Place geom.Point
}

// A Tour is the answer to a Problem.
type Tour struct {
	// Length is +Inf, and Visits is empty, if the stops are cut off from each other.
	Length float64
	// Visits holds each stop once, so a return to the first is not listed.
	Visits []Visit
	// Proved says that no other order or choice of places is shorter.
	Proved bool
}

// Solve finds the tour. It stops soon after ctx ends, with that context's error.
func Solve(ctx context.Context, p Problem) (Tour, error) {
	if len(p.Stops) == 0 {
		return Tour{Proved: true}, nil
	}
	s := distinctStops(p.Stops, p.End)
	t := Tour{Proved: s.count() <= 1+exactStops}
	var order []int32 // of places
	var err error
	if t.Proved {
		order, t.Length, err = solveExactly(s, p)
	} else {
		order, t.Length, err = solveBySearch(ctx, s, p)
	}
	if err != nil {
		return Tour{}, err
	}
	if !math.IsInf(t.Length, 1) {
		t.Visits = s.visits(order)
	}
	return t, nil
}

// A stopSet is the stops of a problem without repeats. Stops with the same places
// are best visited together, and would crowd each other's lists of neighbours.
type stopSet struct {
	places     []geom.Point
	stopOf     []int32 // for each place
	firstPlace []int32 // stop s owns the places [firstPlace[s], firstPlace[s+1])
	// given holds, for each stop, those of the problem that it stands for.
	given [][]int
}

// distinctStops keeps the first stop first and, if the tour ends there, the last one last.
func distinctStops(stops [][]geom.Point, end End) *stopSet {
	s := &stopSet{firstPlace: []int32{0}}
	seen := make(map[geom.Point]int32, len(stops)) // a stop, by its first place
	for i, places := range stops {
		mustBeLast := end == AtLast && i == len(stops)-1
		if twin, ok := seen[places[0]]; ok && !mustBeLast && slices.Equal(places, stops[s.given[twin][0]]) {
			s.given[twin] = append(s.given[twin], i)
			continue
		}
		stop := int32(s.count())
		seen[places[0]] = stop
		s.given = append(s.given, []int{i})
		for _, place := range places {
			s.places = append(s.places, place)
			s.stopOf = append(s.stopOf, stop)
		}
		s.firstPlace = append(s.firstPlace, int32(len(s.places)))
	}
	return s
}

func (s *stopSet) count() int { return len(s.given) }

// visits turns an order of places into one of the problem's stops.
func (s *stopSet) visits(order []int32) []Visit {
	visits := make([]Visit, 0, len(order))
	for _, place := range order {
		for _, stop := range s.given[s.stopOf[place]] {
			visits = append(visits, Visit{stop, s.places[place]})
		}
	}
	return visits
}
