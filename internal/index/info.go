package index

import (
	"math"

	"l1sp/internal/geom"
)

const infoSection = "info"

// Info tells what an index was built from, and how.
type Info struct {
	// Engine names the engine whose sections the file holds.
	Engine string
	// Vertices counts the input's. Holes counts the obstacles that free space
	// surrounds, where obstacles that touch are one.
	Vertices, Holes int
	// Tolerance is how far a distance may be from the true one.
	Tolerance float64
	// Frame maps the user's coordinates to the metric's.
	Frame geom.Frame
	// Open says that the map is the open plane less its obstacles.
	Open bool
	// Bounds is the metric's box round free space or, if Open, round the obstacles.
	Bounds geom.Box
	// CRS names the map's coordinate system, or is empty.
	CRS string
	// Columns and Rows are the size of a map that is a grid, and 0 for any other.
	Columns, Rows int
	// CellSize is the side of a cell of such a grid.
	CellSize float64
	// YDown says that y grows down the map's picture, as the rows of a grid do.
	YDown bool

	// The options of the build.
	Within, LonLat, Cells bool
	Clearance             geom.Point
	Rotate                float64
	// ProjectionError is the worst relative error of a length under LonLat.
	ProjectionError float64
}

func (in *Info) code(c *Codec) {
	c.Text(&in.Engine)
	c.Text(&in.CRS)
	for _, count := range []*int{&in.Vertices, &in.Holes, &in.Columns, &in.Rows} {
		Number(c, count)
	}
	f := &in.Frame
	c.Floats(&in.Tolerance, &f.Origin.X, &f.Origin.Y, &f.Scale.X, &f.Scale.Y, &f.Cos, &f.Sin)
	c.Floats(&in.Bounds.Min.X, &in.Bounds.Min.Y, &in.Bounds.Max.X, &in.Bounds.Max.Y)
	c.Bools(&in.Open, &in.YDown, &in.Within, &in.LonLat, &in.Cells, &f.LonLat, &f.CutAt180)
	c.Floats(&in.Clearance.X, &in.Clearance.Y, &in.Rotate, &in.ProjectionError, &in.CellSize)
}

// Check returns an error unless the numbers are safe to compute with.
func (in *Info) Check() error {
	f := &in.Frame
	finite := f.Origin.Finite() && in.Bounds.Min.Finite() && in.Bounds.Max.Finite() &&
		in.Clearance.Finite() && geom.Finite(in.Rotate) && geom.Finite(in.ProjectionError) && geom.Finite(in.CellSize)
	scaled := IsScale(in.Tolerance) && IsScale(f.Scale.X) && IsScale(f.Scale.Y)
	turned := math.Abs(math.Hypot(f.Cos, f.Sin)-1) < 1e-9
	if !finite || !scaled || !turned || in.CellSize < 0 || min(in.Vertices, in.Holes, in.Columns, in.Rows) < 0 {
		return Invalid("the map's description")
	}
	return nil
}
