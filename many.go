package l1sp

import (
	"cmp"

	"l1sp/internal/geom"
	"l1sp/internal/memory"
	"l1sp/internal/overlay"
	"l1sp/internal/query/many"
	"l1sp/internal/recast"
)

// Matrix returns the distance from each source to each target, row by row, with NaN
// for a point that is not free. Targets gives the same rows one at a time.
func (ix *Index) Matrix(sources, targets []Point) ([][]float64, error) {
	prepared, err := ix.Targets(targets)
	if err != nil {
		return nil, err
	}
	return matrixOf(sources, len(targets), prepared.Row)
}

func matrixOf[P Point | Spot](sources []P, width int, fillRow func(source P, out []float64) error) ([][]float64, error) {
	all, err := memory.Reserve[float64](len(sources) * width)
	if err != nil {
		return nil, err
	}
	rows := make([][]float64, len(sources))
	for i, source := range sources {
		rows[i] = all[i*width:][:width:width]
		if err := fillRow(source, rows[i]); err != nil {
			return nil, err
		}
	}
	return rows, nil
}

// Targets are the columns of a matrix, prepared once for any number of rows and goroutines.
type Targets struct {
	ix       *Index
	prepared *many.Targets
	count    int
	// inBuilding takes the place of prepared in a building.
	inBuilding *overlay.Targets
}

// Targets prepares points as the columns of a matrix. The slice is not kept.
func (ix *Index) Targets(points []Point) (*Targets, error) {
	if ix.isBuilding() {
		return oneStorey{ix}.targets(points)
	}
	solver, err := ix.borrow()
	if err != nil {
		return nil, err
	}
	prepared, err := solver.Targets(recast.Points[geom.Point](points))
	if err := cmp.Or(ix.giveBack(solver), err); err != nil {
		return nil, err
	}
	return &Targets{ix: ix, prepared: prepared, count: len(points)}, nil
}

// Row sets out[i] to what Distances gives from the source to target i.
func (t *Targets) Row(source Point, out []float64) error {
	if t == nil || t.ix == nil {
		return misuse("the targets were not made by Index.Targets")
	}
	q, err := t.ix.Querier()
	if err != nil {
		return err
	}
	defer q.release()
	return q.Row(t, source, out)
}

// Row is Targets.Row, for targets of the querier's own view of the index.
func (q *Querier) Row(t *Targets, source Point, out []float64) error {
	if err := q.check(); err != nil {
		return err
	}
	if err := t.check(q.ix, out); err != nil {
		return err
	}
	if q.inBuilding != nil {
		return q.rowInBuilding(t, source.On(0), out)
	}
	q.solver.Row(geom.Point(source), t.prepared, out)
	q.passOvers = append(q.passOvers[:0], q.solver.Many.PassOvers()...)
	return q.ix.account(q.solver)
}

func (t *Targets) check(ix *Index, out []float64) error {
	if t == nil || t.ix != ix {
		return misuse("the targets were not made by the querier's index")
	}
	if len(out) < t.count {
		return misuse("there is room for %d distances, and there are %d targets", len(out), t.count)
	}
	return nil
}

// Sites are points among which to find the nearest, prepared once for any number of
// questions and goroutines.
type Sites struct {
	ix       *Index
	prepared *many.Sites
	// inBuilding and k take the place of prepared in a building.
	inBuilding *overlay.Targets
	k          int
}

// A Neighbour is a site, by its position from 0, with its distance from a point.
type Neighbour struct {
	Site     int
	Distance float64
}

// Sites prepares points for finding the k nearest of them. One that is not free is
// never found. The slice is not kept.
func (ix *Index) Sites(points []Point, k int) (*Sites, error) {
	if ix.isBuilding() {
		return oneStorey{ix}.sites(points, k)
	}
	if k < 1 {
		return nil, misuse("the number of sites to find is %d", k)
	}
	solver, err := ix.borrow()
	if err != nil {
		return nil, err
	}
	prepared, err := solver.Sites(recast.Points[geom.Point](points), k)
	if err := cmp.Or(ix.giveBack(solver), err); err != nil {
		return nil, err
	}
	return &Sites{ix: ix, prepared: prepared}, nil
}

// Nearest appends to dst the k sites nearest to p by path length, or all that a path
// reaches if they are fewer: nearest first, and by position if they tie within the tolerance. If p is not free,
// the error is that of Check.
func (s *Sites) Nearest(dst []Neighbour, p Point) ([]Neighbour, error) {
	if s == nil || s.ix == nil {
		return dst, misuse("the sites were not made by Index.Sites")
	}
	q, err := s.ix.Querier()
	if err != nil {
		return dst, err
	}
	defer q.release()
	return q.Nearest(dst, s, p)
}

// Nearest is Sites.Nearest, for sites of the querier's own view of the index.
func (q *Querier) Nearest(dst []Neighbour, s *Sites, p Point) ([]Neighbour, error) {
	if err := q.check(); err != nil {
		return dst, err
	}
	if s == nil || s.ix != q.ix {
		return dst, misuse("the sites were not made by the querier's index")
	}
	if q.inBuilding != nil {
		return q.nearestInBuilding(dst, s, p.On(0))
	}
	longer, solver := dst, q.solver
	found, free := solver.Nearest(geom.Point(p), s.prepared)
	q.passOvers = append(q.passOvers[:0], solver.Many.PassOvers()...)
	for _, n := range found {
		longer = append(longer, Neighbour(n))
	}
	var blocked error
	if !free {
		blocked = checkPoint(solver, "the point", p)
	}
	if err := cmp.Or(q.ix.account(solver), blocked); err != nil {
		return dst, err
	}
	return longer, nil
}
