package floor

import (
	"context"
	"iter"
	"math"

	"l1sp/internal/accel"
	"l1sp/internal/geom"
	"l1sp/internal/index"
	"l1sp/internal/query"
	"l1sp/internal/query/many"
	"l1sp/internal/query/reach"
)

// plain is a floor without areas. Its costs are the distances of one index, the same in both ways.
type plain struct{ *query.Index }

// OpenPlain returns the floor of a map's file.
func OpenPlain(f *index.File, off accel.IDs) (Floor, error) {
	m, err := query.NewLazily(f, off)
	if err != nil {
		return nil, err
	}
	return Plain(m), nil
}

// Plain returns the floor of an index, which may still be packed.
func Plain(m *query.Index) Floor { return plain{m} }

func (f plain) Closing([]bool) (Floor, error) { return f, nil }

func (f plain) Sample(seed uint64) (iter.Seq[geom.Point], float64, error) {
	if err := f.UnpackSmall(); err != nil {
		return nil, 0, err
	}
	return f.SampleWithArea(seed)
}

func (f plain) Outline() ([]geom.Ring, error) {
	if err := f.Unpack(); err != nil {
		return nil, err
	}
	return f.Index.Outline(), f.Err()
}

func (f plain) Solver(opt Options) (Solver, error) {
	solver, err := f.Index.Solver(query.Options{Method: opt.Method, Stats: opt.Stats})
	if err != nil {
		return nil, err
	}
	return plainSolver{solver}, nil
}

type plainSolver struct{ *query.Solver }

func (s plainSolver) AppendCandidates(dst []Candidate, p geom.Point, radius float64) []Candidate {
	for _, offer := range s.Offers(p, radius) {
		dst = append(dst, Candidate(offer))
	}
	return dst
}

func (s plainSolver) Costs(pairs []geom.Pair, out []float64) { s.Distances(pairs, out) }

type plainTargets struct {
	prepared *many.Targets
	count    int
}

func (t plainTargets) Len() int { return t.count }

func (s plainSolver) Targets(points []geom.Point, _ Way) (Targets, error) {
	if err := s.UnpackSmall(); err != nil {
		return nil, err
	}
	prepared, err := s.Solver.Targets(points)
	return plainTargets{prepared, len(points)}, err
}

func (s plainSolver) Row(p geom.Point, targets Targets, out []float64) {
	s.Solver.Row(p, targets.(plainTargets).prepared, out)
}

func (s plainSolver) AppendPath(dst []geom.Point, pair geom.Pair, style query.PathStyle) ([]geom.Point, float64) {
	if s.UnpackSmall() != nil {
		return dst, math.NaN()
	}
	cost, dst := s.Path(pair, style, dst)
	return dst, cost
}

func (s plainSolver) Zones(ctx context.Context, from Sources, limits []float64, beyond bool, threads int) ([]reach.Zone, error) {
	return s.ZonesFrom(ctx, from.starts(), limits, beyond, threads)
}

func (s plainSolver) Farthest(ctx context.Context, from Sources) (reach.Farthest, error) {
	return s.FarthestFrom(ctx, from.starts())
}

func (from Sources) starts() []query.Start {
	starts := make([]query.Start, len(from.Points))
	for i, source := range from.Points {
		starts[i] = query.Start(source)
	}
	return starts
}
