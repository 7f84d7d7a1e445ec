// Package route draws shortest paths, in time that follows their edges in G and their
// bends, however many trapezoids lie along them (Wang, section 4.1).
//
// A path takes three steps:
//
//   - The engine's path on the core unfolds into a way: the corridors that it crosses
//     (unfold.go), many at a time along horizontal lines (line.go).
//   - The way becomes a sleeve: a short list of spans, each of which sums up a chain of
//     trapezoids (sleeve.go, span.go).
//   - A line is drawn through the sleeve: by a funnel for Taut (taut.go), and by a beam
//     for Axis (beam.go, axis.go). FewestBends first sends beams along all ways that tie
//     (fewest.go).
//
// The spans of a region, and the ports and windows of a junction, are made when a path first needs
// them, and depend on the index alone.
package route

import (
	"sync"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/geom"
	"l1sp/internal/graph"
	"l1sp/internal/groups"
	"l1sp/internal/space"
)

// A Style is a choice among the many shortest paths of the L1 metric.
type Style uint8

// The styles.
const (
	// Taut turns only at corners.
	Taut Style = iota
	// Axis is axis-parallel except along slanted walls, with few bends.
	Axis
	// FewestBends is like Axis, but has the fewest bends of all shortest paths, whichever
	// way round the obstacles they take. Beside slanted walls it has at most those of Axis.
	FewestBends
)

// A Point is a point of a path, in steps. On the open plane it may lie beyond the trapezoids.
type Point struct {
	X, Y float64
	// trap holds the point, or has a wall on the chord that does. Taut paths do without it.
	trap space.TrapID
}

func (p Point) xy() xy { return xy{p.X, p.Y} }

// An End is where a path starts or ends.
type End struct {
	// Places has several places for a point on a contact.
	Places []space.Place
	// Overhang is how far the point lies outside the box round the open plane.
	Overhang geom.Point
}

// pointAt returns the end's point, given one of its places.
func (e *End) pointAt(at *space.Place) Point {
	return Point{X: float64(at.X) + e.Overhang.X, Y: float64(at.Y) + e.Overhang.Y}
}

// An Atlas is what the tracers of one index share.
type Atlas struct {
	space *space.Space
	open  bool

	// The next three lengths are in steps. All are above rounding, and together they are
	// below the tolerance.

	// slack is how far from a line a point may lie and still count as on it.
	slack float64
	// near is how far an end of a path may lie from being level with a corner, or from
	// being above it, and still count as so.
	near int64
	// tie is how much the lengths of two paths may differ and still count as equal.
	tie int64

	// The rest is set for the first tracer.
	prepared      sync.Once
	core          *core.Core
	junctionWalls groups.Set[space.WallID]
	standIn       []space.JunctionID // by junction
	owners        nodeOwners
	junctions     *lazy[junction]
	regions       *lazy[region]
	makers        sync.Pool // of *spanMaker

	// The stores hold what is made on first use.
	spans    store[span]
	posts    store[post]
	windows  store[window]
	ports    store[port]
	passages store[leg]
	short    shortage
}

// NewAtlas returns the atlas of a space, at no cost until a path is
// asked for. If open, all beyond the trapezoids' bounding box is free.
func NewAtlas(s *space.Space, open bool) *Atlas {
	return &Atlas{
		space: s,
		open:  open,
		slack: max(s.Tolerance()/256, 4),
		near:  int64(s.Tolerance() / 16),
		tie:   int64(s.Tolerance() / 4),
	}
}

// prepare takes one pass each over the regions, the bands and the junctions.
func (a *Atlas) prepare(c *core.Core) {
	a.core = c
	a.junctionWalls = groupJunctionWalls(a.space, len(c.X))
	a.standIn = a.findStandIns(c.Bands)
	a.owners = newNodeOwners(c.G.FirstNode)
	a.junctions = newLazy(len(c.X), a.newJunction)
	a.regions = newLazy(len(a.space.Regions), a.newRegion)
	a.makers.New = func() any { return &spanMaker{Atlas: a} }
}

// Err reports that memory ran short while paths were drawn.
func (a *Atlas) Err() error { return a.short.err() }

func (a *Atlas) regionOf(t space.TrapID) *region { return a.regions.get(int(a.space.RegionOf(t))) }

