// Package grid holds a map that is made of square cells, and traces the outlines
// of its free cells.
package grid

import (
	"cmp"
	"fmt"
	"slices"

	"l1sp/internal/geom"
)

// Limits on a grid.
const (
	MaxSide  = 1_000_000   // columns or rows
	MaxCells = 200_000_000 // their product
)

// A Grid is a bitmap of free and blocked cells, and the place where it lies.
//
//	y down the rows          YUp
//
//	Origin +---+---+ x     y +---+---+
//	       | 0 | 1 |         | 0 | 1 |      The numbers are positions in Free.
//	       +---+---+         +---+---+
//	       | 2 | 3 |         | 2 | 3 |
//	     y +---+---+  Origin +---+---+ x
type Grid struct {
	Width, Height int
	// Free has the cells row by row, from the top left of the picture.
	Free []bool
	// Origin is the corner of the grid from which x and y grow.
	Origin geom.Point
	// CellSize is the side of a cell. Zero stands for 1.
	CellSize float64
	// YUp makes y grow from the last row to the first, as on a robot's map.
	YUp bool
	// Angle turns the grid about Origin, in degrees from x towards y.
	Angle float64
}

// CheckSize returns an error unless a grid of that size is within the limits.
func CheckSize(width, height int) error {
	switch {
	case width < 1 || height < 1:
		return fmt.Errorf("the grid has %d by %d cells; give it at least one", width, height)
	case width > MaxSide || height > MaxSide:
		return fmt.Errorf("%d by %d cells pass the limit of %d on a side; cut out the part that you need", width, height, MaxSide)
	case width > MaxCells/height:
		return fmt.Errorf("%d by %d cells are more than the limit of %d; cut out the part that you need", width, height, MaxCells)
	}
	return nil
}

// Check returns an error unless the fields of g fit together.
func (g *Grid) Check() error {
	if err := CheckSize(g.Width, g.Height); err != nil {
		return err
	}
	switch {
	case len(g.Free) != g.Width*g.Height:
		return fmt.Errorf("the grid is %d by %d, but has %d cells", g.Width, g.Height, len(g.Free))
	case g.CellSize < 0 || !geom.Finite(g.CellSize):
		return fmt.Errorf("the size of a cell is %v; give a positive number", g.CellSize)
	case !g.Origin.Finite() || !geom.Finite(g.Angle):
		return fmt.Errorf("the grid's origin is (%v, %v) and its angle %v; give finite numbers", g.Origin.X, g.Origin.Y, g.Angle)
	case !(g.Box().Largest() <= geom.MaxCoordinate):
		return fmt.Errorf("the grid reaches beyond the limit of %g on coordinates; give it smaller cells, or move it", geom.MaxCoordinate)
	}
	return nil
}

// Row returns the cells of a row.
func (g *Grid) Row(row int) []bool { return g.Free[row*g.Width : (row+1)*g.Width] }

// Inverse returns a copy of g in which just the other cells are free.
func (g *Grid) Inverse() *Grid {
	inverse := *g
	inverse.Free = slices.Clone(g.Free)
	for i, free := range g.Free {
		inverse.Free[i] = !free
	}
	return &inverse
}

// Box returns the least box that holds all cells.
func (g *Grid) Box() geom.Box {
	place := g.placer()
	return geom.BoxOf([]geom.Point{place(0, 0), place(g.Width, 0), place(0, g.Height), place(g.Width, g.Height)})
}

// placer returns a function that tells where the top left corner of a cell lies.
func (g *Grid) placer() func(column, row int) geom.Point {
	size := cmp.Or(g.CellSize, 1)
	sin, cos := geom.Sincos(g.Angle)
	return func(column, row int) geom.Point {
		if g.YUp {
			row = g.Height - row
		}
		// The conversions forbid fused multiply-adds, so every platform rounds alike.
		x, y := float64(float64(column)*size), float64(float64(row)*size)
		turned := geom.Point{X: float64(x*cos) - float64(y*sin), Y: float64(x*sin) + float64(y*cos)}
		return g.Origin.Add(turned)
	}
}
