// Package route draws shortest paths, in time that follows their edges in G and their
// bends, however many trapezoids lie along them (Wang, section 4.1).
//
// A path takes three steps:
//
//   - The engine's walk on the core unfolds into a way: the corridors that it crosses
//     (plan.go, unfold.go), many at a time along horizontal lines (line.go).
//   - The way becomes a sleeve: a short list of hourglasses, each of which sums up a chain of
//     trapezoids (sleeve.go, hourglass.go).
//   - A line is drawn through the sleeve: by a funnel for Taut (taut.go), and by a beam
//     for Axis (beam.go, axis.go), whose corners rays then cut (corners.go). FewestBends
//     first sends beams along all ways that tie (fewest.go).
//
// What that takes of a region (region.go) or a cut-line (cut-line.go) is made when a path first
// needs it, and depends on the index alone. The accelerators are listed in accelerators.go, and
// each has a file of its own.
package route

import (
	"sync"

	"l1sp/internal/core"
	"l1sp/internal/locate"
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

// overhangsY reports whether an end of a path lies above or below the box round the open plane.
func overhangsY(p *locate.Pair) bool { return p.From.Overhang.Y != 0 || p.To.Overhang.Y != 0 }

// pointAt returns an end of a path, given one of its places.
func pointAt(end *locate.Point, at *space.Place) Point {
	return Point{X: float64(at.X) + end.Overhang.X, Y: float64(at.Y) + end.Overhang.Y}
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
	prepared     sync.Once
	core         *core.Core
	cutLineWalls *core.CutLineWalls
	walled       []space.CutLineID // cutLineWalls.Walled
	nodeCutLines nodeCutLines
	cutLines     *lazy[cutLine]
	regions      *lazy[region]
	makers       sync.Pool // of *hourglassMaker
	accelerators accelerators

	// The arenas hold what is made on first use.
	hourglassArena  arena[hourglass]
	directedArena   arena[directedHourglass]
	vertexArena     arena[reflexVertex]
	sightRangeArena arena[sightRange]
	adjacentArena   arena[adjacentRegion]
	short           shortage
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

// prepare takes one pass over the cut-lines.
func (a *Atlas) prepare(c *core.Core, walls *core.CutLineWalls) {
	a.core, a.cutLineWalls, a.walled = c, walls, walls.Walled
	a.nodeCutLines = newNodeCutLines(c.G.FirstNode)
	a.cutLines = newLazy(len(c.X), a.newCutLine)
	a.regions = newLazy(len(a.space.Regions), a.newRegion)
	a.makers.New = func() any { return &hourglassMaker{Atlas: a} }
	a.addAccelerators(c.Accelerators)
}

// Err reports that memory ran short while paths were drawn.
func (a *Atlas) Err() error { return a.short.err() }

// regionOf returns the region of a trapezoid that is unpacked. A space may be unpacked only as far
// as it is needed, so whatever steps from a cut-line into a region asks for that first.
func (a *Atlas) regionOf(t space.TrapID) *region { return a.regions.get(int(a.space.RegionOf(t))) }
