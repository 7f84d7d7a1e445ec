package mapfile

import (
	"cmp"

	"l1sp/internal/format/crs"
	"l1sp/internal/format/maps"
	"l1sp/internal/geom"
)

// place says where the grid of a file lies. Only a ROS map and an Esri ASCII grid know
// that themselves, and then y grows upward, so a bare picture cannot just be laid on one.
func (r *reader) place(f *file) error {
	const remedy = "give it a YAML file with its origin and resolution, and name that"
	g := f.Grid
	f.hasPlace = g.CellSize != 0
	f.usedSize = !f.hasPlace || g.CellSize == r.CellSize
	if !f.hasPlace {
		size := cmp.Or(r.CellSize, 1)
		g.CellSize, g.Origin = r.CellSize, geom.Point{X: g.Origin.X * size, Y: g.Origin.Y * size}
	}
	if f.CRS.Kind() == crs.Geographic && !r.LonLat {
		r.Warn(maps.Marked(maps.ErrDegrees, f.errorf("the coordinates look like degrees")))
	}
	switch main := r.main; {
	case main == nil:
	case f.hasPlace && main.Grid != nil && !main.hasPlace:
		r.Warn(main.errorf("the grid has no place, unlike %s, so its rows count downward from (0, 0); %s", f.name, remedy))
	case f.hasPlace:
	case main.hasPlace && g.Width == main.Grid.Width && g.Height == main.Grid.Height:
		g.Origin, g.CellSize, g.YUp, g.Angle = main.Grid.Origin, main.Grid.CellSize, main.Grid.YUp, main.Grid.Angle
		r.Warn(f.errorf("the grid has no place of its own, and is laid on %s cell for cell; if it lies elsewhere, %s", main.name, remedy))
	case main.hasPlace && r.CellSize == 0:
		return f.errorf("the grid has no place, and its %d by %d cells are not the %d by %d of %s; %s",
			g.Width, g.Height, main.Grid.Width, main.Grid.Height, main.name, remedy)
	case main.hasPlace, main.Grid == nil && f.Format == maps.Picture:
		r.Warn(f.errorf("the grid has no place, so its top left corner is at (0, 0) and y grows downward; if it lies elsewhere, %s", remedy))
	}
	return nil
}
