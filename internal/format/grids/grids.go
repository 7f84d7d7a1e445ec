// Package grids reads the maps that are made of cells: pictures, the maps of ROS,
// matrices as text or from NumPy, typed mazes, plans from spreadsheets, Esri ASCII
// grids, Tiled maps and Moving AI grids. In all of them the first row is the top one.
// Errors start with the name of the file and, in text, the place.
package grids

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"l1sp/internal/format/text"
	"l1sp/internal/memory"
	"l1sp/internal/space/grid"
)

var (
	// ErrAmbiguous says that numbers could be a matrix, or the coordinates of points.
	ErrAmbiguous = errors.New("the numbers can be read in two ways")
	// ErrNoFreeCell says that every cell is blocked.
	ErrNoFreeCell = errors.New("the grid has no free cell")
	// ErrManyMarks warns of a character in a maze that may be meant as a wall.
	ErrManyMarks = errors.New("the maze may have walls of another character")
	// ErrTurned warns of a grid whose rows do not run along the x axis.
	ErrTurned = errors.New("the grid is turned")
	// ErrOwnValues says that free values were named for a map that has its own.
	ErrOwnValues = errors.New("a ROS map says itself which cells are free")
)

// A Reader reads one file.
type Reader struct {
	// Name is the name of the file.
	Name string
	// FS opens the picture of a ROS map.
	FS fs.FS
	// Free lists the values of the free cells, in place of the format's own rule.
	Free []string
	// IsGrid says that numbers which could be points are a matrix.
	IsGrid bool
	// IsMask says that only the blocked cells count, as obstacles on another map.
	IsMask bool
	// Warn is told what was skipped or guessed.
	Warn func(error)

	text []byte // the whole file, if it is text
}

// errorf returns an error about the whole file.
func (r *Reader) errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %w", r.Name, fmt.Errorf(format, args...))
}

// errorAt returns an error at an offset in the text.
func (r *Reader) errorAt(at int, format string, args ...any) error {
	return fmt.Errorf("%s: %w", text.Place(r.Name, r.text, at), fmt.Errorf(format, args...))
}

// newGrid returns a grid of blocked cells, if that is within the limits.
func newGrid(width, height int) (*grid.Grid, error) {
	if err := grid.CheckSize(width, height); err != nil {
		return nil, err
	}
	free, err := memory.Reserve[bool](width * height)
	return &grid.Grid{Width: width, Height: height, Free: free}, err
}

// addRow appends a row to a grid whose height is not known in advance.
func addRow(g *grid.Grid, row []bool) error {
	if err := grid.CheckSize(len(row), g.Height+1); err != nil {
		return err
	}
	if size := len(g.Free) + len(row); size > cap(g.Free) {
		if err := memory.Check(2 * int64(size)); err != nil {
			return err
		}
	}
	g.Free = append(g.Free, row...)
	g.Width = len(row)
	g.Height++
	return nil
}

func hasFreeCell(g *grid.Grid) bool { return slices.Contains(g.Free, true) }
