package l1sp

import (
	"context"
	"iter"
	"math"
	"slices"

	"l1sp/internal/overlay"
)

// oneStorey answers the calls on points for a building, by its calls on spots. It refuses if the
// building has several storeys.
type oneStorey struct{ ix *Index }

// needsNoStorey returns an error if a point alone does not say where it is.
func (ix *Index) needsNoStorey() error {
	if ix == nil || len(ix.info.Storeys) <= 1 {
		return nil
	}
	return misuse("the index has the storeys %s, so a point needs one; ask through Index.Spots", overlay.ListNames(ix.info.Storeys))
}

func (o oneStorey) distance(s, t Point) (float64, error) {
	q, err := o.ix.Querier()
	if err != nil {
		return math.NaN(), err
	}
	defer q.release()
	return q.distanceOnOnlyStorey(s, t)
}

func (q *Querier) distanceOnOnlyStorey(s, t Point) (float64, error) {
	if err := q.ix.needsNoStorey(); err != nil {
		return math.NaN(), err
	}
	return q.Spots().Distance(s.On(0), t.On(0))
}

func (o oneStorey) distances(pairs []Pair, out []float64) error {
	q, err := o.ix.Querier()
	if err != nil {
		return err
	}
	defer q.release()
	return q.distancesOnOnlyStorey(pairs, out)
}

func (q *Querier) distancesOnOnlyStorey(pairs []Pair, out []float64) error {
	if err := q.ix.needsNoStorey(); err != nil {
		return err
	}
	return q.Spots().Distances(q.spare.spotPairsOf(pairs), out)
}

func (o oneStorey) snap(s, t Point) (Pair, error) {
	if err := o.ix.needsNoStorey(); err != nil {
		return Pair{}, err
	}
	moved, err := o.ix.Spots().Snap(s.On(0), t.On(0))
	return Pair{moved.S.Point(), moved.T.Point()}, err
}

func (o oneStorey) appendPath(dst []Point, s, t Point, style PathStyle) ([]Point, float64, error) {
	q, err := o.ix.Querier()
	if err != nil {
		return dst, math.NaN(), err
	}
	defer q.release()
	return q.appendPathOnOnlyStorey(dst, s, t, style)
}

func (q *Querier) appendPathOnOnlyStorey(dst []Point, s, t Point, style PathStyle) ([]Point, float64, error) {
	if err := q.ix.needsNoStorey(); err != nil {
		return dst, math.NaN(), err
	}
	route, err := q.Spots().Path(s.On(0), t.On(0), style)
	return appendConverted(dst, route.Spots, Spot.Point), route.Length, err
}

func (q *Querier) pathsOnOnlyStorey(pairs []Pair, style PathStyle, found func(i int, path []Point, length float64) error) error {
	if err := q.ix.needsNoStorey(); err != nil {
		return err
	}
	return q.Spots().Paths(q.spare.spotPairsOf(pairs), style, func(i int, route Route) error {
		q.spare.points = appendConverted(q.spare.points[:0], route.Spots, Spot.Point)
		return found(i, q.spare.points, route.Length)
	})
}

func (o oneStorey) targets(points []Point) (*Targets, error) {
	if err := o.ix.needsNoStorey(); err != nil {
		return nil, err
	}
	t, err := o.ix.Spots().Targets(spotsOf(points))
	return (*Targets)(t), err
}

func (o oneStorey) sites(points []Point, k int) (*Sites, error) {
	if err := o.ix.needsNoStorey(); err != nil {
		return nil, err
	}
	s, err := o.ix.Spots().Sites(spotsOf(points), k)
	return (*Sites)(s), err
}

func (o oneStorey) reach(ctx context.Context, sites []Point, distances []float64, opt ReachOptions) ([]Zone, error) {
	if err := o.ix.needsNoStorey(); err != nil {
		return nil, err
	}
	zones, err := o.ix.Spots().Reach(ctx, spotsOf(sites), distances, opt)
	return slices.Concat(zones...), err
}

func (o oneStorey) farthest(ctx context.Context, sites []Point) (Farthest, error) {
	if err := o.ix.needsNoStorey(); err != nil {
		return Farthest{}, err
	}
	f, err := o.ix.Spots().Farthest(ctx, spotsOf(sites))
	return Farthest{f.At.Point(), f.Distance, f.JoinedAt.Point(), f.JoinedDistance}, err
}

func (o oneStorey) sample(seed uint64) (iter.Seq[Point], error) {
	if err := o.ix.needsNoStorey(); err != nil {
		return nil, err
	}
	spots, err := o.ix.Spots().Sample(seed)
	return convertAll(spots, Spot.Point), err
}

func (o oneStorey) outline() ([][]Point, error) {
	if err := o.ix.needsNoStorey(); err != nil {
		return nil, err
	}
	return o.ix.Spots().Outline(0)
}

func (o oneStorey) tour(ctx context.Context, stops []Point, opt TourOptions) (Tour, error) {
	if err := o.ix.needsNoStorey(); err != nil {
		return Tour{Length: math.NaN()}, err
	}
	t, err := o.ix.Spots().Tour(ctx, spotsOf(stops), opt)
	return t.onMap(), err
}

func (o oneStorey) tourPath(t Tour, style PathStyle) ([]Point, error) {
	if err := o.ix.needsNoStorey(); err != nil {
		return nil, err
	}
	route, err := o.ix.Spots().TourPath(t.onFirstStorey(), style)
	return pointsOnMap(route.Spots), err
}
