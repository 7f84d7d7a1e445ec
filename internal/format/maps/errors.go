package maps

import "errors"

// The errors and warnings of a map's files that a caller can mend with an option.
// Each marks a message that has its own words, and is not printed itself.
var (
	ErrNeedsWidth   = errors.New("a wall or a door is a line, and lines have no width")
	ErrSkippedLines = errors.New("lines were skipped")
	ErrPointDoors   = errors.New("doors are points, and these have no width")
	ErrNoPointDoors = errors.New("a width of doors is given, but no door is a point")
	ErrNoStoreys    = errors.New("a storey is named, but the map has none")
	ErrNoGeometry   = errors.New("the file holds no geometry")
	ErrNoLines      = errors.New("a width is given, but no line is a wall")
	ErrUnknownCells = errors.New("it is unknown which cells are free")
	ErrNoGrid       = errors.New("an option for grids is given, but no file is a grid")
	ErrOwnSize      = errors.New("a size of cells is given, but the grid has its own")
	ErrInverted     = errors.New("the free cells of a grid are taken as obstacles")
	ErrNoLayers     = errors.New("a layer is named, but no file has layers")
	ErrOtherLayers  = errors.New("the file has further layers")
	ErrFurtherLayer = errors.New("the layer of a further file is not chosen")
	ErrNoFloor      = errors.New("every polygon is an obstacle")
	ErrDegrees      = errors.New("the coordinates look like degrees")
	ErrNotDegrees   = errors.New("the coordinate system is not one of degrees")
	ErrMercator     = errors.New("the coordinate system distorts lengths")
)

// Marked returns an error that reads as err does, and is kind too.
func Marked(kind, err error) error { return markedError{err, kind} }

type markedError struct {
	error
	kind error
}

func (e markedError) Unwrap() []error { return []error{e.error, e.kind} }
