package batch

import (
	"l1sp"
	"l1sp/internal/format/points"
	"l1sp/internal/geom"
	"l1sp/internal/recast"
)

// A Solver answers pairs on one goroutine, as an *l1sp.Querier does. Paths is
// called only when paths are asked for.
type Solver interface {
	Distances(pairs []l1sp.Pair, out []float64) error
	Paths(pairs []l1sp.Pair, style l1sp.PathStyle, found func(i int, path []l1sp.Point, length float64) error) error
	AppendPassOvers(dst []l1sp.PassOver) []l1sp.PassOver
}

// A batchSolver answers the pairs of batches, on one goroutine.
type batchSolver interface {
	distances(b *points.Batch, out []float64) error
	// routes calls found for each row, with a path that is valid until found returns.
	routes(b *points.Batch, style l1sp.PathStyle, found func(row int, path *route, length float64) error) error
	AppendPassOvers(dst []l1sp.PassOver) []l1sp.PassOver
}

func (j *Job) newSolver() (batchSolver, error) {
	querier, err := j.Index.Querier()
	switch {
	case err != nil:
		return nil, err
	case j.building().isFlat():
		return &flatSolver{Solver: querier}, nil
	}
	return &spotSolver{SpotQuerier: querier.Spots(), site: j.building()}, nil
}

// A flatSolver serves a map without storeys or links, whose rows and paths need no copy.
type flatSolver struct {
	Solver
	path route
}

func (s *flatSolver) distances(b *points.Batch, out []float64) error {
	return s.Distances(recast.Pairs[l1sp.Pair](b.Rows), out)
}

func (s *flatSolver) routes(b *points.Batch, style l1sp.PathStyle, found func(int, *route, float64) error) error {
	return s.Paths(recast.Pairs[l1sp.Pair](b.Rows), style, func(row int, path []l1sp.Point, length float64) error {
		s.path.line.Points = recast.Points[geom.Point](path)
		return found(row, &s.path, length)
	})
}

// A spotSolver serves a building.
type spotSolver struct {
	l1sp.SpotQuerier
	site  *building
	pairs []l1sp.SpotPair
	path  route
}

func (s *spotSolver) pairsOf(b *points.Batch) []l1sp.SpotPair {
	s.pairs = s.pairs[:0]
	for row := range b.Rows {
		s.pairs = append(s.pairs, spotsOf(b, row))
	}
	return s.pairs
}

func (s *spotSolver) distances(b *points.Batch, out []float64) error {
	return s.Distances(s.pairsOf(b), out)
}

func (s *spotSolver) routes(b *points.Batch, style l1sp.PathStyle, found func(int, *route, float64) error) error {
	return s.Paths(s.pairsOf(b), style, func(row int, path l1sp.Route) error {
		s.site.setRoute(&s.path, path)
		return found(row, &s.path, path.Length)
	})
}
