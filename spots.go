package l1sp

import (
	"context"
	"errors"
	"iter"
)

var errNotYet = errors.New("storeys are not yet supported")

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

// Spots asks an index about spots. Each call does what that of the same name on Index does for
// points, and works on every index. A spot on no storey of the index is not free.
type Spots struct{ ix *Index }

// Spots returns the calls on spots, under the options of this view.
func (ix *Index) Spots() Spots { return Spots{ix} }

// Check is Index.Check. The error for an unknown storey is an ErrBlocked that lists the storeys.
func (in Spots) Check(p Spot) error { return errNotYet }

// Distance is Index.Distance. It is the least cost from s to t.
func (in Spots) Distance(s, t Spot) (float64, error) { return 0, errNotYet }

// Distances is Index.Distances.
func (in Spots) Distances(pairs []SpotPair, out []float64) error { return errNotYet }

// Snap is Index.Snap. Each spot stays on its storey.
func (in Spots) Snap(s, t Spot) (SpotPair, error) { return SpotPair{}, errNotYet }

// A Route is a path through a building.
type Route struct {
	// Length is the cost. If it is +Inf there are no spots, and otherwise two or more.
	Length float64
	Spots  []Spot
	// Links are those that the route takes, in its order.
	Links []Passage
}

// A Passage is a route's use of a link.
type Passage struct {
	// Link is a position in Index.Links. It leads from Spots[At] of the route to Spots[At+1].
	Link, At int
}

// Path is Index.Path.
func (in Spots) Path(s, t Spot, style PathStyle) (Route, error) { return Route{}, errNotYet }

// Paths is Index.Paths. A route is valid until found returns.
func (in Spots) Paths(pairs []SpotPair, style PathStyle, found func(i int, route Route) error) error {
	return errNotYet
}

// Matrix is Index.Matrix. Costs are from the source to the target.
func (in Spots) Matrix(sources, targets []Spot) ([][]float64, error) { return nil, errNotYet }

// SpotTargets are Targets on storeys.
type SpotTargets struct{}

// Targets is Index.Targets.
func (in Spots) Targets(spots []Spot) (*SpotTargets, error) { return nil, errNotYet }

// Row is Targets.Row.
func (t *SpotTargets) Row(source Spot, out []float64) error { return errNotYet }

// SpotSites are Sites on storeys.
type SpotSites struct{}

// Sites is Index.Sites.
func (in Spots) Sites(spots []Spot, k int) (*SpotSites, error) { return nil, errNotYet }

// Nearest is Sites.Nearest.
func (s *SpotSites) Nearest(dst []Neighbour, p Spot) ([]Neighbour, error) { return dst, errNotYet }

// Reach is Index.Reach. For each distance it returns a zone for each storey, which may be empty:
// zones[distance][storey].
func (in Spots) Reach(ctx context.Context, sites []Spot, distances []float64, opt ReachOptions) ([][]Zone, error) {
	return nil, errNotYet
}

// FarthestSpot is Farthest in a building.
type FarthestSpot struct {
	At             Spot
	Distance       float64
	JoinedAt       Spot
	JoinedDistance float64
}

// Farthest is Index.Farthest, over all storeys.
func (in Spots) Farthest(ctx context.Context, sites []Spot) (FarthestSpot, error) {
	return FarthestSpot{}, errNotYet
}

// A SpotTour is a Tour in a building.
type SpotTour struct {
	Length    float64
	Order     []int
	Waypoints []Spot
	Optimal   bool
}

// Tour is Index.Tour.
func (in Spots) Tour(ctx context.Context, stops []Spot, opt TourOptions) (SpotTour, error) {
	return SpotTour{}, errNotYet
}

// TourPath is Index.TourPath.
func (in Spots) TourPath(t SpotTour, style PathStyle) (Route, error) { return Route{}, errNotYet }

// Sample is Index.Sample. Each storey gets its share by area.
func (in Spots) Sample(seed uint64) (iter.Seq[Spot], error) { return nil, errNotYet }

// Outline is Index.Outline for one storey.
func (in Spots) Outline(storey int) ([][]Point, error) { return nil, errNotYet }
