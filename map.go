package l1sp

import (
	"fmt"
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/recast"
	"l1sp/internal/space/grid"
	"l1sp/internal/space/repair"
)

// A Point is a position on a map.
type Point struct{ X, Y float64 }

// A Ring is a closed line that encloses points by the even-odd rule. Neither its
// direction nor a repeated closing point matters.
type Ring []Point

// A Polygon is its first ring less the union of its other rings.
type Polygon []Ring

// A Map says which points are free. Its rings may cross, overlap, nest and touch.
// The fields take effect in their order here.
type Map struct {
	// Polygons are united, and with them the free cells of Grid, unless that is nil.
	Polygons []Polygon
	Grid     *Grid
	// Obstacles makes free space the open plane less that union. Otherwise the union
	// is the free space.
	Obstacles bool
	// Blocked are taken out of free space, as racks are out of a floor.
	Blocked []Polygon
	// Opened are added to it, as doors are to walls.
	Opened []Polygon
	// Within, unless empty, cuts it to the union of its polygons.
	Within []Polygon

	// CRS names the coordinate system, as in "EPSG:3067", or defines it in WKT, or is
	// empty. The index keeps it and makes no other use of it.
	CRS string
}

// A Grid is a map of square cells. Unless placed otherwise, the cell in column c and
// row r covers x from c to c+1 and y from r to r+1. Two free cells that meet only at
// a corner are not joined there.
type Grid struct {
	Width, Height int
	// Free has the cells row by row, from the top left of the picture.
	Free []bool
	// Origin is the corner of the grid from which x and y grow.
	Origin Point
	// CellSize is the side of a cell. Zero stands for 1.
	CellSize float64
	// YUp makes y grow from the last row to the first, as on a robot's map.
	YUp bool
	// Angle turns the grid about Origin, in degrees from x towards y.
	Angle float64
}

func (g *Grid) internal() *grid.Grid {
	return &grid.Grid{
		Width: g.Width, Height: g.Height, Free: g.Free,
		Origin: geom.Point(g.Origin), CellSize: g.CellSize, YUp: g.YUp, Angle: g.Angle,
	}
}

// domain returns the map in the form that a build takes.
func (m Map) domain() (geom.Domain, error) {
	d := geom.Domain{
		Polygons:  internalPolygons(m.Polygons),
		Obstacles: m.Obstacles,
		Blocked:   internalPolygons(m.Blocked),
		Opened:    internalPolygons(m.Opened),
	}
	if m.Grid == nil {
		return d, nil
	}
	cells := m.Grid.internal()
	if err := cells.Check(); err != nil {
		return d, fmt.Errorf("%w: %w", ErrMisuse, err)
	}
	outlines, err := cells.Polygons(repair.MaxVertices)
	d.Polygons = append(d.Polygons, outlines...)
	return d, err
}

// isGridAlone reports whether the free cells of the grid are just what is free.
func (m Map) isGridAlone() bool {
	return m.Grid != nil && !m.Obstacles && len(m.Polygons)+len(m.Blocked)+len(m.Opened)+len(m.Within) == 0
}

func internalPolygons(polygons []Polygon) []geom.Polygon {
	if len(polygons) == 0 {
		return nil
	}
	converted := make([]geom.Polygon, len(polygons))
	for i, p := range polygons {
		converted[i].Rings = recast.Rings[geom.Ring](p)
	}
	return converted
}

// publicPolygons returns polygons that share no memory with the given ones.
func publicPolygons(polygons []geom.Polygon) []Polygon {
	converted := make([]Polygon, len(polygons))
	for i, p := range polygons {
		for _, ring := range p.Rings {
			converted[i] = append(converted[i], slices.Clone(recast.Points[Point](ring)))
		}
	}
	return converted
}
