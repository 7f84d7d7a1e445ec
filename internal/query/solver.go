package query

import (
	"fmt"

	"l1sp/internal/engine"
	"l1sp/internal/geom"
	"l1sp/internal/locate"
	"l1sp/internal/query/many"
	"l1sp/internal/query/pairs"
)

// Options are the choices of a query. The zero value is a good default.
type Options struct {
	Method engine.Method
	// Snap lets a blocked point move to a free one within this distance. The next three are
	// as in locate.Snapping.
	Snap                  float64
	SnapSites             float64
	SnapToMain, CountSnap bool
	// Stats turns counting on.
	Stats bool
}

// A Solver answers queries on one goroutine. It allocates only to grow its buffers.
type Solver struct {
	*Index
	// Pairs has Distance, Distances and Snap. Many has Targets, Row, Sites and Nearest.
	*Pairs
	*Many

	// SitesPassedOver lists the sites of the last Zones or Farthest that count in a farther part than their nearest.
	SitesPassedOver []int

	options  Options
	locator  *locate.Locator
	searcher engine.Searcher
	stats    engine.Stats
	paths    paths
	// soundFaces says that the index had no fault once the faces were made.
	soundFaces bool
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
	snapping := locate.Snapping{Limit: opt.Snap, SiteLimit: opt.SnapSites, ToMain: opt.SnapToMain, Counted: opt.CountSnap}
	s := &Solver{Index: m, options: opt, locator: m.located.NewLocator(snapping)}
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
	s.CountIn(stats)
	if opt.Method == engine.DC {
		s.locator.TakePlainWay()
	}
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

// IsSound reports whether the last answer of Distance is known to hold without a look at Err, which
// would take a quarter of the time of a pair that the faces answer.
func (s *Solver) IsSound() bool {
	if !s.OnlyReadFaces() {
		return false
	}
	s.soundFaces = s.soundFaces || s.Err() == nil
	return s.soundFaces
}

// Check returns nil for a point that is free or snaps to one, and otherwise the reason.
func (s *Solver) Check(p geom.Point) error { return s.locator.Check(p) }

// CheckSite is Check for a site, a stop or a target.
func (s *Solver) CheckSite(p geom.Point) error { return s.locator.CheckSite(p) }

// TakeStats returns the totals since its last call, which are zero unless Options.Stats is set.
func (s *Solver) TakeStats() engine.Stats {
	stats := s.stats
	s.stats = engine.Stats{Method: stats.Method}
	return stats
}
