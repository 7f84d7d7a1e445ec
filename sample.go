package l1sp

import (
	"cmp"
	"iter"
)

// Sample returns an endless sequence of points drawn uniformly by area from free
// space; on the open plane, from the part within the obstacles' bounding box. The same
// index and seed give the same points, each time that the sequence is run. It ends only where it
// meets damage in a large index, which the next call of any method then reports.
func (ix *Index) Sample(seed uint64) (iter.Seq[Point], error) {
	if ix.isBuilding() {
		return oneStorey{ix}.sample(seed)
	}
	solver, err := ix.borrow()
	if err != nil {
		return nil, err
	}
	points, err := solver.Sample(seed)
	if err := cmp.Or(ix.giveBack(solver), err); err != nil {
		return nil, err
	}
	return func(yield func(Point) bool) {
		for p := range points {
			if !yield(Point(p)) {
				return
			}
		}
	}, nil
}
