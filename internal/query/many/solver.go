// Package many answers questions on many points: matrices, and the nearest sites. It locates
// each point once, and finds its gateways once.
package many

import (
	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/locate"
	"l1sp/internal/query/pairs"
	"l1sp/internal/space"
)

// A Solver answers on one goroutine, and unpacks of a large index what it needs.
type Solver struct {
	locator *locate.Locator
	core    *core.Core
	space   *space.Space
	roles   *engine.Roles
	// pairs answers the few pairs for which a point's prepared places may not do.
	pairs *pairs.Solver

	// point is a source, or a target or site on its way into a point set.
	point    locate.Movable
	ends     []core.End
	sights   *core.Sights
	gateways []core.Gateway
	// spread is the engine's function for the targets that were used last.
	targets *Targets
	spread  func(from []core.Gateway, out []int64)

	passOvers       []locate.PassOver
	flood           space.Flood
	field           field
	lengths, inMain []int64
	doubtful        []int32
	row             []float64
	shortlist       shortlist
	neighbours      []Neighbour
}

// NewSolver returns a solver that shares the goroutine of a locator and a solver of pairs.
func NewSolver(locator *locate.Locator, roles *engine.Roles, pairs *pairs.Solver) *Solver {
	c := locator.Core
	return &Solver{locator: locator, core: c, space: c.Space, roles: roles, pairs: pairs, sights: core.NewSights(c.Slots())}
}

// PassOvers returns those of the last call of Row or Nearest, by the position of the target or site.
func (s *Solver) PassOvers() []locate.PassOver { return s.passOvers }

// notePassOver adds that of the pair that was answered last, if it has one.
func (s *Solver) notePassOver(position int) {
	for _, p := range s.pairs.PassOvers {
		s.passOvers = append(s.passOvers, locate.PassOver{Position: position, Ends: p.Ends})
	}
}

// endsOf returns the ends of a located point, until the next call.
func (s *Solver) endsOf(at *locate.Movable) []core.End {
	s.ends = s.core.AppendEnds(s.ends[:0], at.Places)
	return s.ends
}

// look follows the sight lines of one point's ends, and returns their gateways in G. Both
// stay in the solver until the next call.
func (s *Solver) look(ends []core.End) []core.Gateway {
	s.sights.Follow(ends)
	s.gateways = s.gateways[:0]
	for end := range ends {
		s.gateways = s.sights.AppendGateways(s.gateways, end)
	}
	return core.Distinct(s.gateways)
}
