package l1sp

import (
	"cmp"
	"fmt"
	"iter"
	"math"

	"l1sp/internal/overlay"
	"l1sp/internal/recast"
)

// A Spot is a position on a storey.
type Spot struct {
	X, Y float64
	// Storey is a position in Info.Storeys, and 0 on an index that lists none.
	Storey int
}

// Point returns the spot without its storey.
func (s Spot) Point() Point { return Point{s.X, s.Y} }

// On returns the point on a storey.
func (p Point) On(storey int) Spot { return Spot{p.X, p.Y, storey} }

// A SpotPair is one question: what does it cost to go from S to T?
type SpotPair struct{ S, T Spot }

func (p SpotPair) internal() overlay.Pair {
	return overlay.Pair{S: overlay.Spot(p.S), T: overlay.Spot(p.T)}
}

// Spots asks an index about spots. Each call does what that of the same name on Index does for
// points, and works on every index. A spot on no storey of the index is not free.
type Spots struct{ ix *Index }

// Spots returns the calls on spots, under the options of this view.
func (ix *Index) Spots() Spots { return Spots{ix} }

// A SpotQuerier is Spots for the goroutine that owns a Querier.
type SpotQuerier struct{ q *Querier }

// Spots returns the querier's calls on spots.
func (q *Querier) Spots() SpotQuerier { return SpotQuerier{q} }

// AppendPassOvers is Querier.AppendPassOvers.
func (in SpotQuerier) AppendPassOvers(dst []PassOver) []PassOver { return in.q.AppendPassOvers(dst) }

// Check is Index.Check. The error for an unknown storey is an ErrBlocked that lists the storeys.
func (in Spots) Check(p Spot) error {
	if !in.ix.isBuilding() {
		return cmp.Or(onMap("the point", p), in.ix.Check(p.Point()))
	}
	return in.ix.inBuilding(func(s *overlay.Solver) error { return checkSpot(s, s.Check, "the point", p) })
}

// CheckSite is Index.CheckSite.
func (in Spots) CheckSite(p Spot) error {
	if !in.ix.isBuilding() {
		return cmp.Or(onMap("the point", p), in.ix.CheckSite(p.Point()))
	}
	return in.ix.inBuilding(func(s *overlay.Solver) error { return checkSpot(s, s.CheckSite, "the point", p) })
}

func checkSpot(s *overlay.Solver, check func(overlay.Spot) error, name string, p Spot) error {
	if cause := check(overlay.Spot(p)); cause != nil {
		return &spotError{name, overlay.Spot(p), s.Plan, cause}
	}
	return nil
}

// A spotError is a pointError in a building.
type spotError struct {
	name  string
	at    overlay.Spot
	plan  *overlay.Plan
	cause error
}

func (e *spotError) Error() string {
	return fmt.Sprintf("%s %s is %v", e.name, e.plan.Describe(e.at), e.cause)
}

func (e *spotError) Unwrap() error { return e.cause }

// pairErrorInBuilding returns the error that goes with the answer for one pair.
func (q *Querier) pairErrorInBuilding(cost float64, pair SpotPair) (blocked error) {
	s := q.inBuilding
	if math.IsNaN(cost) {
		blocked = cmp.Or(checkSpot(s, s.Check, "the start", pair.S), checkSpot(s, s.CheckSite, "the target", pair.T))
	}
	return cmp.Or(q.ix.account(s), blocked)
}

// Distance is Index.Distance. It is the least cost from s to t.
func (in Spots) Distance(s, t Spot) (float64, error) {
	q, err := in.ix.Querier()
	if err != nil {
		return math.NaN(), err
	}
	defer q.release()
	return q.Spots().Distance(s, t)
}

// Distance is Spots.Distance.
func (in SpotQuerier) Distance(s, t Spot) (float64, error) {
	q := in.q
	if err := q.check(); err != nil {
		return math.NaN(), err
	}
	if q.inBuilding == nil {
		if err := pairOnMap(s, t); err != nil {
			return math.NaN(), err
		}
		return q.Distance(s.Point(), t.Point())
	}
	pair, cost := SpotPair{s, t}, [1]float64{math.NaN()}
	q.inBuilding.Costs([]overlay.Pair{pair.internal()}, cost[:])
	if err := q.pairErrorInBuilding(cost[0], pair); err != nil {
		return math.NaN(), err
	}
	return cost[0], nil
}

// Distances is Index.Distances.
func (in Spots) Distances(pairs []SpotPair, out []float64) error {
	q, err := in.ix.Querier()
	if err != nil {
		return err
	}
	defer q.release()
	return q.Spots().Distances(pairs, out)
}

// Distances is Spots.Distances.
func (in SpotQuerier) Distances(pairs []SpotPair, out []float64) error {
	q := in.q
	if err := q.check(); err != nil {
		return err
	}
	if q.inBuilding == nil {
		return q.Distances(q.spare.pairsOnMap(pairs), out)
	}
	if len(out) < len(pairs) {
		return misuse("there is room for %d distances, and there are %d pairs", len(out), len(pairs))
	}
	q.inBuilding.Costs(recast.SpotPairs[overlay.Pair](pairs), out)
	return q.accountInBuilding()
}

// accountInBuilding ends a call that may have passed over some parts.
func (q *Querier) accountInBuilding() error {
	q.passOvers = append(q.passOvers[:0], q.inBuilding.PassOvers...)
	return q.ix.account(q.inBuilding)
}

// Snap is Index.Snap. Each spot stays on its storey.
func (in Spots) Snap(s, t Spot) (SpotPair, error) {
	if !in.ix.isBuilding() {
		if err := pairOnMap(s, t); err != nil {
			return SpotPair{}, err
		}
		moved, err := in.ix.Snap(s.Point(), t.Point())
		return SpotPair{moved.S.On(0), moved.T.On(0)}, err
	}
	q, err := in.ix.Querier()
	if err != nil {
		return SpotPair{}, err
	}
	defer q.release()
	moved, cost := q.inBuilding.Snap(SpotPair{s, t}.internal())
	if err := q.pairErrorInBuilding(cost, SpotPair{s, t}); err != nil {
		return SpotPair{}, err
	}
	return SpotPair{Spot(moved.S), Spot(moved.T)}, nil
}

// Sample is Index.Sample. Each storey gets its share by area.
func (in Spots) Sample(seed uint64) (iter.Seq[Spot], error) {
	if !in.ix.isBuilding() {
		points, err := in.ix.Sample(seed)
		return convertAll(points, onFirstStorey), err
	}
	var spots iter.Seq[overlay.Spot]
	err := in.ix.inBuilding(func(s *overlay.Solver) (err error) {
		spots, err = s.Sample(seed)
		return err
	})
	if err != nil {
		return nil, err
	}
	return convertAll(spots, func(p overlay.Spot) Spot { return Spot(p) }), nil
}

// convertAll returns nil for a sequence that is nil.
func convertAll[From, To any](all iter.Seq[From], convert func(From) To) iter.Seq[To] {
	if all == nil {
		return nil
	}
	return func(yield func(To) bool) {
		all(func(v From) bool { return yield(convert(v)) })
	}
}

// Outline is Index.Outline for one storey. Areas are no walls.
func (in Spots) Outline(storey int) (rings [][]Point, err error) {
	if !in.ix.hasStorey(storey) {
		return nil, misuse("there is no storey %d", storey)
	}
	if !in.ix.isBuilding() {
		return in.ix.Outline()
	}
	err = in.ix.inBuilding(func(s *overlay.Solver) error {
		found, err := s.Outline(storey)
		rings = recast.Rings[[]Point](found)
		return err
	})
	return rings, err
}
