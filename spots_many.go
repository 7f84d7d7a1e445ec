package l1sp

import (
	"cmp"

	"l1sp/internal/overlay"
	"l1sp/internal/overlay/floor"
	"l1sp/internal/recast"
)

// Matrix is Index.Matrix. Costs are from the source to the target.
func (in Spots) Matrix(sources, targets []Spot) ([][]float64, error) {
	prepared, err := in.Targets(targets)
	if err != nil {
		return nil, err
	}
	return matrixOf(sources, len(targets), prepared.Row)
}

// SpotTargets are Targets on storeys.
type SpotTargets Targets

// Targets is Index.Targets.
func (in Spots) Targets(spots []Spot) (*SpotTargets, error) {
	if !in.ix.isBuilding() {
		t, err := in.ix.Targets(pointsOnMap(spots))
		return (*SpotTargets)(t), err
	}
	prepared, err := in.prepare(spots, floor.Outward)
	if err != nil {
		return nil, err
	}
	return &SpotTargets{ix: in.ix, count: len(spots), inBuilding: prepared}, nil
}

func (in Spots) prepare(spots []Spot, way floor.Way) (prepared *overlay.Targets, err error) {
	err = in.ix.inBuilding(func(s *overlay.Solver) (err error) {
		prepared, err = s.Targets(recast.Spots[overlay.Spot](spots), way)
		return err
	})
	return prepared, err
}

// Row is Targets.Row.
func (t *SpotTargets) Row(source Spot, out []float64) error {
	if t == nil || t.ix == nil {
		return misuse("the targets were not made by Spots.Targets")
	}
	q, err := t.ix.Querier()
	if err != nil {
		return err
	}
	defer q.release()
	return q.Spots().Row(t, source, out)
}

// Row is Querier.Row.
func (in SpotQuerier) Row(t *SpotTargets, source Spot, out []float64) error {
	q, targets := in.q, (*Targets)(t)
	if err := q.check(); err != nil {
		return err
	}
	if q.inBuilding == nil {
		return q.Row(targets, pointOnMap(source), out)
	}
	if err := targets.check(q.ix, out); err != nil {
		return err
	}
	return q.rowInBuilding(targets, source, out)
}

func (q *Querier) rowInBuilding(t *Targets, source Spot, out []float64) error {
	q.inBuilding.Row(overlay.Spot(source), t.inBuilding, out)
	return q.accountInBuilding()
}

// SpotSites are Sites on storeys.
type SpotSites Sites

// Sites is Index.Sites.
func (in Spots) Sites(spots []Spot, k int) (*SpotSites, error) {
	if !in.ix.isBuilding() {
		s, err := in.ix.Sites(pointsOnMap(spots), k)
		return (*SpotSites)(s), err
	}
	if k < 1 {
		return nil, misuse("the number of sites to find is %d", k)
	}
	prepared, err := in.prepare(spots, in.ix.building.wayFromSites().Reversed())
	if err != nil {
		return nil, err
	}
	return &SpotSites{ix: in.ix, inBuilding: prepared, k: k}, nil
}

// Nearest is Sites.Nearest. Costs are towards the sites, or from them under QueryOptions.Outward.
func (s *SpotSites) Nearest(dst []Neighbour, p Spot) ([]Neighbour, error) {
	if s == nil || s.ix == nil {
		return dst, misuse("the sites were not made by Spots.Sites")
	}
	q, err := s.ix.Querier()
	if err != nil {
		return dst, err
	}
	defer q.release()
	return q.Spots().Nearest(dst, s, p)
}

// Nearest is Querier.Nearest.
func (in SpotQuerier) Nearest(dst []Neighbour, s *SpotSites, p Spot) ([]Neighbour, error) {
	q := in.q
	if err := q.check(); err != nil {
		return dst, err
	}
	if s == nil || s.ix != q.ix {
		return dst, misuse("the sites were not made by the querier's index")
	}
	if q.inBuilding != nil {
		return q.nearestInBuilding(dst, (*Sites)(s), p)
	}
	if err := onMap("the point", p); err != nil {
		return dst, err
	}
	return q.Nearest(dst, (*Sites)(s), p.Point())
}

func (q *Querier) nearestInBuilding(dst []Neighbour, s *Sites, p Spot) ([]Neighbour, error) {
	solver := q.inBuilding
	found, free := solver.Nearest(overlay.Spot(p), s.inBuilding, s.k)
	var blocked error
	if !free {
		blocked = checkSpot(solver, solver.Check, "the point", p)
	}
	if err := cmp.Or(q.accountInBuilding(), blocked); err != nil {
		return dst, err
	}
	return appendConverted(dst, found, func(n overlay.Neighbour) Neighbour { return Neighbour(n) }), nil
}
