package network

import (
	"cmp"
	"math"
	"slices"
)

// nearestKept is how many of its cheapest pins each pin keeps.
const nearestKept = 3

// span finds a minimum spanning forest of the pins, by Prim's algorithm on one row of costs at a time.
func (s *solver) span() error {
	rows, err := s.costs.Rows(s.pins)
	if err != nil {
		return err
	}
	n := len(s.pins)
	row, cheapest, via := make([]float64, n), slices.Repeat([]float64{math.Inf(1)}, n), make([]int, n)
	s.groupOf, s.nearest = slices.Repeat([]int{-1}, n), make([][]int, n)
	for next := 0; next >= 0; {
		pin := next
		if err := cmp.Or(s.ctx.Err(), rows(pin, row)); err != nil {
			return err
		}
		if s.groupOf[pin] = pin; cheapest[pin] < math.Inf(1) {
			s.groupOf[pin] = s.groupOf[via[pin]]
			s.spanning = append(s.spanning, [2]int{via[pin], pin})
			s.spanningLength += cheapest[pin]
		}
		s.nearest[pin], next = cheapestOf(row, pin), -1
		for other, cost := range row {
			if s.groupOf[other] >= 0 {
				continue
			}
			if cost < cheapest[other] {
				cheapest[other], via[other] = cost, pin
			}
			if next < 0 || cheapest[other] < cheapest[next] {
				next = other
			}
		}
	}
	return nil
}

// cheapestOf returns the positions of the least finite costs of a pin's row, but for its own.
func cheapestOf(row []float64, own int) (kept []int) {
	bound := math.Inf(1)
	for other, cost := range row {
		if !(cost < bound) || other == own {
			continue
		}
		kept = append(kept, other)
		slices.SortStableFunc(kept, func(a, b int) int { return cmp.Compare(row[a], row[b]) })
		if len(kept) > nearestKept {
			kept = kept[:nearestKept]
			bound = row[kept[nearestKept-1]]
		}
	}
	return kept
}
