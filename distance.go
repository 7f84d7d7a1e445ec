package l1sp

import (
	"cmp"
	"fmt"
	"math"

	"l1sp/internal/geom"
	"l1sp/internal/query"
	"l1sp/internal/recast"
)

// A Pair is one question: how far is it from S to T?
type Pair struct{ S, T Point }

func pairOf(s, t Point) geom.Pair { return geom.Pair{S: geom.Point(s), T: geom.Point(t)} }

// Distance returns the length of a shortest path from s to t, or +Inf if there is
// none. If a point is not free, the error is that of Check.
func (ix *Index) Distance(s, t Point) (float64, error) {
	if ix.isBuilding() {
		return oneStorey{ix}.distance(s, t)
	}
	solver, err := ix.borrowPacked()
	if err != nil {
		return math.NaN(), err
	}
	distance, err := ix.distance(solver, s, t)
	ix.solvers.Put(solver)
	return distance, err
}

func (ix *Index) distance(solver *query.Solver, s, t Point) (float64, error) {
	distance := solver.Distance(pairOf(s, t))
	if solver.IsSound() && !ix.options.Stats {
		return distance, nil
	}
	if err := ix.pairError(solver, distance, s, t); err != nil {
		return math.NaN(), err
	}
	return distance, nil
}

// pairError returns the error that goes with a solver's answer for one pair.
func (ix *Index) pairError(solver *query.Solver, distance float64, s, t Point) error {
	var blocked error
	if math.IsNaN(distance) {
		blocked = cmp.Or(checkPoint(solver, "the start", s), checkSite(solver, "the target", t))
	}
	if err := ix.account(solver); err != nil {
		return err
	}
	return blocked
}

// Distances sets out[i] to the distance of pairs[i]: +Inf if no path joins its points,
// and NaN if one is not free. On hundreds of pairs at once it is several times as fast
// as Distance. It works on the calling goroutine.
func (ix *Index) Distances(pairs []Pair, out []float64) error {
	if ix.isBuilding() {
		return oneStorey{ix}.distances(pairs, out)
	}
	solver, err := ix.borrowPacked()
	if err != nil {
		return err
	}
	defer ix.solvers.Put(solver)
	return ix.distances(solver, pairs, out)
}

func (ix *Index) distances(solver *query.Solver, pairs []Pair, out []float64) error {
	if len(out) < len(pairs) {
		return misuse("there is room for %d distances, and there are %d pairs", len(out), len(pairs))
	}
	solver.Distances(recast.Pairs[geom.Pair](pairs), out)
	return ix.account(solver)
}

// Check returns nil if p is free, or snaps to a point that is. Otherwise its error
// is ErrBlocked or ErrOffMap.
func (ix *Index) Check(p Point) error {
	if ix.isBuilding() {
		return cmp.Or(ix.needsNoStorey(), ix.Spots().Check(p.On(0)))
	}
	solver, err := ix.borrowPacked()
	if err != nil {
		return err
	}
	blocked := checkPoint(solver, "the point", p)
	return cmp.Or(ix.giveBack(solver), blocked)
}

func checkPoint(solver *query.Solver, name string, p Point) error {
	if cause := solver.Check(geom.Point(p)); cause != nil {
		return &pointError{name, p, cause}
	}
	return nil
}

// CheckSite is Check for a site, a stop or a target, which QueryOptions.SnapSites lets move.
func (ix *Index) CheckSite(p Point) error {
	if ix.isBuilding() {
		return cmp.Or(ix.needsNoStorey(), ix.Spots().CheckSite(p.On(0)))
	}
	solver, err := ix.borrowPacked()
	if err != nil {
		return err
	}
	blocked := checkSite(solver, "the point", p)
	return cmp.Or(ix.giveBack(solver), blocked)
}

func checkSite(solver *query.Solver, name string, p Point) error {
	if cause := solver.CheckSite(geom.Point(p)); cause != nil {
		return &pointError{name, p, cause}
	}
	return nil
}

// A pointError names a point that is not free. It is worded only when asked, since
// callers may meet millions and print none.
type pointError struct {
	name  string
	at    Point
	cause error
}

func (e *pointError) Error() string {
	return fmt.Sprintf("%s (%v, %v) is %v", e.name, e.at.X, e.at.Y, e.cause)
}

func (e *pointError) Unwrap() error { return e.cause }

// Snap returns the points between which Distance measures under QueryOptions.Snap. A
// free point stays as it is. If no path joins the two, each moves to its nearest free point.
func (ix *Index) Snap(s, t Point) (Pair, error) {
	if ix.isBuilding() {
		return oneStorey{ix}.snap(s, t)
	}
	solver, err := ix.borrowPacked()
	if err != nil {
		return Pair{}, err
	}
	defer ix.solvers.Put(solver)
	moved, distance := solver.Snap(pairOf(s, t))
	if err := ix.pairError(solver, distance, s, t); err != nil {
		return Pair{}, err
	}
	return Pair{Point(moved.S), Point(moved.T)}, nil
}
