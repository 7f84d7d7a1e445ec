package l1sp

import (
	"cmp"
	"context"
	"math"
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/parallel"
	"l1sp/internal/query"
	"l1sp/internal/recast"
	"l1sp/internal/solve/tour"
)

// MaxStops is the most stops of a tour, not counting the first.
const MaxStops = tour.MaxStops

// A TourEnd says where a tour ends.
type TourEnd uint8

// The ends of a tour.
const (
	// EndAtFirst returns to the first stop.
	EndAtFirst = TourEnd(tour.AtFirst)
	// EndAtLast ends at the last stop.
	EndAtLast = TourEnd(tour.AtLast)
	// EndAnywhere ends wherever is shortest.
	EndAnywhere = TourEnd(tour.Anywhere)
)

// TourOptions are the choices of a tour. The zero value is the default.
type TourOptions struct {
	End TourEnd
	// Threads is how many goroutines measure a large tour's distances; 0 stands
	// for every processor. The tour does not depend on it.
	Threads int
	// AnyStart lets a tour begin wherever is shortest, and not at the first stop. One that returns
	// is as long from any stop, and still begins at the first.
	AnyStart bool
}

// A Tour is a way through some stops.
type Tour struct {
	// Length is +Inf, and the slices are empty, if the stops are cut off from each other.
	Length float64
	// Order holds the position of each stop, from 0, in the order of the visits.
	Order []int
	// Waypoints holds the point of each visit, and the first again if the tour returns
	// there. They differ from the stops where QueryOptions.Snap has moved those.
	Waypoints []Point
	// Optimal says that no other order is shorter. That is proved for up to 15
	// different stops after the first.
	Optimal bool
	// Given holds the stop of each waypoint under QueryOptions.CountSnap, and is otherwise empty.
	Given []Point
	// PassedOver lists the positions of the stops that passed over a nearer part of free space.
	// See PassOver.
	PassedOver []int
}

// Tour finds a short order in which to visit the stops, and the same one on every
// run. If a stop is not free, the error is that of Check. Tour stops soon after ctx
// ends, with that context's error.
//
// Under QueryOptions.Snap, all blocked stops move into the part of free space that
// asks for the least move in total. A stop with several equally near points there
// gets the one that suits the tour, for both its arrival and its departure.
func (ix *Index) Tour(ctx context.Context, stops []Point, opt TourOptions) (Tour, error) {
	if ix.isBuilding() {
		return oneStorey{ix}.tour(ctx, stops, opt)
	}
	failed := Tour{Length: math.NaN()}
	if err := opt.check(ctx, len(stops)); err != nil {
		return failed, err
	}
	meetings, err := ix.meetings(stops)
	if err != nil {
		return failed, err
	}
	problem := tour.Problem[geom.Point]{End: tour.End(opt.End), AnyStart: opt.AnyStart, Measure: ix.measure, Threads: parallel.Workers(opt.Threads)}
	solve := tour.SolveAmong[geom.Point]
	if ix.options.CountSnap {
		solve = tour.SnapMoves[geom.Point](meetings.Moves).SolveAmong
	}
	found, err := solve(ctx, meetings.Choices, problem)
	if err != nil {
		return failed, err
	}
	t := Tour{Length: found.Length, Optimal: found.Proved && len(found.Visits) > 0, PassedOver: meetings.PassedOver}
	t.Order = slices.Grow(t.Order, len(found.Visits))
	t.Waypoints = slices.Grow(t.Waypoints, len(found.Visits))
	for _, visit := range found.Visits {
		t.Order = append(t.Order, visit.Stop)
		t.Waypoints = append(t.Waypoints, Point(visit.Place))
	}
	if opt.End == EndAtFirst && len(t.Waypoints) > 0 {
		t.Waypoints = append(t.Waypoints, t.Waypoints[0])
	}
	for i := 0; ix.options.CountSnap && i < len(t.Waypoints); i++ {
		t.Given = append(t.Given, stops[t.Order[i%len(t.Order)]])
	}
	return t, nil
}

