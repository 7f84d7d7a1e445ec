package query

import (
	"fmt"
	"slices"

	"l1sp/internal/engine"
	"l1sp/internal/geom"
	"l1sp/internal/locate"
	"l1sp/internal/query/many"
	"l1sp/internal/query/pairs"
)

// Options are the choices of a query. The zero value is a good default.
type Options struct {
	Method engine.Method
	// Snap lets a blocked point move to a free one within this distance.
	Snap float64
	// Stats turns counting on.
	Stats bool
}

// A Solver answers queries on one goroutine. It allocates only to grow its buffers.
type Solver struct {
	*Index
	// Pairs has Distance, Distances and Snap. Many has Targets, Row, Sites and Nearest.
	*Pairs
	*Many

	options  Options
	locator  *locate.Locator
	searcher engine.Searcher
	stats    engine.Stats
	paths    paths
}

// The solvers that a Solver holds.
type (
	Pairs = pairs.Solver
	Many  = many.Solver
)

// Solver returns a new solver.
func (m *Index) Solver(opt Options) (*Solver, error) {
	newSearcher, hasMethod := m.roles.Pairs[opt.Method]
	if !hasMethod {
		return nil, fmt.Errorf("%w, and this one holds %s", engine.ErrNeedsTrees, m.info.Engine)
	}
	s := &Solver{Index: m, options: opt, locator: m.located.NewLocator(opt.Snap)}
	var stats *engine.Stats
	if opt.Stats {
		stats = &s.stats
	}
	var err error
	if s.searcher, err = newSearcher(stats); err != nil {
		return nil, err
	}
	s.Pairs = pairs.NewSolver(s.locator, s.searcher)
	s.Many = many.NewSolver(s.locator, m.roles, s.Pairs)
	// A user who names a method wants to see it answer every pair.
	if opt.Method != engine.Auto {
		return s, nil
	}
	var faces engine.FaceSearcher
	if m.roles.Faces != nil {
		if faces, err = m.roles.Faces(stats); err != nil {
			return nil, err
		}
	}
	s.Accelerate(faces)
	return s, nil
}

// Check returns nil for a point that is free or snaps to one, and otherwise the reason.
func (s *Solver) Check(p geom.Point) error { return s.locator.Check(p) }

// TakeStats returns the totals since its last call, which are zero unless Options.Stats is set.
func (s *Solver) TakeStats() engine.Stats {
	stats := s.stats
	s.stats = engine.Stats{Method: stats.Method}
	return stats
}

// Meetings returns where the stops of a tour may be visited: for each part of free space that
// they share with the least total move, each stop's points there. A free stop stays as it is.
// If a stop neither is free nor snaps, its position is returned instead, and else -1.
func (s *Solver) Meetings(stops []geom.Point) (meetings [][][]geom.Point, blocked int) {
	located := make([]*locate.Movable, len(stops))
	for i, p := range stops {
		if located[i] = new(locate.Movable); !s.locator.Locate(located[i], p) {
			return nil, i
		}
	}
	parts := s.locator.Meet(located...)
	if !slices.ContainsFunc(located, func(at *locate.Movable) bool { return at.Moved }) {
		parts = parts[:min(len(parts), 1)] // free stops are the same in every part
	}
	for _, part := range parts {
		points := make([][]geom.Point, len(stops))
		for i, at := range located {
			for _, place := range at.Places {
				p := stops[i]
				if at.Moved {
					p = s.located.UserPlace(place)
				}
				if s.located.PartOf(place) == part && !slices.Contains(points[i], p) {
					points[i] = append(points[i], p)
				}
			}
		}
		meetings = append(meetings, points)
	}
	return meetings, -1
}
