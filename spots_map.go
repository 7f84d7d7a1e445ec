package l1sp

import (
	"cmp"
	"math"

	"l1sp/internal/overlay"
)

// The index of a map answers the calls on spots by its calls on points. These helpers go between the two.

// spare is a querier's memory for that, and for the other way round.
type spare struct {
	pairs     []Pair
	spotPairs []SpotPair
	points    []Point
	route     Route
}

// onMap returns an error for a spot that is not on a map's one storey.
func onMap(name string, p Spot) error {
	if p.Storey != 0 {
		return &pointError{name, p.Point(), overlay.ErrOnlyStorey}
	}
	return nil
}

func pairOnMap(s, t Spot) error { return cmp.Or(onMap("the start", s), onMap("the target", t)) }

// pointOnMap returns a point that is not free for a spot on another storey.
func pointOnMap(p Spot) Point {
	if p.Storey != 0 {
		return Point{math.NaN(), math.NaN()}
	}
	return p.Point()
}

func pointsOnMap(spots []Spot) []Point { return appendConverted(nil, spots, pointOnMap) }

func onFirstStorey(p Point) Spot { return p.On(0) }

func spotsOf(points []Point) []Spot { return appendConverted(nil, points, onFirstStorey) }

func appendConverted[From, To any](dst []To, all []From, convert func(From) To) []To {
	for _, v := range all {
		dst = append(dst, convert(v))
	}
	return dst
}

func (s *spare) pairsOnMap(pairs []SpotPair) []Pair {
	s.pairs = appendConverted(s.pairs[:0], pairs, func(p SpotPair) Pair { return Pair{pointOnMap(p.S), pointOnMap(p.T)} })
	return s.pairs
}

func (s *spare) spotPairsOf(pairs []Pair) []SpotPair {
	s.spotPairs = appendConverted(s.spotPairs[:0], pairs, func(p Pair) SpotPair { return SpotPair{p.S.On(0), p.T.On(0)} })
	return s.spotPairs
}
