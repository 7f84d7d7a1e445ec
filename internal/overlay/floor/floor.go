// Package floor says what the link graph asks of one storey, and has the plain floor, which
// answers from one index. Package areas has the floor with factors, directions and closures.
//
// All points and costs are in the user's coordinates and units. A cost is +Inf where no way
// leads, and NaN if a point is not free. A floor never snaps by itself: it offers candidates,
// and the link graph chooses among them, since only that knows which a path joins.
package floor

import (
	"context"
	"iter"

	"l1sp/internal/engine"
	"l1sp/internal/geom"
	"l1sp/internal/query"
	"l1sp/internal/query/reach"
)

// A Floor is one storey, for any number of goroutines. It opens with no area closed.
type Floor interface {
	// Closing returns the floor on which just the marked ones of its areas are closed.
	Closing(closed []bool) (Floor, error)
	// Solver returns a solver for one goroutine.
	Solver(opt Options) (Solver, error)
	// Sample returns an endless sequence of free points, uniform by area, and the size of that
	// area: a number of cells on a floor of cells.
	Sample(seed uint64) (points iter.Seq[geom.Point], area float64, err error)
	// Outline returns the walls as rings with free space on their left. Areas are no walls.
	Outline() ([]geom.Ring, error)
	// Facts returns the figures of the floor's inner parts.
	Facts() []engine.Fact
	// Prepare unpacks everything and makes every accelerator.
	Prepare(ctx context.Context) error
}

// Options are the choices of a solver.
type Options struct {
	Method engine.Method
	// Stats turns counting on.
	Stats bool
}

// A Solver answers on one goroutine.
type Solver interface {
	// Check returns nil for a free point, and else locate's reason.
	Check(p geom.Point) error
	// AppendCandidates appends, for each part of free space, its points that are nearest to p, if
	// they are within a radius. The one candidate of a free point is that point.
	AppendCandidates(dst []Candidate, p geom.Point, radius float64) []Candidate
	// IsContact reports whether a free point may join ways that cannot pass through it, as where
	// two obstacles touch. If it is false, then cost(a, b) <= cost(a, p) + cost(p, b).
	IsContact(p geom.Point) bool

	// Costs sets out[i] to the cost from pairs[i].S to pairs[i].T.
	Costs(pairs []geom.Pair, out []float64)
	// Targets prepares points for rows in one direction. All solvers of the floor may share them.
	Targets(points []geom.Point, way Way) (Targets, error)
	// Row sets out[i] to the cost between p and target i, in the way of the targets.
	Row(p geom.Point, targets Targets, out []float64)
	// AppendPath returns the cost of a pair, and appends the points of a cheapest path: none unless
	// the cost is finite, and else at least two.
	AppendPath(dst []geom.Point, pair geom.Pair, style query.PathStyle) ([]geom.Point, float64)

	// Zones returns, for each limit, the free space whose cost is within it or, with beyond, the
	// rest. The cost of a point is the least over the sources of a source's own cost plus that
	// between the two. Sources that are not free do not count, and there may be none.
	Zones(ctx context.Context, from Sources, limits []float64, beyond bool, threads int) ([]reach.Zone, error)
	// Catchments returns, for each site, the free space within a limit in which its cost, as for
	// Zones, is the least. Of costs within tie, the first site's wins. All sites have the same way.
	Catchments(ctx context.Context, sites []Sources, limit, tie float64, threads int) ([]reach.Zone, error)
	// Farthest returns the free point whose cost, as for Zones, is greatest.
	Farthest(ctx context.Context, from Sources) (reach.Farthest, error)

	// TakeStats returns the totals since its last call.
	TakeStats() engine.Stats
	// Err reports a fault that a question has met in the index. Answers are void from then on.
	Err() error
}

// A Way says in which direction costs count between one point and many.
type Way uint8

// The ways.
const (
	// Outward is from the one point of a row to its targets, and from the sources of a zone.
	Outward Way = iota
	// Inward is from the targets to the one point, and towards the sources.
	Inward
)

// Reversed returns the other way.
func (w Way) Reversed() Way { return 1 - w }

// Targets are points that a floor has prepared for rows, in a form of its own.
type Targets interface{ Len() int }

// A Candidate is a free point to which a blocked one may move.
type Candidate struct {
	At geom.Point
	// End differs from At if every point between the two is as near, as on a wall at 45 degrees.
	// Another candidate then has End as its At.
	End geom.Point
	// Move is how far the point moves, whatever the factors on the way.
	Move float64
	// InMain says that At lies in the floor's main part of free space.
	InMain bool
	// Side is zero unless At is a contact between parts. It then leads from At into the candidate's own part.
	Side geom.Point
}

// Sources are the points from which zones spread.
type Sources struct {
	Points []Source
	Way    Way
}

// A Source is a free point with a cost of its own.
type Source struct {
	// End is as for a candidate: every point from At to End is a source.
	At, End geom.Point
	Cost    float64
	// Side is as for a candidate. Unless it is zero, the source counts only in that part.
	Side geom.Point
}

// An Area is a part of a floor with rules of its own, as a build takes it.
type Area struct {
	Polygons []geom.Polygon
	// Factor is above 0.
	Factor float64
	OneWay Direction
	// Source names the area in errors and warnings, as in "areas.csv:3".
	Source string
}

// A Direction is one along the metric's axes. No step in a one-way area goes the opposite way.
type Direction uint8

// The directions.
const (
	AnyWay Direction = iota
	North            // towards greater y
	South
	East // towards greater x
	West
)
