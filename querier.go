package l1sp

import (
	"math"

	"l1sp/internal/locate"
	"l1sp/internal/overlay"
	"l1sp/internal/query"
)

// A Querier answers as its index does, for the one goroutine that owns it. It holds the memory
// that the index's own methods borrow from a pool, which the garbage collector empties. So once
// the index is prepared and the querier has answered a few pairs, a distance allocates nothing.
type Querier struct {
	ix *Index
	// solver is that of a map, and inBuilding that of a building. The other is nil.
	solver     *query.Solver
	inBuilding *overlay.Solver
	passOvers  []locate.PassOver
	spare      spare
}

// Querier returns a new querier, with the options of this view of the index. It needs no Close.
func (ix *Index) Querier() (*Querier, error) {
	if ix.isBuilding() {
		return ix.querierOfBuilding()
	}
	solver, err := ix.borrowPacked()
	if err != nil {
		return nil, err
	}
	return &Querier{ix: ix, solver: solver}, nil
}

// release ends the use of a querier that a method of the index has made for one call.
func (q *Querier) release() {
	if q.inBuilding != nil {
		q.ix.building.queriers.Put(q)
		return
	}
	q.ix.solvers.Put(q.solver)
}

func (q *Querier) check() error {
	if q == nil || q.ix == nil {
		return misuse("the querier was not made by Index.Querier")
	}
	_, err := q.ix.open()
	return err
}

// Distance is Index.Distance.
func (q *Querier) Distance(s, t Point) (float64, error) {
	if err := q.check(); err != nil {
		return math.NaN(), err
	}
	if q.inBuilding != nil {
		return q.distanceOnOnlyStorey(s, t)
	}
	return q.ix.distance(q.solver, s, t)
}

// Distances is Index.Distances.
func (q *Querier) Distances(pairs []Pair, out []float64) error {
	if err := q.check(); err != nil {
		return err
	}
	if q.inBuilding != nil {
		return q.distancesOnOnlyStorey(pairs, out)
	}
	err := q.ix.distances(q.solver, pairs, out)
	q.passOvers = append(q.passOvers[:0], q.solver.Pairs.PassOvers...)
	return err
}

// AppendPath is Index.AppendPath.
func (q *Querier) AppendPath(dst []Point, s, t Point, style PathStyle) ([]Point, float64, error) {
	if err := q.check(); err != nil {
		return dst, math.NaN(), err
	}
	if q.inBuilding != nil {
		return q.appendPathOnOnlyStorey(dst, s, t, style)
	}
	return q.ix.appendPath(q.solver, dst, s, t, style)
}
