package overlay

import (
	"cmp"
	"math"
	"slices"

	"l1sp/internal/locate"
)

// A Neighbour is a target, by its position, with its cost.
type Neighbour struct {
	Site     int
	Distance float64
}

// Nearest returns the k targets with the least finite costs: nearest first, and by position if
// they tie. They are valid until the solver's next use. It reports whether p is free or snaps.
func (s *Solver) Nearest(p Spot, t *Targets, k int) (found []Neighbour, free bool) {
	s.costs = resized(s.costs, len(t.given))
	if !s.Row(p, t, s.costs) {
		return nil, false
	}
	found = s.neighbours[:0]
	// The list is cut back to k whenever it has grown to twice that.
	bound := math.Inf(1)
	for site, cost := range s.costs {
		if !(cost < bound) {
			continue
		}
		if found = append(found, Neighbour{site, cost}); len(found)/2 >= k {
			found = s.rank(found, k)
			bound = found[k-1].Distance
		}
	}
	s.neighbours = s.rank(found, k)
	s.PassOvers = slices.DeleteFunc(s.PassOvers, func(over locate.PassOver) bool {
		return !slices.ContainsFunc(s.neighbours, func(n Neighbour) bool { return n.Site == over.Position })
	})
	return s.neighbours, true
}

// rank sorts neighbours, and returns the first k.
func (g *Graph) rank(all []Neighbour, k int) []Neighbour {
	slices.SortFunc(all, func(a, b Neighbour) int { return cmp.Compare(a.Distance, b.Distance) })
	for rest := all; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n].Distance <= rest[0].Distance+g.tie() {
			n++
		}
		slices.SortFunc(rest[:n], func(a, b Neighbour) int { return a.Site - b.Site })
		rest = rest[n:]
	}
	return all[:min(len(all), k)]
}