// beyond returns a bit for each side of the open plane's box that p is on or past.
func (a *Atlas) beyond(p Point) (sides uint) {
	if !a.open {
		return 0
	}
	low, high := xyAt(a.space.Min.X, a.space.Min.Y), xyAt(a.space.Max.X, a.space.Max.Y)
	for i, past := range [...]bool{p.X <= low.X, p.X >= high.X, p.Y <= low.Y, p.Y >= high.Y} {
		if past {
			sides |= 1 << i
		}
	}
	return sides
}

// A Tracer draws paths on one goroutine. It allocates only to grow its buffers, and to
// add to the atlas.
type Tracer struct {
	*Atlas
	searcher engine.Searcher
	unfolder unfolder
	sleeve   sleeve
	puller   puller
	pen      pen
	rays     rayCache
	bends    bendSearch
	// points is the path at hand, rival another between the same places, and best the
	// plainest between any. spare is for the next version of points.
	points, rival, best, spare []Point
}

// Tracer returns a tracer that asks the searcher for its distances and its paths on the core.
func (a *Atlas) Tracer(c *core.Core, searcher engine.Searcher) *Tracer {
	a.prepared.Do(func() { a.prepare(c) })
	t := &Tracer{
		Atlas:    a,
		searcher: searcher,
		unfolder: unfolder{Atlas: a, sleeve: sleeve{atlas: a}, searcher: searcher},
		sleeve:   sleeve{atlas: a},
		pen:      pen{near: a.near},
	}
	t.bends.Tracer = t
	return t
}

// Expect announces the ends on the core of the next pairs to be traced, in their order, with
// the distance between each two. It makes them faster, and changes no result.
func (t *Tracer) Expect(ends []core.End, lengths []int64) {
	t.unfolder.ahead.take(t.core, ends, lengths)
}

// Trace returns the distance between the places of two ends, and a shortest path between
// the ends, which is valid until the next call. If there is none, the distance is
// graph.Far/2 or more. It reports false for a distance that no path has, as only a
// damaged index allows.
func (t *Tracer) Trace(from, to *End, style Style) (distance int64, path []Point, ok bool) {
	distance, t.best = graph.Far/2, t.best[:0]
	for i := range from.Places {
		for k := range to.Places {
			a, b := &from.Places[i], &to.Places[k]
			length := t.unfolder.measure(a, b)
			if length >= graph.Far/2 || length > distance+t.tie {
				continue
			}
			if !t.unfolder.unfold(length) {
				return graph.Far, nil, false
			}
			points := t.draw(from, a, to, b, length, style)
			// A point on a contact may leave to either side: of equals, take the plainer path.
			if len(t.best) == 0 || length < distance-t.tie || len(points) < len(t.best) {
				t.best = append(t.best[:0], points...)
			}
			distance = min(distance, length)
		}
	}
	return distance, t.best, true
}

// draw returns the path between one place of each end, whose way has been unfolded.
func (t *Tracer) draw(from *End, a *space.Place, to *End, b *space.Place, length int64, style Style) []Point {
	first, last := from.pointAt(a), to.pointAt(b)
	w := &t.unfolder.way
	var points []Point
	switch outside := t.beyond(first)&t.beyond(last) != 0; {
	case outside && style == Taut:
		// Both ends lie past one side of the box, and so does all between them.
		return append(t.points[:0], first, last)
	case outside:
		return t.tidy(append(t.points[:0], first, Point{X: last.X, Y: first.Y}, last))
	case style == Taut:
		return t.taut(a, b, w, first, last)
	case style == Axis:
		points = t.axis(a, b, w, vertically)
	default:
		points = t.fewestBends(a, b, w, length)
	}
	stretch(points, first, last)
	return points
}

// taut returns the taut path along a way between two places, with the given ends.
func (t *Tracer) taut(from, to *space.Place, w *way, first, last Point) []Point {
	t.sleeve.near = 0
	t.sleeve.lay(from, to, w)
	if min(first.Y, last.Y) < float64(t.space.Min.Y) || max(first.Y, last.Y) > float64(t.space.Max.Y) {
		t.puller.openUp(&t.sleeve)
	}
	t.points = t.points[:0]
	for _, p := range t.puller.taut(&t.sleeve, from, to, [2]xy{first.xy(), last.xy()}) {
		t.points = append(t.points, Point{X: p.X, Y: p.Y})
	}
	return t.tidy(t.points)
}
