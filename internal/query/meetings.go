package query

import (
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/locate"
)

// Meetings are where the stops of a tour may be visited.
type Meetings struct {
	// Choices has, for each part of free space that the stops share with the least total move,
	// each stop's points there. A free stop stays as it is.
	Choices [][][]geom.Point
	// Moves has the length of the move to each of those points of a stop, if moves count.
	Moves []map[geom.Point]float64
	// PassedOver lists the stops that passed over a nearer part.
	PassedOver []int
}

// Meetings returns those of some stops, and -1. If a stop neither is free nor snaps, it returns
// that stop's position instead.
func (s *Solver) Meetings(stops []geom.Point) (m Meetings, blocked int) {
	located := make([]*locate.Movable, len(stops))
	for i, p := range stops {
		if located[i] = new(locate.Movable); !s.locator.LocateSite(located[i], p) {
			return m, i
		}
	}
	parts := s.locator.Meet(located...)
	if !slices.ContainsFunc(located, func(at *locate.Movable) bool { return at.Moved }) {
		parts = parts[:min(len(parts), 1)] // free stops are the same in every part
	}
	m.Choices, m.Moves = make([][][]geom.Point, len(parts)), make([]map[geom.Point]float64, len(stops))
	for k := range m.Choices {
		m.Choices[k] = make([][]geom.Point, len(stops))
	}
	for i, at := range located {
		if at.PassedOver {
			m.PassedOver = append(m.PassedOver, i)
		}
		if at.Moved && s.options.CountSnap {
			m.Moves[i] = map[geom.Point]float64{}
		}
		for _, place := range at.Places {
			p := stops[i]
			if at.Moved {
				p = s.located.UserPlace(place)
			}
			if k := slices.Index(parts, s.located.PartOf(place)); k >= 0 && !slices.Contains(m.Choices[k][i], p) {
				m.Choices[k][i] = append(m.Choices[k][i], p)
			}
			if m.Moves[i] != nil {
				m.Moves[i][p] = s.located.Length(place.Cost)
			}
		}
	}
	return m, -1
}
