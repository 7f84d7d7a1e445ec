package l1sp

import (
	"cmp"
	"math"

	"l1sp/internal/overlay"
	"l1sp/internal/query"
	"l1sp/internal/recast"
)

// A Route is a path through a building.
type Route struct {
	// Length is the cost. If it is +Inf there are no spots, and otherwise two or more.
	Length float64
	Spots  []Spot
	// Links are those that the route takes, in its order.
	Links []Passage
}

// A Passage is a route's use of a link.
type Passage struct {
	// Link is a position in Index.Links. It leads from Spots[At] of the route to Spots[At+1].
	Link, At int
}

// take makes a route of a finished one, whose spots it shares.
func (r *Route) take(found *overlay.Route, length float64) {
	found.Finish()
	r.Length, r.Spots = length, recast.Spots[Spot](found.Spots)
	r.Links = appendConverted(r.Links[:0], found.Links, func(p overlay.Passage) Passage { return Passage(p) })
}

// Path is Index.Path.
func (in Spots) Path(s, t Spot, style PathStyle) (Route, error) {
	q, err := in.ix.Querier()
	if err != nil {
		return Route{Length: math.NaN()}, err
	}
	defer q.release()
	return q.Spots().Path(s, t, style)
}

// Path is Spots.Path.
func (in SpotQuerier) Path(s, t Spot, style PathStyle) (Route, error) {
	q, route := in.q, Route{Length: math.NaN()}
	if err := cmp.Or(q.check(), style.check()); err != nil {
		return route, err
	}
	if q.inBuilding == nil {
		if err := pairOnMap(s, t); err != nil {
			return route, err
		}
		points, length, err := q.AppendPath(nil, s.Point(), t.Point(), style)
		return Route{Length: length, Spots: spotsOf(points)}, err
	}
	var found overlay.Route
	cost := q.inBuilding.Extend(&found, SpotPair{s, t}.internal(), query.PathStyle(style))
	if err := q.pairErrorInBuilding(cost, SpotPair{s, t}); err != nil {
		return route, err
	}
	route.take(&found, cost)
	return route, nil
}

// Paths is Index.Paths. A route is valid until found returns.
func (in Spots) Paths(pairs []SpotPair, style PathStyle, found func(i int, route Route) error) error {
	q, err := in.ix.Querier()
	if err != nil {
		return err
	}
	defer q.release()
	return q.Spots().Paths(pairs, style, found)
}

// Paths is Spots.Paths.
func (in SpotQuerier) Paths(pairs []SpotPair, style PathStyle, found func(i int, route Route) error) error {
	q := in.q
	if found == nil {
		return misuse("the function for the paths is nil")
	}
	if err := cmp.Or(q.check(), style.check()); err != nil {
		return err
	}
	route := &q.spare.route
	if q.inBuilding == nil {
		return q.Paths(q.spare.pairsOnMap(pairs), style, func(i int, path []Point, length float64) error {
			route.Length, route.Spots = length, appendConverted(route.Spots[:0], path, onFirstStorey)
			return found(i, *route)
		})
	}
	q.passOvers = q.passOvers[:0]
	var made overlay.Route
	for i, pair := range pairs {
		made.Spots, made.Links = made.Spots[:0], made.Links[:0]
		route.take(&made, q.inBuilding.Extend(&made, pair.internal(), query.PathStyle(style)))
		for _, over := range q.inBuilding.PassOvers {
			over.Position = i
			q.passOvers = append(q.passOvers, over)
		}
		if err := q.ix.account(q.inBuilding); err != nil {
			return err
		}
		if err := found(i, *route); err != nil {
			return err
		}
	}
	return nil
}
