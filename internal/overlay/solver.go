package overlay

import (
	"cmp"

	"l1sp/internal/engine"
	"l1sp/internal/geom"
	"l1sp/internal/locate"
	"l1sp/internal/overlay/floor"
)

// Options are the choices of a solver. The zero value is a good default.
type Options struct {
	floor.Options
	locate.Snapping
}

// A Solver answers on one goroutine. A cost is +Inf where no way leads, and NaN for a spot that
// neither is free nor snaps.
type Solver struct {
	*Graph
	options Options
	// floors has the solver of each storey that has been asked, and used lists those storeys.
	floors []floor.Solver
	used   []int
	fault  error

	// PassOvers are those of the last call of Costs, Route, Row or Nearest.
	PassOvers []locate.PassOver

	search  search
	batch   batch
	guesses guesses
	// The memory of rows.
	rowPairs                  []geom.Pair
	endRow, leaving, arriving []float64
	placeCosts, costs         []float64
	points                    []geom.Point
	neighbours                []Neighbour
}

// Solver returns a new solver.
func (g *Graph) Solver(opt Options) *Solver {
	opt.SiteLimit = cmp.Or(opt.SiteLimit, opt.Limit)
	return &Solver{Graph: g, options: opt, floors: make([]floor.Solver, len(g.levels))}
}

// OpenFloors readies every floor now, so that Err tells if one does not take the options.
func (s *Solver) OpenFloors() {
	for storey := range s.levels {
		s.floor(storey)
	}
}

// floor returns the solver of a storey, or nil after a fault.
func (s *Solver) floor(storey int) floor.Solver {
	if s.floors[storey] == nil && s.fault == nil {
		solver, err := s.levels[storey].Solver(s.options.Options)
		if s.fail(err); err == nil {
			s.floors[storey], s.used = solver, append(s.used, storey)
		}
	}
	return s.floors[storey]
}

func (s *Solver) fail(err error) {
	if s.fault == nil {
		s.fault = err
	}
}

// Err reports a fault that a question has met. Answers are void from then on.
func (s *Solver) Err() error {
	for _, storey := range s.used {
		s.fail(s.floors[storey].Err())
	}
	return s.fault
}

// TakeStats returns the floors' totals since its last call.
func (s *Solver) TakeStats() (total engine.Stats) {
	for _, storey := range s.used {
		stats := s.floors[storey].TakeStats()
		stats.Method = cmp.Or(stats.Method, total.Method)
		total.Add(stats)
	}
	return total
}

// Check returns nil for a spot that is free or snaps, and otherwise the reason.
func (s *Solver) Check(p Spot) error { return s.check(p, s.options.Limit) }

// CheckSite is Check for a site, a stop or a target.
func (s *Solver) CheckSite(p Spot) error { return s.check(p, s.options.SiteLimit) }

func (s *Solver) check(p Spot, limit float64) error {
	cause := s.checkFree(p)
	if cause != nil && len(s.nearestPlaces(p, limit)) > 0 {
		return nil
	}
	return cause
}

func (s *Solver) checkFree(p Spot) error {
	if !s.has(p.Storey) {
		return s.errNoStorey
	}
	solver := s.floor(p.Storey)
	if solver == nil {
		return s.fault
	}
	return solver.Check(p.Position())
}
