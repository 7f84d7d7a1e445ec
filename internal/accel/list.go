package accel

// An ID is an accelerator's position on the list.
type ID uint8

// The accelerators. docs/internals/accelerators.md has the gain and the memory of each.
const (
	// Unpacking unpacks all blocks of a section at once, on all processors.
	Unpacking ID = iota
	// Buckets is a uniform grid in front of the search for a point's trapezoid.
	Buckets
	// CellBitmap names the trapezoid of each cell, on an index that steps from cell to cell.
	CellBitmap
	// PartLists lists the regions of each part of free space, for a point that snaps to a far one.
	PartLists
	// Rulers are tables of equal steps in front of the search for a height on a cut-line.
	Rulers
	// Monotone tells the pairs whose distance is |dx| + |dy|.
	Monotone
	// Table holds the distances between all nodes of the mesh.
	Table
	// Faces gives each cell of a grid its gateways in the table.
	Faces
	// ArcFlags tells which of a face's gateways can lead to which part of the table.
	ArcFlags
	// LabelPrefixes reads a label only as far as the other point may share its hubs.
	LabelPrefixes
	// TrimmedLabels are labels without the hubs that another gateway reaches as soon.
	TrimmedLabels
	// SiteLists gives each node of G its nearest sites.
	SiteLists
	// HubPathCache keeps the arcs from a node up to a hub.
	HubPathCache
	// MoveCache keeps the corridors that an edge, a shortcut or a sight line crosses.
	MoveCache
	// TautCache keeps the corners at which every taut path turns within such a move.
	TautCache
	// VertexFilter drops the reflex vertices that a taut path cannot reach, before the funnel.
	VertexFilter
	// ObstacleRaster is a coarse picture of the obstacles, which rules out most rays.
	ObstacleRaster
	// RayCache keeps how far a horizontal ray gets.
	RayCache
	// ChordCache keeps how high a chord is.
	ChordCache
	// EndRows keeps the costs from each end of a link to the other ends, or the targets, on its storey.
	EndRows
	// LinkTable holds the costs between all ends of links.
	LinkTable
	// AreaTable holds the costs between all nodes of a floor with areas.
	AreaTable
	// WalkBounds asks a floor only for the walks that |dx| + |dy| does not rule out.
	WalkBounds
	// AreaLandmarks bound the costs on a floor with areas that is too large for that table.
	AreaLandmarks

	// The rest belong to the process, not to an index: see Enabled.

	// LargePages asks the system for large pages for large arrays.
	LargePages
	// Prefetch is the assembly that asks for cache lines ahead of their use.
	Prefetch
	// ShapeKernel reads a line of numbers that differs from an earlier one only in its digits.
	ShapeKernel
	// ScanKernel reads a line of short numbers.
	ScanKernel
	// LongScanKernel reads a line of long numbers.
	LongScanKernel
	// DistanceKernel prints distances.
	DistanceKernel
	// PointKernel prints the points of paths.
	PointKernel
	// FaceKernel reads the table between two faces.
	FaceKernel
	// SweepKernel takes many roots through a hierarchy together.
	SweepKernel
	// RowKernel sums the rows of a matrix.
	RowKernel

	count
)

// names are those that the variable L1SP_OFF takes.
var names = [count]string{
	Unpacking:      "unpacking",
	Buckets:        "buckets",
	CellBitmap:     "cell-bitmap",
	PartLists:      "part-lists",
	Rulers:         "rulers",
	Monotone:       "monotone",
	Table:          "table",
	Faces:          "faces",
	ArcFlags:       "arc-flags",
	LabelPrefixes:  "label-prefixes",
	TrimmedLabels:  "trimmed-labels",
	SiteLists:      "site-lists",
	HubPathCache:   "hub-path-cache",
	MoveCache:      "move-cache",
	TautCache:      "taut-cache",
	VertexFilter:   "vertex-filter",
	ObstacleRaster: "obstacle-raster",
	RayCache:       "ray-cache",
	ChordCache:     "chord-cache",
	EndRows:        "end-rows",
	LinkTable:      "link-table",
	AreaTable:      "area-table",
	WalkBounds:     "walk-bounds",
	AreaLandmarks:  "area-landmarks",
	LargePages:     "large-pages",
	Prefetch:       "prefetch",
	ShapeKernel:    "shape-kernel",
	ScanKernel:     "scan-kernel",
	LongScanKernel: "long-scan-kernel",
	DistanceKernel: "distance-kernel",
	PointKernel:    "point-kernel",
	FaceKernel:     "face-kernel",
	SweepKernel:    "sweep-kernel",
	RowKernel:      "row-kernel",
}

func (id ID) String() string { return names[id] }
