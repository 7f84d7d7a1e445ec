package repair

import "l1sp/internal/geom"

// Options change free space beyond what the map's files say, and steer the work.
type Options struct {
	// Within cuts free space to the union of these polygons; nil cuts nothing.
	Within []geom.Polygon
	// Reach is the clearance: how far the traveller, an axis-parallel rectangle,
	// reaches from its centre along each axis of the metric. Either may be zero.
	Reach geom.Point
	// Rotate turns the metric's axes counter-clockwise, in degrees.
	Rotate float64
	// LonLat reads coordinates as degrees and makes the metric's unit the metre.
	LonLat bool
	// Projected, unless nil, is the box of degrees for which the projection is made, so that
	// several maps share one.
	Projected *geom.Box

	// Threads is the number of goroutines to use; 0 is one for each processor.
	Threads int
	// Progress, unless nil, is told how far each phase is. Calls never overlap.
	Progress func(phase string, done, total int)
}

// A Report says what Cut found in its input.
type Report struct {
	// Vertices counts the map's vertices, without closing points.
	Vertices int
	// SkippedRings counts rings with fewer than three distinct points or no area.
	SkippedRings int
	// Vanished counts the polygons of free space that lie wholly inside others, as
	// racks do in a floor. It is zero for a map of obstacles.
	Vanished int
	// Crossings counts the points where edges cross away from every vertex.
	Crossings int
	// Welded counts the points where a vertex was joined to a vertex or an edge
	// that it missed by a small fraction of the tolerance.
	Welded int
	// ExactGaps has a point in some of the gaps that the clearance closes though they are
	// exactly as wide as the traveller.
	ExactGaps []geom.Point
	// ProjectionError is the worst relative error of a length under LonLat.
	ProjectionError float64
}