func (opt TourOptions) check(ctx context.Context, stops int) error {
	switch {
	case ctx == nil:
		return misuse("the context is nil")
	case opt.End > EndAnywhere || opt.Threads < 0:
		return misuse("there is no end %d, or no number of threads %d", opt.End, opt.Threads)
	case stops == 0 || stops > 1+MaxStops:
		return misuse("there are %d stops, and a tour has 1 to %d", stops, 1+MaxStops)
	}
	return nil
}

// meetings returns the choices of free points at which the stops may be visited.
func (ix *Index) meetings(stops []Point) (query.Meetings, error) {
	solver, err := ix.borrow()
	if err != nil {
		return query.Meetings{}, err
	}
	meetings, blocked := solver.Meetings(recast.Points[geom.Point](stops))
	if blocked >= 0 {
		err = checkSite(solver, nameOfStop(blocked), stops[blocked])
	}
	return meetings, cmp.Or(ix.giveBack(solver), err)
}

// fewDistances is the most that are quicker asked as pairs than as rows of a matrix.
const fewDistances = 400

// measure is a tour.Measure.
func (ix *Index) measure(sources, targets []geom.Point, out []float64) error {
	if len(sources)*len(targets) > fewDistances {
		prepared, err := ix.Targets(recast.Points[Point](targets))
		for i := 0; i < len(sources) && err == nil; i++ {
			err = prepared.Row(Point(sources[i]), out[i*len(targets):])
		}
		return err
	}
	// Among one set of points, only half of the pairs need asking.
	isSymmetric := slices.Equal(sources, targets)
	pairs := make([]Pair, 0, len(out))
	for i, s := range sources {
		for k, t := range targets {
			if !isSymmetric || k < i {
				pairs = append(pairs, Pair{Point(s), Point(t)})
			}
		}
	}
	if !isSymmetric {
		return ix.Distances(pairs, out)
	}
	distances := make([]float64, len(pairs))
	if err := ix.Distances(pairs, distances); err != nil {
		return err
	}
	n := len(sources)
	for i := range n {
		for k, d := range distances[:i] {
			out[i*n+k], out[k*n+i] = d, d
		}
		out[i*n+i] = 0
		distances = distances[i:]
	}
	return nil
}

// TourPath returns the route of a tour: a shortest path from each waypoint to the
// next, joined into one line. It has two points or more, and none if the tour has none.
func (ix *Index) TourPath(t Tour, style PathStyle) ([]Point, error) {
	if ix.isBuilding() {
		return oneStorey{ix}.tourPath(t, style)
	}
	waypoints := t.Waypoints
	if len(waypoints) == 1 {
		waypoints = []Point{waypoints[0], waypoints[0]}
	}
	solver, err := ix.borrowPacked()
	if err != nil {
		return nil, err
	}
	defer ix.solvers.Put(solver)
	var route []Point
	move := func(to Point) {
		route = recast.Points[Point](solver.AppendMove(recast.Points[geom.Point](route), geom.Point(to), query.PathStyle(style)))
	}
	hasMoves := len(t.Given) > 0 && len(t.Given) == len(waypoints)
	for i := 1; i < len(waypoints); i++ {
		from, to := waypoints[i-1], waypoints[i]
		if hasMoves {
			route = append(route, t.Given[i-1])
			move(from)
		}
		var length float64
		if route, length, err = ix.appendPath(solver, route, from, to, style); err != nil {
			return nil, err
		}
		if math.IsInf(length, 1) {
			return nil, misuse("no path joins the waypoints %v and %v", from, to)
		}
		if hasMoves {
			move(t.Given[i])
		}
	}
	// Each leg starts with the point at which the last one ends.
	if route = slices.Compact(route); len(route) == 1 {
		route = append(route, route[0])
	}
	return route, nil
}
