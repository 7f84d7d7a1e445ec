package l1sp

import (
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/index"
	"l1sp/internal/overlay"
)

// Info tells what an index was built from, and how.
type Info struct {
	// Version is that of the file's format, and Engine is one of Engines.
	Version int
	Engine  string
	// Min and Max are the corners of a box round free space or, on the open plane,
	// round the obstacles.
	Min, Max Point
	// OpenPlane says that free space is unbounded.
	OpenPlane bool
	// Tolerance is how far a distance may be from the true one.
	Tolerance float64
	// Scale is the length of one unit of x and of y: metres under LonLat, and otherwise 1.
	Scale Point
	// Vertices counts the map's. Holes counts the obstacles that free space surrounds,
	// where obstacles that touch are one.
	Vertices, Holes int
	// CRS is that of the map.
	CRS string
	// Columns and Rows are the size of a map that is a grid, and 0 for any other.
	Columns, Rows int
	// CellSize is the side of that grid's cells.
	CellSize float64
	// YDown says that y grows downward in a picture of the map, as a grid's rows do.
	YDown bool

	// Within says that the map had such polygons. The rest are the build's options.
	Within                 bool
	ClearanceX, ClearanceY float64
	Rotate                 float64
	LonLat, Cells          bool
	// ProjectionError is the worst relative error of a length under LonLat.
	ProjectionError float64
	// Meridian is the longitude at the middle of that projection.
	Meridian float64

	// Storeys has the names of a building's storeys, from the bottom up. It is empty for a map,
	// and for a building of one storey without a name.
	Storeys []string
	// Links and Areas count those of a building.
	Links, Areas int

	// Bytes is the size of the file, and Sections are its parts.
	Bytes    int64
	Sections []Section
}

// A Section is a part of an index's file, with its size there and in memory.
type Section struct {
	Name                 string
	Bytes, UnpackedBytes int64
}

// Info describes the index, also after Close.
func (ix *Index) Info() Info {
	if ix == nil {
		return Info{}
	}
	info := ix.info
	info.Sections, info.Storeys = slices.Clone(info.Sections), slices.Clone(info.Storeys)
	return info
}

func infoOf(file *index.File) Info {
	stored := file.Info
	extent := geom.NoBox()
	for _, corner := range stored.Bounds.Ring() {
		extent = extent.With(stored.Frame.Uncut().ToUser(corner))
	}
	info := Info{
		Version: file.Stored.Version, Engine: stored.Engine, Bytes: file.Stored.Size,
		Min: Point(extent.Min), Max: Point(extent.Max), OpenPlane: stored.Open,
		Tolerance: stored.Tolerance, Scale: Point(stored.Frame.Scale),
		Vertices: stored.Vertices, Holes: stored.Holes, CRS: stored.CRS, Columns: stored.Columns, Rows: stored.Rows, CellSize: stored.CellSize,
		Within: stored.Within, ClearanceX: stored.Clearance.X, ClearanceY: stored.Clearance.Y,
		Rotate: stored.Rotate, LonLat: stored.LonLat, Cells: stored.Cells, ProjectionError: stored.ProjectionError,
		Meridian: stored.Frame.Origin.X, YDown: stored.YDown,
	}
	for _, s := range file.Stored.Sections {
		info.Sections = append(info.Sections, Section{s.Name, s.Packed, s.Unpacked})
	}
	return info
}

// addPlan describes a building. Its floors' sections of one name are listed as one.
func (info *Info) addPlan(plan *overlay.Plan) {
	info.Storeys, info.Links = plan.Names(), len(plan.Links)
	for _, storey := range plan.Storeys {
		info.Areas += len(storey.Areas)
	}
	var sums []Section
	for _, s := range info.Sections {
		name := overlay.WithoutPrefix(s.Name)
		i := slices.IndexFunc(sums, func(sum Section) bool { return sum.Name == name })
		if i < 0 {
			i, sums = len(sums), append(sums, Section{Name: name})
		}
		sums[i].Bytes += s.Bytes
		sums[i].UnpackedBytes += s.UnpackedBytes
	}
	info.Sections = sums
}

// A Fact is a figure about the inner parts of an index, such as its number of
// trapezoids. Which facts there are depends on the engine.
type Fact struct {
	// Key is for programs, as in "nodes_g", and Name for people, as in "nodes of G".
	Key, Name string
	Value     float64
	// Text is the value for people, with its unit. It is empty if not worth showing.
	Text string
}

// Facts returns the figures of the index's inner parts. Those of a building are sums over its storeys.
// It also checks the whole file.
func (ix *Index) Facts() ([]Fact, error) {
	c, err := ix.open()
	if err == nil {
		err = c.file.Verify()
	}
	if err != nil {
		return nil, err
	}
	if ix.isBuilding() {
		return ix.factsOfBuilding()
	}
	solver, err := ix.borrowPacked()
	if err != nil {
		return nil, err
	}
	var facts []Fact
	for _, f := range solver.Facts() {
		facts = append(facts, Fact(f))
	}
	return facts, ix.giveBack(solver)
}
