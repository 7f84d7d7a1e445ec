package repair

import "l1sp/internal/geom"

// Options shape free space beyond what the map's file says.
type Options struct {
	// Within cuts free space to the union of these polygons; nil cuts nothing.
	Within []geom.Polygon
	// Clearance is how far the traveller, an axis-parallel square, reaches from
	// its centre, in the units of the metric.
	Clearance float64
	// Rotate turns the metric's axes counter-clockwise, in degrees.
	Rotate float64
	// LonLat reads coordinates as degrees and makes the metric's unit the metre.
	LonLat bool
}

// A Report says what Decompose found in its input.
type Report struct {
	// Vertices counts the input's vertices, without closing points.
	Vertices int
	// SkippedRings counts rings with fewer than three distinct points or no area.
	SkippedRings int
	// Crossings counts the points where edges cross away from every vertex.
	Crossings int
	// Welded counts the points where a vertex was joined to a vertex or an edge
	// that it missed by a small fraction of the tolerance.
	Welded int
	// ProjectionError is the worst relative error of a length under LonLat.
	ProjectionError float64
}
