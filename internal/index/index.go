// Package index holds a preprocessed map as flat arrays, and reads and writes
// its file. The builder and the query meet here and nowhere else.
//
// All coordinates and lengths are 64-bit integers (see Plane), so sums are exact
// and ties are real.
//
// The file, with fixed-width integers little-endian:
//
//	magic     "l1sp"
//	version   uint32; Read refuses any it does not know
//	length    uint64, of the whole file
//	checksum  uint32, CRC-32C of all that follows
//	sections  info, plane, slabs, core, distances, trees, labels, in that order
//
// A section is a count of blocks, then for each block its unpacked size and its
// packed size, all as unsigned varints, then the blocks, each zstd data of its
// own. The first four sections have one block, a run of numbers and columns in
// the order of layout.go and the encoding of codec.go. The others are the
// engine's: table.go and labels.go state their blocks, which are unpacked only
// when a query needs them. The other engine's sections have no blocks.
package index

import "l1sp/internal/geom"

// Version is the format version that Write produces.
const Version = 1

// An Engine is a way to know the distance between two nodes of the core.
type Engine uint8

// The engines.
const (
	// Trees is the paper's table of shortest-path trees.
	Trees Engine = iota
	// Labels is hub labels on the graph G.
	Labels
)

// String returns the engine's name on the command line.
func (e Engine) String() string {
	if e == Trees {
		return "trees"
	}
	return "labels"
}

// Info tells what an index was built from, and how.
type Info struct {
	Engine Engine
	// Vertices counts the input's; Holes counts the obstacles that free space
	// surrounds, where obstacles that touch are one.
	Vertices, Holes int
	// Tolerance, Frame, Open and Bounds are those of the repair.Space.
	Tolerance float64
	Frame     geom.Frame
	Open      bool
	Bounds    geom.Box

	// The flags of the build.
	Within, LonLat    bool
	Clearance, Rotate float64
	// ProjectionError is the worst relative error of a length under LonLat.
	ProjectionError float64
}

// An Index is a preprocessed map. It is read-only once built or read.
type Index struct {
	Info  Info
	Plane Plane
	Slabs Slabs
	Core  Core
	// Trees or Labels is filled, as Info.Engine says.
	Trees  TreeTables
	Labels HubLabels

	sections []Section
}

// Counts are the sizes of an index's parts. G1 is zero for the labels engine,
// Grid where the grid is not stored, and LabelEntries for the trees engine.
type Counts struct {
	Trapezoids, Junctions, Bands, Canals, G, G1, Grid, LabelEntries int
}

// Counts returns the sizes of the index's parts.
func (ix *Index) Counts() Counts {
	c := &ix.Core
	return Counts{
		Trapezoids: len(ix.Plane.Parent), Junctions: len(c.X), Bands: len(c.Bands), Canals: len(c.Canals),
		G: len(c.G.Y), G1: len(c.G1.Y), Grid: len(c.Grid.Y), LabelEntries: ix.Labels.Entries(),
	}
}
