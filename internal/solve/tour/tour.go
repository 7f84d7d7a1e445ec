// Package tour puts stops in the order that makes the way through them short.
//
// It knows nothing of maps: a Measure gives it the distances. A few stops get
// the best order by dynamic programming (exact.go), and more get a very good one
// by chained Lin-Kernighan search (search.go) or, if costs differ by direction, by a
// search of its own (directed.go). All give the same order on every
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
	// between all of them, in 2n² bytes, or 6n² if they are directed.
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

// A Place is a point, or a point on a storey.
type Place interface {
	comparable
	Position() geom.Point
}

// A Measure fills out with the distance from each source to each target, source
// by source. Distances are +Inf where no path exists. It may be
// called from several goroutines at once.
type Measure[P Place] func(sources, targets []P, out []float64) error

// A Problem is the stops of one tour.
type Problem[P Place] struct {
	// Stops holds the places of each stop. Every stop has one at least.
	Stops [][]P
	End   End
	// AnyStart lets a tour that does not return start wherever is shortest. Only SolveAmong heeds it.
	AnyStart bool
	Measure  Measure[P]
	// Directed says that a distance may differ from that of the way back.
	Directed bool
	// Threads is how many goroutines may measure; 0 stands for one.
	Threads int
}

// A Visit is a stop, by its position in Problem.Stops, and the place chosen for it.
type Visit[P Place] struct {
	Stop  int
	Place P
}

// A Tour is the answer to a Problem.
type Tour[P Place] struct {
	// Length is +Inf, and Visits is empty, if the stops are cut off from each other.
	Length float64
	// Visits holds each stop once, so a return to the first is not listed.
	Visits []Visit[P]
	// Proved says that no other order or choice of places is shorter.
	Proved bool
}

// Solve finds the tour. It stops soon after ctx ends, with that context's error.
func Solve[P Place](ctx context.Context, p Problem[P]) (Tour[P], error) {
	if len(p.Stops) == 0 {
		return Tour[P]{Proved: true}, nil
	}
	s, places := distinctStops(p.Stops, p.End)
	j := p.jobOf(places)
	t := Tour[P]{Proved: s.count() <= 1+exactStops}
	var order []int32 // of places
	var err error
	if t.Proved {
		order, t.Length, err = solveExactly(s, j)
	} else {
		order, t.Length, err = solveBySearch(ctx, s, j)
	}
	if err != nil {
		return Tour[P]{}, err
	}
	if !math.IsInf(t.Length, 1) {
		t.Visits = visitsOf(s, places, order)
	}
	return t, nil
}

// A job is a problem whose places go by their numbers in a stopSet.
type job struct {
	end      End
	directed bool
	threads  int
	measure  func(sources, targets span, out []float64) error
}

func (p Problem[P]) jobOf(places []P) job {
	measure := func(sources, targets span, out []float64) error {
		return p.Measure(places[sources.first:][:sources.count], places[targets.first:][:targets.count], out)
	}
	return job{end: p.End, directed: p.Directed, threads: p.Threads, measure: measure}
}

// A span is some places with numbers in a row.
type span struct{ first, count int }

// A stopSet is the stops of a problem without repeats. Stops with the same places
// are best visited together, and would crowd each other's lists of neighbours.
type stopSet struct {
	places     []geom.Point // their positions
	stopOf     []int32      // for each place
	firstPlace []int32      // stop s owns the places [firstPlace[s], firstPlace[s+1])
	// given holds, for each stop, those of the problem that it stands for.
	given [][]int
}

// distinctStops keeps the first stop first and, if the tour ends there, the last one last. It
// also returns the places by their numbers.
func distinctStops[P Place](stops [][]P, end End) (s *stopSet, all []P) {
	s = &stopSet{firstPlace: []int32{0}}
	seen := make(map[P]int32, len(stops)) // a stop, by its first place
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
			all, s.places = append(all, place), append(s.places, place.Position())
			s.stopOf = append(s.stopOf, stop)
		}
		s.firstPlace = append(s.firstPlace, int32(len(s.places)))
	}
	return s, all
}

func (s *stopSet) count() int { return len(s.given) }

// visitsOf turns an order of places into one of the problem's stops.
func visitsOf[P Place](s *stopSet, places []P, order []int32) []Visit[P] {
	visits := make([]Visit[P], 0, len(order))
	for _, place := range order {
		for _, stop := range s.given[s.stopOf[place]] {
			visits = append(visits, Visit[P]{stop, places[place]})
		}
	}
	return visits
}
