package tour

import (
	"cmp"
	"slices"

	"l1sp/internal/geom"
)

// A place's neighbours are its nearest places, and the nearest in each quadrant
// round it. Without the latter, stops along one aisle would know only each other.
const (
	nearestOfAll      = 5
	nearestInQuadrant = 2
)

// A neighbour is a place that the search tries to link a given place to.
type neighbour struct {
	place    int32
	distance float32
}

// A shortlist keeps the nearest places that it is offered, nearest first.
type shortlist struct {
	kept [nearestOfAll]neighbour
	size int
}

func (l *shortlist) offer(n neighbour) {
	if l.size == nearestOfAll && n.distance >= l.kept[nearestOfAll-1].distance {
		return
	}
	l.size = min(l.size+1, nearestOfAll)
	i := l.size - 1
	for ; i > 0 && n.distance < l.kept[i-1].distance; i-- {
		l.kept[i] = l.kept[i-1]
	}
	l.kept[i] = n
}

// quadrant returns where a move points, from 0 to 3. Each quadrant has one of
// the four half-axes, and the opposite move has the number that differs by 2.
func quadrant(move geom.Point) int {
	switch {
	case move.X > 0 && move.Y >= 0:
		return 0
	case move.Y > 0:
		return 1
	case move.X < 0:
		return 2
	}
	return 3
}

// findNeighbours returns the neighbours of each place, nearest first.
func findNeighbours(s *stopSet, t *table) [][]neighbour {
	lists := make([][4]shortlist, len(s.places))
	for p, at := range s.places {
		// The places of one stop are no neighbours of each other.
		for q, d := range t.row(p)[:s.firstPlace[s.stopOf[p]]] {
			toward := quadrant(s.places[q].Sub(at))
			lists[p][toward].offer(neighbour{int32(q), d})
			lists[q][toward^2].offer(neighbour{int32(p), d})
		}
	}
	neighbours := make([][]neighbour, len(lists))
	for p := range lists {
		neighbours[p] = chooseNeighbours(&lists[p])
	}
	return neighbours
}

func chooseNeighbours(quadrants *[4]shortlist) []neighbour {
	var all, chosen []neighbour
	for _, l := range quadrants {
		all = append(all, l.kept[:l.size]...)
		chosen = append(chosen, l.kept[:min(l.size, nearestInQuadrant)]...)
	}
	nearer := func(a, b neighbour) int {
		return cmp.Or(cmp.Compare(a.distance, b.distance), cmp.Compare(a.place, b.place))
	}
	slices.SortFunc(all, nearer)
	chosen = append(chosen, all[:min(len(all), nearestOfAll)]...)
	slices.SortFunc(chosen, nearer)
	return slices.Compact(chosen)
}
