package l1sp

import (
	"cmp"
	"math"

	"l1sp/internal/geom"
	"l1sp/internal/query"
	"l1sp/internal/recast"
)

// A PathStyle is a choice among the many shortest paths of the L1 metric.
type PathStyle uint8

// The styles.
const (
	// Taut turns only at corners, as a string pulled tight does.
	Taut = PathStyle(query.Taut)
	// Axis is axis-parallel except along slanted walls, with few bends.
	Axis = PathStyle(query.Axis)
	// FewestBends is like Axis, with the fewest bends of all shortest paths.
	FewestBends = PathStyle(query.FewestBends)
)

func (style PathStyle) check() error {
	if style > FewestBends {
		return misuse("there is no path style %d", style)
	}
	return nil
}

// Path returns the points of a shortest path from s to t, and its length as Distance
// does. A path has two points or more, and none if the length is +Inf.
func (ix *Index) Path(s, t Point, style PathStyle) ([]Point, float64, error) {
	return ix.AppendPath(nil, s, t, style)
}

// AppendPath is Path, but appends the points to dst, so that its memory can serve again.
func (ix *Index) AppendPath(dst []Point, s, t Point, style PathStyle) ([]Point, float64, error) {
	if ix.isBuilding() {
		return oneStorey{ix}.appendPath(dst, s, t, style)
	}
	solver, err := ix.borrowPacked()
	if err != nil {
		return dst, math.NaN(), err
	}
	defer ix.solvers.Put(solver)
	return ix.appendPath(solver, dst, s, t, style)
}

func (ix *Index) appendPath(solver *query.Solver, dst []Point, s, t Point, style PathStyle) ([]Point, float64, error) {
	if err := cmp.Or(style.check(), solver.UnpackSmall()); err != nil {
		return dst, math.NaN(), err
	}
	length, points := solver.Path(pairOf(s, t), query.PathStyle(style), recast.Points[geom.Point](dst))
	if err := ix.pairError(solver, length, s, t); err != nil {
		return dst, math.NaN(), err
	}
	return recast.Points[Point](points), length, nil
}

// Paths calls found with the position, the path and the length of each pair in turn, as
// Path gives them. If a point is not free, the path is empty and the length NaN. A path
// is valid until found returns, and an error from found ends the work and is returned.
// On many pairs Paths is faster than Path. It works on the calling goroutine.
func (ix *Index) Paths(pairs []Pair, style PathStyle, found func(i int, path []Point, length float64) error) error {
	q, err := ix.Querier()
	if err != nil {
		return err
	}
	defer q.release()
	return q.Paths(pairs, style, found)
}

// Paths is Index.Paths.
func (q *Querier) Paths(pairs []Pair, style PathStyle, found func(i int, path []Point, length float64) error) error {
	if found == nil {
		return misuse("the function for the paths is nil")
	}
	err := cmp.Or(q.check(), style.check())
	if err == nil && q.inBuilding != nil {
		return q.pathsOnOnlyStorey(pairs, style, found)
	}
	if err == nil {
		err = q.solver.UnpackSmall()
	}
	if err != nil {
		return err
	}
	solver := q.solver
	q.passOvers = q.passOvers[:0]
	all := recast.Pairs[geom.Pair](pairs)
	var points []geom.Point
	for i := 0; i < len(all) && err == nil; i++ {
		planned := i % query.BatchPairs
		if planned == 0 {
			solver.PlanPaths(all[i:min(i+query.BatchPairs, len(all))], query.PathStyle(style))
			q.passOvers = solver.AppendPassOvers(q.passOvers, i)
		}
		var length float64
		length, points = solver.PlannedPath(planned, points[:0])
		// Only planning and FewestBends unpack more of the index. Any other fault leaves no length.
		if (planned == 0 || style == FewestBends || math.IsNaN(length)) && solver.Err() != nil {
			break
		}
		err = found(i, recast.Points[Point](points), length)
	}
	return cmp.Or(q.ix.account(solver), err)
}
