package overlay

import (
	"cmp"
	"math"
	"slices"

	"l1sp/internal/overlay/floor"
)

// A Choice says where each stop of a tour may be visited.
type Choice struct {
	// Places has those of each stop, and Moves the length of its move to any of them.
	Places [][]Spot
	Moves  []float64
	// Total is the sum of the moves.
	Total float64
}

func (c *Choice) add(places []place) {
	spots := make([]Spot, 0, len(places))
	for _, p := range places {
		if !slices.Contains(spots, p.Spot) {
			spots = append(spots, p.Spot)
		}
	}
	c.Places, c.Moves = append(c.Places, spots), append(c.Moves, places[0].move)
	c.Total += places[0].move
}

// NearestChoice returns the stops' nearest places, and -1. If a stop neither is free nor snaps, it
// returns that stop's position instead.
func (s *Solver) NearestChoice(stops []Spot) (c Choice, blocked int) {
	for i, stop := range stops {
		places := s.nearestPlaces(stop, s.options.SiteLimit)
		if len(places) == 0 {
			return c, i
		}
		c.add(places)
	}
	return c, -1
}

// JoinedChoices is for stops between whose nearest places no tour leads. It returns, by rising
// total, a choice for each place of the first stop: the nearest places of the others that a way
// joins to it. With returns, a way must also lead back.
func (s *Solver) JoinedChoices(stops []Spot, returns bool) (choices []Choice) {
	all := make([][]place, len(stops))
	for i, stop := range stops {
		all[i] = s.placesWithin(stop, s.options.SiteLimit)
	}
	for _, home := range all[0] {
		var c Choice
		c.add([]place{home})
		for _, places := range all[1:] {
			joined := s.nearestJoined(home.Spot, places, returns)
			if len(joined) == 0 {
				break
			}
			c.add(joined)
		}
		if len(c.Places) == len(stops) {
			choices = append(choices, c)
		}
	}
	slices.SortStableFunc(choices, func(a, b Choice) int { return cmp.Compare(a.Total, b.Total) })
	return choices
}

func (s *Solver) nearestJoined(home Spot, places []place, returns bool) (joined []place) {
	for _, p := range places {
		if len(joined) > 0 && p.move > joined[0].move+s.tie() {
			break
		}
		leads := func(way floor.Way) bool { return s.freeCost(home, p.Spot, way) < math.Inf(1) }
		if leads(floor.Outward) && (!returns || leads(floor.Inward)) {
			joined = append(joined, p)
		}
	}
	return joined
}

// Ties reports whether two moves count as equal.
func (g *Graph) Ties(a, b float64) bool { return math.Abs(a-b) <= g.tie() }
