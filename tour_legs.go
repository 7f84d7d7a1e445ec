package l1sp

// TourLegs returns the length of the way to each waypoint of a tour from the one before, and 0
// for the first. They add up to the tour's length.
func (ix *Index) TourLegs(t Tour) ([]float64, error) {
	if ix != nil && len(ix.info.Storeys) > 1 {
		return nil, misuse("the index has storeys, so each stop needs one; use Spots")
	}
	return ix.Spots().TourLegs(t.onFirstStorey())
}

// TourLegs is Index.TourLegs.
func (in Spots) TourLegs(t SpotTour) ([]float64, error) {
	var ways, moves []SpotPair
	for i, waypoint := range t.Waypoints {
		ways = append(ways, SpotPair{t.Waypoints[max(i-1, 0)], waypoint})
		if i < len(t.Given) {
			moves = append(moves, SpotPair{waypoint, t.Given[i]})
		}
	}
	legs, moved := make([]float64, len(ways)), make([]float64, len(ways))
	if err := in.Distances(ways, legs); err != nil {
		return nil, err
	}
	if err := in.Distances(moves, moved); err != nil {
		return nil, err
	}
	// A tour of one stop goes nowhere, so it makes no move.
	for i := 1; i < len(legs) && len(t.Order) > 1; i++ {
		legs[i] += moved[i-1] + moved[i]
	}
	return legs, nil
}
