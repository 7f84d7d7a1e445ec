package l1sp

import (
	"context"
	"fmt"
	"math"

	"l1sp/internal/overlay"
	"l1sp/internal/parallel"
	"l1sp/internal/query"
	"l1sp/internal/recast"
	"l1sp/internal/solve/tour"
)

// A SpotTour is a Tour in a building.
type SpotTour struct {
	Length     float64
	Order      []int
	Waypoints  []Spot
	Optimal    bool
	Given      []Spot
	PassedOver []int
}

func (t Tour) onFirstStorey() SpotTour {
	return SpotTour{t.Length, t.Order, spotsOf(t.Waypoints), t.Optimal, spotsOf(t.Given), t.PassedOver}
}

func (t SpotTour) onMap() Tour {
	return Tour{t.Length, t.Order, pointsOnMap(t.Waypoints), t.Optimal, pointsOnMap(t.Given), t.PassedOver}
}

// Tour is Index.Tour. Each leg costs what it does in the direction in which the tour takes it.
func (in Spots) Tour(ctx context.Context, stops []Spot, opt TourOptions) (SpotTour, error) {
	t := SpotTour{Length: math.NaN()}
	if !in.ix.isBuilding() {
		for i, stop := range stops {
			if stop.Storey != 0 {
				return t, onMap(nameOfStop(i), stop)
			}
		}
		found, err := in.ix.Tour(ctx, pointsOnMap(stops), opt)
		return found.onFirstStorey(), err
	}
	if err := opt.check(ctx, len(stops)); err != nil {
		return t, err
	}
	err := in.ix.inBuilding(func(s *overlay.Solver) (err error) {
		t, err = in.tourInBuilding(ctx, s, stops, opt)
		return err
	})
	if err != nil {
		return SpotTour{Length: math.NaN()}, err
	}
	return t, nil
}

func nameOfStop(position int) string { return fmt.Sprintf("stop %d at", position) }

// tourInBuilding tries the stops' nearest places, and then those with ever greater total moves.
func (in Spots) tourInBuilding(ctx context.Context, s *overlay.Solver, stops []Spot, opt TourOptions) (SpotTour, error) {
	given := recast.Spots[overlay.Spot](stops)
	nearest, blocked := s.NearestChoice(given)
	if blocked >= 0 {
		return SpotTour{}, checkSpot(s, s.CheckSite, nameOfStop(blocked), stops[blocked])
	}
	problem := tour.Problem[overlay.Spot]{
		End: tour.End(opt.End), AnyStart: opt.AnyStart, Measure: in.measure, Directed: s.IsDirected(), Threads: parallel.Workers(opt.Threads),
	}
	chosen := nearest
	best, err := in.solveTour(ctx, chosen, problem)
	if err == nil && len(best.Visits) == 0 && nearest.Total > 0 {
		for _, choice := range s.JoinedChoices(given, opt.End == EndAtFirst) {
			if len(best.Visits) > 0 && !s.Ties(choice.Total, chosen.Total) {
				break
			}
			found, err := in.solveTour(ctx, choice, problem)
			if err != nil {
				return SpotTour{}, err
			}
			if found.Length < best.Length {
				best, chosen = found, choice
			}
		}
	}
	t := in.tourOf(best, stops, opt.End)
	for i, move := range chosen.Moves {
		if !s.Ties(move, nearest.Moves[i]) {
			t.PassedOver = append(t.PassedOver, i)
		}
	}
	return t, err
}

func (in Spots) solveTour(ctx context.Context, c overlay.Choice, p tour.Problem[overlay.Spot]) (tour.Tour[overlay.Spot], error) {
	choices := [][][]overlay.Spot{c.Places}
	if !in.ix.options.CountSnap {
		return tour.SolveAmong(ctx, choices, p)
	}
	moves := make(tour.SnapMoves[overlay.Spot], len(c.Places))
	for i, places := range c.Places {
		moves[i] = map[overlay.Spot]float64{}
		for _, place := range places {
			moves[i][place] = c.Moves[i]
		}
	}
	return moves.SolveAmong(ctx, choices, p)
}

func (in Spots) tourOf(found tour.Tour[overlay.Spot], stops []Spot, end TourEnd) SpotTour {
	t := SpotTour{Length: found.Length, Optimal: found.Proved && len(found.Visits) > 0}
	for _, visit := range found.Visits {
		t.Order, t.Waypoints = append(t.Order, visit.Stop), append(t.Waypoints, Spot(visit.Place))
	}
	if end == EndAtFirst && len(t.Waypoints) > 0 {
		t.Waypoints = append(t.Waypoints, t.Waypoints[0])
	}
	for i := 0; in.ix.options.CountSnap && i < len(t.Waypoints); i++ {
		t.Given = append(t.Given, stops[t.Order[i%len(t.Order)]])
	}
	return t
}

// measure is a tour.Measure.
func (in Spots) measure(sources, targets []overlay.Spot, out []float64) error {
	return in.ix.inBuilding(func(s *overlay.Solver) error { return s.Matrix(sources, targets, out) })
}

// TourPath is Index.TourPath.
func (in Spots) TourPath(t SpotTour, style PathStyle) (Route, error) {
	route := Route{Length: math.NaN()}
	if !in.ix.isBuilding() {
		points, err := in.ix.TourPath(t.onMap(), style)
		if err != nil {
			return route, err
		}
		return Route{Length: t.Length, Spots: spotsOf(points)}, nil
	}
	if err := style.check(); err != nil {
		return route, err
	}
	q, err := in.ix.Querier()
	if err != nil {
		return route, err
	}
	defer q.release()
	var made overlay.Route
	if err := q.extendByTour(&made, t, query.PathStyle(style)); err != nil {
		return route, err
	}
	route.take(&made, t.Length)
	return route, nil
}

func (q *Querier) extendByTour(route *overlay.Route, t SpotTour, style query.PathStyle) error {
	waypoints, s := t.Waypoints, q.inBuilding
	if len(waypoints) == 1 {
		waypoints = []Spot{waypoints[0], waypoints[0]}
	}
	hasMoves := len(t.Given) > 0 && len(t.Given) == len(waypoints)
	for i := 1; i < len(waypoints); i++ {
		leg := SpotPair{waypoints[i-1], waypoints[i]}
		if hasMoves {
			s.AddMove(route, overlay.Spot(t.Given[i-1]), overlay.Spot(leg.S), style)
		}
		cost := s.Extend(route, leg.internal(), style)
		if err := q.pairErrorInBuilding(cost, leg); err != nil {
			return err
		}
		if math.IsInf(cost, 1) {
			return misuse("no path leads from the waypoint %v to %v", leg.S, leg.T)
		}
		if hasMoves {
			s.AddMove(route, overlay.Spot(leg.T), overlay.Spot(t.Given[i]), style)
		}
	}
	return nil
}
